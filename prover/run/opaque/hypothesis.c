#include "prover/run/opaque/hypothesis.h"

#include "prover/run/effects.h"
#include "prover/run/formula/agreement.h"

/* The same slots, without the refperm. */
static State *unpaired(Machine *m, const State *state)
{
    State *view = ARENA_COPY(&m->arena, state, 1);
    view->records = ARENA_COPY(&m->arena, state->records, state->count);
    view->capacity = view->count;
    for (uint32_t id = 0; id < view->count; id++)
        view->records[id].partner = 0;
    m->work += view->count;
    return view;
}

static Truth within(Machine *m, Side side, Op mode, const Term *list, Locations used)
{
    Locations listed;
    if (!list)
        return TRUTH_TRUE;
    if (!effects_allowed(m, side, mode, list, &listed))
        return TRUTH_UNKNOWN;
    for (size_t i = 0; i < used.size; i++)
        if (used.has[i] && !listed.has[i])
            return TRUTH_FALSE;
    return TRUTH_TRUE;
}

typedef struct {
    const Declaration *hypothesis;
    const Call *calls[2];
} Pairing;

static Truth is_violated(Machine *m, const Environment *env, const void *data)
{
    const Pairing *pairing = data;
    const Clauses *clauses = &pairing->hypothesis->clauses;
    const Truth applies = truth_of_all(m, env, clauses->requires);
    if (applies == TRUTH_FALSE)
        return applies;
    Truth kept = truth_of_all(m, &(Environment){.side = BOTH}, clauses->ensures);
    FOR_SIDES(side) {
        kept = truth_and(kept, within(m, side, OP_READS, clauses->reads[side], pairing->calls[side]->read));
        kept = truth_and(kept,
                         within(m, side, OP_WRITES, clauses->writes[side], pairing->calls[side]->assigned));
    }
    return truth_and(applies, truth_not(kept));
}

/* Whether two calls meet a hypothesis under every refperm. If not, moves the outcome of the one being made. */
static bool reconcile(Repair *repair, Pairing pairing, Side place)
{
    Machine *m = repair->m;
    const Run saved[2] = {m->run[LEFT], m->run[RIGHT]};
    FOR_SIDES(side)
        m->run[side] = (Run){.now = unpaired(m, pairing.calls[side]->exit),
                             .entry = unpaired(m, pairing.calls[side]->entry)};
    const bool met =
        refperm_search(m, &(Environment){.side = BOTH, .old = true}, is_violated, &pairing) == TRUTH_FALSE;
    if (!met) {
        /* What the view allocated, the state itself would lack. */
        Repair r = *repair;
        const bool allocates = r.writable.has[ALLOC_INDEX];
        r.side = place;
        r.writable.has[ALLOC_INDEX] = false;
        repair_all(&r, &(Environment){.side = BOTH}, pairing.hypothesis->clauses.ensures, 2);
        r.writable.has[ALLOC_INDEX] = allocates;
        repair->random = r.random;
    }
    FOR_SIDES(side)
        m->run[side] = saved[side];
    return met;
}

bool hypotheses_meet(Repair *repair, const Call *call)
{
    Machine *m = repair->m;
    bool met = true;
    for (const Declaration *d = NULL; next_declaration(m, DECLARE_HYPOTHESIS, &d);)
        FOR_SIDES(place) {
            if (d->sides[place]->head.name != call->proc->name)
                continue;
            for (const Call *other = call; other; other = other->next) {
                Pairing pairing = {d, {other, other}};
                pairing.calls[place] = call;
                /* A plan's runs are many, and only their steps are limited closely. */
                m->steps += m->follow != NULL;
                if (other->proc->name == d->sides[other_side(place)]->head.name)
                    met &= reconcile(repair, pairing, place);
            }
        }
    return met;
}

static bool is_agreed(const Term *formula, const Term *name, unsigned depth)
{
    for (size_t i = 0; depth < MAX_NESTING / 4 && i < formula->count; i++)
        if (term_is(formula, OP_AGREE)
                ? formula->child[i] == name
                : term_is(formula, OP_AND) && is_agreed(formula->child[i], name, depth + 1))
            return true;
    return false;
}

bool hypothesis_relates_equal_inputs(const Declaration *hypothesis)
{
    const Terms parameters = routine_proc(hypothesis->sides[LEFT])->parameters;
    FOR_SIDES(side) {
        const Declaration *proc = routine_proc(hypothesis->sides[side]);
        if (proc->parameters.count != parameters.count)
            return false;
        for (size_t i = 0; opaque_input(proc, i); i++) {
            const Term *input = opaque_input(proc, i);
            bool agreed = false;
            FOR_EACH(clause, hypothesis->clauses.requires)
                agreed |= is_agreed(clause, input, 0);
            if (!agreed || !type_is_plain(input->type) ||
                (i < parameters.count && input != parameters.items[i]))
                return false;
        }
    }
    return true;
}
