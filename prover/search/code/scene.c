#include "prover/search/code/scene.h"

enum { MAX_MOVING = 24, MAX_WRAPS = 3 };

typedef struct {
    Search *s;
    const Term *const *routine;
    Terms free;
} Sight;

static bool is_hidden(const void *data, Side side, const Term *part)
{
    const Sight *sight = data;
    if (side == BOTH)
        return some_part(part->child[0], is_hidden, data);
    if (!sight->routine[side])
        return true;
    const Terms names = names_in(sight->s, part);
    FOR_EACH(name, names)
        if (list_has(sight->free, name) && !routine_sees(sight->routine[side], name))
            return true;
    return false;
}

bool routines_see(Search *s, const Term *const routine[2], const Term *term)
{
    const Sight sight = {s, routine, names_in(s, term)};
    return !some_part(term, is_hidden, &sight);
}

static bool has_result(const void *data, Side side, const Term *part)
{
    const Scene *scene = data;
    return side != BOTH && scene->routine[side] &&
           term_has_any(part, routine_proc(scene->routine[side])->results);
}

bool scene_sees(const Scene *scene, const Term *term)
{
    if (scene->entry && (term_has_op(term, OP_OLD) || some_part(term, has_result, scene)))
        return false;
    return routines_see(scene->s, scene->routine, term);
}

static bool is_changed(const void *data, Side side, const Term *part)
{
    const Scene *scene = data;
    return side != BOTH && scene->view[side] && facts_change(scene->view[side]->facts, part);
}

bool scene_changes(const Scene *scene, const Term *term)
{
    return scene->entry || term_has_op(term, OP_RELATION) || some_part(term, is_changed, scene);
}

static void keep(Scene *scene, Side side, Terms names)
{
    const View *view = scene->view[side];
    FOR_EACH(name, names)
        if (scene->kept[side].count < MAX_KEPT && !(view && list_has(view->facts->assigned, name)) &&
            routine_sees(scene->routine[side], name))
            list_add(scene->s, &scene->kept[side], name);
}

static Scene *scene_new(Search *s, const Term *const routine[2], Side running)
{
    const Specification specification = specification_of(s, routine);
    const Term *never = term_constant(s->k, OP_FALSE);
    Scene *scene = SEARCH_NEW(s, Scene, 1);
    *scene = (Scene){.s = s,
                     .running = running,
                     .seen = sides_in_view(routine),
                     .routine = {routine[LEFT], routine[RIGHT]},
                     .guard = {never, never},
                     .goals = specification.goals,
                     .givens = specification.givens};
    return scene;
}

/* There is room for only a few, so those that are likeliest to matter come first. */
static void keep_around_loop(Scene *scene, Side side, const Surroundings *around)
{
    Search *s = scene->s;
    keep(scene, side, scene->view[side] ? scene->view[side]->names : scene->moving[!side]);
    FOR_EACH(start, scene->starts[side])
        keep(scene, side, names_in(s, start));
    keep(scene, side, around->nearby[side]);
    keep(scene, side, list_first(routine_proc(scene->routine[side])->parameters, MAX_KEPT));
    Terms specified = {0};
    FOR_EACH(goal, scene->goals)
        add_names(s, &specified, goal);
    FOR_EACH(given, scene->givens)
        add_names(s, &specified, given);
    FOR_EACH(name, specified)
        if (is_global(name))
            keep(scene, side, TERMS(name));
}

const Scene *scene_of_loop(Search *s, const Stmt *loop, Side side, const Surroundings *around, bool alone)
{
    const Term *routine[2] = {NULL, NULL};
    FOR_SIDES_OF(each, alone ? side : BOTH)
        routine[each] = around->routine[each];
    Scene *scene = scene_new(s, routine, side);
    scene->loop = loop;
    scene->sequel = around->sequel;
    scene->fixed = alone ? NO_TERMS : around->fixed;
    FOR_SIDES_OF(each, side) {
        const Term *command = command_of(s, loop, each);
        if (side == BOTH)
            scene->guard[each] = loop->guard[each];
        scene->view[each] = view_of(s, command, routine[each]);
        scene->moving[each] = list_first(scene->view[each]->carried, MAX_MOVING);
        scene->starts[each] = around->starts[each];
        scene->tested[each] = around->tested[each];
        add_written_invariants(s, &scene->hints, each, routine[each], command->child[1]);
    }
    FOR_SIDES_OF(each, scene->seen)
        keep_around_loop(scene, each, around);
    return scene;
}

const Scene *scene_of_routines(Search *s, const Term *const routine[2], bool exit)
{
    Scene *scene = scene_new(s, routine, sides_in_view(routine));
    scene->entry = !exit;
    scene->exit = exit;
    FOR_SIDES_OF(side, scene->seen) {
        scene->view[side] = view_of_routine(s, routine[side], exit);
        scene->moving[side] = list_first(scene->view[side]->carried, MAX_MOVING);
        FOR_EACH(variable, scene->moving[side])
            list_push(s, &scene->starts[side],
                      exit && is_global(variable) ? TERM(s->k, OP_OLD, variable) : variable);
        keep(scene, side, view_of_routine(s, routine[side], false)->carried);
    }
    return scene;
}

Terms scene_variables(const Scene *scene, Side side)
{
    Terms all = {0};
    list_add_all(scene->s, &all, scene->moving[side]);
    list_add_all(scene->s, &all, scene->kept[side]);
    return all;
}

const Term *scene_start(const Scene *scene, Side side, const Term *variable)
{
    for (size_t i = 0; i < scene->moving[side].count; i++)
        if (scene->moving[side].items[i] == variable && scene->starts[side].items[i] != variable)
            return scene->starts[side].items[i];
    return NULL;
}

Terms scene_reads(const Scene *scene, Side side)
{
    return scene->view[side] ? scene->view[side]->reads : NO_TERMS;
}

static bool orders_the_sides(const Term *term)
{
    return term_is_order(term) && term_has_op(term, OP_LEFT) && term_has_op(term, OP_RIGHT);
}

bool scene_is_about_order(const Scene *scene)
{
    FOR_EACH(goal, scene->goals)
        if (term_has_such(goal, orders_the_sides))
            return true;
    return false;
}

Terms scene_wraps(const Scene *scene)
{
    Terms wraps = {0};
    FOR_SIDES_OF(side, scene->running)
        list_add_all(scene->s, &wraps, scene->view[side]->wraps);
    return list_first(wraps, MAX_WRAPS);
}

bool scene_has_exits(const Scene *scene)
{
    FOR_SIDES(side)
        if (scene->loop && scene->running == BOTH &&
            term_has_any(scene->view[side]->test, scene->view[side]->flags))
            return true;
    return false;
}

bool scene_has_guards(const Scene *scene)
{
    return !term_is(scene->guard[LEFT], OP_FALSE) || !term_is(scene->guard[RIGHT], OP_FALSE);
}

const Term *scene_in_step(const Scene *scene)
{
    Search *s = scene->s;
    const Term *all = term_constant(s->k, OP_TRUE);
    FOR_SIDES(side)
        if (scene_has_guards(scene))
            all = term_and(s->k, term_and(s->k, all, on_side(s, side, scene->view[side]->test)),
                           negation(s, scene->guard[side]));
    return all;
}
