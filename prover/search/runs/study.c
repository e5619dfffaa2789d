#include "prover/search/runs/study.h"

enum { BASE_STEPS = 12000, STEPS_PER_STATEMENT = 40, ENDLESS_SHARE = 32 };

/* The entry or exit of one routine, or of two. It is marked by a loop that is never entered. */
typedef struct {
    const Term *routine[2];
    bool exit;
    Sheet *sheet;
} Gate;

typedef struct {
    Gate gates[2];
    const Block *block; /* the body between its gates; NULL if the calls are not followed */
} Passage;

struct Study {
    Search *s;
    Plan *plan;
    SheetMaker make; /* NULL if nothing is recorded */
    void *data;
    Memo surroundings;          /* of the plan's loops */
    Memo together[3], alone[2]; /* the sheets, by side and loop */
    Memo passages, gates;
    GPtrArray *reached;
    size_t run, runs;
};

static Sheet *sheet_for(Study *study, const Scene *scene)
{
    Sheet *sheet = study->make(scene, study->data);
    g_ptr_array_add(study->reached, sheet);
    return sheet;
}

/* NULL if nothing is known `around` the loop. */
static Sheet *sheet_at(Study *study, const Stmt *loop, Side side, const Surroundings *around, bool alone)
{
    Memo *sheets = alone ? &study->alone[side] : &study->together[side];
    Sheet *sheet = memo_get(sheets, KEY(loop));
    if (sheet || !around)
        return sheet;
    return memo_put(study->s, sheets, KEY(loop),
                    sheet_for(study, scene_of_loop(study->s, loop, side, around, alone)));
}

static Sheet *sheet_in_plan(Study *study, const Stmt *loop, Side side)
{
    return sheet_at(study, loop, side, memo_get(&study->surroundings, KEY(loop)), false);
}

const Sheet *study_loop(Study *study, const Stmt *loop, Side side, const Term *const routine[2])
{
    /* The derivation may have followed calls that no run did. */
    const Block *block = memo_get(&study->plan->pairs, KEY(routine[LEFT], routine[RIGHT]));
    if (block && !memo_get(&study->surroundings, KEY(loop)))
        surroundings_find(study->s, &study->surroundings, block, routine, BOTH);
    return sheet_in_plan(study, loop, side);
}

const Sheet *study_loop_alone(Study *study, const Stmt *loop, Side side, const Term *routine)
{
    return sheet_at(study, loop, side, surroundings_within(study->s, loop, side, routine), true);
}

/* Whether the derivation is likely to look inside these calls. */
static bool is_followed(Search *s, const Term *const routine[2], bool *recursive)
{
    bool loops = false, contracts = true;
    *recursive = true;
    FOR_SIDES_OF(side, sides_in_view(routine)) {
        if (!routine_proc(routine[side])->body)
            return false;
        *recursive &= routine_is_recursive(s, routine[side]);
        loops |= routine_facts(s, routine[side])->loops || routine_facts(s, routine[side])->callees.count;
        contracts &= routine_proc(routine[side])->clauses.ensures.count > 0;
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
    memo_put(study->s, &study->gates, KEY(marker), gate);
    return marker;
}

static Passage *passage_of(Study *study, const Term *const routine[2])
{
    Search *s = study->s;
    const Key key = KEY(routine[LEFT], routine[RIGHT]);
    Passage *passage = memo_get(&study->passages, key);
    if (passage)
        return passage;
    passage = memo_put(s, &study->passages, key, SEARCH_NEW(s, Passage, 1));
    for (size_t i = 0; i < 2; i++)
        passage->gates[i] = (Gate){{routine[LEFT], routine[RIGHT]}, i == 1, NULL};
    bool recursive = false;
    const bool paired = routine[LEFT] && routine[RIGHT];
    if (!is_followed(s, routine, &recursive) || (paired && !study->plan))
        return passage;
    passage->block = paired ? plan_pair(study->plan, routine[LEFT], routine[RIGHT])
                            : routine_block(s, routine[sides_in_view(routine)]);
    if (paired && study->make)
        surroundings_find(s, &study->surroundings, passage->block, routine, BOTH);
    if (recursive && study->make) {
        Block *marked = block_of(s, gate_marker(study, &passage->gates[0]));
        block_append(marked, passage->block);
        block_push(marked, gate_marker(study, &passage->gates[1]));
        passage->block = marked;
    }
    return passage;
}

static Sheet *gate_sheet(Study *study, Gate *gate)
{
    if (!gate->sheet)
        gate->sheet = sheet_for(study, scene_of_routines(study->s, gate->routine, gate->exit));
    return gate->sheet;
}

const Sheet *study_routines(Study *study, const Term *const routine[2], bool exit)
{
    return gate_sheet(study, &passage_of(study, routine)->gates[exit]);
}

static const Block *follow(void *data, const Declaration *left, const Declaration *right)
{
    Study *study = data;
    const Term *const routine[2] = {left ? linked_routine(study->s, LEFT, left) : NULL,
                                    right ? linked_routine(study->s, RIGHT, right) : NULL};
    return passage_of(study, routine)->block;
}

static void observe(void *data, const Stmt *loop, Side side, Probe *probe)
{
    Study *study = data;
    if (!loop || !study->make)
        return;
    Gate *gate = memo_get(&study->gates, KEY(loop));
    Sheet *sheet = gate ? gate_sheet(study, gate) : NULL;
    if (!sheet && !probe_depth(probe))
        sheet = sheet_in_plan(study, loop, side);
    if (!sheet && side != BOTH)
        sheet = sheet_at(study, loop, side, surroundings_alone(study->s, loop, side), true);
    if (sheet)
        sheet_record(sheet, probe, study->run, study->runs);
}

static RunEnd run_sample(Study *study, Samples *samples)
{
    Search *s = study->s;
    if (!s->endless)
        s->endless = SEARCH_NEW(s, bool, samples_count(samples));
    /* A sample that did not end under one plan will not under the next, so it is not waited for again. */
    const uint64_t steps =
        (BASE_STEPS + STEPS_PER_STATEMENT * claim_size(s)) / (s->endless[study->run] ? ENDLESS_SHARE : 1);
    RunEnd end = RUN_ENDED;
    samples_follow(samples, follow);
    if (study->plan && claim_sides(s) == BOTH)
        end = sample_run(samples, study->run, study->plan->block, BOTH, steps, observe, study);
    else
        FOR_SIDES_OF(side, claim_sides(s))
            end = sample_run(samples, study->run, routine_block(s, claim_routine(s, side)), side, steps,
                             observe, study);
    samples_follow(samples, NULL);
    s->endless[study->run] |= run_goes_on(end);
    return end;
}

const Stmt *study_alignment(Plan *plan, Samples *samples)
{
    for (Study study = {.s = plan->s, .plan = plan}; study.run < samples_count(samples); study.run++)
        if (run_sample(&study, samples) == RUN_MISALIGNED)
            return sample_stopped_at(samples);
    return NULL;
}

Study *study_new(Search *s, Plan *plan, Samples *samples, size_t count, SheetMaker make, void *data)
{
    Study *study = SEARCH_NEW(s, Study, 1);
    *study = (Study){.s = s,
                     .plan = plan,
                     .make = make,
                     .data = data,
                     .reached = pool_list(s->pool),
                     .runs = MIN(count, samples_count(samples))};
    if (plan && claim_sides(s) == BOTH)
        surroundings_find(s, &study->surroundings, plan->block, s->claim->declaration->sides, BOTH);
    for (; study->run < study->runs; study->run++)
        run_sample(study, samples);
    return study;
}

const GPtrArray *study_sheets(const Study *study)
{
    return study->reached;
}
