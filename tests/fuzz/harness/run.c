/* Runs commands in a model, and holds the runs against a judgment. */
#include <string.h>

#include "checker/logic/logic.h"
#include "tests/fuzz/harness/model.h"

/* With four integers, a run that has a variant is far shorter than this. */
enum { MAX_STEPS = 400, MAX_CALLS = 12, TRIAL_FUEL = 40000, ATTEMPTS = 24, ENOUGH_TRIALS = 8 };

typedef struct {
    Model *m;
    Side side;
    int steps, calls;
    bool endless;
} Run;

static bool goes_on(const Run *run)
{
    return !run->endless && !run->m->faulted;
}

static void evaluate_into(Run *run, const Term *expression, Cell *value)
{
    for (size_t i = 0; i < width_of(expression->type); i++)
        value[i] = (Cell)evaluated_at(run->m, expression, run->side, i);
}

static void store(Run *run, const Term *target, const Cell *value)
{
    Model *m = run->m;
    Cell *cells;
    if (term_is(target, OP_NAME)) {
        cells = cells_of(m, target, run->side);
    } else {
        const bool is_cell = term_is(target, OP_CELL);
        const Term *map = is_cell ? state_elems(m->k, target->child[0]->type, run->side)
                                  : state_field(m->k, target->head.name, run->side);
        const int object = evaluated_at(m, target->child[0], run->side, 0);
        m->faulted |= !object;
        cells = cells_of(m, map, run->side) + (size_t)object * width_of(map->type->element);
        if (is_cell) {
            evaluated_at(m, target, run->side, 0); /* the bounds check */
            cells += evaluated_at(m, target->child[1], run->side, 0) - LOWEST;
        }
    }
    for (size_t i = 0; i < width_of(target->type); i++)
        m->faulted |= goes_on(run) && !is_within(m, leaf_of(m->k, target->type), value[i]);
    if (!goes_on(run))
        return;
    memcpy(cells, value, width_of(target->type) * sizeof(Cell));
    if (m->touches[cells - m->cells] == UNTOUCHED)
        m->touches[cells - m->cells] = ASSIGNED;
}

static void zero_all(Run *run, Terms names)
{
    static const Cell zero[REFS];
    FOR_EACH(name, names)
        store(run, name, zero);
}

static void allocate(Run *run, const Term *command)
{
    Model *m = run->m;
    Cell *alloc = m->cells + run->side * m->side;
    const int length = command->count == 2 ? evaluated_at(m, command->child[1], run->side, 0) : 0;
    m->faulted |= length < 0;
    for (int i = 0, first = below(m, REFS); goes_on(run); i++) {
        const Cell object = (Cell)((first + i) % REFS);
        REQUIRE(m->k, i < REFS, "out of objects");
        if (!alloc[object] && m->types[object] == command->head.annotation && length_of(object) == length) {
            alloc[object] = 1;
            store(run, command->child[0], &object);
            return;
        }
    }
}

static void execute(Run *run, const Term *command, const Term *within);

/* Inside a proc's body, the links are those of the routine that is running. */
static const Declaration *callee_of(const Run *run, const Term *routine, const Term *within)
{
    const Term *link = within ? names_find(run->m->k, term_children(within), routine->head.name) : NULL;
    const Declaration *proc = (link ? link->child[0] : routine)->head.name->callable;
    return proc->body ? proc : name_intern(run->m->k, "ext_body")->callable;
}

static void execute_routine(Run *run, const Term *routine, const Term *within)
{
    const Declaration *proc = callee_of(run, routine, within), *named = routine->head.name->callable;
    if (!named->body && named->clauses.requires.count) /* the one such proc is never linked */
        run->m->faulted |= goes_on(run) && !value_at(run->m, proc_requires(run->m->k, named, run->side), 0);
    zero_all(run, proc->results);
    zero_all(run, proc->locals);
    run->endless |= ++run->calls > MAX_CALLS;
    execute(run, proc->body, within ? within : routine);
    run->calls--;
}

static void invoke(Run *run, const Term *call, const Term *within)
{
    Model *m = run->m;
    const Declaration *proc = callee_of(run, call->child[0], within);
    const size_t first = run->side * m->side + m->locals, count = m->side - m->locals;
    Cell passed[2][REFS] = {{0}}, locals[MAX_WIDTH];
    uint8_t touches[MAX_WIDTH];
    for (size_t i = 0; i < proc->parameters.count; i++)
        evaluate_into(run, call->child[2]->child[i], passed[i]);
    memcpy(locals, m->cells + first, count * sizeof(Cell));
    memcpy(touches, m->touches + first, count);
    for (size_t i = 0; i < proc->parameters.count; i++)
        store(run, proc->parameters.items[i], passed[i]);
    execute_routine(run, call->child[0], within);
    for (size_t i = 0; i < proc->results.count; i++)
        evaluate_into(run, proc->results.items[i], passed[i]);
    memcpy(m->cells + first, locals, count * sizeof(Cell));
    memcpy(m->touches + first, touches, count);
    for (size_t i = 0; i < call->child[1]->count; i++)
        store(run, call->child[1]->child[i], passed[i]);
}

static void execute(Run *run, const Term *command, const Term *within)
{
    const Term *const *part = command->child;
    Cell value[REFS] = {0};
    run->endless |= goes_on(run) && ++run->steps > MAX_STEPS;
    if (!goes_on(run))
        return;
    switch (command->head.op) {
    case OP_ASSIGN:
        evaluate_into(run, part[1], value);
        store(run, part[0], value);
        break;
    case OP_NEW: allocate(run, command); break;
    case OP_INVOKE: invoke(run, command, within); break;
    case OP_ROUTINE:
        /* By itself, a routine leaves its temporaries in the state. A call hides them, and runs the proc as written. */
        if (command->head.name->callable->body)
            execute(run, routine_body(run->m->k, command), NULL);
        else
            execute_routine(run, command, NULL);
        break;
    case OP_SEQ:
        execute(run, part[0], within);
        execute(run, part[1], within);
        break;
    case OP_IF: execute(run, part[evaluated_at(run->m, part[0], run->side, 0) ? 1 : 2], within); break;
    case OP_WHILE:
        while (goes_on(run) && evaluated_at(run->m, part[0], run->side, 0))
            execute(run, part[1], within);
        break;
    case OP_BLOCK:
        zero_all(run, term_children(part[0]));
        execute(run, part[1], within);
        break;
    default: break;
    }
}

/* Marks in `allowed` the cells that the effects permit to be read or written, in the present states. */
static void mark_allowed(Model *m, const Term *effects, Op mode, bool *allowed)
{
    if (term_is(effects, OP_EFFECTS))
        FOR_EACH(part, term_children(effects))
            mark_allowed(m, part, mode, allowed);
    if (!term_is(effects, mode))
        return;
    const Term *variable = state_on(m->k, effects, effects->head.side);
    const Cell *alloc = m->cells + variable->head.side * m->side;
    const size_t first = (size_t)(cells_of(m, variable, LEFT) - m->cells), width = width_of(variable->type);
    const size_t rows = state_is(variable, STATE_FIELD) ? REFS : 1;
    for (size_t o = 0; o < rows; o++)
        if ((rows == 1 ? mode == OP_WRITES : !alloc[o]) || value_at(m, effects->child[0], o))
            memset(allowed + first + o * (width / rows), true, width / rows);
}

/* The fields of an object that does not exist yet have no first value. */
static void allow_reading_new_objects(Model *m, bool *allowed)
{
    FOR_SIDES(side)
        FOR_EACH(map, m->k->heap) {
            const size_t first = (size_t)(cells_of(m, map, LEFT) - m->cells) + side * m->side;
            for (size_t o = 0; o < REFS; o++)
                if (!m->cells[side * m->side + o])
                    allowed[first + o * width_of(map->type->element)] = true;
        }
}

/* Makes the equations among the conjuncts true, where that keeps the states well formed. */
static void repair(Model *m, const Term *formula)
{
    if (term_is(formula, OP_AND))
        FOR_EACH(part, term_children(formula))
            repair(m, part);
    for (size_t i = 2; term_is(formula, OP_EQ) && i-- > 0;) {
        const Term *variable = formula->child[i];
        if (variable->count || !(variable->has & (HAS_LOGICAL | HAS_LEVEL) ||
                                 (term_is(variable, OP_STATE) && type_is_plain(variable->type) &&
                                  !type_is_ranged(variable->type))))
            continue;
        for (size_t cell = 0; cell < width_of(variable->type); cell++)
            cells_of(m, variable, LEFT)[cell] = (Cell)value_at(m, formula->child[1 - i], cell);
        return;
    }
}

typedef struct {
    Model *m;
    const Judgment *judgment;
    Cell first[MAX_CELLS];
    Trial trial;
} Attempt;

static const char *what_breaks(Attempt *a)
{
    Model *m = a->m;
    const Judgment *j = a->judgment;
    bool readable[MAX_CELLS] = {false}, writable[MAX_CELLS] = {false};
    unsigned faulted = 0;
    Run runs[2];
    mark_allowed(m, j->effects, OP_READS, readable);
    mark_allowed(m, j->effects, OP_WRITES, writable);
    allow_reading_new_objects(m, readable);
    memset(m->touches, UNTOUCHED, sizeof m->touches);
    FOR_SIDES(side) {
        runs[side] = (Run){.m = m, .side = side};
        m->faulted = false;
        execute(&runs[side], j->run[side], NULL);
        faulted |= (unsigned)m->faulted << side;
    }
    if (faulted & j->excused)
        return NULL;
    /* Beside a long left run, a right one that is cut off might yet have ended. */
    if (j->follows && runs[RIGHT].endless && !runs[LEFT].endless && !faulted &&
        runs[LEFT].steps < MAX_STEPS / 8)
        return "the right run does not follow";
    if (runs[LEFT].endless || runs[RIGHT].endless)
        return j->total ? "a run does not end" : NULL;
    if (faulted)
        return "a run faults";
    for (size_t i = 0; i < 2 * m->side; i++) {
        if (m->cells[i] != a->first[i] && !writable[i])
            return "a run writes outside its effects";
        if (m->touches[i] == USED && !readable[i])
            return "a run reads outside its effects";
    }
    return value_at(m, j->post, 0) ? NULL : "the postcondition is false";
}

static void attempt(Kernel *k, void *data)
{
    Attempt *a = data;
    Model *m = a->m;
    const Judgment *j = a->judgment;
    m->fuel = TRIAL_FUEL;
    model_randomise(m, j->fact ? j->fact
                               : TERM(k, OP_LIST, j->pre, j->post, j->effects, j->run[LEFT], j->run[RIGHT]));
    if (chance(m, 90))
        repair(m, !j->fact ? j->pre : term_is(j->fact, OP_IMPLIES) ? j->fact->child[0] : j->fact);
    memcpy(a->first, m->cells, m->used * sizeof(Cell));
    if (!j->fact && !value_at(m, j->pre, 0))
        return;
    a->trial.broken = !j->fact ? what_breaks(a) : value_at(m, j->fact, 0) ? NULL : "the fact is false";
    a->trial.trials++;
    if (a->trial.broken)
        memcpy(m->cells, a->first, m->used * sizeof(Cell));
}

Trial judgment_try(Model *m, const Judgment *judgment)
{
    Attempt a = {.m = m, .judgment = judgment};
    const Allocation *mark = m->k->scratch;
    /* An attempt that burns all its fuel counts for many. */
    for (int i = 0; i < ATTEMPTS && a.trial.trials < ENOUGH_TRIALS && !a.trial.broken;
         i += m->fuel > 0 ? 1 : 8)
        kernel_try(m->k, attempt, &a);
    scratch_release(m->k, mark);
    return a.trial;
}
