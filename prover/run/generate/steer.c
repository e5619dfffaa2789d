/* Steers a run by its first state. A test or a check is repaired where the run meets it, and what that changes of the
 * inputs is carried back to the start. */
#include "prover/run/execute.h"
#include "prover/run/generate/generate.h"

enum { STEPS = 1000, MAX_FAULTS = 5, MAX_TURNS = 5, ROOM = 60 };

typedef struct {
    Repair r;
    State *first;
    uint32_t tests, turn; /* how many the run has made, and the one to repair */
    uint32_t size;
    bool changed;
} Steering;

/* The first value, with those changes from `before` to `after` that are to parts which the run had left alone. */
static Value carried(Arena *arena, const Type *type, Value first, Value before, Value after)
{
    if (value_equal(first, before) || value_equal(before, after) || type->kind != TYPE_TABLE)
        return value_equal(first, before) ? after : first;
    for (Value key = UNKNOWN; map_next(after, &key);)
        first = map_with(
            arena, first, key,
            carried(arena, type->element, map_at(first, key), map_at(before, key), map_at(after, key)));
    return first;
}

static void watch(Machine *m, Event event, const Stmt *stmt, Side side, bool value)
{
    Steering *s = m->watcher;
    const Term *culprit = m->run[side].culprit;
    if (event == EVENT_FAULT ? !term_is(culprit, OP_NARROW) : event != EVENT_TEST || ++s->tests != s->turn)
        return;
    State *now = m->run[side].now, *before = state_copy(&m->arena, now);
    const Environment env = {.side = side};
    s->r.size = event == EVENT_FAULT ? ROOM : s->size;
    for (int tries = 0; tries < 4; tries++)
        if (event == EVENT_TEST)
            repair_formula(&s->r, &env, stmt_test(stmt, side), !value);
        else if (!value_fits(culprit->type, value_of(m, &env, culprit)))
            repair_aim(&s->r, &env, culprit, ZERO);
    for (Location at = NO_LOCATION; state_next_input(s->first, &at); m->work++) {
        const Type *type = location_type(s->first, at);
        if (!type_is_plain(type) || (at.record == FRAME && m->call_depth) ||
            at.slot >= state_record(now, at.record)->count)
            continue;
        Value *first = state_slot(s->first, at);
        const Value moved = carried(&m->arena, type, *first, *state_slot(before, at), *state_slot(now, at));
        s->changed |= value_known(moved) && !value_equal(moved, *first);
        *first = value_known(moved) ? moved : *first;
    }
    machine_stop(m, side, RUN_UNDECIDED, "it is steered", NULL);
    m->max_steps = 0;
}

bool steer_start(Machine *m, Terms requires, Recipe recipe, Start *start)
{
    Steering s = {.r = {m, {mix(recipe.seed, 2)}, .bias = 50, .side = BOTH},
                  .first = start->state[LEFT],
                  .size = recipe.size};
    for (unsigned faults = 0, turns = random_below(&s.r.random, MAX_TURNS + 1); faults < MAX_FAULTS;) {
        s.tests = 0;
        machine_reset(m, start, STEPS);
        machine_allow(m, recipe.work);
        m->watch = watch;
        m->watcher = &s;
        const RunEnd end = execute_routine(m, LEFT);
        m->watch = NULL;
        const bool turned = s.turn && s.tests == s.turn, may_turn = end == RUN_ENDED && s.tests && turns;
        if (!turned && !may_turn && (end != RUN_FAULTED || !term_is(m->run[LEFT].culprit, OP_NARROW)))
            break;
        faults += end == RUN_FAULTED;
        turns -= may_turn && !turned;
        /* The last few tests decide that a run goes no further. */
        s.turn = turned || !may_turn
                     ? 0
                     : s.tests - random_below(&s.r.random,
                                              random_chance(&s.r.random, 60) ? MIN(s.tests, 4) : s.tests);
    }
    machine_visit(m, start);
    machine_allow(m, recipe.work);
    const Environment env = clause_environment(m);
    s.r.bias = 100;
    s.r.size = recipe.size;
    return !s.changed || repair_all(&s.r, &env, requires, 4);
}
