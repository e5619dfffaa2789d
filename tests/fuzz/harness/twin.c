#include "tests/fuzz/harness/twin.h"

#include <string.h>

#include "checker/logic/logic.h"

/* The cells of a state variable, at one object if it is a map. */
static Cell *cells_named(Model *m, const char *name, Side side, int object)
{
    FOR_EACH(variable, m->variables)
        if (name_is(variable->head.name, name))
            return cells_of(m, variable, LEFT) + side * m->side +
                   (size_t)object * width_of(variable->type) / REFS;
    kernel_fail(m->k, "the model lacks %s", name);
}

static Value exported(Twin *t, Side side, const Type *type, const Cell *cells)
{
    Arena *arena = &t->machine.arena;
    if (type->kind == TYPE_REGION) {
        Value region = ZERO;
        for (int o = 0; o < REFS; o++)
            if (cells[o])
                region = region_with(arena, region, t->objects[side][o], true);
        return region;
    }
    if (type->kind == TYPE_TABLE) {
        Value table = ZERO;
        for (int i = 0; i < INTS; i++)
            table = map_with(arena, table, SMALL(i + LOWEST), SMALL(cells[i]));
        return table;
    }
    if (type->kind != TYPE_DATA)
        return SMALL(type->tag ? t->objects[side][*cells] : (int64_t)*cells);
    const Declaration *first = constructor_after(type, NULL);
    if (name_is(type->name, "Flag"))
        return *cells ? data_make(arena, first->next, &SMALL(*cells - 1)) : ZERO;
    const Type *flag = first->parameters.items[0]->type;
    const Value parts[] = {exported(t, side, flag, &(Cell){(Cell)(*cells % size_of(flag))}),
                           SMALL(*cells / size_of(flag))};
    return data_make(arena, first, parts);
}

/* The reverse of `exported`. */
static void import(Twin *t, Side side, const Type *type, Value value, Cell *cells)
{
    if (type->kind == TYPE_INT) {
        REQUIRE(t->m->k, !value.box && value.small == (Cell)value.small, "a number is too large");
        *cells = (Cell)value.small;
    } else if (type->kind == TYPE_TABLE) {
        for (int i = 0; i < INTS; i++)
            import(t, side, type->element, map_at(value, SMALL(i + LOWEST)), cells + i);
        REQUIRE(t->m->k, value_equal(exported(t, side, type, cells), value), "a key is outside the model");
    } else if (type->kind == TYPE_REGION) {
        for (int o = 0; o < REFS; o++)
            cells[o] = (Cell)((!o || t->objects[side][o]) && region_has(value, t->objects[side][o]));
    } else {
        for (*cells = 0; !value_equal(exported(t, side, type, cells), value);)
            ++*cells;
    }
}

typedef enum { TO_MACHINE, TO_MODEL } Direction;

static void copy_record(Twin *t, Direction direction, Side side, Record *record, int object)
{
    for (uint32_t slot = 0; slot < record->count; slot++) {
        Cell *cells = record->names ? cells_named(t->m, record->names[slot]->head.name->text, side, object)
                                    : cells_named(t->m, "elems", side, object) + slot - LOWEST;
        if (direction == TO_MODEL)
            import(t, side, slot_type(record, slot), record->slots[slot], cells);
        else
            record->slots[slot] = exported(t, side, slot_type(record, slot), cells);
    }
}

static void copy_state(Twin *t, Direction direction, Side side, State *state)
{
    copy_record(t, direction, side, state_record(state, GLOBALS), 0);
    copy_record(t, direction, side, state_record(state, FRAME), 0);
    for (int o = 1; o < REFS; o++)
        if (t->objects[side][o]) {
            Record *record = state_record(state, t->objects[side][o]);
            copy_record(t, direction, side, record, o);
            record->partner = t->objects[!side][*cells_named(t->m, "refperm", side, o)];
        }
}

static void export_states(Twin *t, State *const states[2])
{
    Model *m = t->m;
    FOR_SIDES_OF(side, machine_sides(&t->machine))
        for (int o = 1; o < REFS; o++)
            if (*cells_named(m, "alloc", side, o) && !t->objects[side][o])
                t->objects[side][o] =
                    state_allocate(&t->machine.arena, states[side], m->types[o], (uint32_t)length_of(o));
    FOR_SIDES_OF(side, machine_sides(&t->machine))
        copy_state(t, TO_MACHINE, side, states[side]);
}

void twin_start(Twin *t, uint64_t max_steps)
{
    enum { WORK = 100000 };
    Model *m = t->m;
    Kernel *k = m->k;
    model_randomise(m, term_constant(k, OP_TRUE));
    FOR_SIDES_OF(side, machine_sides(&t->machine))
        FOR_EACH(left, m->variables) {
            const Term *variable = state_on(k, left, side);
            const size_t bytes = width_of(variable->type) * sizeof(Cell);
            if (state_is_local(left) && !names_find(k, t->machine.proc[side]->parameters, left->head.name))
                memset(cells_of(m, variable, side), 0, bytes);
            memcpy(cells_of(m, state_entry(k, variable), side), cells_of(m, variable, side), bytes);
        }
    machine_allow(&t->machine, WORK);
    const Start start = machine_blank_start(&t->machine, g_rand_int(m->random));
    export_states(t, start.state);
    machine_reset(&t->machine, &start, max_steps);
}

void twin_advance(Twin *t)
{
    Model *m = t->m;
    const Start start = t->machine.start;
    machine_reset(&t->machine, &start, 1);
    model_advance(m);
    FOR_SIDES_OF(side, machine_sides(&t->machine))
        FOR_EACH(name, t->machine.proc[side]->parameters)
            memcpy(cells_of(m, name, side),
                   cells_of(m, state_entry(m->k, state_variable(m->k, name, side)), side),
                   width_of(name->type) * sizeof(Cell));
    export_states(t, (State *[]){t->machine.run[LEFT].now, t->machine.run[RIGHT].now});
}

/* Gives the machine's new object one of the model's. */
static void adopt(Twin *t, Side side, uint32_t object)
{
    const Record *record = state_record(t->machine.run[side].now, object);
    for (int o = 1; o < REFS; o++)
        if (!t->objects[side][o] && t->m->types[o] == record->type &&
            (record->names || (uint32_t)length_of(o) == record->count)) {
            t->objects[side][o] = object;
            *cells_named(t->m, "alloc", side, o) = 1;
            return;
        }
    kernel_fail(t->m->k, "out of objects");
}

void twin_follow_run(Twin *t)
{
    FOR_SIDES_OF(side, machine_sides(&t->machine)) {
        const Run *run = &t->machine.run[side];
        for (uint32_t object = run->first->count; object < run->now->count; object++)
            adopt(t, side, object);
        copy_state(t, TO_MODEL, side, run->now);
    }
    machine_forget_choices(&t->machine);
}

bool twin_has_chosen(const Twin *t)
{
    for (size_t i = 0; i < CHOICE_BUCKETS; i++)
        if (t->machine.chosen[i])
            return true;
    return false;
}

bool twin_location(const Twin *t, const Term *variable, Side side, int object, size_t *index)
{
    const State *first = t->machine.run[side].first;
    Location location = {t->objects[side][object], 0};
    if (state_is(variable, STATE_FIELD)
            ? !location.record || !has_field_named(t->m, object, variable->head.name)
            : object)
        return false;
    record_find(&first->records[location.record], variable->head.name, UINT32_MAX, &location.slot);
    *index = state_is(variable, STATE_ALLOC) ? ALLOC_INDEX : location_index(&t->machine, first, location);
    return true;
}
