#include "tests/fuzz/harness/twin.h"

#include "prover/run/evaluate.h"

typedef struct {
    Model *m;
    Machine machine;
    uint32_t objects[2][REFS]; /* the interpreter's number for each of the model's */
} Twin;

/* The cells of a state variable, at one object if it is a map. */
static const Cell *cells_named(Model *m, const char *name, Side side, int object)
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

static void export_record(Twin *t, Side side, Record *record, int object)
{
    for (uint32_t slot = 0; slot < record->count; slot++) {
        const Cell *cells = record->names
                                ? cells_named(t->m, record->names[slot]->head.name->text, side, object)
                                : cells_named(t->m, "elems", side, object) + slot - LOWEST;
        record->slots[slot] = exported(t, side, slot_type(record, slot), cells);
    }
}

static void export_states(Twin *t, State *const states[2])
{
    Model *m = t->m;
    FOR_SIDES(side)
        for (int o = 1; o < REFS; o++)
            if (*cells_named(m, "alloc", side, o) && !t->objects[side][o])
                t->objects[side][o] =
                    state_allocate(&t->machine.arena, states[side], m->types[o], (uint32_t)length_of(o));
    FOR_SIDES(side) {
        export_record(t, side, state_record(states[side], GLOBALS), 0);
        export_record(t, side, state_record(states[side], FRAME), 0);
        for (int o = 1; o < REFS; o++)
            if (t->objects[side][o]) {
                Record *record = state_record(states[side], t->objects[side][o]);
                export_record(t, side, record, o);
                record->partner = t->objects[!side][*cells_named(m, "refperm", side, o)];
            }
    }
}

Truth twin_advance_and_evaluate(Model *m, Program *program, const Term *routine, const Term *formula)
{
    enum { WORK = 100000 };
    Twin t = {.m = m};
    machine_init(&t.machine, program, routine, routine);
    machine_allow(&t.machine, WORK);
    const Start start = machine_blank_start(&t.machine, 1);
    export_states(&t, start.state);
    machine_reset(&t.machine, &start, 1);
    model_advance(m);
    export_states(&t, (State *[]){t.machine.run[LEFT].now, t.machine.run[RIGHT].now});
    const Environment scope = clause_environment(&t.machine);
    Truth truth = truth_in(&t.machine, &scope, formula);
    /* The two do not agree on what the logic leaves open. */
    for (size_t i = 0; i < CHOICE_BUCKETS; i++)
        truth = t.machine.chosen[i] ? TRUTH_UNKNOWN : truth;
    machine_clear(&t.machine);
    return truth;
}
