#include "prover/run/machine.h"

#include <string.h>

#include "prover/operators/random.h"

void machine_init(Machine *m, Program *program, const Term *left, const Term *right)
{
    const Term *const routines[2] = {left, right};
    *m = (Machine){.program = program, .width = 1};
    FOR_SIDES(side)
        if (routines[side]) {
            m->proc[side] = routine_proc(routines[side]);
            m->links[side] = term_children(routines[side]);
        }
    m->globals.items = ARENA_NEW(&m->arena, const Term *, program->units->len);
    m->roles = ARENA_NEW(&m->arena, Role, program->units->len);
    m->next = ARENA_NEW(&m->arena, const Declaration *, program->units->len);
    for (guint i = program->units->len; i-- > 0;) {
        const Declaration *d = ((const Unit *)program->units->pdata[i])->declaration;
        m->next[i] = m->first[d->kind];
        m->first[d->kind] = d;
    }
    for (const Declaration *d = program->kernel->declarations; d; d = d->next) {
        m->roles[d->index] = (Role){mix_text(0, d->name->text), m->first[DECLARE_AXIOM] != NULL};
        if (d->kind == DECLARE_GLOBAL)
            m->globals.items[m->globals.count++] = d->name->global;
        if (d->kind == DECLARE_CLASS)
            m->width = MAX(m->width, (uint32_t)d->parameters.count);
    }
    m->types = ARENA_NEW(&m->arena, const Type *, program->kernel->object_types + 1);
    for (const Type *type = program->kernel->types; type; type = type->next)
        if (type->tag)
            m->types[type->tag - 1] = type;
}

void machine_init_for(Machine *m, Program *program, const Declaration *declaration)
{
    machine_init(m, program, declaration->sides[LEFT], declaration->sides[RIGHT]);
    if (declaration->kind == DECLARE_PROC)
        m->proc[LEFT] = declaration;
}

bool next_declaration(const Machine *m, DeclarationKind kind, const Declaration **d)
{
    *d = *d ? m->next[(*d)->index] : m->first[kind];
    return *d != NULL;
}

const Declaration *linked_proc(const Machine *m, Side side, const Declaration *proc)
{
    FOR_EACH(link, m->links[side])
        if (link->head.name == proc->name)
            return routine_proc(link->child[0]);
    return proc;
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
    FOR_SIDES_OF(side, machine_sides(m))
        start.state[side] = state_new(&m->arena, m->globals, m->proc[side]);
    return start;
}

Start start_copy(Machine *m, const Start *start)
{
    Start copy = *start;
    FOR_SIDES_OF(side, machine_sides(m)) {
        copy.state[side] = state_copy(&m->arena, start->state[side]);
        m->work += state_size(start->state[side]) / 4;
    }
    return copy;
}

void machine_forget_choices(Machine *m)
{
    m->choices = NULL;
    memset(m->chosen, 0, sizeof m->chosen);
}

void machine_visit(Machine *m, const Start *start)
{
    m->start = *start;
    FOR_SIDES(side) {
        State *state = start->state[side];
        m->run[side] = (Run){.first = state, .now = state, .entry = state};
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
    const Start copy = start_copy(m, start);
    FOR_SIDES_OF(side, machine_sides(m)) {
        Run *run = &m->run[side];
        run->now = copy.state[side];
        run->marks = ARENA_NEW(&m->arena, Mark, locations_new(m, run->first).size);
    }
}

Fixed *machine_fixed(Machine *m, const Term *variable)
{
    Fixed *fixed = m->fixed;
    for (; fixed && fixed->variable != variable; fixed = fixed->next)
        m->work++;
    return fixed;
}

void machine_stop(Machine *m, Side side, RunEnd end, const char *reason, const Term *culprit)
{
    Run *run = &m->run[side];
    if (run->end != RUN_ENDED)
        return;
    run->end = end;
    run->reason = reason;
    run->culprit = culprit;
    if (m->watch && end == RUN_FAULTED)
        m->watch(m, EVENT_FAULT, run->at, side, false);
}

static size_t location_count(const Machine *m, const State *state)
{
    return location_index(m, state, (Location){state->count, 0});
}

Locations locations_new(Machine *m, const State *state)
{
    const size_t size = location_count(m, state);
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
