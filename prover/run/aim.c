/* The moves of a repair that give one term one value. */
#include "prover/run/choice.h"
#include "prover/run/repair.h"

enum { MAX_MADE_OBJECTS = 400, MAX_MADE_CELLS = 5000, MAX_AIM_NESTING = MAX_NESTING / 2 };

static bool may_change(const Repair *r, Side side)
{
    return side != BOTH && (r->side == BOTH || r->side == side);
}

bool repair_set(Repair *r, Side side, Location location, Value value)
{
    if (!may_change(r, side) || !value_known(value))
        return false;
    State *state = r->m->run[side].now;
    const Type *type = slot_type(state_record(state, location.record), location.slot);
    if (type_is_reference(type) && value.small && state->records[value.small].type != type)
        return false;
    if (location.record == FRAME) {
        if ((location.slot < state->proc->parameters.count) != (r->side == BOTH))
            return false;
    } else if (r->side != BOTH && location.record < r->first_new) {
        size_t index = location_index(r->m, state, location);
        if (!locations_have(r->writable, index))
            return false;
        r->assigned.has[index] = true;
    }
    *state_slot(state, location) = value;
    return true;
}

bool repair_resize(Repair *r, Side side, uint32_t array, Value length)
{
    if (!may_change(r, side) || (r->side != BOTH && array < r->first_new) || length.box || length.small < 0 ||
        length.small > MAX_MADE_CELLS)
        return false;
    Record *record = &r->m->run[side].now->records[array];
    uint32_t before = record->count;
    record_resize(&r->m->arena, record, (uint32_t)length.small);
    r->m->work += record->count;
    /* A long array is hard to sort by repairs, so it often goes on rising. */
    const Type *element = record->type->element;
    bool rising = element->kind == TYPE_INT && random_chance(&r->random, 50);
    for (uint32_t i = before; i < record->count && type_is_plain(element); i++)
        record->slots[i] = rising && i > 0 ? integer_apply(&r->m->arena, OP_ADD, record->slots[i - 1],
                                                           SMALL(random_below(&r->random, 3)))
                                           : random_plain(&r->m->arena, &r->random, element, r->size);
    for (uint32_t i = before; i < record->count; i++)
        if (!value_known(record->slots[i]))
            record->slots[i] = ZERO;
    return true;
}

uint32_t repair_allocate(Repair *r, Side side, const Type *type)
{
    if (!may_change(r, side) || (type->kind != TYPE_CLASS && type->kind != TYPE_ARRAY))
        return 0;
    State *state = r->m->run[side].now;
    if (r->side == BOTH ? state->count > MAX_MADE_OBJECTS : !locations_have(r->writable, ALLOC_INDEX))
        return 0;
    uint32_t object =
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
    FOR_MEMBERS(object, region)
    {
        r->m->work++;
        if ((!type || state->records[object].type == type) && random_below(&r->random, ++seen) == 0)
            picked = object;
    }
    return picked;
}

static Value everything(Repair *r, Side side)
{
    return region_below(&r->m->arena, r->m->run[side].now->count);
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
    uint32_t object = random_chance(&r->random, 50) ? repair_pick(r, side, everything(r, side), type) : 0;
    return SMALL(object || random_chance(&r->random, 25) ? object : repair_allocate(r, side, type));
}

bool repair_shake(Repair *r, const Environment *scope, const Term *term)
{
    Environment inner;
    Op op = term->head.op;
    if (op == OP_LEFT || op == OP_RIGHT) {
        const Term *inside = scope_look_inside(r->m, scope, term, &inner);
        return repair_shake(r, &inner, inside);
    }
    if (!type_is_value(term->type) || op == OP_NULL || op == OP_NUMBER)
        return false;
    Value now = value_of(r->m, scope, term), value = now;
    for (int tries = 0; tries < 3 && value_equal(value, now); tries++)
        value = repair_invent(r, scope->side, term->type);
    return !value_equal(value, now) && repair_aim(r, scope, term, value);
}

/* Makes the reference non-null, and returns its object or 0. */
static uint32_t ensure_object(Repair *r, const Environment *scope, const Term *reference)
{
    Value object = value_of(r->m, scope, reference);
    if (value_equal(object, ZERO) && repair_shake(r, scope, reference))
        object = value_of(r->m, scope, reference);
    return (uint32_t)object.small;
}

static bool aim_location(Repair *r, const Environment *scope, const Term *term, Value value)
{
    Machine *m = r->m;
    Location location = {0};
    if (scope->old && r->side != BOTH)
        return false;
    if (scope_location(m, scope, term, &location) == TRUTH_TRUE)
        return repair_set(r, scope->side, location, value);
    /* Reaching through null makes the heap grow, so it is left for when nothing else has helped. */
    if (term->head.op == OP_NAME || random_chance(&r->random, 50))
        return false;
    uint32_t object = ensure_object(r, scope, term->child[0]);
    if (object && term->head.op == OP_CELL && scope_location(m, scope, term, &location) != TRUTH_TRUE &&
        !(random_chance(&r->random, 50) && repair_aim(r, scope, term->child[1], ZERO)))
        repair_resize(r, scope->side, object,
                      integer_apply(&m->arena, OP_ADD, value_of(m, scope, term->child[1]), SMALL(1)));
    return scope_location(m, scope, term, &location) == TRUTH_TRUE &&
           repair_set(r, scope->side, location, value);
}

/* What the operand at `place` would have to be, or UNKNOWN. */
static Value invert(Repair *r, Op op, size_t place, const Value operands[2], Value value)
{
    Arena *arena = &r->m->arena;
    Value other = operands[1 - place];
    switch (op) {
    case OP_ADD: return integer_apply(arena, OP_SUB, value, other);
    case OP_SUB: return integer_apply(arena, place == 0 ? OP_ADD : OP_SUB, other, value);
    case OP_MUL: return other.small ? integer_apply(arena, OP_DIV, value, other) : UNKNOWN;
    case OP_DIV: return place == 0 ? integer_apply(arena, OP_MUL, value, other) : UNKNOWN;
    default: {
        Value excess =
            integer_apply(arena, OP_SUB, integer_apply(arena, OP_MOD, operands[0], operands[1]), value);
        return place == 0 ? integer_apply(arena, OP_SUB, operands[0], excess) : UNKNOWN;
    }
    }
}

static bool aim_arithmetic(Repair *r, const Environment *scope, const Term *term, Value value)
{
    const Value operands[2] = {value_of(r->m, scope, term->child[0]), value_of(r->m, scope, term->child[1])};
    size_t place = random_below(&r->random, 2);
    for (int tries = 0; tries < 2; tries++, place = 1 - place)
        if (repair_aim(r, scope, term->child[place], invert(r, term->head.op, place, operands, value)))
            return true;
    return random_chance(&r->random, 50) && repair_shake(r, scope, term->child[place]);
}

static bool aim_select(Repair *r, const Environment *scope, const Term *term, Value value)
{
    Value whole = value_of(r->m, scope, term->child[0]);
    size_t place;
    const Declaration *constructor =
        selector_find(r->m->program->kernel, term->child[0]->type, term->head.name, &place);
    Value *arguments = ARENA_NEW(&r->m->arena, Value, constructor->parameters.count);
    for (size_t i = 0; i < constructor->parameters.count; i++)
        arguments[i] = i == place                                      ? value
                       : whole.small == constructor_place(constructor) ? data_argument(whole, i)
                                                                       : ZERO;
    return repair_aim(r, scope, term->child[0], data_make(&r->m->arena, constructor, arguments));
}

static bool aim_uninterpreted(Repair *r, const Environment *scope, const Term *term, Value value)
{
    Machine *m = r->m;
    Value *arguments = ARENA_NEW(&m->arena, Value, term->count);
    for (size_t i = 0; i < term->count; i++)
        if (!value_known(arguments[i] = value_of(m, scope, term->child[i])))
            return false;
    Choice choice = {term, arguments, value, m->start.choices};
    m->start.choices = arena_copy(&m->arena, &choice, sizeof choice, sizeof choice);
    machine_forget_choices(m);
    return true;
}

static bool aim_region(Repair *r, const Environment *scope, const Term *term, Value value)
{
    Value now = value_of(r->m, scope, term);
    bool changed = false;
    for (uint32_t object = 0; scope->side != BOTH && object < r->m->run[scope->side].now->count; object++)
        if (region_has(now, object) != region_has(value, object))
            changed |= repair_member(r, scope, term, object, region_has(value, object));
    return changed;
}

static const Term *branch_taken(Repair *r, const Environment *scope, const Term *conditional)
{
    return conditional->child[truth_in(r->m, scope, conditional->child[0]) == TRUTH_TRUE ? 1 : 2];
}

static bool aim(Repair *r, const Environment *scope, const Term *term, Value value)
{
    Environment inner;
    Op op = term->head.op;
    const Term *inside = scope_look_inside(r->m, scope, term, &inner);
    if (inside)
        return repair_aim(r, &inner, inside, value);
    bool changed = false;
    switch (op) {
    case OP_NAME: return !scope_binder(scope, term) && aim_location(r, scope, term, value);
    case OP_FIELD:
    case OP_CELL: return aim_location(r, scope, term, value);
    case OP_LENGTH: {
        uint32_t array =
            value.small > 0 || value_equal(value, ZERO) ? ensure_object(r, scope, term->child[0]) : 0;
        return array && repair_resize(r, scope->side, array, value);
    }
    case OP_NEG:
        return repair_aim(r, scope, term->child[0], integer_apply(&r->m->arena, OP_SUB, ZERO, value));
    case OP_ADD:
    case OP_SUB:
    case OP_MUL:
    case OP_DIV:
    case OP_MOD: return aim_arithmetic(r, scope, term, value);
    case OP_ITE:
        if (repair_aim(r, scope, branch_taken(r, scope, term), value))
            return true;
        if (random_chance(&r->random, 50))
            return false;
        repair_formula(r, scope, term->child[0], truth_in(r->m, scope, term->child[0]) != TRUTH_TRUE);
        return true;
    case OP_CONSTRUCT:
        for (size_t i = 0; value.small == constructor_place(term->head.name->callable) && i < term->count;
             i++)
            if (!value_equal(value_of(r->m, scope, term->child[i]), data_argument(value, i)))
                changed |= repair_aim(r, scope, term->child[i], data_argument(value, i));
        return changed;
    case OP_SELECT: return aim_select(r, scope, term, value);
    case OP_CALL: return r->side == BOTH && aim_uninterpreted(r, scope, term, value);
    default: break;
    }
    if (term->type->kind == TYPE_REGION)
        return aim_region(r, scope, term, value);
    if (term->type->kind != TYPE_BOOL || term->count == 0)
        return false;
    repair_formula(r, scope, term, value.small);
    return true;
}

bool repair_aim(Repair *r, const Environment *scope, const Term *term, Value value)
{
    if (!value_known(value) || r->m->nesting >= MAX_AIM_NESTING || !machine_spend(r->m, 2))
        return false;
    r->m->nesting += 4;
    bool changed = aim(r, scope, term, value);
    r->m->nesting -= 4;
    return changed;
}

/* Makes the slots that an image reads hold the object, or not hold it. */
static bool member_of_image(Repair *r, const Environment *scope, const Term *image, uint32_t object,
                            bool wanted)
{
    Machine *m = r->m;
    Value owners = value_of(m, scope, image->child[0]);
    const Type *type = m->run[scope->side].now->records[object].type;
    uint32_t from, to, skip = wanted ? repair_pick(r, scope->side, owners, NULL) : 0;
    bool changed = false;
    FOR_MEMBERS(owner, owners)
    {
        const Record record = m->run[scope->side].now->records[owner];
        if (owner < skip || !record_span(&record, image->head.name, &from, &to))
            continue;
        for (uint32_t slot = from; slot < to && !(wanted && changed); slot++, m->work++) {
            const Type *held = slot_type(&record, slot);
            Value now = record.slots[slot];
            if (held->kind == TYPE_REGION)
                now = region_with(&m->arena, now, object, wanted);
            else if (type_is_reference(held) && wanted && (!object || held == type))
                now = SMALL(object);
            else if (type_is_reference(held) && !wanted && now.small == object)
                now = SMALL(object ? 0 : repair_pick(r, scope->side, owners, held));
            if (!value_equal(now, record.slots[slot]))
                changed |= repair_set(r, scope->side, (Location){owner, slot}, now);
        }
    }
    return changed;
}

static bool member_of_set(Repair *r, const Environment *scope, const Term *set, uint32_t object, bool wanted)
{
    const Type *type = r->m->run[scope->side].now->records[object].type;
    size_t offset = random_below(&r->random, (uint32_t)set->count);
    bool changed = false;
    for (size_t i = 0; i < set->count && !(wanted && changed); i++) {
        const Term *element = set->child[(offset + i) % set->count];
        if (wanted && (!object || element->type == type))
            changed |= repair_aim(r, scope, element, SMALL(object));
        else if (!wanted && value_equal(value_of(r->m, scope, element), SMALL(object)))
            changed |= repair_shake(r, scope, element);
    }
    return changed;
}

static bool member(Repair *r, const Environment *scope, const Term *region, uint32_t object, bool wanted)
{
    Op op = region->head.op;
    Value now = value_of(r->m, scope, region);
    if (region_has(now, object) == wanted || (scope->old && r->side != BOTH))
        return false;
    if (op == OP_UNION || op == OP_INTERSECTION || op == OP_DIFFERENCE) {
        bool needs_both = wanted != (op == OP_UNION), changed = false;
        size_t place = random_below(&r->random, 2);
        for (int i = 0; i < 2 && (needs_both || !changed); i++, place = 1 - place)
            changed |= repair_member(r, scope, region->child[place], object,
                                     wanted != (op == OP_DIFFERENCE && place == 1));
        return changed;
    }
    Environment inner;
    const Term *inside = scope_look_inside(r->m, scope, region, &inner);
    if (inside)
        return repair_member(r, &inner, inside, object, wanted);
    switch (op) {
    case OP_IMAGE: return member_of_image(r, scope, region, object, wanted);
    case OP_SET: return member_of_set(r, scope, region, object, wanted);
    case OP_ITE: return repair_member(r, scope, branch_taken(r, scope, region), object, wanted);
    case OP_NAME:
    case OP_FIELD:
    case OP_CELL: return repair_aim(r, scope, region, region_with(&r->m->arena, now, object, wanted));
    default: return false;
    }
}

bool repair_member(Repair *r, const Environment *scope, const Term *region, uint32_t object, bool wanted)
{
    if (!may_change(r, scope->side) || r->m->nesting >= MAX_AIM_NESTING || !machine_spend(r->m, 2))
        return false;
    r->m->nesting += 4;
    bool changed = member(r, scope, region, object, wanted);
    r->m->nesting -= 4;
    return changed;
}
