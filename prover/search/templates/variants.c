/* Candidates for what decreases, from the tests and the types. */
#include "prover/search/templates/templates.h"

enum { MAX_VARIANTS = 20, MAX_SUMMED = 3 };

static const Term *difference(Search *s, const Term *a, const Term *b)
{
    int64_t constant = 0;
    return is_small_number(b, &constant) ? plus(s, a, -constant) : TERM(s->k, OP_SUB, a, b);
}

/* How far each comparison of a test is from changing. If `either_way`, the test may be true or false for that. */
static void add_distances(Search *s, Terms *found, const Term *test, bool either_way)
{
    if (term_is(test, OP_AND) || term_is(test, OP_OR)) {
        add_distances(s, found, test->child[0], either_way);
        add_distances(s, found, test->child[1], either_way);
    } else if (term_is(test, OP_NOT)) {
        add_distances(s, found, test->child[0], true);
    } else if (is_comparison(test)) {
        const bool rising = term_is_order(test) && order_of(test, true).low == 0;
        list_add(s, found, difference(s, test->child[rising], test->child[!rising]));
        if (either_way || !term_is_order(test))
            list_add(s, found, difference(s, test->child[!rising], test->child[rising]));
    }
}

static void add_for_variable(const Scene *scene, Terms *found, Side side, const Term *variable)
{
    Search *s = scene->s;
    if (is_int(variable) || variable->type->kind == TYPE_DATA)
        list_add(s, found, variable);
    const Terms fields = fields_of(variable);
    FOR_EACH(field, fields)
        if (is_int(field))
            list_add(s, found, field_of(s, variable, field));
    for (const Declaration *d = s->k->declarations; d && !is_int(variable); d = d->next)
        if (d->kind == DECLARE_FUNCTION && d->recursive && d->parameters.count == 1 &&
            are_alike(d->parameters.items[0], variable) &&
            (d->type->kind == TYPE_INT || d->type->kind == TYPE_DATA))
            list_add(s, found, term_make(s->k, (Head){.op = OP_CALL, .name = d->name}, TERMS(variable)));
    const Counter *counter = view_counter(scene->view[side], variable);
    FOR_EACH(other, scene->kept[side])
        if (counter && counter->direction > 0 && !counter->bound && (is_int(other) || is_array(other)))
            list_add(s, found,
                     TERM(s->k, OP_SUB, is_int(other) ? other : TERM(s->k, OP_LENGTH, other), variable));
}

Terms variants_for(const Scene *scene, Side side)
{
    Search *s = scene->s;
    const View *view = scene->view[side];
    Terms found = {0}, inner = {0}, moving = {0};
    add_distances(s, &found, view->test, false);
    const Terms distances = list_first(found, MAX_SUMMED);
    FOR_EACH(a, distances)
        FOR_EACH(b, distances)
            if (a_at < b_at)
                list_add(s, &found, TERM(s->k, OP_ADD, a, b));
    /* A counter that has passed its bound comes round to it again. */
    FOR_EACH(wrap, view->wraps)
        FOR_EACH(distance, distances)
            list_add(s, &found, term_has_op(view->test, OP_NE) ? wrapped(s, wrap->type, distance) : NULL);
    FOR_EACH(branch, view->branches)
        add_distances(s, &inner, branch, true);
    if (scene->entry)
        list_add_all(s, &found, inner);

    /* An iteration may set a flag that ends the loop, and do nothing else. */
    const Terms atoms = atoms_of(s, view->test);
    const Terms steps = distances.count ? distances : list_first(inner, MAX_SUMMED);
    FOR_EACH(step, steps)
        if (atoms.count > distances.count || atoms.count > 1)
            list_add(s, &found, TERM(s->k, OP_ITE, view->test, plus(s, step, 1), numeral(s, -1)));
    FOR_EACH(variable, scene->moving[side])
        add_for_variable(scene, &found, side, variable);
    list_add_all(s, &found, inner);
    const Terms variables = list_first(scene->moving[side], MAX_SUMMED);
    FOR_EACH(a, variables)
        FOR_EACH(b, variables)
            if (is_int(a) && is_int(b) && a_at < b_at)
                list_add(s, &found, TERM(s->k, OP_ADD, a, b));
    Terms all = {0};
    add_distances(s, &all, scene->guard[side], false);
    /* For a side that has at most one iteration more than the other. */
    if (scene->running == BOTH || term_has_any(view->test, view->flags))
        list_add(s, &all, on_side(s, side, TERM(s->k, OP_ITE, view->test, numeral(s, 1), numeral(s, 0))));
    FOR_EACH(variant, found)
        list_add(s, &all, on_side(s, side, variant));
    FOR_EACH(variant, all)
        if (scene_changes(scene, variant) && scene_sees(scene, variant))
            list_add(s, &moving, variant);
    return list_first(moving, MAX_VARIANTS);
}
