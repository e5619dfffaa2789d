/* The moves of a repair that change a state directly. They alone see to it that only what may change does. */
#include "prover/run/formula/choice.h"
#include "prover/run/generate/repair.h"

enum { MAX_MADE_OBJECTS = 400, MAX_MADE_CELLS = 5000 };

bool repair_may_change(const Repair *r, Side side)
{
    return side != BOTH && (r->side == BOTH || r->side == side);
}

bool repair_set(Repair *r, Side side, Location location, Value value)
{
    if (!repair_may_change(r, side) || !value_known(value))
        return false;
    State *state = r->m->run[side].now;
    const Type *type = location_type(state, location);
    if (type_is_reference(type) ? value.small && state->records[value.small].type != type
                                : !value_fits(type, value))
        return false;
    if (location.record == FRAME) {
        if ((location.slot < state->proc->parameters.count) != (r->side == BOTH))
            return false;
    } else if (r->side != BOTH && location.record < r->first_new) {
        const size_t index = location_index(r->m, state, location);
        if (!locations_have(r->writable, index))
            return false;
        r->assigned.has[index] = true;
    }
    *state_slot(state, location) = value;
    return true;
}

bool repair_resize(Repair *r, Side side, uint32_t array, Value length)
{
    if (!repair_may_change(r, side) || (r->side != BOTH && array < r->first_new) || length.box ||
        length.small < 0 || length.small > MAX_MADE_CELLS)
        return false;
    Record *record = &r->m->run[side].now->records[array];
    const uint32_t before = record->count;
    record_resize(&r->m->arena, record, (uint32_t)length.small);
    r->m->work += record->count;
    /* A long array is hard to sort by repairs, so it often goes on rising. */
    const Type *element = record->type->element;
    const bool rising = element->kind == TYPE_INT && random_chance(&r->random, 50);
    for (uint32_t i = before; i < record->count && type_is_plain(element); i++)
        record->slots[i] = rising && i > 0 ? value_apply(&r->m->arena, OP_ADD, record->slots[i - 1],
                                                         SMALL(random_below(&r->random, 3)))
                                           : random_plain(&r->m->arena, &r->random, element, r->size);
    for (uint32_t i = before; i < record->count; i++)
        if (!value_known(record->slots[i]) || !value_fits(element, record->slots[i]))
            record->slots[i] = ZERO;
    return true;
}

uint32_t repair_allocate(Repair *r, Side side, const Type *type)
{
    if (!repair_may_change(r, side) || !type_is_object(type))
        return 0;
    State *state = r->m->run[side].now;
    if (r->side == BOTH ? state->count > MAX_MADE_OBJECTS : !locations_have(r->writable, ALLOC_INDEX))
        return 0;
    const uint32_t object =
        state_allocate(&r->m->arena, state, type, random_below(&r->random, MIN(r->size, 12) + 1));
    Record *record = &state->records[object];
    for (uint32_t slot = 0; slot < record->count; slot++)
        if (type_is_plain(slot_type(record, slot)))
            record->slots[slot] = random_plain(&r->m->arena, &r->random, slot_type(record, slot), r->size);
    r->m->work += 4 + record->count;
    return object;
}

uint32_t repair_pick(Repair *r, Side side, Value region, const Type *type)
{
    const State *state = r->m->run[side].now;
    uint32_t picked = 0, seen = 0;
    for (uint32_t object = 0; region_next(region, &object);) {
        r->m->work++;
        if ((!type || state->records[object].type == type) && random_below(&r->random, ++seen) == 0)
            picked = object;
    }
    return picked;
}

Value repair_invent(Repair *r, Side side, const Type *type)
{
    if (type_is_plain(type))
        return random_plain(&r->m->arena, &r->random, type, r->size);
    if (side == BOTH || type->kind == TYPE_NULL)
        return ZERO;
    if (type->kind == TYPE_REGION) {
        Value region = ZERO;
        for (uint32_t object = 0; object < r->m->run[side].now->count; object++, r->m->work++)
            region = region_with(&r->m->arena, region, object, random_chance(&r->random, 50));
        return region;
    }
    const Value everything = region_below(&r->m->arena, r->m->run[side].now->count);
    const uint32_t object = random_chance(&r->random, 50) ? repair_pick(r, side, everything, type) : 0;
    return SMALL(object || random_chance(&r->random, 25) ? object : repair_allocate(r, side, type));
}
