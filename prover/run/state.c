#include "prover/run/state.h"

State *state_new(Arena *arena, Terms globals, const Declaration *proc)
{
    State *state = ARENA_NEW(arena, State, 1);
    state->count = state->capacity = 1;
    state->records = ARENA_NEW(arena, Record, 1);
    state->records[GLOBALS].names = globals.items;
    record_resize(arena, &state->records[GLOBALS], (uint32_t)globals.count);
    state_enter(arena, state, proc);
    return state;
}

State *state_copy(Arena *arena, const State *state)
{
    State *copy = ARENA_COPY(arena, state, 1);
    copy->capacity = state->count;
    copy->records = ARENA_COPY(arena, state->records, state->count);
    for (uint32_t i = 0; i < copy->count; i++)
        record_resize(arena, &copy->records[i], copy->records[i].count);
    record_resize(arena, &copy->frame, copy->frame.count);
    return copy;
}

size_t state_size(const State *state)
{
    size_t size = state->frame.count;
    for (uint32_t i = 0; i < state->count; i++)
        size += 1 + state->records[i].count;
    return size;
}

void state_enter(Arena *arena, State *state, const Declaration *proc)
{
    const Terms lists[] = {proc->parameters, proc->results, proc->locals};
    const Term **names = ARENA_NEW(arena, const Term *, lists[0].count + lists[1].count + lists[2].count);
    uint32_t count = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        FOR_EACH(name, lists[i])
            names[count++] = name;
    state->frame = (Record){.names = names, .slots = ARENA_NEW(arena, Value, count), .count = count};
    state->proc = proc;
}

uint32_t state_allocate(Arena *arena, State *state, const Type *type, uint32_t length)
{
    if (state->count == state->capacity) {
        state->capacity = 2 * state->capacity + 2;
        state->records = arena_copy(arena, state->records, state->count * sizeof(Record),
                                    state->capacity * sizeof(Record));
    }
    record_init(arena, &state->records[state->count], type, length);
    return state->count++;
}

Record record_shape(const Type *type)
{
    /* A class without fields must not look like an array. */
    static const Term *const no_names[1] = {NULL};
    if (type->kind != TYPE_CLASS)
        return (Record){.type = type, .count = 1};
    const Terms fields = type->declaration->parameters;
    return (Record){type, fields.count ? fields.items : no_names, .count = (uint32_t)fields.count};
}

void record_init(Arena *arena, Record *record, const Type *type, uint32_t length)
{
    *record = record_shape(type);
    record->count = record->names ? record->count : length;
    record->slots = ARENA_NEW(arena, Value, record->count);
}

void record_resize(Arena *arena, Record *record, uint32_t count)
{
    record->slots = arena_copy(arena, record->slots, record->count * sizeof(Value), count * sizeof(Value));
    record->count = count;
}

bool record_span(const Record *record, const Name *field, uint32_t *from, uint32_t *to)
{
    if (record_find(record, field, record->count, from)) {
        *to = *from + 1;
        return true;
    }
    *from = 0;
    *to = record->count;
    return name_is(field, "any") || (record->type->kind == TYPE_ARRAY && name_is(field, "elems"));
}

bool state_next_input(State *state, Location *location)
{
    location->slot++;
    if (location->record == FRAME) {
        if (location->slot < state->proc->parameters.count)
            return true;
        *location = (Location){GLOBALS, 0};
    }
    for (; location->record < state->count; *location = (Location){location->record + 1, 0})
        if (location->slot < state->records[location->record].count)
            return true;
    return false;
}
