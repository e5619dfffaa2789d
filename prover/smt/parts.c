/* Takes a goal apart, through conjunctions, predicates and quantifiers. A part is easier to prove than the whole, and
 * one that fails says what is missing. */
#include "prover/smt/internal.h"

enum { MAX_PARTS = 64, MAX_UNFOLDED = 64 };

typedef struct {
    Engine *engine;
    const Context *context;
    GArray *parts;
    Proofs *glue;
    size_t splits, unfolded;
} Splitter;

const Term *context_goal(Kernel *k, const Context *context, const Term *formula)
{
    return term_substitute(k, formula, context->variables, context->values);
}

/* The two halves of `a =:= b` belong together. */
static bool is_partnership(const Term *formula)
{
    const Term *forth = formula->child[0], *back = formula->child[1];
    return term_is(forth, OP_EQ) && term_is(back, OP_EQ) && term_is(forth->child[0], OP_GET) &&
           term_is(back->child[0], OP_GET) && forth->child[0]->child[1] == back->child[1] &&
           back->child[0]->child[1] == forth->child[1];
}

/* A quantifier or a predicate, opened; else NULL. Subsets and the like stay whole, as the user wrote them. */
static const Term *opened(Splitter *s, const Term *formula)
{
    Kernel *k = s->engine->k;
    const Term *goal = context_goal(k, s->context, formula), *body = formula;
    if (term_is(formula, OP_ALL)) {
        if (term_is(formula->child[0], OP_IMPLIES) && term_is(formula->child[0]->child[0], OP_IN) &&
            term_is(formula->child[0]->child[0]->child[0], OP_BOUND) &&
            term_is(formula->child[0]->child[1], OP_IN) &&
            term_is(formula->child[0]->child[1]->child[0], OP_BOUND))
            return NULL;
        proofs_push(k, s->glue, proof_skolemise(k, goal));
        return term_instantiate(k, formula, TERMS(TERM(k, OP_WITNESS, formula)));
    }
    if (s->unfolded++ >= MAX_UNFOLDED || !(body = formula_unfolded(k, formula)))
        return NULL;
    proofs_push(k, s->glue,
                proof_instance(k, definition_of(s->engine, goal->head.name->callable), term_children(goal)));
    return body;
}

/* Two maps are equal if they are at each key. No rule says so, but any solver does that is given the quantifier. */
static const Term *key_by_key(Splitter *s, const Term *equation)
{
    Kernel *k = s->engine->k;
    const Type *sort = equation->child[0]->type->sort;
    const Terms maps = TERMS(logical_new(k, "a map", LEFT, 0, sort), logical_new(k, "a map", LEFT, 1, sort));
    const Term *key = logical_new(k, "key", LEFT, 0, type_basic(k, TYPE_INT));
    const Term *all = term_bind(
        k, OP_ALL, key,
        TERM(k, OP_EQ, TERM(k, OP_LOOKUP, maps.items[0], key), TERM(k, OP_LOOKUP, maps.items[1], key)));
    const Proof *law = proof_law(k, "maps that agree at each key are equal", (Theory){.quantified = true},
                                 maps, TERM(k, OP_IMPLIES, all, term_list(k, OP_EQ, maps)));
    proofs_push(k, s->glue, proof_instance(k, law, term_children(context_goal(k, s->context, equation))));
    return term_substitute(k, all, maps, term_children(equation));
}

static void split(Splitter *s, const Term *assumed, const Term *formula, Terms within)
{
    Kernel *k = s->engine->k;
    const Term *const *child = formula->child;
    const Term *inside = term_is(formula, OP_ALL) || term_is(formula, OP_APPLY) ? opened(s, formula) : NULL;
    if (inside) {
        if (term_is(formula, OP_APPLY))
            terms_push(k, &within, formula);
        split(s, assumed, inside, within);
    } else if (term_is(formula, OP_EQ) && child[0]->type->kind == TYPE_TABLE) {
        split(s, assumed, key_by_key(s, formula), within);
    } else if (term_is(formula, OP_IMPLIES)) {
        split(s, term_and(k, assumed, child[0]), child[1], within);
    } else if (term_is(formula, OP_AND) && !is_partnership(formula) && s->splits++ < MAX_PARTS) {
        split(s, assumed, child[0], within);
        split(s, assumed, child[1], within);
    } else if (term_is(formula, OP_ITE) && s->splits++ < MAX_PARTS) {
        split(s, term_and(k, assumed, child[0]), child[1], within);
        split(s, term_and(k, assumed, TERM(k, OP_NOT, child[0])), child[2], within);
    } else if (!term_is(formula, OP_TRUE)) {
        const Part part = {term_implies(k, assumed, formula), assumed, formula,
                           term_list(k, OP_LIST, within)};
        g_array_append_val(s->parts, part);
    }
}

GArray *parts_of(Engine *engine, const Context *context, const Term *formula, Proofs *glue)
{
    Splitter s = {engine, context, g_array_new(FALSE, FALSE, sizeof(Part)), glue, 0, 0};
    split(&s, term_constant(engine->k, OP_TRUE), formula, NO_TERMS);
    return s.parts;
}
