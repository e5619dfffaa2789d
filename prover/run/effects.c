#include "prover/run/effects.h"

static bool collect_image(Machine *m, const Environment *env, const Term *image, Locations set)
{
    const Value region = value_of(m, env, image->child[0]);
    const State *state = env_state(m, env);
    for (uint32_t object = 0; region_next(region, &object);) {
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

static bool collect(Machine *m, const Environment *env, const Term *list, Locations set)
{
    const State *state = env_state(m, env);
    for (size_t i = 0; list && i < list->count; i++) {
        const Term *entry = list->child[i];
        Location global = {GLOBALS, 0};
        if (term_is(entry, OP_ALLOC))
            set.has[ALLOC_INDEX] = true;
        else if (term_is(entry, OP_NAME) &&
                 record_find(&state->records[GLOBALS], entry->head.name, UINT32_MAX, &global.slot))
            set.has[location_index(m, state, global)] = true;
        else if (!term_is(entry, OP_IMAGE) || !collect_image(m, env, entry, set))
            return false;
    }
    return true;
}

bool effects_allowed(Machine *m, Side side, Op mode, const Term *list, Locations *allowed)
{
    *allowed = locations_new(m, m->run[side].entry);
    const Environment env = {
        .side = side, .old = true, .frame = SEES_SIGNATURE, .footprint = mode == OP_READS ? allowed : NULL};
    return collect(m, &env, list, *allowed);
}

Truth effects_check(Machine *m, Side side, Op mode, const Term *list, Breach *breach)
{
    const Run *run = &m->run[side];
    const bool reading = mode == OP_READS;
    Locations listed;
    if (!effects_allowed(m, side, mode, list, &listed))
        return TRUTH_UNKNOWN;

    for (uint32_t id = GLOBALS; id < run->first->count; id++) {
        const Record *first = &run->first->records[id], *last = &run->now->records[id];
        /* An array without cells still has a length to read. */
        for (uint32_t slot = 0; slot < MAX(first->count, reading && first->type && !first->names); slot++) {
            const size_t index = location_index(m, run->first, (Location){id, slot});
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
