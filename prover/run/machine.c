#include "prover/run/machine.h"

#include <string.h>

static void survey(Machine *m, Program *program)
{
    *m = (Machine){.program = program, .width = 1};
    m->globals.items = ARENA_NEW(&m->arena, const Term *, program->units->len);
    for (const Declaration *d = program->kernel->declarations; d; d = d->next) {
        if (d->kind == DECLARE_GLOBAL)
            m->globals.items[m->globals.count++] = d->name->global;
        if (d->kind == DECLARE_CLASS)
            m->width = MAX(m->width, (uint32_t)d->parameters.count);
    }
}

void machine_init(Machine *m, Program *program, const Term *left, const Term *right)
{
    survey(m, program);
    m->run[LEFT].routine = left;
    m->run[RIGHT].routine = right;
}

void machine_init_for(Machine *m, Program *program, const Declaration *declaration)
{
    if (declaration->kind != DECLARE_PROC) {
        machine_init(m, program, declaration->sides[LEFT], declaration->sides[RIGHT]);
        return;
    }
    /* Only the interpreter sees this routine, so it need not be the kernel's. */
    survey(m, program);
    Term *routine = ARENA_NEW(&m->arena, Term, 1);
    routine->head = (Head){.op = OP_ROUTINE, .name = declaration->name};
    m->run[LEFT].routine = routine;
}

void machine_clear(Machine *m)
{
    arena_release(&m->arena, (Arena){0});
}

void machine_allow(Machine *m, uint64_t work)
{
    m->max_work = work > UINT64_MAX - m->work ? UINT64_MAX : m->work + work;
}

Start machine_blank_start(Machine *m, uint64_t seed)
{
    Start start = {.seed = seed};
    FOR_SIDES(side)
        if (m->run[side].routine)
            start.state[side] = state_new(&m->arena, m->globals, m->run[side].routine->head.name->callable);
    return start;
}

Start start_copy(Machine *m, const Start *start)
{
    Start copy = *start;
    FOR_SIDES(side)
        if (start->state[side]) {
            copy.state[side] = state_copy(&m->arena, start->state[side]);
            m->work += state_size(start->state[side]) / 4;
        }
    return copy;
}

void machine_forget_choices(Machine *m)
{
    memset(m->chosen, 0, sizeof m->chosen);
}

void machine_visit(Machine *m, const Start *start)
{
    m->start = *start;
    FOR_SIDES(side) {
        State *state = start->state[side];
        m->run[side] = (Run){.routine = m->run[side].routine, .first = state, .now = state, .entry = state};
    }
    machine_forget_choices(m);
    m->calls = NULL;
    m->doubtful = false;
    m->fixed = NULL;
    m->steps = 0;
}

void machine_reset(Machine *m, const Start *start, uint64_t max_steps)
{
    machine_visit(m, start);
    m->max_steps = max_steps;
    Start copy = start_copy(m, start);
    FOR_SIDES(side) {
        Run *run = &m->run[side];
        run->now = copy.state[side];
        if (run->now)
            run->marks = ARENA_NEW(&m->arena, Mark, locations_new(m, run->first).size);
    }
}

void machine_stop(Machine *m, Side side, RunEnd end, const char *reason, const Term *culprit)
{
    Run *run = &m->run[side];
    if (run->end != RUN_ENDED)
        return;
    run->end = end;
    run->reason = reason;
    run->culprit = culprit;
}

static size_t location_count(const Machine *m, const State *state)
{
    return location_index(m, state, (Location){state->count, 0});
}

Locations locations_new(Machine *m, const State *state)
{
    size_t size = location_count(m, state);
    m->work += size / 64;
    return (Locations){ARENA_NEW(&m->arena, bool, size), size};
}

void machine_note_read(Machine *m, Side side, size_t index)
{
    Run *run = &m->run[side];
    if (index >= location_count(m, run->first))
        return;
    /* Allocation adds to the first value of alloc, and so does not hide it. */
    Mark *mark = &run->marks[index];
    if (!mark->reader && (!mark->writer || index == ALLOC_INDEX))
        mark->reader = run->at;
}

void machine_note_write(Machine *m, Side side, size_t index)
{
    Run *run = &m->run[side];
    if (index < location_count(m, run->first))
        run->marks[index].writer = run->at;
}
