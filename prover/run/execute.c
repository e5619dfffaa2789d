#include "prover/run/execute.h"

#include "prover/run/formula/agreement.h"
#include "prover/run/lap.h"
#include "prover/run/opaque/opaque.h"

/* Each function here that returns a bool says whether the run goes on. */
static bool run_block(Machine *m, const Block *block, Side side);

static bool stop(Machine *m, Side side, RunEnd end, const char *reason)
{
    machine_stop(m, side == BOTH ? LEFT : side, end, reason, NULL);
    return false;
}

/* After an UNKNOWN value. If that was a fault, the run has stopped already. */
static bool give_up(Machine *m, Side side)
{
    return stop(m, side, RUN_OUT_OF_STEPS,
                "a value or the work to compute it is past the interpreter's limits");
}

static bool step(Machine *m, const Stmt *stmt, Side side)
{
    FOR_SIDES_OF(each, side)
        m->run[each].at = stmt;
    if (++m->steps > m->max_steps)
        return stop(m, side, RUN_OUT_OF_STEPS, "the step limit is reached");
    return machine_spend(m, 2) || stop(m, side, RUN_OUT_OF_STEPS, "the limit on memory or work is reached");
}

static void tell(Machine *m, Event event, const Stmt *stmt, Side side, bool value)
{
    if (m->watch)
        m->watch(m, event, stmt, side, value);
}

/* ---- The commands of one side. */

static bool compute(Machine *m, Side side, const Term *term, Value *value)
{
    *value = value_of(m, &(Environment){.side = side, .command = true}, term);
    return value_known(*value) || give_up(m, side);
}

static bool store(Machine *m, Side side, const Term *target, Value value)
{
    State *state = m->run[side].now;
    Location location = {0};
    const Truth found = location_of(m, &(Environment){.side = side, .command = true}, target, &location);
    if (found == TRUTH_UNKNOWN)
        return give_up(m, side);
    if (found == TRUTH_FALSE) {
        /* A local that the prover made up. */
        Record *frame = &state->frame;
        const size_t bytes = frame->count * sizeof(const Term *);
        const Term **names = arena_copy(&m->arena, frame->names, bytes, bytes + sizeof(const Term *));
        location = (Location){FRAME, frame->count};
        names[frame->count] = target;
        frame->names = names;
        record_resize(&m->arena, frame, frame->count + 1);
    }
    if (!range_check(m, side, target->type, value, target))
        return false;
    *state_slot(state, location) = value;
    if (location.record != FRAME)
        machine_note_write(m, side, location_index(m, state, location));
    return true;
}

static bool allocate(Machine *m, Side side, const Term *command)
{
    Value length = ZERO;
    if (command->count > 1 && !compute(m, side, command->child[1], &length))
        return false;
    if (length.small < 0) {
        machine_stop(m, side, RUN_FAULTED, "negative array length", command->child[1]);
        return false;
    }
    if (length.box || length.small > MAX_ARRAY_CELLS || !machine_spend(m, (uint64_t)length.small / 8))
        return give_up(m, side);
    machine_note_write(m, side, ALLOC_INDEX);
    const uint32_t object =
        state_allocate(&m->arena, m->run[side].now, command->head.annotation, (uint32_t)length.small);
    return store(m, side, command->child[0], SMALL(object));
}

static const Declaration *callee_of(const Machine *m, Side side, const Term *command)
{
    return linked_proc(m, side, routine_proc(command->child[0]));
}

/* What a call puts aside. */
typedef struct {
    Record frame;
    const Declaration *proc;
    State *entry;
    const Stmt *at;
} Caller;

static Caller enter(Machine *m, Side side, const Declaration *proc, const Value *arguments)
{
    Run *run = &m->run[side];
    State *state = run->now;
    const Caller caller = {state->frame, state->proc, run->entry, run->at};
    state_enter(&m->arena, state, proc);
    for (size_t i = 0; i < proc->parameters.count; i++)
        state->frame.slots[i] = arguments[i];
    m->work += state->frame.count;
    run->entry = m->watch && proc->body ? state_copy(&m->arena, state) : NULL;
    return caller;
}

/* Returns the callee's results, or NULL if it has not ended. */
static const Value *leave(Machine *m, Side side, const Caller *caller, bool ended)
{
    Run *run = &m->run[side];
    const Value *results = run->now->frame.slots + run->now->proc->parameters.count;
    run->now->frame = caller->frame;
    run->now->proc = caller->proc;
    run->entry = caller->entry;
    if (ended)
        run->at = caller->at;
    return ended ? results : NULL;
}

/* Runs `proc` in a frame of its own. Returns its results, or NULL if the run stops. */
static const Value *call(Machine *m, Side side, const Declaration *proc, const Value *arguments)
{
    const Caller caller = enter(m, side, proc, arguments);
    const Block *body =
        m->follow ? m->follow(m, side == LEFT ? proc : NULL, side == RIGHT ? proc : NULL) : NULL;
    body = body ? body : program_unit(m->program, proc)->body;
    Lap *lap = &m->run[side].recursion, outer = *lap;
    m->call_depth++;
    const bool ended =
        lap_moves_on(m, side, lap, NULL) && (body ? run_block(m, body, side) : opaque_call(m, side, proc));
    *lap = outer;
    m->call_depth--;
    return leave(m, side, &caller, ended);
}

/* NULL if the run stops. */
static const Value *arguments_of(Machine *m, Side side, const Term *command)
{
    const Term *arguments = command->child[2];
    Value *values = ARENA_NEW(&m->arena, Value, arguments->count + 1);
    for (size_t i = 0; i < arguments->count; i++)
        if (!compute(m, side, arguments->child[i], &values[i]) ||
            !range_check(m, side, callee_of(m, side, command)->parameters.items[i]->type, values[i],
                         arguments->child[i]))
            return NULL;
    return values;
}

static bool store_results(Machine *m, Side side, const Term *command, const Value *results)
{
    const Term *targets = command->child[1];
    for (size_t i = 0; results && i < targets->count; i++)
        if (!store(m, side, targets->child[i], results[i]))
            return false;
    return results != NULL;
}

static bool invoke(Machine *m, Side side, const Term *command)
{
    const Value *values = arguments_of(m, side, command);
    return values && store_results(m, side, command, call(m, side, callee_of(m, side, command), values));
}

static bool run_atomic(Machine *m, const Stmt *stmt, Side side)
{
    const Term *command = stmt->command;
    Value value;
    if (!step(m, stmt, side))
        return false;
    switch (command->head.op) {
    case OP_ASSIGN:
        return compute(m, side, command->child[1], &value) && store(m, side, command->child[0], value);
    case OP_NEW: return allocate(m, side, command);
    case OP_INVOKE: return invoke(m, side, command);
    default: return true;
    }
}

static bool run_test(Machine *m, const Stmt *stmt, Side side, bool *holds)
{
    const bool unary = stmt->kind == STMT_IF || stmt->kind == STMT_WHILE;
    Value value;
    if (!step(m, stmt, side) || !compute(m, side, stmt->test[unary ? LEFT : side], &value))
        return false;
    *holds = value.small;
    tell(m, EVENT_TEST, stmt, side, *holds);
    return true;
}

static bool run_unary(Machine *m, const Stmt *stmt, Side side)
{
    bool holds = false;
    Lap lap = {0};
    switch (stmt->kind) {
    case STMT_ATOMIC:
        if (!run_atomic(m, stmt, side))
            return false;
        break;
    case STMT_SPLIT: return run_block(m, stmt->sides[side], side);
    case STMT_CASES: return run_block(m, stmt->body, side);
    case STMT_IF:
    case STMT_BI_IF:
        return run_test(m, stmt, side, &holds) && run_block(m, holds ? stmt->body : stmt->otherwise, side);
    case STMT_WHILE:
    case STMT_BI_WHILE:
        do {
            tell(m, EVENT_LOOP, stmt, side, false);
            if (!run_test(m, stmt, side, &holds) || !lap_moves_on(m, side, &lap, stmt))
                return false;
        } while (holds && run_block(m, stmt->body, side));
        return !holds;
    default: break;
    }
    tell(m, EVENT_DONE, stmt, side, false);
    return true;
}

/* ---- Biprograms. */

static bool is_lone(const Block *block, Op op)
{
    const Stmt *stmt = block->len == 1 ? g_ptr_array_index(block, 0) : NULL;
    return stmt && stmt->kind == STMT_ATOMIC && stmt->command->head.op == op;
}

/* Enters the calls, either of which may be NULL, and runs `body` as a biprogram there. */
static bool run_inlined(Machine *m, const Stmt *const calls[2], const Block *body)
{
    const Value *values[2] = {NULL, NULL};
    Caller callers[2] = {0};
    FOR_SIDES(side)
        if (calls[side] &&
            !(step(m, calls[side], side) && (values[side] = arguments_of(m, side, calls[side]->command))))
            return false;
    FOR_SIDES(side)
        if (calls[side])
            callers[side] = enter(m, side, callee_of(m, side, calls[side]->command), values[side]);
    bool going = run_block(m, body, BOTH);
    FOR_SIDES(side)
        if (calls[side])
            going = store_results(m, side, calls[side]->command, leave(m, side, &callers[side], going));
    return going;
}

static bool run_split(Machine *m, const Stmt *stmt)
{
    const Stmt *calls[2];
    FOR_SIDES(side)
        calls[side] = is_lone(stmt->sides[side], OP_INVOKE) ? g_ptr_array_index(stmt->sides[side], 0) : NULL;
    const Block *body = stmt->body;
    if (!body && calls[LEFT] && calls[RIGHT] && m->follow)
        body = m->follow(m, callee_of(m, LEFT, calls[LEFT]->command),
                         callee_of(m, RIGHT, calls[RIGHT]->command));
    if (body)
        return run_inlined(m, calls, body);

    const State *left = m->run[LEFT].now, *right = m->run[RIGHT].now;
    uint32_t before[2] = {left->count, right->count};
    if (!run_block(m, stmt->sides[LEFT], LEFT) || !run_block(m, stmt->sides[RIGHT], RIGHT))
        return false;
    const bool aligned = (is_lone(stmt->sides[LEFT], OP_NEW) && is_lone(stmt->sides[RIGHT], OP_NEW)) ||
                         (calls[LEFT] && calls[RIGHT]);
    const uint32_t made = left->count - before[LEFT];
    for (uint32_t i = 0; aligned && made == right->count - before[RIGHT] && i < made; i++)
        refperm_connect(m, before[LEFT] + i, before[RIGHT] + i);
    return true;
}

static bool run_hint_test(Machine *m, const Term *formula, bool *holds)
{
    const Truth truth = truth_in(m, &(Environment){.side = BOTH}, formula);
    *holds = truth == TRUTH_TRUE;
    return truth != TRUTH_UNKNOWN || stop(m, BOTH, RUN_UNDECIDED, "a guard cannot be decided");
}

static bool run_aligned_loop(Machine *m, const Stmt *stmt)
{
    for (;;) {
        bool test[2] = {false, false}, alone = false;
        tell(m, EVENT_LOOP, stmt, BOTH, false);
        if (!run_test(m, stmt, LEFT, &test[LEFT]) || !run_test(m, stmt, RIGHT, &test[RIGHT]))
            return false;
        if (!test[LEFT] && !test[RIGHT])
            return true;
        Side moving = BOTH;
        FOR_SIDES(side)
            if (!alone && test[side] && stmt->guard[side]) {
                if (!run_hint_test(m, stmt->guard[side], &alone))
                    return false;
                moving = alone ? side : BOTH;
            }
        if (!alone && test[LEFT] != test[RIGHT])
            return stop(m, BOTH, RUN_MISALIGNED, "the tests of the loop disagree");
        if (!run_block(m, stmt->body, moving))
            return false;
    }
}

static bool run_connect(Machine *m, const Stmt *stmt)
{
    const Environment env = {.side = BOTH};
    const Value left = value_on(m, &env, LEFT, stmt->test[LEFT]);
    const Value right = value_on(m, &env, RIGHT, stmt->test[RIGHT]);
    if (!value_known(left) || !value_known(right))
        return give_up(m, BOTH);
    return refperm_connect(m, (uint32_t)left.small, (uint32_t)right.small) ||
           stop(m, BOTH, RUN_MISALIGNED, "these are not two objects of one type that have no partner");
}

static void run_fix(Machine *m, const Stmt *stmt)
{
    const Value value = value_of(m, &(Environment){.side = BOTH}, stmt->formula);
    Fixed *fixed = machine_fixed(m, stmt->command);
    if (!fixed)
        fixed = m->fixed = ARENA_COPY(&m->arena, (&(Fixed){stmt->command, .next = m->fixed}), 1);
    fixed->value = value;
}

/* The branches of an aligned `if` whose tests disagree. */
static bool run_crossed(Machine *m, const Stmt *stmt, Side taken)
{
    if (stmt->sides[taken])
        return run_block(m, stmt->sides[taken], BOTH);
    return run_block(m, taken == LEFT ? stmt->body : stmt->otherwise, LEFT) &&
           run_block(m, taken == RIGHT ? stmt->body : stmt->otherwise, RIGHT);
}

static bool run_relational(Machine *m, const Stmt *stmt)
{
    bool test[2] = {false, false};
    m->run[LEFT].at = m->run[RIGHT].at = stmt;
    tell(m, EVENT_BEGIN, stmt, BOTH, false);
    switch (stmt->kind) {
    case STMT_SPLIT: return run_split(m, stmt);
    case STMT_BI_WHILE: return run_aligned_loop(m, stmt);
    case STMT_BI_IF:
        if (!run_test(m, stmt, LEFT, &test[LEFT]) || !run_test(m, stmt, RIGHT, &test[RIGHT]))
            return false;
        if (test[LEFT] != test[RIGHT] && m->follow)
            return run_crossed(m, stmt, test[LEFT] ? LEFT : RIGHT);
        if (test[LEFT] != test[RIGHT])
            return stop(m, BOTH, RUN_MISALIGNED, "the tests of the conditional disagree");
        return run_block(m, test[LEFT] ? stmt->body : stmt->otherwise, BOTH);
    case STMT_CASES:
        return run_hint_test(m, stmt->formula, test) &&
               run_block(m, *test ? stmt->body : stmt->otherwise, BOTH);
    case STMT_CONNECT:
        if (!run_connect(m, stmt))
            return false;
        break;
    case STMT_FIX: run_fix(m, stmt); break;
    case STMT_ATOMIC:
    case STMT_IF:
    case STMT_WHILE: return run_unary(m, stmt, LEFT) && run_unary(m, stmt, RIGHT);
    default: break;
    }
    tell(m, EVENT_DONE, stmt, BOTH, false);
    return true;
}

/* ---- Both. */

static bool run_block(Machine *m, const Block *block, Side side)
{
    if (m->nesting >= MAX_NESTING - MAX_NESTING / 16)
        return stop(m, side, RUN_OUT_OF_STEPS, "the calls are nested too deeply");
    bool going = true;
    m->nesting++;
    for (guint i = 0; block && going && i < block->len; i++)
        going = side == BOTH ? run_relational(m, g_ptr_array_index(block, i))
                             : run_unary(m, g_ptr_array_index(block, i), side);
    m->nesting--;
    return going;
}

RunEnd execute_block(Machine *m, const Block *block, Side side)
{
    run_block(m, block, side);
    if (side == BOTH)
        side = m->run[LEFT].end == RUN_ENDED ? RIGHT : LEFT;
    return m->run[side].end;
}

RunEnd execute_routine(Machine *m, Side side)
{
    Run *run = &m->run[side];
    const Declaration *proc = run->now->proc;
    m->steps = 0;
    if (proc->body)
        return execute_block(m, program_unit(m->program, proc)->body, side);

    /* Only --run gets here. There is no statement to blame but the declaration. */
    Stmt *whole = ARENA_NEW(&m->arena, Stmt, 1);
    whole->place = program_unit(m->program, proc)->place;
    run->at = whole;
    const Value *results = call(m, side, linked_proc(m, side, proc), run->now->frame.slots);
    for (size_t i = 0; results && i < proc->results.count; i++)
        run->now->frame.slots[proc->parameters.count + i] = results[i];
    return run->end;
}
