/* What a table holds whose cells are set in no order, such as a cache: each is what was stored there, said in terms of
 * its index and of the cells that were set along with it, unless it has not been set. */
#include "prover/search/templates/makers.h"

/* The term, with k for the store's index, and the cells at k for what else is stored at that index. */
static const Term *in_row(Search *s, const View *view, const Store *store, const Term *k, const Term *term)
{
    Terms from = {0}, to = {0};
    list_push(s, &from, store->target->child[1]);
    list_push(s, &to, k);
    for (const Store *other = view->stores; other < view->stores + view->store_count; other++)
        if (other != store && is_cell(other->target) && other->target->child[1] == from.items[0] &&
            facts_change(view->facts, other->value) && other->value != store->value) {
            list_push(s, &from, other->value);
            list_push(s, &to, cell_of(s, other->target->child[0], k));
        }
    const Term *found = replaced_all(s, term, from, to);
    const Terms names = found ? names_in(s, found) : NO_TERMS;
    FOR_EACH(name, names)
        if (!is_map(name) && list_has(view->facts->assigned, name))
            return NULL;
    return found;
}

static void add_table(Templates *t, Side side, const Store *store)
{
    Search *s = t->s;
    const View *view = t->scene->view[side];
    const Term *k = template_variable(t), *table = store->target->child[0], *cell = cell_of(s, table, k);
    const Term *value = in_row(s, view, store, k, store->value), *zero = zero_of(s, cell->type);
    if (!value || !term_has(value, k) || term_has(value, cell))
        return;
    const Term *inside = is_map(table) ? term_constant(s->k, OP_TRUE) : safety_of(s, cell);
    const Terms tests = atoms_of(s, store->condition);
    Terms signs = {0}; /* that the cell has been set */
    FOR_EACH(test, tests) {
        const Term *asked = in_row(s, view, store, k, test);
        if (asked && term_has(asked, k))
            list_add_all(s, &signs, TERMS(asked, negation(s, asked)));
    }
    list_add(s, &signs, zero ? TERM(s->k, OP_NE, cell, zero) : NULL);
    FOR_EACH(sign, signs)
        template_add_on(
            t, side,
            TERM(s->k, OP_FORALL, TERM(s->k, OP_LIST, k),
                 TERM(s->k, OP_IMPLIES, term_and(s->k, inside, sign), TERM(s->k, OP_EQ, cell, value))));
}

void templates_for_tables(Templates *t)
{
    FOR_SIDES_OF(side, t->scene->running) {
        const View *view = t->scene->view[side];
        for (const Store *store = view->stores; store < view->stores + view->store_count; store++)
            if (is_cell(store->target) && !term_is(store->condition, OP_TRUE) &&
                term_has(store->condition, store->target->child[1]))
                add_table(t, side, store);
    }
}
