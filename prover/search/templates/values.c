/* The int terms over which equations are learned, and the pairs of them whose order is. */
#include "prover/search/templates/makers.h"

enum { MAX_VALUES = 64, MAX_FIELDS = 6, MAX_SUMMED = 3 };

void template_add_value(Templates *t, Side side, const Term *value)
{
    if (!value || !is_int(value) || is_small_number(value, NULL) || t->values.count >= MAX_VALUES)
        return;
    value = on_side(t->s, side, value);
    if (scene_sees(t->scene, value))
        list_add(t->s, &t->values, value);
}

static void add_fields(Templates *t, Side side, const Term *object)
{
    const Terms fields = list_first(fields_of(object), MAX_FIELDS);
    FOR_EACH(field, fields)
        template_add_value(t, side, field_of(t->s, object, field));
}

/* What an iteration reads, as it is now and as the iteration before read it. */
static void add_reads(Templates *t, Side side)
{
    Search *s = t->s;
    const View *view = t->scene->view[side];
    FOR_EACH(read, view->reads) {
        template_add_value(t, side, read);
        FOR_COUNTERS(counter, view)
            if (counter->step && term_has(read, counter->variable) && !term_is_any(read, PERIODIC))
                template_add_value(
                    t, side,
                    replaced(s, read, counter->variable, plus(s, counter->variable, -counter->step)));
    }
    for (size_t i = 0; i < view->store_count; i++)
        if (term_is(view->stores[i].target, OP_LOOKUP) &&
            !facts_change(view->facts, view->stores[i].target->child[1]))
            template_add_value(t, side, view->stores[i].target);
    FOR_EACH(next, view->next)
        if (scene_has_guards(t->scene) && t->effort > EFFORT_LOW)
            template_add_value(t, side, next);
}

/* What the fields that the loop writes were on entry, where it is the same object each time. */
static void add_old_fields(Templates *t, Side side)
{
    const Facts *facts = t->scene->view[side]->facts;
    FOR_EACH(target, facts->stored)
        if (term_is(target, OP_FIELD) && !facts_change(facts, target->child[0]))
            template_add_value(t, side, TERM(t->s->k, OP_OLD, target));
}

void templates_for_values(Templates *t)
{
    const Scene *scene = t->scene;
    Search *s = scene->s;
    FOR_SIDES(side) {
        const Terms variables = scene_variables(scene, side);
        FOR_EACH(variable, scene->kept[side])
            template_add_value(t, side, variable);
        FOR_EACH(variable, variables)
            if (is_array(variable))
                template_add_value(t, side, TERM(s->k, OP_LENGTH, variable));
        FOR_EACH(start, scene->starts[side]) {
            if (term_is(start, OP_OLD) || is_cell(start) || term_is(start, OP_FIELD) ||
                term_is(start, OP_CALL) || term_is(start, OP_ITE))
                template_add_value(t, side, start);
        }
    }
    FOR_EACH(name, scene->fixed)
        template_add_value(t, BOTH, name);
    /* Counters come first, so that the rest is expressed by them. */
    FOR_SIDES_OF(side, scene->running)
        FOR_COUNTERS(counter, scene->view[side])
            if (counter->bound)
                template_add_value(t, side, counter->variable);
    FOR_SIDES(side)
        FOR_EACH(variable, scene->moving[side])
            template_add_value(t, side, variable);
    t->simple = t->values.count;
    FOR_SIDES(side) {
        const Terms variables = scene_variables(scene, side);
        if (scene->view[side])
            add_reads(t, side);
        FOR_EACH(variable, variables)
            add_fields(t, side, variable);
        if (scene->view[side])
            add_old_fields(t, side);
    }
    templates_for_functions(t);
}

static void add_compared(Templates *t, Side left, const Term *a, Side right, const Term *b)
{
    Search *s = t->s;
    if (!a || !b || !is_int(a) || !is_int(b))
        return;
    a = on_side(s, left, a);
    b = on_side(s, right, b);
    if (a == b || t->compared.count >= MAX_VALUES || !template_is_of_use(t, TERM(s->k, OP_LE, a, b)))
        return;
    for (size_t i = 0; i < t->compared.count; i++)
        if (t->compared.items[i] == a && t->compared.items[i ^ 1] == b)
            return;
    list_add(s, &t->values, a);
    list_add(s, &t->values, b);
    list_push(s, &t->compared, a);
    list_push(s, &t->compared, b);
}

static void add_compared_in(Templates *t, Side side, const Term *test)
{
    const Terms atoms = atoms_of(t->s, test);
    FOR_EACH(atom, atoms) {
        /* Bits, and cells that are only told apart, have no order to speak of. */
        if (term_has_trait(atom, BITWISE) || (!term_is_order(atom) && term_has_op(atom, OP_LOOKUP)))
            continue;
        add_subterms(t->s, &t->numerals, atom, OP_NUMBER);
        if (is_comparison(atom) && !term_is_any(atom->child[0], PERIODIC) && !term_has_op(atom, OP_ITE))
            add_compared(t, side, without_offset(atom->child[0]), side, without_offset(atom->child[1]));
    }
}

/* Whether a variable indexes a cell, or is at times set to the first counter. */
static bool is_an_index(const View *view, const Term *variable)
{
    const Term *next = view->next.items[list_place(view->carried, variable)];
    if (term_is(next, OP_ITE) && next->child[1] == view->counters[0].variable)
        return true;
    FOR_EACH(read, view->reads)
        if (is_cell(read) && term_has(read->child[1], variable))
            return true;
    return false;
}

/* Two variables that share a range between them, such as an offset and a size. */
static void add_compared_sums(Templates *t, Side side)
{
    Kernel *k = t->s->k;
    const Terms moving = list_first(t->scene->moving[side], MAX_SUMMED);
    FOR_EACH(a, moving) {
        FOR_EACH(b, moving) {
            const Term *start = scene_start(t->scene, side, b), *other = scene_start(t->scene, side, a);
            if (a != b && is_int(a) && is_int(b) && start && other && term_is(other, OP_NUMBER) &&
                !term_is(start, OP_NUMBER))
                add_compared(t, side, TERM(k, OP_ADD, a, b), side, start);
        }
    }
}

void templates_for_comparisons(Templates *t)
{
    const Scene *scene = t->scene;
    Search *s = scene->s;
    FOR_SIDES_OF(side, scene->running) {
        add_compared_in(t, side, scene->view[side]->test);
        FOR_EACH(variable, scene->moving[side]) {
            const Term *start = scene_start(scene, side, variable);
            add_compared(t, side, variable, side, start ? start : numeral(s, 0));
            add_compared(t, side, variable, side, numeral(s, 0));
            if (list_has(scene_variables(scene, opposite(side)), variable))
                add_compared(t, LEFT, variable, RIGHT, variable);
        }
        FOR_EACH(read, scene->view[side]->reads)
            if (term_is(read, OP_CELL))
                add_compared(t, side, without_offset(read->child[1]), side,
                             TERM(s->k, OP_LENGTH, read->child[0]));
        FOR_EACH(branch, scene->view[side]->branches)
            add_compared_in(t, side, branch);
        if (t->effort > EFFORT_LOW)
            add_compared_sums(t, side);
    }
    t->essential = t->compared.count;
    FOR_SIDES_OF(side, scene->running) {
        if (!scene->view[side]->counter_count)
            continue;
        const Term *first = scene->view[side]->counters[0].variable;
        FOR_SIDES(other)
            FOR_EACH(variable, scene->moving[other])
                if (t->effort > EFFORT_LOW || view_counter(scene->view[other], variable) ||
                    (other == side && is_an_index(scene->view[side], variable)))
                    add_compared(t, side, first, other, variable);
    }
}
