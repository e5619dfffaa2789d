/* Instances that no trigger finds. A formula about `a[low + i]` is needed at the very index for which the goal is
 * said to fail, or next to it, although no term in sight has the shape of that sum. */
#include "prover/smt/internal.h"

enum { MAX_CENTRES = 6, MAX_UNIVERSALS = 8 };

static void add_centre(Kernel *k, Terms *centres, const Term *term)
{
    if (term->type->kind == TYPE_INT && centres->count < MAX_CENTRES)
        terms_include(k, centres, term);
}

bool is_over_one_integer(const Term *universal)
{
    return term_is_opaque(universal) && universal->head.annotation->kind == TYPE_INT &&
           universal->child[0]->head.op != universal->head.op;
}

void neighbours_instantiate(Closure *closure, Terms goals)
{
    Kernel *k = closure->engine->k;
    const Terms universals = closure->universals,
                variables = term_variables(k, term_list(k, OP_LIST, goals), HAS_LOGICAL | HAS_STATE);
    const Term *one = term_number(k, 1);
    Terms centres = {0};
    for (size_t i = closure->opaque.count; i-- > 0;) /* the goal's come last */
        if (term_is(closure->opaque.items[i], OP_WITNESS))
            add_centre(k, &centres, closure->opaque.items[i]);
    const Terms others = centres.count ? NO_TERMS : variables;
    FOR_EACH(variable, others)
        add_centre(k, &centres, variable);
    for (size_t i = universals.count, taken = 0; i-- > 0 && taken < MAX_UNIVERSALS;) {
        const Term *universal = universals.items[i];
        if (!is_over_one_integer(universal))
            continue;
        taken++;
        closure_instantiate(closure, universal, TERMS(term_number(k, 0)));
        FOR_EACH(centre, centres) {
            closure_instantiate(closure, universal, TERMS(centre));
            closure_instantiate(closure, universal, TERMS(TERM(k, OP_ADD, centre, one)));
            closure_instantiate(closure, universal, TERMS(TERM(k, OP_SUB, centre, one)));
        }
    }
}
