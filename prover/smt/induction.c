/* Proofs by induction that nobody wrote. A `lemma` speaks of one state, so this is the way to a fact that
 * relates a recursive function in two: the old one and the present one, or the left one and the right one. */
#include "prover/smt/internal.h"

enum { MAX_MEASURES = 3 };

const Proof *induction_prove(Engine *engine, const Context *context, Terms variables, const Term *measure,
                             const Term *claim, const char *name)
{
    Kernel *k = engine->k;
    const Term *step = TERM(k, OP_IMPLIES, induction_hypothesis(k, variables, measure, claim), claim);
    const Proof *sketch = engine_prove_quickly(engine, context, step, name);
    if (!sketch)
        return NULL;
    /* The rule has no context, so the facts that the step used become part of the claim. */
    if (sketch->says->fact != step)
        claim = TERM(k, OP_IMPLIES, sketch->says->fact->child[0], claim);
    step = TERM(k, OP_IMPLIES, induction_hypothesis(k, variables, measure, claim), claim);
    const Proof *proved = engine_prove_quickly(engine, &(Context){.known = context->known}, step, name);
    return proved ? proof_by(k, RULE_INDUCTION, LEFT, PROOFS(proved),
                             TERMS(term_list(k, OP_LIST, variables), measure, claim))
                  : NULL;
}

/* The measures of the recursive calls in the term that depend on the variables. */
static void find_measures(Kernel *k, const Term *term, Terms variables, Terms *measures, GHashTable *seen)
{
    if (term_is(term, OP_WITNESS) || !g_hash_table_add(seen, (void *)term))
        return;
    const Declaration *function = term_is(term, OP_APPLY) ? term->head.name->callable : NULL;
    if (function && function->recursive && !term->loose) {
        const Term *measure = term_substitute(k, function->rank, function->formals, term_children(term));
        if (measures->count < MAX_MEASURES && term_mentions(k, measure, variables))
            terms_include(k, measures, measure);
    }
    FOR_EACH(child, term_children(term))
        find_measures(k, child, variables, measures, seen);
}

const Proof *induction_on_goal(Engine *engine, const Context *context, const Term *goal, const char *name)
{
    Kernel *k = engine->k;
    Terms variables = {0}, measures = {0};
    const Term *guard = term_constant(k, OP_TRUE);
    while (term_is(goal, OP_ALL) || term_is(goal, OP_IMPLIES))
        if (term_is(goal, OP_ALL)) {
            const Term *variable =
                logical_new(k, "an argument", LEFT, (uint32_t)variables.count, goal->head.annotation);
            terms_push(k, &variables, variable);
            goal = term_instantiate(k, goal, TERMS(variable));
        } else {
            guard = term_and(k, guard, goal->child[0]);
            goal = goal->child[1];
        }
    if (!variables.count)
        return NULL;
    const Term *claim = term_implies(k, guard, goal);
    GHashTable *seen = g_hash_table_new(NULL, NULL);
    find_measures(k, goal, variables, &measures, seen);
    find_measures(k, guard, variables, &measures, seen);
    g_hash_table_destroy(seen);
    const Proof *proof = NULL;
    for (size_t i = 0; !proof && i < measures.count; i++)
        proof = induction_prove(engine, context, variables, measures.items[i], claim, name);
    return proof;
}
