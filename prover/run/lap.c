#include "prover/run/lap.h"

enum { FIRST_KEPT_LAP = 32 };

typedef struct {
    Machine *m;
    const Record *frame;
    bool *steers, grown;
} Slice;

static void slice_term(Slice *s, const Term *term)
{
    uint32_t slot;
    if (term_is(term, OP_NAME) && record_find(s->frame, term->head.name, UINT32_MAX, &slot) &&
        !s->steers[slot])
        s->steers[slot] = s->grown = true;
    for (size_t i = 0; i < term->count && machine_spend(s->m, 1); i++)
        slice_term(s, term->child[i]);
}

static void slice_stmt(Slice *s, const Stmt *stmt)
{
    uint32_t slot;
    const Term *target =
        stmt->kind == STMT_ATOMIC && term_is(stmt->command, OP_ASSIGN) ? stmt->command->child[0] : NULL;
    if (target && term_is(target, OP_NAME) && record_find(s->frame, target->head.name, UINT32_MAX, &slot) &&
        !s->steers[slot])
        return;
    const Term *const terms[] = {stmt->command, stmt->test[LEFT], stmt->test[RIGHT]};
    for (size_t i = 0; i < G_N_ELEMENTS(terms); i++)
        if (terms[i])
            slice_term(s, terms[i]);
    const Block *const blocks[] = {stmt->body, stmt->otherwise, stmt->sides[LEFT], stmt->sides[RIGHT]};
    for (size_t i = 0; i < G_N_ELEMENTS(blocks); i++)
        for (guint j = blocks[i] ? blocks[i]->len : 0; j-- > 0;)
            slice_stmt(s, blocks[i]->pdata[j]);
}

static bool record_repeats(Machine *m, const Record *record, const Record *earlier, const bool *counted)
{
    bool same = record->count == earlier->count;
    for (uint32_t slot = 0; same && slot < record->count; slot++, m->work += slot % 8 == 0)
        same = (counted && !counted[slot]) || value_equal(record->slots[slot], earlier->slots[slot]);
    return same;
}

static bool state_repeats(Machine *m, const State *state, const Lap *lap)
{
    const State *earlier = lap->seen;
    bool same = earlier && state->proc == earlier->proc && state->count == earlier->count &&
                record_repeats(m, &state->frame, &earlier->frame, lap->steers);
    for (uint32_t i = 0; same && i < state->count; i++)
        same = record_repeats(m, &state->records[i], &earlier->records[i], NULL);
    return same && machine_spend(m, 0);
}

bool lap_moves_on(Machine *m, Side side, Lap *lap, const Stmt *loop)
{
    const State *state = m->run[side].now;
    if (state_repeats(m, state, lap)) {
        machine_stop(m, side, RUN_ENDLESS,
                     !loop ? "it leads to the same call again, in the same state"
                     : record_repeats(m, &state->frame, &lap->seen->frame, NULL)
                         ? "it comes back to a state that it was in before"
                         : "all that its tests depend on comes back to what it was before, so only a fault "
                           "could stop it",
                     NULL);
        return false;
    }
    /* A state is kept after each power of two, once the laps so far have paid for the copy. */
    lap->count++;
    if (lap->count < FIRST_KEPT_LAP || lap->count & (lap->count - 1) || state_size(state) > lap->count)
        return true;
    lap->seen = state_copy(&m->arena, state);
    lap->steers = loop ? ARENA_NEW(&m->arena, bool, state->frame.count) : NULL;
    for (Slice s = {m, &state->frame, lap->steers, loop != NULL}; s.grown;) {
        s.grown = false;
        slice_stmt(&s, loop);
    }
    return true;
}
