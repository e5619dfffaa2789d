#include "prover/search/code/scene.h"

enum { MAX_MOVING = 24, MAX_CLAUSES = 40 };

/* Whether `test` holds for some unary part of a relational term, on the side where that part is read. */
static bool some_part(const Term *term, bool (*test)(const void *data, Side side, const Term *part),
                      const void *data)
{
    for (size_t i = 0; i < term->count; i++) {
        const Term *part = term->child[i];
        bool holds = false;
        switch (term->head.op) {
        case OP_LEFT: holds = test(data, LEFT, part); break;
        case OP_RIGHT: holds = test(data, RIGHT, part); break;
        case OP_BOTH:
        case OP_AGREE: holds = test(data, LEFT, part) || test(data, RIGHT, part); break;
        case OP_SAME:
        case OP_RELATION: holds = test(data, i ? RIGHT : LEFT, part); break;
        case OP_OLD: holds = test(data, BOTH, term); break;
        default: holds = some_part(part, test, data);
        }
        if (holds)
            return true;
    }
    return false;
}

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
    Terms names = {0};
    add_names(sight->s, &names, part);
    FOR_EACH(name, names)
        if (list_has(sight->free, name) && !routine_sees(sight->routine[side], name))
            return true;
    return false;
}

bool routines_see(Search *s, const Term *const routine[2], const Term *term)
{
    Sight sight = {s, routine, {0}};
    add_names(s, &sight.free, term);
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

static void add_clauses(Scene *scene, Terms *clauses, Terms formulas, Side side)
{
    Search *s = scene->s;
    Terms parts = {0};
    for (size_t i = 0; i < formulas.count && parts.count < MAX_CLAUSES; i++) {
        const Terms *known = g_hash_table_lookup(s->conjuncts, formulas.items[i]);
        if (!known) {
            Terms *split = SEARCH_NEW(s, Terms, 1);
            add_conjuncts(s, split, formulas.items[i]);
            g_hash_table_insert(s->conjuncts, (void *)formulas.items[i], split);
            known = split;
        }
        list_add_all(s, &parts, list_first(*known, MAX_CLAUSES));
    }
    FOR_EACH(part, parts)
        list_add(s, clauses, side == BOTH ? part : on_side(s, side, part));
}

static void add_specification(Scene *scene)
{
    const Declaration *claim = scene->s->claim->declaration;
    if (claim->kind == DECLARE_THEOREM) {
        add_clauses(scene, &scene->goals, claim->clauses.ensures, BOTH);
        add_clauses(scene, &scene->givens, claim->clauses.requires, BOTH);
    }
    FOR_SIDES(side) {
        if (!scene->routine[side])
            continue;
        add_clauses(scene, &scene->goals, routine_proc(scene->routine[side])->clauses.ensures, side);
        add_clauses(scene, &scene->givens, routine_proc(scene->routine[side])->clauses.requires, side);
    }
}

static void index_invariants(Search *s, GHashTable *index, const Block *block)
{
    for (guint i = 0; block && i < block->len; i++) {
        const Stmt *stmt = block->pdata[i];
        if (stmt->kind == STMT_WHILE && stmt->invariants->len)
            g_hash_table_insert(index, (void *)command_of(s, stmt, LEFT)->child[1], stmt->invariants);
        index_invariants(s, index, stmt->body);
        index_invariants(s, index, stmt->otherwise);
    }
}

static void index_proof(Search *s, GHashTable *index, const Block *block, Side side)
{
    for (guint i = 0; block && i < block->len; i++) {
        const Stmt *stmt = block->pdata[i];
        if (stmt->kind == STMT_BI_WHILE && stmt->invariants->len)
            g_hash_table_insert(index, (void *)block_command(s->k, stmt->body, side), stmt->invariants);
        index_proof(s, index, stmt->body, side);
        index_proof(s, index, stmt->otherwise, side);
    }
}

static void add_hints_from(Scene *scene, const GArray *invariants, Side side)
{
    Terms formulas = {0};
    for (guint i = 0; invariants && i < invariants->len; i++)
        list_push(scene->s, &formulas, g_array_index(invariants, Located, i).term);
    add_clauses(scene, &scene->hints, formulas, side);
}

/* Loops are found by their bodies, which rewriting their tests leaves alone. */
static void add_hints(Scene *scene, Side side, const Term *body)
{
    Search *s = scene->s;
    GHashTable *in_proc = g_hash_table_lookup(s->invariants, scene->routine[side]);
    if (!in_proc) {
        in_proc = pool_table(s->pool);
        index_invariants(s, in_proc, routine_block(s, scene->routine[side]));
        g_hash_table_insert(s->invariants, (void *)scene->routine[side], in_proc);
    }
    if (!s->in_proof[side])
        index_proof(s, s->in_proof[side] = pool_table(s->pool), s->claim->proof, side);
    add_hints_from(scene, g_hash_table_lookup(in_proc, body), side);
    add_hints_from(scene, g_hash_table_lookup(s->in_proof[side], body), BOTH);
}

static Scene *scene_new(Search *s)
{
    Scene *scene = SEARCH_NEW(s, Scene, 1);
    scene->s = s;
    scene->guard[LEFT] = scene->guard[RIGHT] = term_constant(s->k, OP_FALSE);
    return scene;
}

Scene *scene_of_loop(Search *s, const Stmt *loop, Side side, const Surroundings *around, bool alone)
{
    Scene *scene = scene_new(s);
    scene->fixed = list_first(around->fixed, alone ? 0 : around->fixed.count);
    FOR_SIDES(each) {
        scene->routine[each] = alone && side != each ? NULL : around->routine[each];
        if (side == BOTH)
            scene->guard[each] = loop->guard[each];
        if (side == opposite(each))
            continue;
        const Term *command = command_of(s, loop, each);
        scene->view[each] = view_of(s, command, scene->routine[each]);
        scene->moving[each] = list_first(scene->view[each]->carried, MAX_MOVING);
        scene->starts[each] = around->starts[each];
        scene->tested[each] = around->tested[each];
        add_hints(scene, each, command->child[1]);
    }
    add_specification(scene);
    FOR_SIDES(each) {
        if (!scene->routine[each])
            continue;
        const Declaration *proc = routine_proc(scene->routine[each]);
        Terms wanted = {0}, specified = {0};
        if (scene->view[each])
            keep(scene, each, scene->view[each]->names);
        FOR_EACH(start, scene->starts[each])
            add_names(s, &wanted, start);
        keep(scene, each, wanted);
        if (!scene->view[each])
            keep(scene, each, scene->moving[!each]);
        keep(scene, each, around->nearby[each]);
        FOR_EACH(goal, scene->goals)
            add_names(s, &specified, goal);
        keep(scene, each, list_first(proc->parameters, MAX_KEPT));
        FOR_EACH(given, scene->givens)
            add_names(s, &specified, given);
        FOR_EACH(name, specified)
            if (name->head.name->global == name)
                keep(scene, each, (Terms){&name, 1, 0});
    }
    return scene;
}

Scene *scene_of_routines(Search *s, const Term *const routine[2], bool exit)
{
    Scene *scene = scene_new(s);
    scene->entry = !exit;
    scene->exit = exit;
    FOR_SIDES(side) {
        scene->routine[side] = routine[side];
        if (!routine[side])
            continue;
        scene->view[side] = view_of_routine(s, routine[side], exit);
        scene->moving[side] = list_first(scene->view[side]->carried, MAX_MOVING);
        FOR_EACH(variable, scene->moving[side])
            list_push(s, &scene->starts[side],
                      exit && variable->head.name->global ? TERM(s->k, OP_OLD, variable) : variable);
        keep(scene, side, view_of_routine(s, routine[side], false)->carried);
    }
    add_specification(scene);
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

static bool find_order(const Term *term, void *data)
{
    *(bool *)data |= is_comparison(term) && term->head.op >= OP_LT && term_has_op(term, OP_LEFT) &&
                     term_has_op(term, OP_RIGHT);
    return true;
}

bool scene_is_about_order(const Scene *scene)
{
    bool found = false;
    FOR_EACH(goal, scene->goals)
        term_walk(goal, find_order, &found);
    return found;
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
