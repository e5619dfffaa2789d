#include "prover/run/opaque/opaque.h"

#include "prover/run/effects.h"
#include "prover/run/formula/choice.h"
#include "prover/run/opaque/digest.h"
#include "prover/run/opaque/hypothesis.h"
#include "prover/run/origin.h"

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
    const uint32_t object = random_chance(&r->random, 60) ? repair_allocate(r, r->side, type) : 0;
    return object ? SMALL(object) : value;
}

static void scramble_record(Making *making, uint32_t id, uint32_t from)
{
    Repair *r = &making->repair;
    State *state = r->m->run[r->side].now;
    const Record record = *state_record(state, id);
    for (uint32_t slot = from; slot < record.count; slot++, r->m->work++) {
        const size_t index = id == FRAME ? 0 : location_index(r->m, state, (Location){id, slot});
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
    for (const Type *const *type = r->m->types; *type && character % 4 == 1; type++)
        if (repair_allocate(r, r->side, *type))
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
    if (!same)
        return;
    const Record *globals = &same->exit->records[GLOBALS], *frame = &same->exit->frame;
    for (Location at = {GLOBALS, 0}; at.slot < globals->count; at.slot++)
        if (type_is_plain(slot_type(globals, at.slot)) &&
            same->assigned.has[location_index(r->m, same->exit, at)])
            repair_set(r, r->side, at, globals->slots[at.slot]);
    for (Location at = {FRAME, 0}; at.slot < frame->count; at.slot++)
        if (type_is_plain(slot_type(frame, at.slot)))
            repair_set(r, r->side, at, frame->slots[at.slot]);
}

static bool mentions_only_visible(const Making *making, const Type *type, Value value)
{
    if (type->kind != TYPE_REGION)
        return type_is_plain(type) || is_distinct(making, (uint32_t)value.small);
    for (uint32_t object = 0; region_next(value, &object);)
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
    const Part part = {(uint32_t)call->proc->parameters.count, state->frame.count, call->assigned};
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

static bool find_outcome(Making *making, const Environment *env)
{
    Machine *m = making->repair.m;
    Call *call = &making->call;
    const Call *same = m->calls;
    for (; same && (same->proc != call->proc || same->input != call->input); same = same->next)
        m->work++;

    const uint64_t character = mix(m->start.seed, m->roles[call->proc->index].seed);
    making->seed = mix(character, call->input);
    scramble(making, character);
    recall(making, same);
    making->repair.random.state = making->seed;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        const bool met = repair_all(&making->repair, env, call->proc->clauses.ensures, REPAIR_ROUNDS);
        call->assigned.has[ALLOC_INDEX] = call->exit->count > call->entry->count;
        if (met && hypotheses_meet(&making->repair, call))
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
    const Environment env = {.side = side};
    FOR_EACH(clause, proc->clauses.requires) {
        const Truth truth = truth_in(m, &env, clause);
        if (truth == TRUTH_FALSE)
            machine_stop(m, side, RUN_FAULTED, "call outside the callee's requires", clause);
        if (truth != TRUTH_TRUE)
            return undecided(m, side, "the callee's requires cannot be decided");
    }

    Making making = {.call = {proc, side, run->entry, state, .assigned = locations_new(m, state),
                              .implied = implied, .next = m->calls},
                     .repair = {m, .size = 20, .bias = 50, .side = side, .first_new = state->count},
                     .labels = ARENA_NEW(&m->arena, uint64_t, state->count)};
    Call *call = &making.call;
    making.repair.assigned = call->assigned;
    if (!effects_allowed(m, side, OP_READS, proc->clauses.reads[LEFT], &call->read) ||
        !effects_allowed(m, side, OP_WRITES, proc->clauses.writes[LEFT], &making.repair.writable))
        return undecided(m, side, "the callee's effects cannot be evaluated");
    call->input =
        digest_part(m, state, (Part){0, (uint32_t)proc->parameters.count, call->read}, making.labels);
    if (!find_outcome(&making, &env))
        return undecided(m, side, "no behaviour was found that meets all that is assumed of the callee");

    for (size_t index = 0; index < call->read.size; index++) {
        if (call->read.has[index])
            machine_note_read(m, side, index);
        if (call->assigned.has[index])
            machine_note_write(m, side, index);
    }
    call->exit = state_copy(&m->arena, state);
    m->calls = ARENA_COPY(&m->arena, call, 1);
    run->calls++;
    return true;
}

/* Calls, with the inputs of `real`, each proc that must end and that hypotheses lead to from `proc`. */
static void make_implied_calls(Machine *m, const Call *real, const Declaration *proc, bool *made)
{
    made[proc->index] = true;
    for (const Declaration *d = NULL; next_declaration(m, DECLARE_HYPOTHESIS, &d);)
        FOR_SIDES(place) {
            if (d->sides[place]->head.name != proc->name)
                continue;
            const Declaration *other = routine_proc(d->sides[other_side(place)]);
            const bool ends =
                other->clauses.terminates || d->clauses.terminates || (d->clauses.refines && place == LEFT);
            m->doubtful |= ends && !hypothesis_relates_equal_inputs(d);
            if (!ends || m->doubtful || made[other->index])
                continue;
            Run *run = &m->run[real->side];
            const Run saved = *run;
            run->now = state_copy(&m->arena, real->entry);
            run->marks = ARENA_NEW(&m->arena, Mark, real->read.size);
            state_enter(&m->arena, run->now, other);
            for (size_t i = 0; i < other->parameters.count; i++)
                run->now->frame.slots[i] = real->entry->frame.slots[i];
            const bool ended = make_call(m, real->side, other, true);
            m->doubtful |= run->end == RUN_UNDECIDED || (!ended && d->clauses.refines && place == LEFT);
            *run = saved;
            if (ended)
                make_implied_calls(m, real, other, made);
        }
}

bool opaque_call(Machine *m, Side side, const Declaration *proc)
{
    if (m->program->origin) {
        m->program->origin->call(m, side, proc);
        m->run[side].calls++;
        return true;
    }
    if (!make_call(m, side, proc, false))
        return false;
    make_implied_calls(m, m->calls, proc, ARENA_NEW(&m->arena, bool, m->program->units->len));
    return true;
}

const Term *opaque_input(const Declaration *proc, size_t place)
{
    const Term *reads = proc->clauses.reads[LEFT];
    if (place < proc->parameters.count)
        return proc->parameters.items[place];
    place -= proc->parameters.count;
    return reads && place < reads->count ? reads->child[place] : NULL;
}
