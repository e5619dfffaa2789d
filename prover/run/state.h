/* The state of one side: its variables and its heap, all kept as records of values. */
#ifndef RELCERT_STATE_H
#define RELCERT_STATE_H

#include <glib.h>

#include "prover/operators/operation.h"

/* Records that are not objects. Objects count from 1, since null is 0. */
#define GLOBALS 0U
#define FRAME UINT32_MAX /* the running proc's parameters, then its results, then its locals */

typedef struct {
    const Type *type;         /* of an object */
    const Term *const *names; /* the OP_NAME of each slot; NULL in an array */
    Value *slots;
    uint32_t count;
    uint32_t partner; /* under the refperm, or 0 */
} Record;

typedef struct {
    Record *records; /* the globals, then the objects. Allocation may move them, but never their slots */
    uint32_t count, capacity;
    Record frame;
    const Declaration *proc; /* whose frame it is */
} State;

typedef struct {
    uint32_t record, slot;
} Location;

static inline bool type_is_object(const Type *type)
{
    return type->kind == TYPE_CLASS || type->kind == TYPE_ARRAY;
}

State *state_new(Arena *arena, Terms globals, const Declaration *proc);
State *state_copy(Arena *arena, const State *state);
size_t state_size(const State *state); /* how many records and slots it has */
/* Gives the state a new frame, of zeros. */
void state_enter(Arena *arena, State *state, const Declaration *proc);
uint32_t state_allocate(Arena *arena, State *state, const Type *type, uint32_t length);
/* An object without its slots, where the cells of an array count as one. */
Record record_shape(const Type *type);
/* An object whose fields or cells are zero. The length is that of an array. */
void record_init(Arena *arena, Record *record, const Type *type, uint32_t length);
void record_resize(Arena *arena, Record *record, uint32_t count);

static inline Record *state_record(State *state, uint32_t record)
{
    return record == FRAME ? &state->frame : &state->records[record];
}

static inline Value *state_slot(State *state, Location location)
{
    return &state_record(state, location.record)->slots[location.slot];
}

static inline const Type *slot_type(const Record *record, uint32_t slot)
{
    if (record->names)
        return record->names[slot]->type;
    g_assert(record->type);
    return record->type->element;
}

static inline const Type *location_type(State *state, Location location)
{
    return slot_type(state_record(state, location.record), location.slot);
}

/* Rather than a field or a cell. */
static inline bool is_variable(Location location)
{
    return location.record == FRAME || location.record == GLOBALS;
}

/* The slot of that name among the first `limit`. False if there is none, as in any array. */
static inline bool record_find(const Record *record, const Name *name, uint32_t limit, uint32_t *slot)
{
    for (*slot = 0; record->names && *slot < record->count && *slot < limit; ++*slot)
        if (record->names[*slot]->head.name == name)
            return true;
    return false;
}

/* The slots, from `*from` up to `*to`, that a field, `elems` or `any` stands for in an object. False if the
 * object has no such field. */
bool record_span(const Record *record, const Name *field, uint32_t *from, uint32_t *to);

/* Visits all that a first state is free in: parameters, globals, fields and cells. Start with NO_LOCATION. */
#define NO_LOCATION ((Location){FRAME, UINT32_MAX})
bool state_next_input(State *state, Location *location);

#endif
