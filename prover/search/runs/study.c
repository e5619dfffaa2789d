#include "prover/search/runs/study.h"

enum { BASE_STEPS = 12000, STEPS_PER_STATEMENT = 40, ENDLESS_SHARE = 32 };

/* The entry or exit of one routine, or of two. It is marked by a loop that is never entered. */
typedef struct {
    const Term *routine[2];
    bool exit;
    Station *station;
} Gate;

typedef struct {
    Gate gates[2];
    const Block *block; /* the body between its gates; NULL if the calls are not followed */
} Passage;

struct Study {
    Search *s;
    Plan *plan;
    SheetMaker make;
    void *data;
    GHashTable *surroundings;   /* of the plan's loops */
    GHashTable *stations[2][3]; /* by whether the other side is out of view, side and loop */
    GHashTable *passages, *gates;
    GPtrArray *reached;
    size_t run, runs;
};

const Term *claim_routine(Search *s, Side side, const Declaration *proc)
{
    const Declaration *claim = s->claim->declaration;
    const Term *own = claim->sides[side];
    proc = proc ? proc : own ? routine_proc(own) : claim;
    const Terms links = own && proc->body ? term_children(own) : NO_TERMS;
    return term_make(s->k, (Head){.op = OP_ROUTINE, .name = proc->name}, links);
}

static bool is_in_claim(const Search *s, Side side)
{
    return side == LEFT || s->claim->declaration->kind == DECLARE_THEOREM;
}

static size_t block_size(const Block *block)
{
    size_t size = 0;
    for (guint i = 0; block && i < block->len; i++) {
        const Stmt *stmt = block->pdata[i];
        size += 1 + block_size(stmt->body) + block_size(stmt->otherwise);
    }
    return size;
}

size_t claim_size(Search *s)
{
    if (s->size)
        return s->size;
    FOR_SIDES(side) {
        if (!is_in_claim(s, side))
            continue;
        const Term *routine = claim_routine(s, side, NULL);
        s->size += 1 + block_size(routine_block(s, routine));
        FOR_EACH(callee, routine_facts(s, routine)->callees)
            s->size += block_size(routine_block(s, callee));
    }
    return s->size;
}

Study *study_new(Search *s, Plan *plan, SheetMaker make, void *data)
{
    Study *study = SEARCH_NEW(s, Study, 1);
    *study = (Study){.s = s,
                     .plan = plan,
                     .make = make,
                     .data = data,
                     .surroundings = pool_table(s->pool),
                     .passages = pool_table(s->pool),
                     .gates = pool_table(s->pool),
                     .reached = pool_list(s->pool)};
    for (size_t i = 0; i < 6; i++)
        study->stations[i / 3][i % 3] = pool_table(s->pool);
    if (make && plan && is_in_claim(s, RIGHT))
        surroundings_find(s, study->surroundings, plan->block, s->claim->declaration->sides, BOTH);
    return study;
}

static Station *station_new(Study *study, const Stmt *loop, Side side, const Scene *scene)
{
    Station *station = SEARCH_NEW(study->s, Station, 1);
    *station = (Station){.loop = loop, .side = side};
    station->sheet = study->make(study->data, scene, &station->note);
    g_ptr_array_add(study->reached, station);
    return station;
}

static Station *station_at(Study *study, const Stmt *loop, Side side, GHashTable *surroundings, bool alone)
{
    Station *station = g_hash_table_lookup(study->stations[alone][side], loop);
    const Surroundings *around = station ? NULL : g_hash_table_lookup(surroundings, loop);
    if (around) {
        station = station_new(study, loop, side, scene_of_loop(study->s, loop, side, around, alone));
        g_hash_table_insert(study->stations[alone][side], (void *)loop, station);
    }
    return station;
}

static void find_alone(Search *s, Side side, const Term *routine, const Block *block)
{
    const Term *routines[2] = {NULL, NULL};
    routines[side] = routine;
    if (block)
        surroundings_find(s, s->alone[side], block, routines, side);
}

/* The surroundings of the loops in a side's procs, which no plan changes. */
static GHashTable *surroundings_alone(Search *s, Side side)
{
    if (!s->alone[side]) {
        const Term *routine = claim_routine(s, side, NULL);
        s->alone[side] = pool_table(s->pool);
        find_alone(s, side, routine, routine_block(s, routine));
        FOR_EACH(callee, routine_facts(s, routine)->callees)
            find_alone(s, side, claim_routine(s, side, routine_proc(callee)), routine_block(s, callee));
    }
    return s->alone[side];
}

void study_pair(Study *study, const Declaration *left, const Declaration *right, const Stmt *loop)
{
    Search *s = study->s;
    const Term *const routine[2] = {claim_routine(s, LEFT, left), claim_routine(s, RIGHT, right)};
    const Block *block =
        g_hash_table_lookup(study->plan->pairs, TERM(s->k, OP_LIST, routine[LEFT], routine[RIGHT]));
    if (block && !g_hash_table_contains(study->surroundings, loop))
        surroundings_find(s, study->surroundings, block, routine, BOTH);
}

Station *study_loop(Study *study, const Stmt *loop, Side side)
{
    return station_at(study, loop, side, study->surroundings, false);
}

Station *study_loop_alone(Study *study, const Stmt *loop, Side side, const Term *routine)
{
    Search *s = study->s;
    if (!g_hash_table_contains(surroundings_alone(s, side), loop))
        find_alone(s, side, routine, routine_block(s, routine));
    if (!g_hash_table_contains(s->alone[side], loop) && loop->kind == STMT_WHILE)
        find_alone(s, side, routine, block_of(s, loop));
    return station_at(study, loop, side, s->alone[side], true);
}

static bool has_contract(const Term *routine)
{
    return routine_proc(routine)->clauses.ensures.count > 0;
}

/* Whether the derivation is likely to look inside these calls. */
static bool is_followed(Search *s, const Term *const routine[2], bool *recursive)
{
    bool loops = false, contracts = true;
    *recursive = true;
    FOR_SIDES(side) {
        if (!routine[side])
            continue;
        if (!routine_proc(routine[side])->body)
            return false;
        *recursive &= routine_is_recursive(s, routine[side]);
        loops |= routine_facts(s, routine[side])->loops || routine_facts(s, routine[side])->callees.count;
        contracts &= has_contract(routine[side]);
    }
    if (!routine[LEFT] || !routine[RIGHT])
        return *recursive;
    return *recursive || (loops && !contracts && !routines_are_related(s, routine[LEFT], routine[RIGHT]));
}

static Stmt *gate_marker(Study *study, Gate *gate)
{
    Stmt *marker = stmt_new(study->s, STMT_BI_WHILE, study->s->claim->place);
    marker->test[LEFT] = marker->test[RIGHT] = term_constant(study->s->k, OP_FALSE);
    marker->body = block_of(study->s, NULL);
    g_hash_table_insert(study->gates, marker, gate);
    return marker;
}

static Passage *passage_of(Study *study, const Term *const routine[2])
{
    Search *s = study->s;
    const Term *none = term_constant(s->k, OP_SKIP);
    const Term *key =
        TERM(s->k, OP_LIST, routine[LEFT] ? routine[LEFT] : none, routine[RIGHT] ? routine[RIGHT] : none);
    Passage *passage = g_hash_table_lookup(study->passages, key);
    if (passage)
        return passage;
    passage = SEARCH_NEW(s, Passage, 1);
    g_hash_table_insert(study->passages, (void *)key, passage);
    for (size_t i = 0; i < 2; i++)
        passage->gates[i] = (Gate){{routine[LEFT], routine[RIGHT]}, i == 1, NULL};
    bool recursive = false;
    const bool paired = routine[LEFT] && routine[RIGHT];
    if (!is_followed(s, routine, &recursive) || (paired && !study->plan))
        return passage;
    passage->block = paired ? plan_pair(study->plan, routine[LEFT], routine[RIGHT])
                            : routine_block(s, routine[routine[LEFT] ? LEFT : RIGHT]);
    if (paired && study->make)
        surroundings_find(s, study->surroundings, passage->block, routine, BOTH);
    if (recursive && study->make) {
        Block *marked = block_of(s, gate_marker(study, &passage->gates[0]));
        block_append(marked, passage->block);
        g_ptr_array_add(marked, gate_marker(study, &passage->gates[1]));
        passage->block = marked;
    }
    return passage;
}

static Station *gate_station(Study *study, Gate *gate)
{
    const Side side = !gate->routine[LEFT] ? RIGHT : !gate->routine[RIGHT] ? LEFT : BOTH;
    if (!gate->station)
        gate->station =
            station_new(study, NULL, side, scene_of_routines(study->s, gate->routine, gate->exit));
    return gate->station;
}

Station *study_routines(Study *study, const Term *const routine[2], bool exit)
{
    return gate_station(study, &passage_of(study, routine)->gates[exit]);
}

static const Block *follow(void *data, const Declaration *left, const Declaration *right)
{
    Study *study = data;
    const Term *const routine[2] = {left ? claim_routine(study->s, LEFT, left) : NULL,
                                    right ? claim_routine(study->s, RIGHT, right) : NULL};
    return passage_of(study, routine)->block;
}

static void observe(void *data, const Stmt *loop, Side side, Probe *probe)
{
    Study *study = data;
    if (!loop || !study->make)
        return;
    Gate *gate = g_hash_table_lookup(study->gates, loop);
    Station *station = gate ? gate_station(study, gate) : NULL;
    if (!station && !probe_depth(probe))
        station = study_loop(study, loop, side);
    if (!station && side != BOTH)
        station = station_at(study, loop, side, surroundings_alone(study->s, side), true);
    if (station)
        sheet_record(station->sheet, probe, study->run, study->runs);
}

const Stmt *study_run(Study *study, Samples *samples, size_t count, bool persist)
{
    Search *s = study->s;
    const uint64_t steps = BASE_STEPS + STEPS_PER_STATEMENT * claim_size(s);
    const Stmt *lost = NULL;
    s->endless = s->endless ? s->endless : SEARCH_NEW(s, bool, samples_count(samples));
    study->runs = MIN(count, samples_count(samples));
    samples_follow(samples, follow);
    for (study->run = 0; study->run < study->runs && (persist || !lost); study->run++) {
        const uint64_t allowed = s->endless[study->run] ? steps / ENDLESS_SHARE : steps;
        RunEnd end = RUN_ENDED;
        if (study->plan && is_in_claim(s, RIGHT))
            end = sample_run(samples, study->run, study->plan->block, BOTH, allowed, observe, study);
        else
            FOR_SIDES(side)
                if (is_in_claim(s, side))
                    end = sample_run(samples, study->run, routine_block(s, claim_routine(s, side, NULL)),
                                     side, allowed, observe, study);
        s->endless[study->run] |= end == RUN_OUT_OF_STEPS;
        if (end == RUN_MISALIGNED && !lost)
            lost = sample_stopped_at(samples);
    }
    samples_follow(samples, NULL);
    return lost;
}

const GPtrArray *study_stations(const Study *study)
{
    return study->reached;
}
