/* The conditions under which facts are sought: tests, guards, flags and phases. */
#include "prover/search/templates/makers.h"

enum { MAX_CONDITIONS = 30 };

static void add_condition(Templates *t, const Term *condition)
{
    Search *s = t->s;
    if (t->conditions.count < MAX_CONDITIONS && !list_has(t->conditions, negation(s, condition)) &&
        scene_sees(t->scene, condition))
        list_add(s, &t->conditions, condition);
}

static void add_conditions_on(Templates *t, Side side, const Term *test)
{
    const Terms atoms = atoms_of(t->s, test);
    FOR_EACH(atom, atoms)
        add_condition(t, on_side(t->s, side, atom));
}

/* Whether a conditional or the specification does more with the variable than to ask for agreement. */
static bool is_singled_out(const Scene *scene, const View *view, const Term *variable)
{
    const Terms lists[] = {view->branches, scene->givens, scene->goals};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        FOR_EACH(formula, lists[i])
            if (!term_is(formula, OP_AGREE) && term_has(formula, variable))
                return true;
    return false;
}

/* Whether the loop, or an inner one, has anything to do at all. */
static void add_idleness(Templates *t, Side side)
{
    Search *s = t->s;
    const View *view = t->scene->view[side];
    const Term *enters = replaced_all(s, view->test, t->scene->moving[side], t->scene->starts[side]);
    if (enters && !facts_change(view->facts, enters))
        add_condition(t, on_side(s, side, enters));
    FOR_EACH(limit, view->limits)
        add_condition(t, on_side(s, side, TERM(s->k, OP_GT, limit, numeral(s, 0))));
}

static bool is_cell_at_product(const Term *term)
{
    return is_cell(term) && term_has_such(term->child[1], is_product);
}

/* Whether the loop's counter has passed a parameter. */
static void add_phases(Templates *t, Side side)
{
    Search *s = t->s;
    const View *view = t->scene->view[side];
    add_idleness(t, side);
    if (!view->counter_count)
        return;
    const Counter *counter = &view->counters[0];
    const Term *start = scene_start(t->scene, side, counter->variable);
    FOR_EACH(variable, t->scene->kept[side])
        if (is_int(variable) && variable != counter->bound && variable != start &&
            (t->effort == EFFORT_HIGH || is_singled_out(t->scene, view, variable)))
            add_condition(
                t, on_side(s, side,
                           TERM(s->k, counter->direction > 0 ? OP_GT : OP_LT, counter->variable, variable)));
}

/* Whether it means something that the variable has its first value, as it does not for a running sum. */
static bool may_stay(const Templates *t, Side side, const Term *variable)
{
    const View *view = t->scene->view[side];
    const Term *next = view->next.items[list_place(view->carried, variable)];
    return t->effort == EFFORT_HIGH || view_counter(view, variable) || term_is(next, OP_ITE) ||
           term_has(view->test, variable) || (next != variable && !term_has(next, variable));
}

/* Those that decide which sides iterate. */
static void add_guard_conditions(Templates *t)
{
    Search *s = t->s;
    const View *const *view = t->scene->view;
    FOR_SIDES(side)
        add_condition(t, on_side(s, side, view[side]->test));
    add_condition(
        t, TERM(s->k, OP_AND, on_side(s, LEFT, view[LEFT]->test), on_side(s, RIGHT, view[RIGHT]->test)));
    FOR_SIDES(side) {
        add_conditions_on(t, BOTH, t->scene->guard[side]);
        add_conditions_on(t, side, view[side]->test);
    }
    add_condition(t, scene_in_step(t->scene));
}

static void add_flags(Templates *t, Side side, Terms variables)
{
    FOR_EACH(variable, variables)
        if (is_bool(variable))
            add_condition(t, on_side(t->s, side, variable));
}

static void add_branches(Templates *t, Side side)
{
    FOR_EACH(branch, t->scene->view[side]->branches)
        add_conditions_on(t, side, branch);
}

static void add_unmoved(Templates *t, Side side)
{
    const Scene *scene = t->scene;
    FOR_EACH(variable, scene->moving[side]) {
        const Term *start = scene_start(scene, side, variable);
        if (!start || !(is_pointer(variable) || (is_int(variable) && may_stay(t, side, variable))))
            continue;
        const Term *unmoved = on_side(t->s, side, TERM(t->s->k, OP_EQ, variable, start));
        add_condition(t, unmoved);
        if (view_step(scene->view[side], variable) && !scene_has_guards(scene))
            list_add(t->s, &t->unstarted, unmoved);
    }
}

static void add_primary(Templates *t)
{
    const Scene *scene = t->scene;
    if (scene_has_guards(scene))
        add_guard_conditions(t);
    else if (scene_has_exits(scene))
        add_condition(t, on_side(t->s, LEFT, scene->view[LEFT]->test));
    FOR_SIDES(side)
        add_flags(t, side, scene->moving[side]);
    FOR_SIDES_OF(side, scene->running)
        FOR_EACH(flag, scene->view[side]->flags)
            if (scene->loop && template_flag(t, side, flag))
                add_condition(t, template_flag(t, side, flag));
    /* A flat index is a product only if the rows are not empty. */
    FOR_SIDES_OF(side, scene->running)
        t->has_flat_index |=
            scene->loop && term_has_such(command_of(t->s, scene->loop, side), is_cell_at_product);
    if (t->has_flat_index)
        FOR_SIDES_OF(side, scene->running)
            add_idleness(t, side);
    if (scene->exit)
        FOR_SIDES_OF(side, scene->running)
            add_branches(t, side);
    if (scene->fixed.count || scene->running == BOTH)
        FOR_SIDES_OF(side, scene->running)
            add_conditions_on(t, side, scene->view[side]->test);
}

void templates_for_conditions(Templates *t)
{
    const Scene *scene = t->scene;
    add_primary(t);
    t->primary = t->conditions.count;
    FOR_SIDES_OF(side, scene->running) {
        add_conditions_on(t, side, scene->view[side]->test);
        add_branches(t, side);
    }
    FOR_EACH(goal, scene->goals)
        if (term_is(goal, OP_IMPLIES))
            add_condition(t, goal->child[0]);
    FOR_SIDES(side) {
        add_unmoved(t, side);
        add_flags(t, side, scene->kept[side]);
        FOR_EACH(test, scene->tested[side])
            add_conditions_on(t, side, test);
    }
    /* Steady counters in lockstep agree always or never. */
    FOR_EACH(variable, scene->moving[LEFT])
        if (is_int(variable) && list_has(scene->moving[RIGHT], variable) &&
            (scene_has_guards(scene) || !view_step(scene->view[LEFT], variable)))
            add_condition(t, same_value(t->s, variable, variable));
    if (t->effort > EFFORT_LOW)
        FOR_SIDES_OF(side, scene->running)
            add_phases(t, side);
}
