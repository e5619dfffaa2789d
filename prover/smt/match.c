/* Instances that need no search: a part of the goal stands word for word inside a quantified fact. */
#include "prover/smt/clause.h"

typedef struct {
    Engine *engine;
    Terms variables, values;
} Match;

static bool matches(Match *m, const Term *pattern, const Term *term)
{
    if (!placeholders_in(m->engine->translator, pattern).count)
        return pattern == term;
    if (term_is_placeholder(pattern)) {
        for (size_t i = 0; i < m->variables.count; i++)
            if (m->variables.items[i] == pattern)
                return m->values.items[i] == term;
        terms_push(m->engine->k, &m->variables, pattern);
        terms_push(m->engine->k, &m->values, term);
        return !term->loose && term->type->sort == pattern->type->sort;
    }
    kernel_spend(m->engine->k, 1);
    bool same = pattern->head.op == term->head.op && pattern->head.name == term->head.name &&
                pattern->head.annotation == term->head.annotation && pattern->count == term->count;
    for (size_t i = 0; same && i < term->count; i++)
        same = matches(m, pattern->child[i], term->child[i]);
    return same;
}

static void find_targets(Kernel *k, const Term *goal, Terms *targets, uint32_t stamp)
{
    if (goal->type->kind != TYPE_BOOL || !term_visit(k, goal, stamp))
        return;
    if (term_is_quantifier(goal) || term_is(goal, OP_APPLY))
        terms_push(k, targets, goal);
    else
        FOR_EACH(part, term_children(goal))
            find_targets(k, part, targets, stamp);
}

static void match_handle(Closure *closure, const Term *universal, const Term *handle, const Term *target)
{
    Engine *engine = closure->engine;
    const Term *literals = handle->child[CLAUSE_LITERALS];
    Match m = {.engine = engine};
    if (!matches(&m, literals->child[literals->count - 1], target))
        return;
    handle =
        clause_solved(engine, term_substitute(engine->k, handle, m.variables, m.values), universal, false);
    if (!placeholders_in(engine->translator, handle->child[CLAUSE_ROOTS]).count)
        closure_instantiate_roots(closure, handle->child[CLAUSE_ROOTS]);
}

void instances_match(Closure *closure, Terms goals)
{
    Kernel *k = closure->engine->k;
    Terms targets = {0};
    const uint32_t stamp = stamp_new(k);
    FOR_EACH(goal, goals)
        find_targets(k, goal, &targets, stamp);
    const Terms universals = targets.count ? closure->universals : NO_TERMS;
    FOR_EACH(universal, universals) {
        const Terms handles =
            term_is_quantifier(universal) ? handles_of(closure->engine, universal) : NO_TERMS;
        FOR_EACH(handle, handles)
            FOR_EACH(target, targets)
                match_handle(closure, universal, handle, target);
    }
}
