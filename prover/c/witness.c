/* Makes a counterexample of the statement into one of the C. */
#include "prover/c/scene.h"

#include "prover/run/command.h"
#include "prover/run/execute.h"
#include "prover/run/verdict.h"

enum { REPLAY_WORK = 20000000, SHRINK_WORK = 4000000, MAX_MADE = 64, INPUT_TRIALS = 400, INPUT_STEPS = 2000 };

/* NULL where the C may be right after all. */
static const char *const FAULTS[FAULT_END] = {
    [FAULT_READ] = "it reads outside a live object",
    [FAULT_WRITE] = "it writes outside a live object, or to a constant",
    [FAULT_INDEX] = "an array index is out of bounds",
    [FAULT_ARITHMETIC] = "pointer arithmetic leaves its object",
    [FAULT_APART] = "it orders or subtracts pointers to different objects",
    [FAULT_ALIGNMENT] = "a pointer is not aligned for its type",
    [FAULT_UNSET] = "it uses a local that was never set",
    [FAULT_SHIFT] = "a shift by a negative or too large amount, or of a negative value to the left",
    [FAULT_OVERFLOW] = "signed overflow",
    [FAULT_CONVERSION] = "a floating-point value does not fit the integer type",
    [FAULT_FREE] = "it frees what is not a live object from malloc",
    [FAULT_OVERLAP] = "the two sides of memcpy overlap",
    [FAULT_SEQUENCE] = "an object is changed and also used, with no sequence point between",
    [FAULT_NO_RESULT] = "the function ends without returning a value",
    [FAULT_UNREACHABLE] = "it reaches __builtin_unreachable",
    [FAULT_ASSERT] = "an assertion fails",
    [FAULT_NO_RETURN] = "it calls a function that does not return",
};

/* Whether two parameters point to one cell, which the old version changes. */
static bool breaks_restrict(const Machine *m, const Scene *scene)
{
    EACH(const Cell, cell, scene->cells) {
        unsigned pointers = 0;
        Scalar now = cell->values[LEFT];
        if (!cell->thing->block || !cell_read(m->run[LEFT].now, cell, &now) ||
            now.it == cell->values[LEFT].it)
            continue;
        EACH(const Cell, pointer, scene->cells)
            pointers += pointer->thing->is_parameter && pointer->type->kind == C_POINTER &&
                        pointer->values[LEFT].it == cell->thing->block &&
                        pointer->values[LEFT].at == cell->offset;
        if (pointers + (cell->thing->item != NULL) > 1)
            return true;
    }
    return false;
}

static void judge_fault(const Machine *m, Witness *w)
{
    const Run *run = &m->run[RIGHT];
    const Term *culprit = run->culprit;
    const Term *choice = culprit && term_is(culprit, OP_NARROW) ? culprit->child[0] : NULL;
    const Term *code = choice && term_is(choice, OP_ITE) ? choice->child[2] : choice;
    Fault fault = FAULT_OVERFLOW;
    if (code && culprit->head.annotation->bits == 8 && term_is(code, OP_NEG))
        fault = (Fault)g_ascii_strtoll(code->child[0]->head.name->text, NULL, 10);
    w->fault = !choice ? "division by zero" : fault < FAULT_END ? FAULTS[fault] : NULL;
    if (fault == FAULT_RESTRICT && run->now->proc == m->proc[RIGHT] && breaks_restrict(m, w->scene))
        w->fault = "a `restrict` parameter is not the only way to an object that is changed";
    w->is_stop = fault == FAULT_ASSERT || fault == FAULT_NO_RETURN;
    w->wrong = w->fault ? WRONG_FAULT : WRONG_NOTHING;
}

static bool scalars_differ(const Item *type, const Scalar *values)
{
    if (type->kind == C_FLOAT && isnan(real_decode((int64_t)values[LEFT].it, type->size == 4)))
        return !isnan(real_decode((int64_t)values[RIGHT].it, type->size == 4));
    return values[LEFT].it != values[RIGHT].it || values[LEFT].at != values[RIGHT].at;
}

/* The first happenings that differ, in what they are or in what they could see. */
static void compare_logs(Witness *w)
{
    const guint common = MIN(w->logs[LEFT]->len, w->logs[RIGHT]->len);
    for (w->index = 0; w->index < common; w->index++)
        if (happening_at(w, LEFT)->digest != happening_at(w, RIGHT)->digest)
            break;
    const Happening *left = happening_at(w, LEFT), *right = happening_at(w, RIGHT);
    if (!left && !right)
        return;
    w->wrong = WRONG_HAPPENING;
    w->place = right ? right->place : left->place;
    for (guint i = 0; left && right && left->seen && right->seen && i < left->seen->len && !w->cell; i++) {
        FOR_SIDES(side)
            w->values[side] = g_array_index(happening_at(w, side)->seen, Scalar, i);
        w->cell = scalars_differ(((const Cell *)w->scene->cells->pdata[i])->type, w->values)
                      ? w->scene->cells->pdata[i]
                      : NULL;
    }
}

static void compare_cells(const Machine *m, Witness *w, const GPtrArray *cells, bool is_first_state);

static void compare_lifetime(const Machine *m, Witness *w, const Thing *thing)
{
    FOR_SIDES(side)
        w->sizes[side] = w->wrong ? w->sizes[side] : (int64_t)size_of_block(m->run[side].now, thing->block);
    if (!w->wrong && w->sizes[LEFT] != w->sizes[RIGHT]) {
        w->wrong = WRONG_LIFETIME;
        w->thing = thing;
    }
}

/* A block from malloc, which the cell points to in both last states. */
static void follow(const Machine *m, Witness *w, const Cell *pointer, Wide block)
{
    const Item *type =
        pointer->type->type->size > 0 && pointer->type->type->kind != C_VOID ? pointer->type->type : &BYTE;
    bool is_known = block < MALLOC_BLOCKS || block >= EXTERNAL_BLOCKS || w->made->len == MAX_MADE;
    EACH(const Thing, thing, w->made)
        is_known |= thing->block == block;
    if (is_known)
        return;
    Thing *thing =
        g_memdup2(&(Thing){NULL, type, (int64_t)MAX(size_of_block(m->run[LEFT].now, block), 0) / type->size,
                           .block = (int64_t)block},
                  sizeof(Thing));
    g_snprintf(thing->name, sizeof thing->name, "allocated%d", (int)(block - MALLOC_BLOCKS + 1));
    GPtrArray *cells = cells_of(w->scene, thing, thing->name, -1);
    g_ptr_array_add(w->made, thing);
    g_ptr_array_add(w->kept, cells);
    compare_lifetime(m, w, thing);
    compare_cells(m, w, cells, false);
}

static void compare_cells(const Machine *m, Witness *w, const GPtrArray *cells, bool is_first_state)
{
    EACH(Cell, cell, cells) {
        Scalar values[2] = {{0, 0}, {0, 0}};
        if ((is_first_state &&
             (cell->thing->is_parameter || (cell->thing->item && cell->thing->item->is_one_sided))) ||
            (cell->thing->block && global_named(m->run[LEFT].now, MEM_SIZE) &&
             cell->offset >= size_of_block(m->run[LEFT].now, cell->thing->block)) ||
            !cell_read(m->run[LEFT].now, cell, &values[LEFT]) ||
            !cell_read(m->run[RIGHT].now, cell, &values[RIGHT]))
            continue;
        if (!is_first_state)
            memcpy(cell->values, values, sizeof values);
        if (!w->wrong && scalars_differ(cell->type, values)) {
            w->wrong = WRONG_CELL;
            w->cell = cell;
            memcpy(w->values, values, sizeof values);
        }
        if (cell->type->kind == C_POINTER && !w->wrong)
            follow(m, w, cell, values[LEFT].it);
    }
}

static void compare_ends(const Machine *m, Witness *w)
{
    EACH(const Thing, thing, w->scene->things)
        if (thing->block)
            compare_lifetime(m, w, thing);
    compare_cells(m, w, w->results, false);
    compare_cells(m, w, w->scene->cells, true);
}

/* Nothing follows from what a helper without a body was made to do, unless both versions have it do the same. */
static bool rests_on_a_guess(const Witness *w)
{
    bool rests = false;
    FOR_SIDES(side)
        for (guint i = 0; i < w->logs[side]->len; i++) {
            const Item *function = g_array_index(w->logs[side], Happening, i).function;
            rests |= function && (function->is_large ||
                                  (function->is_defined && w->wrong == WRONG_HAPPENING && i >= w->index));
        }
    EACH(const Item, object, w->scene->claim->objects)
        rests |= object->is_one_sided;
    return rests;
}

static void witness_clear(Witness *w)
{
    FOR_SIDES(side)
        g_array_unref(w->logs[side]);
    g_ptr_array_unref(w->results);
    g_ptr_array_unref(w->made);
    g_ptr_array_unref(w->kept);
}

static void witness_run(Machine *m, Scene *scene, uint64_t steps, Witness *w)
{
    const Item *function = scene->claim->function;
    const Arena mark = m->arena;
    *w = (Witness){scene, .place = function->place, .result = {function, function->type, .count = 1},
                   .made = g_ptr_array_new_with_free_func(g_free),
                   .kept = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref)};
    w->results = cells_of(scene, &w->result, "the result", (int)m->proc[LEFT]->parameters.count);
    Start start = machine_blank_start(m, scene->seed);
    start.advice = scene->advice;
    scene_write(m, scene, &start);
    machine_allow(m, REPLAY_WORK);
    const bool refutes = verdict_refutes(verdict_replay(m, scene->claim->theorem, &start, steps));
    machine_reset(m, &start, steps);
    FOR_SIDES(side) {
        w->logs[side] = g_array_new(FALSE, FALSE, sizeof(Happening));
        g_array_set_clear_func(w->logs[side], happening_clear);
        outside_watch(scene, side, w->logs[side]);
        machine_allow(m, REPLAY_WORK);
        if (refutes)
            execute_routine(m, side);
    }
    outside_watch(NULL, LEFT, NULL);
    if (refutes && m->run[RIGHT].end != RUN_ENDED) {
        w->place = m->run[RIGHT].at ? m->run[RIGHT].at->place : w->place;
        w->wrong = WRONG_ENDLESS;
        EACH(Cell, cell, w->results)
            cell_read(m->run[LEFT].now, cell, &cell->values[LEFT]);
        if (m->run[RIGHT].end == RUN_FAULTED)
            judge_fault(m, w);
    } else if (refutes) {
        compare_logs(w);
        if (!translation_get()->is_timing)
            compare_ends(m, w);
    }
    w->wrong = rests_on_a_guess(w) ? WRONG_NOTHING : w->wrong;
    arena_release(&m->arena, mark);
}

/* ---- Shrinking */

typedef struct {
    Machine *m;
    Scene *scene;
    Wrong wrong;
    uint64_t steps, end;
} Shrinker;

/* Gives the bytes a new value, and keeps it if the scene still goes wrong in the same way. */
static bool try_value(Shrinker *s, void *bytes, const void *value, size_t size)
{
    if (memcmp(bytes, value, size) == 0 || s->m->work > s->end)
        return false;
    g_autofree void *before = g_memdup2(bytes, size);
    Witness w;
    memcpy(bytes, value, size);
    witness_run(s->m, s->scene, s->steps, &w);
    witness_clear(&w);
    if (w.wrong != s->wrong)
        memcpy(bytes, before, size);
    return w.wrong == s->wrong;
}

static bool shrink_cell(Shrinker *s, Cell *cell)
{
    const Scalar *v = cell->values;
    const bool is_float = cell->type->kind == C_FLOAT, is_single = cell->type->size == 4;
    const Wide one = is_float ? real_encode(1, is_single) : 1;
    if (v[LEFT].it == 0 && v[RIGHT].it == 0)
        return false;
    if (try_value(s, cell->values, (Scalar[]){{0, 0}, {0, 0}}, sizeof cell->values))
        return true;
    if (cell->type->kind == C_POINTER)
        return try_value(s, cell->values, (Scalar[]){{v->it, 0}, {v->it, 0}}, sizeof cell->values);
    if (v[LEFT].it != v[RIGHT].it)
        return try_value(s, cell->values, (Scalar[]){v[LEFT], v[LEFT]}, sizeof cell->values) ||
               try_value(s, cell->values, (Scalar[]){{0, 0}, {one, 0}}, sizeof cell->values);
    const Wide smaller[] = {
        one, is_float ? real_encode(trunc(real_decode((int64_t)v->it, is_single)), is_single) : v->it / 2,
        is_float || v->it > 64 || v->it < -64 ? v->it : v->it - (v->it > 0 ? 1 : -1)};
    for (size_t i = 0; i < G_N_ELEMENTS(smaller) && v->it != one; i++)
        if (try_value(s, cell->values, (Scalar[]){{smaller[i], 0}, {smaller[i], 0}}, sizeof cell->values))
            return true;
    return false;
}

static bool shrink_thing(Shrinker *s, Thing *thing)
{
    int64_t least = 1; /* no pointer is left beyond its end */
    EACH(const Cell, cell, s->scene->cells)
        if (cell->type->kind == C_POINTER && cell->values[LEFT].it == thing->block)
            least = MAX(least, (int64_t)(cell->values[LEFT].at + thing->type->size - 1) / thing->type->size);
    const int64_t counts[] = {least, MAX(least, thing->count / 2), MAX(least, thing->count - 1)};
    for (size_t i = 0; i < G_N_ELEMENTS(counts); i++)
        if (counts[i] < thing->count && try_value(s, &thing->count, &counts[i], sizeof thing->count))
            return true;
    return false;
}

static void shrink(Shrinker *s)
{
    try_value(s, &s->scene->failures, &(uint32_t){0}, sizeof s->scene->failures);
    for (uint64_t temper = 0; temper < s->scene->seed % 4; temper++)
        try_value(s, &s->scene->seed, &(uint64_t){s->scene->seed / 4 * 4 + temper}, sizeof s->scene->seed);
    for (bool has_shrunk = true; has_shrunk;) {
        has_shrunk = false;
        EACH(Thing, thing, s->scene->things) {
            while (!thing->item && shrink_thing(s, thing))
                has_shrunk = true;
            EACH(Cell, cell, s->scene->cells)
                while (cell->thing == thing && cell_is_there(cell) && shrink_cell(s, cell))
                    has_shrunk = true;
        }
    }
}

/* ---- The origin */

static bool draw(Machine *m, Recipe recipe)
{
    if (!claim_running(m))
        return false;
    Scene *scene = scene_new(m, recipe, NULL);
    scene_write(m, scene, &m->start);
    scene_free(scene);
    return true;
}

static bool report(Machine *m, const Unit *claim G_GNUC_UNUSED, const Start *start, GString *out)
{
    Scene *scene = scene_new(m, (Recipe){0}, start);
    Witness w;
    witness_run(m, scene, RUN_DEFAULT_STEPS, &w);
    const bool is_real = w.wrong != WRONG_NOTHING;
    if (is_real) {
        witness_clear(&w);
        shrink(&(Shrinker){m, scene, w.wrong, MIN(4 * m->steps + 1000, RUN_DEFAULT_STEPS),
                           m->work + SHRINK_WORK});
        scene_tidy(scene);
        witness_run(m, scene, RUN_DEFAULT_STEPS, &w);
        witness_explain(out, &w);
        g_string_append_printf(out, "%c%d", REPRODUCER_MARK, w.wrong > WRONG_ENDLESS);
        witness_reproduce(out, &w);
    }
    witness_clear(&w);
    scene_free(scene);
    return is_real;
}

bool claim_has_input(const CClaim *claim)
{
    Machine m;
    bool has = false;
    machine_init_for(&m, translation_get()->program, claim->theorem);
    machine_focus(&m, claim->theorem, false);
    for (uint32_t trial = 0; trial < INPUT_TRIALS && !has && m.work < SHRINK_WORK; trial++) {
        const Recipe recipe = {trial, 1 + trial * 7 % 70, trial % 3 * 15, trial % 2,
                               .work = INPUT_STEPS * 20};
        Start start;
        if (generate_start(&m, claim->theorem->clauses.requires, recipe, &start)) {
            machine_reset(&m, &start, INPUT_STEPS);
            machine_allow(&m, INPUT_STEPS * 20);
            has = execute_routine(&m, LEFT) != RUN_FAULTED && m.run[LEFT].end != RUN_ENDLESS;
            has |= m.run[LEFT].calls > 0; /* an external function may do better */
        }
    }
    machine_clear(&m);
    return has;
}

const Origin C_ORIGIN = {draw, outside_compute, outside_call, report};
