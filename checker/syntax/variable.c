#include "checker/syntax/term.h"

enum { HAS_VARIABLE = HAS_STATE | HAS_LOGICAL | HAS_LEVEL | HAS_FRESH };

typedef struct {
    enum { SUBSTITUTE, ABSTRACT, INSTANTIATE } mode;
    uint32_t stamp;    /* on the variables, and on the terms already rewritten */
    uint32_t has;      /* the kinds of the variables */
    uint32_t first_id; /* no older term can contain one of them */
    Terms values;      /* for INSTANTIATE */
} Rewrite;

uint32_t stamp_new(Kernel *k)
{
    kernel_spend(k, 1);
    REQUIRE(k, k->stamp < UINT32_MAX, "too many traversals");
    return ++k->stamp;
}

Note *term_note(const Term *term)
{
    return (Note *)&term->note;
}

bool term_visit(Kernel *k, const Term *term, uint32_t stamp)
{
    kernel_spend(k, 2);
    if (term->note.stamp == stamp)
        return false;
    term_note(term)->stamp = stamp;
    return true;
}

/* Marks each variable with its distance from the last. */
static Rewrite mark_variables(Kernel *k, Terms variables)
{
    Rewrite rewrite = {.stamp = stamp_new(k), .first_id = UINT32_MAX};
    for (size_t i = 0; i < variables.count; i++) {
        const Term *variable = variables.items[i];
        REQUIRE(k, !variable->count && (variable->has & HAS_VARIABLE),
                "only a variable can be replaced or bound");
        REQUIRE(k, term_visit(k, variable, rewrite.stamp), "a variable is listed twice");
        term_note(variable)->number = (uint32_t)(variables.count - 1 - i);
        rewrite.has |= variable->has & HAS_VARIABLE;
        rewrite.first_id = variable->id < rewrite.first_id ? variable->id : rewrite.first_id;
    }
    return rewrite;
}

static bool may_contain(const Rewrite *rewrite, const Term *term)
{
    return (term->has & rewrite->has) && term->id >= rewrite->first_id;
}

static const Term *value_for(Kernel *k, const Type *type, const Term *value)
{
    REQUIRE(k, !value->loose && value->type->sort == type->sort,
            "a variable's value is open or of the wrong type");
    return value;
}

static const Term *rewrite_leaf(Kernel *k, const Rewrite *rewrite, const Term *leaf, uint32_t depth)
{
    if (rewrite->mode == INSTANTIATE) {
        const size_t distance = leaf->head.number - depth;
        return value_for(k, leaf->type, rewrite->values.items[rewrite->values.count - 1 - distance]);
    }
    if (leaf->note.stamp != rewrite->stamp)
        return leaf;
    if (rewrite->mode == SUBSTITUTE)
        return leaf->note.result;
    const Head bound = {.op = OP_BOUND, .number = depth + leaf->note.number, .annotation = leaf->type->sort};
    return term_make(k, bound, NO_TERMS);
}

/* `depth` counts the binders passed on the way down. A term's note keeps its result, and that depth. */
static const Term *rewrite_term(Kernel *k, const Rewrite *rewrite, const Term *term, uint32_t depth)
{
    kernel_spend(k, 2);
    if (rewrite->mode == INSTANTIATE ? term->loose <= depth : !may_contain(rewrite, term))
        return term;
    if (!term->count)
        return rewrite_leaf(k, rewrite, term, depth);
    if (term->note.stamp == rewrite->stamp && term->note.number == depth)
        return term->note.result;

    const bool binds = rewrite->mode != SUBSTITUTE && term_is_quantifier(term);
    const Term *few[3];
    const Term **children = term->count <= 3 ? few : scratch_allocate(k, term->count * sizeof(Term *));
    bool changed = false;
    for (size_t i = 0; i < term->count; i++) {
        children[i] = rewrite_term(k, rewrite, term->child[i], depth + binds);
        changed |= children[i] != term->child[i];
    }
    const Term *result = changed ? term_make(k, term->head, (Terms){children, term->count, 0}) : term;
    *term_note(term) = (Note){rewrite->stamp, depth, result};
    return result;
}

const Term *term_substitute(Kernel *k, const Term *term, Terms variables, Terms values)
{
    REQUIRE(k, variables.count == values.count, "the variables and their values differ in number");
    const Rewrite rewrite = mark_variables(k, variables);
    for (size_t i = 0; i < variables.count; i++)
        term_note(variables.items[i])->result = value_for(k, variables.items[i]->type, values.items[i]);
    return rewrite_term(k, &rewrite, term, 0);
}

const Term *term_replace(Kernel *k, const Term *term, const Term *variable, const Term *value)
{
    return term_substitute(k, term, TERMS(variable), TERMS(value));
}

const Term *term_quantify(Kernel *k, Op op, Terms variables, const Term *body)
{
    Rewrite rewrite = mark_variables(k, variables);
    rewrite.mode = ABSTRACT;
    body = rewrite_term(k, &rewrite, body, 0);
    for (size_t i = variables.count; i-- > 0;)
        body = term_make(k, (Head){.op = op, .annotation = variables.items[i]->type->sort}, TERMS(body));
    return body;
}

const Term *term_bind(Kernel *k, Op op, const Term *variable, const Term *body)
{
    return term_quantify(k, op, TERMS(variable), body);
}

const Term *term_instantiate(Kernel *k, const Term *quantified, Terms values)
{
    REQUIRE(k, !quantified->loose && term_is_quantifier(quantified),
            "the formula is not closed and quantified");
    const Term *body = quantified;
    FOR_EACH(value, values) {
        REQUIRE(k, term_is(body, quantified->head.op), "there are more values than quantifiers");
        value_for(k, body->head.annotation, value);
        body = body->child[0];
    }
    const Rewrite rewrite = {.mode = INSTANTIATE, .stamp = stamp_new(k), .values = values};
    return rewrite_term(k, &rewrite, body, 0);
}

bool term_is_quantifier(const Term *term)
{
    return term_is(term, OP_ALL) || term_is(term, OP_SOME);
}

static void collect(Kernel *k, const Rewrite *wanted, const Term *term, Terms *found)
{
    if (!may_contain(wanted, term) || !term_visit(k, term, wanted->stamp))
        return;
    kernel_spend(k, term->count);
    if (!term->count || (operators[term->head.op].has & wanted->has))
        terms_push(k, found, term);
    else
        FOR_EACH(child, term_children(term))
            collect(k, wanted, child, found);
}

Terms term_variables(Kernel *k, const Term *term, unsigned has)
{
    Terms found = {0};
    collect(k, &(Rewrite){.stamp = stamp_new(k), .has = has}, term, &found);
    return found;
}

bool term_mentions(Kernel *k, const Term *term, Terms variables)
{
    Rewrite wanted = mark_variables(k, variables);
    wanted.stamp = stamp_new(k);
    Terms found = {0};
    collect(k, &wanted, term, &found);
    FOR_EACH(variable, variables)
        if (variable->note.stamp == wanted.stamp)
            return true;
    return false;
}
