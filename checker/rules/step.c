/* Taking a step apart, and starting its conclusion. */
#include "checker/rules/families.h"

static const Judgment *premise(Kernel *k, const Step *step, size_t i)
{
    REQUIRE(k, i < step->premise_count, "premise %zu is missing", i + 1);
    return theorem_says(step->premises[i]);
}

const Term *premise_fact(Kernel *k, const Step *step, size_t i)
{
    REQUIRE(k, premise(k, step, i)->fact, "premise %zu is not a fact", i + 1);
    return premise(k, step, i)->fact;
}

const Judgment *premise_on(Kernel *k, const Step *step, size_t i, Side side)
{
    static const char *const kinds[] = {"left", "right", "relational"};
    const Judgment *judgment = premise(k, step, i);
    REQUIRE(k, !judgment->fact && judgment->side == side, "premise %zu is not a %s judgment", i + 1,
            kinds[side]);
    return judgment;
}

const Term *argument(Kernel *k, const Step *step, size_t i)
{
    REQUIRE(k, i < step->arguments.count, "argument %zu is missing", i + 1);
    return step->arguments.items[i];
}

const Term *argument_of(Kernel *k, const Step *step, size_t i, Op op)
{
    REQUIRE(k, term_is(argument(k, step, i), op), "argument %zu is not of the form %s", i + 1,
            operators[op].name);
    return argument(k, step, i);
}

const Term *argument_core(Kernel *k, const Step *step, size_t i, TypeKind kind)
{
    const Term *term = argument(k, step, i);
    REQUIRE(k, term->type->kind == kind && !(term->has & HAS_SOURCE),
            "argument %zu is not a core term of the right type", i + 1);
    return term;
}

Terms argument_list(Kernel *k, const Step *step, size_t i)
{
    kernel_spend(k, argument(k, step, i)->count); /* many steps may share one long list */
    return term_children(argument_of(k, step, i, OP_LIST));
}

const Term *core_value(Kernel *k, const Term *term)
{
    REQUIRE(k, type_is_value(term->type) && !(term->has & HAS_SOURCE), "a core value was expected");
    return term;
}

const Term *rigid(Kernel *k, const Term *term)
{
    REQUIRE(k, !(term->has & HAS_STATE), "a term that must be rigid mentions state");
    return core_value(k, term);
}

Terms logical_variables(Kernel *k, Terms variables)
{
    FOR_EACH(variable, variables)
        REQUIRE(k, term_is(variable, OP_LOGICAL) || term_is(variable, OP_ENTRY),
                "a logical variable was expected");
    return variables;
}

void use_lemma(Kernel *k, const Step *step, size_t *next, const Term *given, const Term *needed,
               const char *purpose)
{
    if (given != needed && !term_is(needed, OP_TRUE))
        REQUIRE(k, premise_fact(k, step, (*next)++) == term_implies(k, given, needed),
                "the lemma does not show %s", purpose);
}

void no_more_premises(Kernel *k, const Step *step, size_t used)
{
    REQUIRE(k, step->premise_count == used, "it has %zu premises but uses %zu", step->premise_count, used);
}

Terms inherited_assumptions(Kernel *k, const Step *step)
{
    Terms all = {0};
    const uint32_t stamp = stamp_new(k);
    for (size_t i = 0; i < step->premise_count; i++)
        FOR_EACH(assumption, term_children(premise(k, step, i)->assumptions))
            if (term_visit(k, assumption, stamp))
                terms_push(k, &all, assumption);
    return all;
}

bool runs_on(Side side, Side which)
{
    return side == BOTH || side == which;
}

Judgment judgment_about(Kernel *k, Side side, const Term *left, const Term *right)
{
    const Term *skip = term_constant(k, OP_SKIP), *truth = term_constant(k, OP_TRUE);
    return (Judgment){.side = side,
                      .run = {runs_on(side, LEFT) ? left : skip, runs_on(side, RIGHT) ? right : skip},
                      .biprogram = side == BOTH ? TERM(k, OP_SPLIT, left, right) : NULL,
                      .pre = truth,
                      .post = truth,
                      .effects = term_constant(k, OP_EFFECTS),
                      .total = true};
}

Judgment judgment_after(Kernel *k, Side side, const Judgment *first, const Judgment *second)
{
    REQUIRE(k, first->post == second->pre, "the second premise does not start where the first ends");
    REQUIRE(k, effect_is_immune(k, second->effects, first->effects),
            "the second premise's effects are not immune to the first's");
    const Term *left = command_sequence(k, first->run[LEFT], second->run[LEFT]);
    Judgment j = judgment_about(k, side, left, command_sequence(k, first->run[RIGHT], second->run[RIGHT]));
    j.pre = first->pre;
    j.post = second->post;
    j.effects = effect_union(k, first->effects, second->effects);
    j.total = first->total && second->total;
    return j;
}

Judgment judgment_like(const Judgment *premise)
{
    Judgment j = *premise;
    j.assumptions = NULL; /* so that those of all the premises are inherited */
    return j;
}

const Term *evaluate(Kernel *k, Judgment *judgment, Side side, const Term *expression)
{
    const Term *value = meaning_in_command(k, &(Scope){.open = true}, side, expression);
    Terms reads = {0};
    footprint_add(k, &reads, value, side, true);
    judgment->pre = term_and(k, judgment->pre, condition_safe(k, value));
    FOR_EACH(entry, reads)
        judgment->effects = effect_union(k, judgment->effects, entry);
    return value;
}

bool effects_are_listed(Kernel *k, const Term *effects, const Term *listed)
{
    const Terms entries = effect_entries(k, effects), allowed = effect_entries(k, listed);
    FOR_EACH(entry, entries)
        if (!state_is_local(entry) && !term_is(effect_allows(k, allowed, entry), OP_TRUE))
            return false;
    return true;
}
