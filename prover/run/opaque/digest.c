#include "prover/run/opaque/digest.h"

#include "prover/operators/random.h"

enum { MAX_ROUNDS = 16 };

bool part_has(const Machine *m, const State *state, Part part, Location location)
{
    if (location.record == FRAME)
        return part.from <= location.slot && location.slot < part.to;
    const size_t index = location_index(m, state, location);
    return index >= part.locations.size || part.locations.has[index];
}

/* Hashes a value, and tells the objects in it who points to them. */
static uint64_t digest_value(const Type *type, Value value, uint64_t owner, const uint64_t *labels,
                             uint64_t *gains)
{
    if (type_is_plain(type))
        return value_hash(value);
    if (type->kind != TYPE_REGION) {
        gains[value.small] += value.small ? owner : 0;
        return value.small ? mix(labels[value.small], 1) : 0;
    }
    uint64_t sum = 0;
    for (uint32_t object = 0; region_next(value, &object);) {
        gains[object] += owner;
        sum += mix(labels[object], 1);
    }
    return sum;
}

static uint64_t digest_record(Machine *m, const State *state, Part part, uint32_t id, const uint64_t *labels,
                              uint64_t *gains)
{
    const Record *record = id == FRAME ? &state->frame : &state->records[id];
    uint64_t self = id == FRAME || id == GLOBALS ? id : labels[id], sum = 0;
    if (record->type && !record->names && part_has(m, state, part, (Location){id, 0}))
        sum = mix(record->count, 2);
    for (uint32_t slot = 0; slot < record->count; slot++, m->work++)
        if (part_has(m, state, part, (Location){id, slot}))
            sum += mix(
                digest_value(slot_type(record, slot), record->slots[slot], mix(self, slot), labels, gains),
                slot);
    return sum;
}

uint64_t digest_part(Machine *m, const State *state, Part part, uint64_t *labels)
{
    uint64_t digest = 0;
    /* The number of rounds may depend only on the part, never on the rest of the heap. */
    for (uint32_t round = 0, rounds = 1; round < rounds; round++) {
        uint64_t *gains = ARENA_NEW(&m->arena, uint64_t, state->count);
        digest = mix(digest_record(m, state, part, FRAME, labels, gains),
                     digest_record(m, state, part, GLOBALS, labels, gains));
        for (uint32_t id = 1; id < state->count; id++)
            gains[id] += digest_record(m, state, part, id, labels, gains);
        rounds = 1;
        for (uint32_t id = 1; id < state->count; id++)
            if (gains[id]) {
                labels[id] = mix(labels[id], gains[id]);
                digest += labels[id];
                rounds = MIN(rounds + 1, MAX_ROUNDS);
            }
    }
    return digest;
}
