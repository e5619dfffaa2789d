#include "prover/run/effects.h"

static bool collect_image(Machine *m, const Environment *scope, const Term *image, Locations set)
{
    Value region = value_of(m, scope, image->child[0]);
    const State *state = scope_state(m, scope);
    FOR_MEMBERS(object, region)
    {
        const Record *record = &state->records[object];
        uint32_t from, to;
        m->work++;
        if (!record_span(record, image->head.name, &from, &to))
            continue;
        for (uint32_t slot = from; slot < (record->names ? to : 1); slot++)
            set.has[location_index(m, state, (Location){object, slot})] = true;
    }
    return value_known(region);
}

bool effects_collect(Machine *m, const Environment *scope, const Term *list, Locations set)
{
    const State *state = scope_state(m, scope);
    for (size_t i = 0; list && i < list->count; i++) {
        const Term *entry = list->child[i];
        Location global = {GLOBALS, 0};
        if (entry->head.op == OP_ALLOC)
            set.has[ALLOC_INDEX] = true;
        else if (record_find(&state->records[GLOBALS], entry->head.name, entry->count ? 0 : UINT32_MAX,
                             &global.slot))
            set.has[location_index(m, state, global)] = true;
        else if (entry->head.op != OP_IMAGE || !collect_image(m, scope, entry, set))
            return false;
    }
    return true;
}

static Truth check(Machine *m, Side side, const Term *list, bool reading, Breach *breach)
{
    Run *run = &m->run[side];
    Locations listed = locations_new(m, run->first);
    Environment scope = {
        .side = side, .old = true, .frame = SEES_SIGNATURE, .footprint = reading ? &listed : NULL};
    if (!effects_collect(m, &scope, list, listed))
        return TRUTH_UNKNOWN;

    for (uint32_t id = GLOBALS; id < run->first->count; id++) {
        const Record *first = &run->first->records[id], *last = &run->now->records[id];
        /* An array without cells still has a length to read. */
        for (uint32_t slot = 0; slot < MAX(first->count, reading && first->type && !first->names); slot++) {
            size_t index = location_index(m, run->first, (Location){id, slot});
            const Mark *mark = &run->marks[index];
            if (!listed.has[index] &&
                (reading ? mark->reader != NULL : !value_equal(first->slots[slot], last->slots[slot]))) {
                *breach = (Breach){false, {id, slot}, reading ? mark->reader : mark->writer};
                return TRUTH_FALSE;
            }
        }
    }
    const Mark *mark = &run->marks[ALLOC_INDEX];
    *breach = (Breach){.alloc = true, .by = reading ? mark->reader : mark->writer};
    return truth_of(!breach->by || listed.has[ALLOC_INDEX]);
}

Truth effects_check_reads(Machine *m, Side side, const Term *list, Breach *breach)
{
    return check(m, side, list, true, breach);
}

Truth effects_check_writes(Machine *m, Side side, const Term *list, Breach *breach)
{
    return check(m, side, list, false, breach);
}
