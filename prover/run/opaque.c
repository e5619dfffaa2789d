#include "prover/run/opaque.h"

#include "prover/run/agreement.h"
#include "prover/run/choice.h"
#include "prover/run/digest.h"
#include "prover/run/effects.h"
#include "prover/run/repair.h"

enum { ATTEMPTS = 4, REPAIR_ROUNDS = 8 };

typedef struct {
    Call call;
    Repair repair;
    uint64_t seed;    /* depends on the input's digest, and on nothing else of the state */
    uint64_t *labels; /* of the objects on entry; 0 for one that the proc cannot see */
} Making;

/* An implementation cannot single out one of two objects that look alike to it. */
static bool is_distinct(const Making *making, uint32_t object)
{
    if (object == 0 || object >= making->call.entry->count)
        return true;
    making->repair.m->work += making->call.entry->count / 4;
    for (uint32_t other = 1; other < making->call.entry->count; other++)
        if (other != object && making->labels[other] == making->labels[object])
            return false;
    return making->labels[object] != 0;
}

static Value any_output(Making *making, const Type *type)
{
    Repair *r = &making->repair;
    if (type_is_plain(type))
        return random_plain(&r->m->arena, &r->random, type, r->size);
    const Record *frame = &making->call.entry->frame;
    Value value = ZERO;
    for (uint32_t slot = 0; slot < making->call.proc->parameters.count; slot++)
        if (slot_type(frame, slot) == type && random_chance(&r->random, 40))
            value = frame->slots[slot];
    uint32_t object = random_chance(&r->random, 60) ? repair_allocate(r, r->side, type) : 0;
    return object ? SMALL(object) : value;
}

static void scramble_record(Making *making, uint32_t id, uint32_t from)
{
    Repair *r = &making->repair;
    State *state = r->m->run[r->side].now;
    const Record record = *state_record(state, id);
    for (uint32_t slot = from; slot < record.count; slot++, r->m->work++) {
        size_t index = id == FRAME ? 0 : location_index(r->m, state, (Location){id, slot});
        /* It can find an array's cells only by reading its length. */
        if (id != FRAME && (!r->writable.has[index] || (!record.names && !making->call.read.has[index]) ||
                            !is_distinct(making, id)))
            continue;
        r->random.state =
            mix(mix(making->seed, id == FRAME || id == GLOBALS ? id : making->labels[id]), slot);
        repair_set(r, r->side, (Location){id, slot}, any_output(making, slot_type(&record, slot)));
    }
}

/* Usually changes all that it may, which is what breaks the most claims. */
static void scramble(Making *making, uint64_t character)
{
    Repair *r = &making->repair;
    const Declaration *proc = making->call.proc;
    scramble_record(making, FRAME, (uint32_t)proc->parameters.count);
    if (proc->clauses.ensures.count == 0 && character % 4 == 0)
        return;
    for (uint32_t id = GLOBALS; id < r->first_new; id++)
        scramble_record(making, id, 0);
    r->random.state = making->seed;
    for (const Type *type = r->m->program->kernel->types; type && character % 4 == 1; type = type->next)
        if (repair_allocate(r, r->side, type))
            break;
}

/* Starts from the plain results and globals of an earlier call with the same input, or else from the advice. */
static void recall(Making *making, const Call *same)
{
    Repair *r = &making->repair;
    Run *run = &r->m->run[r->side];
    for (const Advice *a = r->m->start.advice; a && !same; a = a->next, r->m->work++) {
        const Record *record = state_record(run->now, a->location.record);
        if (a->side == r->side && a->call == run->calls && a->proc == making->call.proc &&
            a->location.slot < record->count)
            repair_set(r, r->side, a->location, a->value);
    }
    for (int i = 0; same && i < 2; i++) {
        uint32_t id = i ? FRAME : GLOBALS;
        const Record *record = i ? &same->exit->frame : &same->exit->records[GLOBALS];
        for (uint32_t slot = 0; slot < record->count; slot++)
            if (type_is_plain(slot_type(record, slot)) &&
                (i || same->assigned.has[location_index(r->m, same->exit, (Location){id, slot})]))
                repair_set(r, r->side, (Location){id, slot}, record->slots[slot]);
    }
}

/* The same slots, without the refperm. */
static State *unpaired(Machine *m, const State *state)
{
    State *view = arena_copy(&m->arena, state, sizeof *state, sizeof *state);
    size_t bytes = state->count * sizeof(Record);
    view->records = arena_copy(&m->arena, state->records, bytes, bytes);
    view->capacity = view->count;
    for (uint32_t id = 0; id < view->count; id++)
        view->records[id].partner = 0;
    m->work += view->count;
    return view;
}

static Truth within(Machine *m, Side side, const Term *list, Locations used, bool reading)
{
    if (!list)
        return TRUTH_TRUE;
    Locations listed = locations_new(m, m->run[side].entry);
    Environment scope = {.side = side, .old = true, .footprint = reading ? &listed : NULL};
    if (!effects_collect(m, &scope, list, listed))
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

static Truth is_violated(Machine *m, const Environment *scope, const void *data)
{
    const Pairing *pairing = data;
    const Clauses *clauses = &pairing->hypothesis->clauses;
    Truth applies = truth_of_all(m, scope, clauses->requires);
    if (applies == TRUTH_FALSE)
        return applies;
    Truth kept = truth_of_all(m, &(Environment){.side = BOTH}, clauses->ensures);
    FOR_SIDES(side) {
        kept = truth_and(kept, within(m, side, clauses->reads[side], pairing->calls[side]->read, true));
        kept = truth_and(kept, within(m, side, clauses->writes[side], pairing->calls[side]->assigned, false));
    }
    return truth_and(applies, truth_not(kept));
}

/* Whether two calls meet a hypothesis under every refperm. If not, moves the outcome of the one being made. */
static bool reconcile(Making *making, Pairing pairing, Side place)
{
    Machine *m = making->repair.m;
    const Run saved[2] = {m->run[LEFT], m->run[RIGHT]};
    FOR_SIDES(side)
        m->run[side] = (Run){.now = unpaired(m, pairing.calls[side]->exit),
                             .entry = unpaired(m, pairing.calls[side]->entry)};
    bool met =
        refperm_search(m, &(Environment){.side = BOTH, .old = true}, is_violated, &pairing) == TRUTH_FALSE;
    if (!met) {
        /* What the view allocated, the state itself would lack. */
        Repair r = making->repair;
        bool allocates = r.writable.has[ALLOC_INDEX];
        r.side = place;
        r.writable.has[ALLOC_INDEX] = false;
        repair_all(&r, &(Environment){.side = BOTH}, pairing.hypothesis->clauses.ensures, 2);
        r.writable.has[ALLOC_INDEX] = allocates;
        making->repair.random = r.random;
    }
    FOR_SIDES(side)
        m->run[side] = saved[side];
    return met;
}

static bool meets_hypotheses(Making *making)
{
    Machine *m = making->repair.m;
    bool met = true;
    for (const Declaration *d = m->program->kernel->declarations; d; d = d->next)
        FOR_SIDES(place) {
            if (d->kind != DECLARE_HYPOTHESIS || d->sides[place]->head.name != making->call.proc->name)
                continue;
            for (const Call *other = &making->call; other; other = other->next) {
                Pairing pairing = {d, {other, other}};
                pairing.calls[place] = &making->call;
                if (other->proc->name == d->sides[other_side(place)]->head.name)
                    met &= reconcile(making, pairing, place);
            }
        }
    return met;
}

static bool mentions_only_visible(const Making *making, const Type *type, Value value)
{
    if (type->kind != TYPE_REGION)
        return type_is_plain(type) || is_distinct(making, (uint32_t)value.small);
    FOR_MEMBERS(object, value)
    if (object < making->call.entry->count && !making->labels[object])
        return false;
    return true;
}

/* Sets the outcome's digest. False if the outcome singles out an object that the input does not. */
static bool digest_outcome(Making *making)
{
    Machine *m = making->repair.m;
    Call *call = &making->call;
    const State *state = call->exit;
    Part part = {(uint32_t)call->proc->parameters.count, state->frame.count, call->assigned};
    for (uint32_t id = FRAME; id == FRAME || id < state->count; id++) {
        const Record *record = id == FRAME ? &state->frame : &state->records[id];
        for (uint32_t slot = 0; slot < record->count; slot++)
            if (part_has(m, state, part, (Location){id, slot}) &&
                !(is_distinct(making, id) &&
                  mentions_only_visible(making, slot_type(record, slot), record->slots[slot])))
                return false;
    }
    uint64_t *labels = arena_copy(&m->arena, making->labels, call->entry->count * sizeof(uint64_t),
                                  state->count * sizeof(uint64_t));
    call->output = digest_part(m, state, part, labels);
    return true;
}

static bool find_outcome(Making *making, const Environment *scope)
{
    Machine *m = making->repair.m;
    Call *call = &making->call;
    const Call *same = m->calls;
    for (; same && (same->proc != call->proc || same->input != call->input); same = same->next)
        m->work++;

    uint64_t character = mix_text(m->start.seed, call->proc->name->text);
    making->seed = mix(character, call->input);
    scramble(making, character);
    recall(making, same);
    making->repair.random.state = making->seed;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        bool met = repair_all(&making->repair, scope, call->proc->clauses.ensures, REPAIR_ROUNDS);
        call->assigned.has[ALLOC_INDEX] = call->exit->count > call->entry->count;
        if (met && meets_hypotheses(making))
            return digest_outcome(making) && (!same || same->output == call->output);
    }
    return false;
}

static bool undecided(Machine *m, Side side, const char *reason)
{
    machine_stop(m, side, RUN_UNDECIDED, reason, NULL);
    return false;
}

static bool make_call(Machine *m, Side side, const Declaration *proc, bool implied)
{
    Run *run = &m->run[side];
    State *state = run->now;
    run->entry = state_copy(&m->arena, state);
    m->work += state_size(state);
    const Environment scope = {.side = side};
    FOR_EACH(clause, proc->clauses.requires) {
        Truth truth = truth_in(m, &scope, clause);
        if (truth == TRUTH_FALSE)
            machine_stop(m, side, RUN_FAULTED, "call outside the callee's requires", clause);
        if (truth != TRUTH_TRUE)
            return undecided(m, side, "the callee's requires cannot be decided");
    }

    Making making = {.call = {proc, side, run->entry, state, locations_new(m, state), locations_new(m, state),
                              .implied = implied, .next = m->calls},
                     .repair = {m, .size = 20, .bias = 50, .side = side, .first_new = state->count,
                                .writable = locations_new(m, state)},
                     .labels = ARENA_NEW(&m->arena, uint64_t, state->count)};
    Call *call = &making.call;
    making.repair.assigned = call->assigned;
    if (!effects_collect(m, &(Environment){.side = side, .footprint = &call->read}, proc->clauses.reads[LEFT],
                         call->read) ||
        !effects_collect(m, &scope, proc->clauses.writes[LEFT], making.repair.writable))
        return undecided(m, side, "the callee's effects cannot be evaluated");
    call->input =
        digest_part(m, state, (Part){0, (uint32_t)proc->parameters.count, call->read}, making.labels);
    if (!find_outcome(&making, &scope))
        return undecided(m, side, "no behaviour was found that meets all that is assumed of the callee");

    for (size_t index = 0; index < call->read.size; index++) {
        if (call->read.has[index])
            machine_note_read(m, side, index);
        if (call->assigned.has[index])
            machine_note_write(m, side, index);
    }
    call->exit = state_copy(&m->arena, state);
    m->calls = arena_copy(&m->arena, call, sizeof *call, sizeof *call);
    run->calls++;
    return true;
}

static bool is_agreed(const Term *formula, const Term *name, unsigned depth)
{
    for (size_t i = 0; depth < MAX_NESTING / 4 && i < formula->count; i++)
        if (formula->head.op == OP_AGREE
                ? formula->child[i] == name
                : formula->head.op == OP_AND && is_agreed(formula->child[i], name, depth + 1))
            return true;
    return false;
}

/* Whether the hypothesis relates only calls whose inputs are the same plain values. */
static bool relates_equal_inputs(const Declaration *hypothesis)
{
    const Terms parameters = hypothesis->sides[LEFT]->head.name->callable->parameters;
    FOR_SIDES(side) {
        const Declaration *proc = hypothesis->sides[side]->head.name->callable;
        const Term *reads = proc->clauses.reads[LEFT];
        if (proc->parameters.count != parameters.count)
            return false;
        for (size_t i = 0; i < parameters.count + (reads ? reads->count : 0); i++) {
            const Term *input =
                i < parameters.count ? proc->parameters.items[i] : reads->child[i - parameters.count];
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

/* Calls, with the inputs of `real`, each proc that must end and that hypotheses lead to from `proc`. */
static void make_implied_calls(Machine *m, const Call *real, const Declaration *proc, bool *made)
{
    made[proc->index] = true;
    for (const Declaration *d = m->program->kernel->declarations; d; d = d->next)
        FOR_SIDES(place) {
            if (d->kind != DECLARE_HYPOTHESIS || d->sides[place]->head.name != proc->name)
                continue;
            const Declaration *other = d->sides[other_side(place)]->head.name->callable;
            m->doubtful |= other->clauses.terminates && !relates_equal_inputs(d);
            if (!other->clauses.terminates || m->doubtful || made[other->index])
                continue;
            Run *run = &m->run[real->side];
            const Run saved = *run;
            run->now = state_copy(&m->arena, real->entry);
            run->marks = ARENA_NEW(&m->arena, Mark, real->read.size);
            state_enter(&m->arena, run->now, other);
            for (size_t i = 0; i < other->parameters.count; i++)
                run->now->frame.slots[i] = real->entry->frame.slots[i];
            bool ended = make_call(m, real->side, other, true);
            m->doubtful |= run->end == RUN_UNDECIDED;
            *run = saved;
            if (ended)
                make_implied_calls(m, real, other, made);
        }
}

bool opaque_call(Machine *m, Side side, const Declaration *proc)
{
    if (!make_call(m, side, proc, false))
        return false;
    make_implied_calls(m, m->calls, proc, ARENA_NEW(&m->arena, bool, m->program->units->len));
    return true;
}
