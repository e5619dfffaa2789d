/* Taking a step apart, and putting its conclusion together. */
#include "checker/rules/inference.h"

#include <sys/param.h>

static const Judgment *premise(Kernel *k, Inference *in, size_t i)
{
    REQUIRE(k, i < in->step->premise_count, "premise %zu is missing", i + 1);
    in->premises_used = MAX(in->premises_used, i + 1);
    return theorem_says(in->step->premises[i]);
}

const Term *premise_fact(Kernel *k, Inference *in, size_t i)
{
    REQUIRE(k, premise(k, in, i)->fact, "premise %zu is not a fact", i + 1);
    return premise(k, in, i)->fact;
}

Judgment premise_on(Kernel *k, Inference *in, size_t i, Side side)
{
    static const char *const kinds[] = {"left", "right", "relational"};
    const Judgment *j = premise(k, in, i);
    REQUIRE(k, !j->fact && j->side == side, "premise %zu is not a %s judgment", i + 1, kinds[side]);
    return *j;
}

const Term *argument(Kernel *k, Inference *in, size_t i)
{
    REQUIRE(k, i < in->step->arguments.count, "argument %zu is missing", i + 1);
    in->arguments_used = MAX(in->arguments_used, i + 1);
    return in->step->arguments.items[i];
}

const Term *argument_of(Kernel *k, Inference *in, size_t i, Op op)
{
    const Term *term = argument(k, in, i);
    REQUIRE(k, term_is(term, op), "argument %zu is not of the form %s", i + 1, operators[op].name);
    return term;
}

const Term *argument_core(Kernel *k, Inference *in, size_t i, TypeKind kind)
{
    const Term *term = argument(k, in, i);
    REQUIRE(k, term->type->kind == kind && !(term->has & HAS_SOURCE),
            "argument %zu is not a core term of the right type", i + 1);
    return term;
}

Terms argument_list(Kernel *k, Inference *in, size_t i)
{
    kernel_spend(k, argument(k, in, i)->count); /* many steps may share one long list */
    return term_children(argument_of(k, in, i, OP_LIST));
}

size_t place_of(const Inference *in, Side side)
{
    return in->side == BOTH ? side : 0;
}

void use_lemma(Kernel *k, Inference *in, const Term *given, const Term *needed, const char *purpose)
{
    if (given != needed && !term_is(needed, OP_TRUE))
        REQUIRE(k, premise_fact(k, in, in->premises_used) == term_implies(k, given, needed),
                "the lemma does not show %s", purpose);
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
    FOR_EACH(v, variables)
        REQUIRE(k, term_is(v, OP_LOGICAL) || term_is(v, OP_ENTRY), "a logical variable was expected");
    return variables;
}

Judgment judgment_about(Kernel *k, Side side, const Term *left, const Term *right)
{
    const Term *skip = term_constant(k, OP_SKIP), *truth = term_constant(k, OP_TRUE);
    return (Judgment){.side = side,
                      .run = {side == RIGHT ? skip : left, side == LEFT ? skip : right},
                      .biprogram = side == BOTH ? TERM(k, OP_SPLIT, left, right) : NULL,
                      .pre = truth,
                      .post = truth,
                      .effects = term_constant(k, OP_EFFECTS),
                      .total = true};
}

void conjoin(Kernel *k, const Term **formula, const Term *conjunct)
{
    *formula = term_and(k, *formula, conjunct);
}

void add_effects(Kernel *k, Judgment *judgment, const Term *effects)
{
    judgment->effects = effect_union(k, judgment->effects, effects);
}

const Term *evaluate(Kernel *k, Judgment *judgment, Side side, const Term *expression, const Type *stored)
{
    const Term *value = expanded(k, meaning_as_run(k, &(Scope){.open = true}, side, expression));
    Terms reads = {0};
    footprint_add(k, &reads, value, side, FOOTPRINT_COARSE);
    conjoin(k, &judgment->pre, expression_safe(k, side, expression, stored));
    FOR_EACH(entry, reads)
        add_effects(k, judgment, entry);
    return value;
}
