/* From a model of Z3's to a start of the interpreter's. */
#include "prover/refute/symbolic/symbolic.h"
#include "prover/run/formula/agreement.h"
#include "prover/run/generate/repair.h"

enum { CHECK_WORK = 200000 };

typedef struct {
    Symbolic *s;
    Z3_model model;
    uint32_t numbers[2][REGION_BITS]; /* of the objects that exist, in the start */
    GPtrArray *equalities;            /* between each input and its value */
} Reading;

static Z3_ast in_model(const Reading *r, Z3_ast term)
{
    Z3_ast value = term;
    return Z3_model_eval(r->s->z, r->model, term, true, &value) ? value : term;
}

static Value read_plain(const Reading *r, const Type *type, Z3_ast term)
{
    return sym_to_value(r->s, type, in_model(r, term));
}

static uint32_t read_small(const Reading *r, Z3_ast term)
{
    unsigned number = 0;
    return Z3_get_numeral_uint(r->s->z, in_model(r, term), &number) ? number : 0;
}

static Value read_input(const Reading *r, Side side, const Type *type, Z3_ast term)
{
    g_ptr_array_add(r->equalities, sym_equal(r->s, term, in_model(r, term)));
    if (type_is_plain(type))
        return read_plain(r, type, term);
    Value value = ZERO;
    for (uint32_t bits = read_small(r, term), object = 0; bits; bits >>= 1, object++)
        if (bits & 1)
            value = type->kind == TYPE_REGION
                        ? region_with(&r->s->m->arena, value, r->numbers[side][object], true)
                        : SMALL(r->numbers[side][object]);
    return value;
}

static void read_state(Reading *r, Side side, State *state)
{
    Symbolic *s = r->s;
    const Heap *heap = &s->heaps[side];
    const uint32_t alloc = read_small(r, heap->initial->pdata[ALLOC_SLOT]);
    for (uint32_t id = 1; id < heap->first_count; id++)
        if (alloc >> id & 1)
            r->numbers[side][id] =
                state_allocate(&s->m->arena, state, heap->objects[id].type,
                               MIN(read_small(r, heap->objects[id].length), s->bounds.length));
    for (uint32_t id = 0; id < heap->first_count; id++) {
        const Record *record = &state->records[r->numbers[side][id]];
        for (uint32_t slot = 0; (id == 0 || r->numbers[side][id]) && slot < record->count; slot++) {
            Z3_ast term = heap->initial->pdata[heap->objects[id].base + (record->names ? slot : 0)];
            record->slots[slot] =
                read_input(r, side, slot_type(record, slot),
                           record->names ? term : Z3_mk_select(s->z, term, sym_number(s, slot)));
        }
    }
    for (uint32_t slot = 0; slot < state->proc->parameters.count; slot++)
        state->frame.slots[slot] = read_input(r, side, slot_type(&state->frame, slot),
                                              heap->initial->pdata[s->states[side].frame + slot]);
}

static void read_choices(const Reading *r, Start *start)
{
    Arena *arena = &r->s->m->arena;
    for (guint i = 0; i < r->s->applications->len; i++) {
        const Application *application = &g_array_index(r->s->applications, Application, i);
        const Term *use = application->use;
        Value *arguments = ARENA_NEW(arena, Value, use->count);
        for (size_t j = 0; j < use->count; j++)
            arguments[j] = read_plain(r, use->child[j]->type, application->arguments[j]);
        if (operations[use->head.op].fault && operation_admits(use->head.op, arguments[use->count - 1]))
            continue;
        const Choice choice = {use, arguments, read_plain(r, use->type, application->result),
                               .next = start->choices};
        start->choices = ARENA_COPY(arena, &choice, 1);
    }
}

static void advise(const Reading *r, Start *start, Advice advice, const SideState *state, const Term *name,
                   uint32_t slot)
{
    if (!type_is_plain(name->type))
        return;
    advice.value = read_plain(r, name->type, memory_get(state->heap, state->now, slot));
    advice.next = start->advice;
    start->advice = ARENA_COPY(&r->s->m->arena, &advice, 1);
}

static void read_advice(const Reading *r, Start *start)
{
    uint32_t calls[2] = {0, 0};
    for (guint i = 0; i < r->s->invocations->len; i++) {
        const Invocation *call = &g_array_index(r->s->invocations, Invocation, i);
        const SideState *state = &call->state;
        if (in_model(r, call->path) != r->s->yes)
            continue;
        Advice advice = {.side = call->side, .proc = call->proc, .call = calls[call->side]++};
        for (uint32_t j = 0; j < call->proc->results.count; j++) {
            advice.location = (Location){FRAME, (uint32_t)call->proc->parameters.count + j};
            advise(r, start, advice, state, call->proc->results.items[j],
                   state->frame + advice.location.slot);
        }
        for (uint32_t j = 0; j < r->s->m->globals.count; j++) {
            advice.location = (Location){GLOBALS, j};
            advise(r, start, advice, state, r->s->m->globals.items[j], state->heap->objects[0].base + j);
        }
    }
}

bool model_take(Symbolic *s, Z3_solver solver, Terms requires, uint64_t seed, Start *start)
{
    Machine *m = s->m;
    g_autoptr(GPtrArray) equalities = g_ptr_array_new();
    Reading r = {.s = s, .model = Z3_solver_get_model(s->z, solver), .equalities = equalities};
    if (!r.model)
        return false;
    Z3_model_inc_ref(s->z, r.model);
    *start = machine_blank_start(m, seed);
    FOR_SIDES_OF(side, machine_sides(m))
        read_state(&r, side, start->state[side]);
    read_choices(&r, start);
    read_advice(&r, start);
    machine_visit(m, start);
    for (uint32_t id = 1; id < s->heaps[RIGHT].first_count; id++)
        if (read_small(&r, s->partner[id]))
            refperm_connect(m, r.numbers[LEFT][id], r.numbers[RIGHT][id]);
    Z3_model_dec_ref(s->z, r.model);
    g_ptr_array_add(equalities, s->yes);
    Z3_solver_assert(s->z, solver,
                     Z3_mk_not(s->z, Z3_mk_and(s->z, equalities->len, (const Z3_ast *)equalities->pdata)));

    const Environment env = clause_environment(m);
    machine_allow(m, CHECK_WORK);
    const bool met = repair_all(&(Repair){m, {seed}, .size = 4, .bias = 90, .side = BOTH}, &env, requires, 4);
    *start = m->start;
    return met;
}
