/* A precondition usually ties the two sides together, so each change is tried on both sides at once before it is
 * tried on one. */
#include "prover/refute/shrink.h"

#include "prover/run/generate/generate.h"
#include "prover/run/verdict.h"

typedef struct {
    Machine *m;
    const Declaration *claim;
    Start best, trial;
    Arena mark; /* from before the trial */
    uint64_t max_steps, work_end, work_each;
    bool tests_axioms;
} Shrinker;

/* Where a change is made. */
typedef enum {
    WITH_PARTNER,
    ALONE,
    EVERYWHERE,  /* in every array of that length, or wherever that plain value stands */
    WITH_LENGTHS /* and in the integers that equal the length */
} Reach;

/* Where the references to a removed object go: to null, or to what one of its links of that type points to. */
typedef enum { TO_NULL, TO_FIRST_LINK, TO_LAST_LINK } Bypass;

static bool has_work(const Shrinker *s)
{
    return s->m->work < s->work_end;
}

static void begin(Shrinker *s)
{
    s->mark = s->m->arena;
    s->trial = start_copy(s->m, &s->best);
    machine_visit(s->m, &s->trial);
    machine_allow(s->m, s->work_each);
}

/* Keeps the trial if it is still a counterexample. */
static bool commit(Shrinker *s)
{
    const Arena mark = s->m->arena;
    s->m->work += 20;
    const bool refutes = verdict_refutes(verdict_replay(s->m, s->claim, &s->trial, s->max_steps)) &&
                         !(s->tests_axioms && axioms_decide(s->m) == TRUTH_FALSE);
    arena_release(&s->m->arena, refutes ? mark : s->mark);
    if (refutes)
        s->best = s->trial;
    return refutes;
}

static uint32_t renumbered(uint32_t id, uint32_t gone)
{
    return id == gone ? 0 : id - (id > gone);
}

static void remove_object(Shrinker *s, Side side, uint32_t gone, Bypass bypass)
{
    State *state = s->trial.state[side], *other = s->trial.state[other_side(side)];
    const Record *record = &state->records[gone];
    uint32_t heir = 0;
    for (uint32_t slot = 0; bypass != TO_NULL && slot < record->count && !(heir && bypass == TO_FIRST_LINK);
         slot++)
        if (slot_type(record, slot) == record->type && record->slots[slot].small)
            heir = (uint32_t)record->slots[slot].small;
    for (Location at = NO_LOCATION; state_next_input(state, &at); s->m->work++) {
        const Type *type = location_type(state, at);
        Value *value = state_slot(state, at);
        if (type_is_reference(type))
            *value = SMALL(renumbered(value->small == gone ? heir : (uint32_t)value->small, gone));
        if (type->kind != TYPE_REGION)
            continue;
        Value region = SMALL(region_has(*value, 0));
        for (uint32_t object = 0; region_next(*value, &object);)
            if (object != gone)
                region = region_with(&s->m->arena, region, renumbered(object, gone), true);
        *value = region;
    }
    for (uint32_t id = 1; other && id < other->count; id++)
        other->records[id].partner = renumbered(other->records[id].partner, gone);
    for (uint32_t id = gone; id + 1 < state->count; id++)
        state->records[id] = state->records[id + 1];
    state->count--;
}

static bool drop_object(Shrinker *s, Side side, uint32_t object)
{
    const uint32_t partner = s->best.state[side]->records[object].partner;
    for (Reach reach = partner ? WITH_PARTNER : ALONE; reach <= ALONE; reach++)
        for (Bypass bypass = TO_NULL; bypass <= TO_LAST_LINK && has_work(s); bypass++) {
            begin(s);
            remove_object(s, side, object, bypass);
            if (reach == WITH_PARTNER)
                remove_object(s, other_side(side), partner, bypass);
            if (commit(s))
                return true;
        }
    return false;
}

static void replace_all(Shrinker *s, const Type *type, Value before, Value after, bool in_cells)
{
    FOR_SIDES_OF(side, machine_sides(s->m)) {
        State *state = s->trial.state[side];
        for (Location at = NO_LOCATION; state_next_input(state, &at); s->m->work++)
            if ((in_cells || state_record(state, at.record)->names) &&
                location_type(state, at)->sort == type->sort && value_fits(location_type(state, at), after) &&
                value_equal(*state_slot(state, at), before))
                *state_slot(state, at) = after;
    }
}

static bool drop_cells(Shrinker *s, Side side, uint32_t array, uint32_t from, uint32_t count)
{
    const Record original = s->best.state[side]->records[array];
    for (Reach reach = original.partner ? WITH_PARTNER : ALONE; reach <= WITH_LENGTHS && has_work(s);
         reach++) {
        begin(s);
        FOR_SIDES_OF(each, machine_sides(s->m))
            for (uint32_t id = 1; id < s->trial.state[each]->count; id++) {
                Record *record = &s->trial.state[each]->records[id];
                const bool chosen =
                    reach >= EVERYWHERE ||
                    (each == side ? id == array : reach == WITH_PARTNER && id == original.partner);
                if (!chosen || record->names || record->count != original.count)
                    continue;
                for (uint32_t i = from; i + count < record->count; i++)
                    record->slots[i] = record->slots[i + count];
                record->count -= count;
            }
        if (reach == WITH_LENGTHS)
            replace_all(s, type_basic(s->m->program->kernel, TYPE_INT), SMALL(original.count),
                        SMALL(original.count - count), false);
        if (commit(s))
            return true;
    }
    return false;
}

static bool shorten(Shrinker *s, Side side, uint32_t array)
{
    bool progress = false;
    for (uint32_t count = s->best.state[side]->records[array].count; count > 0; count /= 2) {
        uint32_t tries = 0;
        for (uint32_t end = s->best.state[side]->records[array].count; end >= count && tries < 16;
             end -= count) {
            const bool dropped = drop_cells(s, side, array, end - count, count);
            progress |= dropped;
            tries += !dropped;
        }
    }
    return progress;
}

/* The place on the other side that a precondition is most likely to compare with this one. */
static bool counterpart(const Start *start, Side side, Location at, Location *other)
{
    State *here = start->state[side], *there = start->state[other_side(side)];
    if (!there)
        return false;
    *other = at;
    if (at.record == FRAME)
        return record_find(&there->frame, here->frame.names[at.slot]->head.name,
                           (uint32_t)there->proc->parameters.count, &other->slot) &&
               slot_type(&there->frame, other->slot) == slot_type(&here->frame, at.slot);
    other->record = here->records[at.record].partner;
    return at.record == GLOBALS || (other->record && at.slot < there->records[other->record].count);
}

static bool replace(Shrinker *s, Side side, Location at, Value value)
{
    const Type *type = location_type(s->best.state[side], at);
    const Value before = *state_slot(s->best.state[side], at);
    Location other = at;
    if (!value_known(value) || !value_fits(type, value))
        return false;
    const bool paired =
        counterpart(&s->best, side, at, &other) &&
        (type_is_plain(type) ? value_equal(*state_slot(s->best.state[other_side(side)], other), before)
                             : value_equal(value, ZERO));
    const Reach widest = type_is_plain(type) ? EVERYWHERE : ALONE;
    for (Reach reach = paired ? WITH_PARTNER : ALONE; reach <= widest && has_work(s); reach++) {
        begin(s);
        *state_slot(s->trial.state[side], at) = value;
        if (reach == WITH_PARTNER)
            *state_slot(s->trial.state[other_side(side)], other) = value;
        if (reach == EVERYWHERE)
            replace_all(s, type, before, value, true);
        if (commit(s))
            return true;
    }
    return false;
}

/* An input, or what a map that is a part has at a key. */
typedef struct Part {
    Side side;
    Location at;
    const struct Part *outer;
    Value map, key;
} Part;

static bool replace_part(Shrinker *s, const Part *part, Value value)
{
    return part->outer ? replace_part(s, part->outer, map_with(&s->m->arena, part->map, part->key, value))
                       : replace(s, part->side, part->at, value);
}

static bool simplify(Shrinker *s, const Part *part, const Type *type, Value value);

static bool simplify_integer(Shrinker *s, const Part *part, Value value)
{
    Arena *arena = &s->m->arena;
    const Value negated = value_apply(arena, OP_SUB, ZERO, value), size = value.small < 0 ? negated : value;
    if (value.small < 0 && replace_part(s, part, negated))
        return true;
    if (integer_compare(size, SMALL(1)) > 0 && replace_part(s, part, SMALL(value.small < 0 ? -1 : 1)))
        return true;
    for (Value step = value_apply(arena, OP_DIV, size, SMALL(2));
         integer_compare(size, SMALL(2)) > 0 && step.small > 0 && has_work(s);
         step = value_apply(arena, OP_DIV, step, SMALL(2)))
        if (replace_part(s, part, value_apply(arena, value.small < 0 ? OP_ADD : OP_SUB, value, step)))
            return true;
    return false;
}

static bool simplify_data(Shrinker *s, const Part *part, const Type *type, Value value)
{
    const Declaration *constructor = data_constructor(type, value);
    const size_t count = constructor->parameters.count;
    for (size_t i = 0; i < count; i++) {
        Value inner = data_argument(value, i), *arguments = ARENA_NEW(&s->m->arena, Value, count);
        for (size_t j = 0; j < count; j++)
            arguments[j] = j == i ? ZERO : data_argument(value, j);
        if (!value_equal(inner, ZERO) &&
            ((constructor->parameters.items[i]->type == type && replace_part(s, part, inner)) ||
             replace_part(s, part, data_make(&s->m->arena, constructor, arguments))))
            return true;
    }
    return false;
}

/* Drops the usual value, or half of the keys or fewer, or makes one value simpler. */
static bool simplify_map(Shrinker *s, const Part *part, const Type *type, Value value)
{
    Arena *arena = &s->m->arena;
    Value plain = ZERO;
    size_t count = 0;
    for (Value key = UNKNOWN; map_next(value, &key); count++)
        plain = map_with(arena, plain, key, map_at(value, key));
    if (!value_equal(plain, value) && replace_part(s, part, plain))
        return true;
    for (; count > 0; count /= 2) {
        Value fewer = value;
        size_t dropped = 0;
        for (Value key = UNKNOWN; map_next(value, &key) && has_work(s);) {
            fewer = map_with(arena, dropped % count ? fewer : value, key, map_usual(value));
            if (++dropped % count == 0 && replace_part(s, part, fewer))
                return true;
        }
    }
    for (Value key = UNKNOWN; map_next(value, &key);)
        if (simplify(s, &(Part){.outer = part, .map = value, .key = key}, type->element, map_at(value, key)))
            return true;
    return false;
}

static bool simplify(Shrinker *s, const Part *part, const Type *type, Value value)
{
    if (value_equal(value, ZERO) || !has_work(s))
        return false;
    return replace_part(s, part, ZERO) || (type->kind == TYPE_INT && simplify_integer(s, part, value)) ||
           (type->kind == TYPE_DATA && simplify_data(s, part, type, value)) ||
           (type->kind == TYPE_TABLE && simplify_map(s, part, type, value));
}

static bool shrink_heap(Shrinker *s, Side side)
{
    bool progress = false;
    for (uint32_t object = s->best.state[side]->count - 1; object > 0; object--)
        if (drop_object(s, side, object))
            progress = true;
        else if (!s->best.state[side]->records[object].names)
            progress |= shorten(s, side, object);
    return progress;
}

static bool shrink_values(Shrinker *s, Side side)
{
    bool progress = false;
    for (Location at = NO_LOCATION; state_next_input(s->best.state[side], &at);)
        while (simplify(s, &(Part){.side = side, .at = at}, location_type(s->best.state[side], at),
                        *state_slot(s->best.state[side], at)))
            progress = true;
    return progress;
}

Start shrink_start(Machine *m, const Declaration *claim, Start start, uint64_t max_steps, uint64_t work)
{
    Shrinker s = {.m = m,
                  .claim = claim,
                  .best = start,
                  .max_steps = max_steps,
                  .work_end = m->work + work,
                  .work_each = work / 2};
    begin(&s);
    s.tests_axioms = axioms_decide(m) != TRUTH_FALSE;
    for (bool progress = true; progress && has_work(&s);) {
        progress = false;
        FOR_SIDES_OF(side, machine_sides(m))
            progress |= shrink_heap(&s, side);
        FOR_SIDES_OF(side, machine_sides(m))
            progress |= shrink_values(&s, side);
    }
    return s.best;
}
