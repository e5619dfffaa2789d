/* Templates about all the keys of a map, or all but one. */
#include "prover/search/templates/makers.h"

static bool keys_change(const View *view, const Term *cell)
{
    return term_is(cell, OP_LOOKUP) &&
           (facts_change(view->facts, cell->child[1]) || keys_change(view, cell->child[0]));
}

/* What a relational map has at the keys of a side's cell. */
static const Term *at_keys(Search *s, const Term *map, Side side, const Term *cell)
{
    return term_is(cell, OP_LOOKUP)
               ? cell_of(s, at_keys(s, map, side, cell->child[0]), on_side(s, side, cell->child[1]))
               : map;
}

/* The map with the value at those keys. */
static const Term *stored(Search *s, const Term *map, Side side, const Term *cell, const Term *value)
{
    if (!term_is(cell, OP_LOOKUP))
        return value;
    const Term *row = at_keys(s, map, side, cell->child[0]);
    return stored(s, map, side, cell->child[0],
                  TERM(s->k, OP_UPDATE, row, on_side(s, side, cell->child[1]), value));
}

/* But for a cell that the loop keeps storing to, or the row that it stores in, a map is as on the other side, or as it
 * was at first. */
static void add_elsewhere(Templates *t, Side side, const Term *cell)
{
    Search *s = t->s;
    while (keys_change(t->scene->view[side], cell))
        cell = cell->child[0];
    const Term *map = map_of_cell(cell), *start = scene_start(t->scene, side, map);
    const Term *bases[] = {on_side(s, opposite(side), map), start ? on_side(s, side, start) : NULL};
    for (size_t i = 0; cell != map && i < G_N_ELEMENTS(bases) && bases[i]; i++)
        template_add_weaker(t,
                            comparison(s, OP_EQ, on_side(s, side, map),
                                       stored(s, bases[i], side, cell, on_side(s, side, cell))),
                            same_value(s, map, map));
}

/* A side may use a row as its own, and put back later what was there. */
static void add_restored(Templates *t, Side side, const Term *map)
{
    Search *s = t->s;
    const Terms updates = subterms_in(s, routine_proc(t->scene->routine[side])->body, OP_UPDATE);
    FOR_EACH(update, updates)
        if (update->child[0] == map && term_is(update->child[2], OP_NAME) &&
            !facts_change(t->scene->view[side]->facts,
                          TERM(s->k, OP_LIST, update->child[1], update->child[2])))
            template_add_weaker(
                t, comparison(s, OP_EQ, on_side(s, side, update), on_side(s, opposite(side), map)),
                same_value(s, map, map));
}

/* A table of counts has none that is negative, and may stand for a set. */
static void add_counts(Templates *t, Side side, const Term *map)
{
    Search *s = t->s;
    const Term *k = template_variable(t), *binders = TERM(s->k, OP_LIST, k), *count = cell_of(s, map, k);
    if (!is_int(count))
        return;
    if (value_fits(count->type, SMALL(-1)))
        template_add_on(t, side, TERM(s->k, OP_FORALL, binders, TERM(s->k, OP_GE, count, numeral(s, 0))));
    const Term *positive = on_side(s, side, TERM(s->k, OP_GT, count, numeral(s, 0)));
    FOR_EACH(set, t->scene->moving[!side])
        if (is_map(set) && is_bool(cell_of(s, set, k)))
            template_add(t,
                         TERM(s->k, OP_FORALL, binders,
                              TERM(s->k, OP_IFF, on_side(s, opposite(side), cell_of(s, set, k)), positive)));
}

void templates_for_maps(Templates *t)
{
    FOR_SIDES_OF(side, t->scene->running) {
        const View *view = t->scene->view[side];
        for (size_t i = 0; i < view->store_count; i++)
            if (term_is(view->stores[i].target, OP_LOOKUP))
                add_elsewhere(t, side, view->stores[i].target);
        FOR_EACH(map, t->scene->moving[side])
            if (is_map(map))
                (is_global(map) ? add_restored : add_counts)(t, side, map);
    }
}
