#include "prover/search/schedule.h"

#include "prover/search/runs/study.h"

enum {
    TRIAL_SAMPLES = 72,
    MAX_REPAIRS = 6,
    MAX_WEAK = 3,
    MAX_PAIRINGS = 4,
    URGENCIES = 3,
    MAX_ROUNDS = 4,
    MAX_CHOICES = 10,
    MAX_UNROLLING = 8,
    SHORT_REMAINDER = 3
};

struct Explorer {
    Search *s;
    Samples *samples;
    GPtrArray *candidates;
    GHashTable *seen; /* the candidates, by their plans' signatures */
    unsigned trials;
    GPtrArray *pairings; /* NULL until they are needed */
};

Explorer *explorer_new(Search *s, Samples *samples)
{
    Explorer *e = SEARCH_NEW(s, Explorer, 1);
    *e = (Explorer){s, samples, pool_list(s->pool), pool_table(s->pool), 0, NULL};
    return e;
}

static const Joint *joint_of(const Plan *plan, const Stmt *made)
{
    for (guint i = 0; i < plan->joints->len; i++)
        if (g_array_index(plan->joints, Joint, i).made == made)
            return &g_array_index(plan->joints, Joint, i);
    return NULL;
}

/* The plan, with loops that go out of step let run on; NULL if that does not help. */
static Plan *repaired(Explorer *e, Style style, const Choices *choices)
{
    for (unsigned repairs = 0; repairs <= MAX_REPAIRS; repairs++) {
        Plan *plan = plan_weave(e->s, style, choices);
        const Stmt *lost = study_alignment(plan, e->samples);
        const Joint *joint = lost && lost->kind == STMT_BI_WHILE ? joint_of(plan, lost) : NULL;
        if (!lost)
            return plan;
        if (!joint || joint->guards % GUARDS_OF_A_KIND == GUARDS_RUN_ON)
            break;
        choices = choices_with(e->s, choices, joint, ASPECT_GUARDS, joint->guards + GUARDS_RUN_ON);
    }
    return NULL;
}

/* Lower is likelier to need another choice: a costly loop, then a call or an allocation, then what holds one. */
static unsigned urgency(Search *s, const Joint *joint, GHashTable *costly)
{
    if (pair_is_of(&joint->pair, STMT_WHILE) && joint->made &&
        (g_hash_table_contains(costly, joint->made) || joint->guards))
        return 0;
    if (joint->pair.stmt[LEFT]->kind == STMT_ATOMIC || joint->pair.stmt[RIGHT]->kind == STMT_ATOMIC)
        return 1;
    const Facts *facts = stmt_facts(s, joint->pair.stmt[LEFT], joint->pair.routine[LEFT]);
    return facts_have_substance(facts) ? 2 : URGENCIES;
}

static void find_weak(Explorer *e, Candidate *candidate, GHashTable *costly)
{
    const Plan *plan = candidate->plan;
    candidate->weak = pool_array(e->s->pool, sizeof(Joint));
    for (unsigned level = 0; level < URGENCIES; level++)
        for (guint i = 0; i < plan->joints->len && candidate->weak->len < MAX_WEAK + level; i++)
            if (urgency(e->s, &g_array_index(plan->joints, Joint, i), costly) == level)
                g_array_append_val(candidate->weak, g_array_index(plan->joints, Joint, i));
}

/* The samples are small, so there has to be a reason in the code why the loop ran only a few times. */
static bool is_short(Search *s, const Stmt *loop, const Sheet *sheet)
{
    const Scene *scene = sheet->scene;
    if (memo_get(&s->remainders, KEY(loop)))
        return sheet->most_trips <= SHORT_REMAINDER || scene->fixed.count;
    FOR_COUNTERS(counter, scene->view[scene->running]) {
        const Term *start = scene_start(scene, scene->running, counter->variable), *bound = counter->bound;
        if (!counter->step || !start || !bound)
            continue;
        if (is_small_number(start, NULL) && is_small_number(bound, NULL))
            return true;
        if (bound == plus(s, start, counter->step * (int64_t)sheet->most_trips))
            return true;
    }
    return false;
}

/* The choices, with each loop unrolled that runs alone and only a few times; NULL if there is none. */
static const Choices *with_unrolling(Explorer *e, const Candidate *candidate, const GPtrArray *sheets)
{
    const Choices *choices = candidate->choices;
    for (guint i = 0; i < sheets->len && choices_count(choices) < MAX_CHOICES; i++) {
        const Sheet *sheet = sheets->pdata[i];
        const Stmt *loop = memo_get(&candidate->plan->placed, KEY(sheet->scene->loop));
        const size_t trips = sheet->most_trips;
        if (!loop || !trips || trips > MAX_UNROLLING || loop_is_spent(e->s, loop))
            continue;
        Joint alone = {0};
        alone.pair.stmt[sheet->scene->running] = loop;
        if (is_short(e->s, loop, sheet))
            choices = choices_with(e->s, choices, &alone, ASPECT_UNROLLING, (unsigned)trips);
    }
    return choices == candidate->choices ? NULL : choices;
}

/* Guards that do on the samples just what cheaper ones do are likely to fail where those fail. */
static bool repeats_another(const Explorer *e, const Candidate *own)
{
    for (guint i = 0; own->choices && own->choices->aspect == ASPECT_GUARDS && i < e->candidates->len; i++) {
        const Candidate *other = e->candidates->pdata[i];
        if (other->conduct == own->conduct && other->plan->cost < own->plan->cost)
            return true;
    }
    return false;
}

/* NULL if the plan cannot be kept in step. */
static Candidate *try_plan(Explorer *e, Style style, const Choices *choices)
{
    e->trials++;
    Plan *plan = repaired(e, style, choices);
    if (!plan)
        return NULL;
    Candidate *candidate = g_hash_table_lookup(e->seen, GSIZE_TO_POINTER(plan->signature));
    if (candidate)
        return candidate;
    candidate = SEARCH_NEW(e->s, Candidate, 1);
    *candidate = (Candidate){.plan = plan, .cost = plan->cost, .choices = choices};
    g_hash_table_insert(e->seen, GSIZE_TO_POINTER(plan->signature), candidate);
    g_ptr_array_add(e->candidates, candidate);

    const size_t runs = MIN(TRIAL_SAMPLES, samples_count(e->samples));
    const GPtrArray *sheets = study_sheets(study_new(e->s, plan, e->samples, runs, rate_sheet, NULL));
    g_autoptr(GHashTable) costly = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < sheets->len; i++) {
        const Sheet *sheet = sheets->pdata[i];
        const int cost = rate_loop(sheet, runs);
        candidate->cost += cost;
        candidate->conduct = hash_mix(hash_mix(candidate->conduct, (uint32_t)cost), (uint32_t)sheet->rows);
        if (cost && sheet->scene->running == BOTH)
            g_hash_table_add(costly, (void *)sheet->scene->loop);
    }
    candidate->cost += repeats_another(e, candidate) ? COST_LOOSE : 0;
    find_weak(e, candidate, costly);
    const Choices *more = with_unrolling(e, candidate, sheets);
    Candidate *simpler = more ? try_plan(e, style, more) : NULL;
    return simpler && simpler->cost < candidate->cost && choices ? simpler : candidate;
}

Candidate *explorer_start(Explorer *e, Style style)
{
    return try_plan(e, style, NULL);
}

static void vary_loops(Explorer *e, const Candidate *from, const Joint *joint)
{
    const Style style = from->plan->style;
    const guint shapes =
        joint->reshaped || joint->round >= MAX_ROUNDS ? 0 : shapes_for(e->s, &joint->pair)->len;
    for (guint i = 0; i < shapes; i++)
        try_plan(e, style, choices_with(e->s, from->choices, joint, ASPECT_SHAPE, i + 1));
    const guint guards = guards_for(e->s, &joint->pair)->len;
    for (guint i = GUARDS_OF_A_KIND; i < guards; i += GUARDS_OF_A_KIND)
        try_plan(e, style, choices_with(e->s, from->choices, joint, ASPECT_GUARDS, i));
}

static void vary_unfolding(Explorer *e, const Candidate *from, const Joint *joint)
{
    FOR_SIDES(side)
        if (is_recursive_call(e->s, joint->pair.stmt[side], joint->pair.routine[side]))
            try_plan(e, from->plan->style,
                     choices_with(e->s, from->choices, joint, ASPECT_UNFOLDING, 1 + side));
}

static bool has_joint(const Plan *plan, const Joint *joint)
{
    for (guint i = 0; i < plan->joints->len; i++)
        if (joints_are_same(joint, &g_array_index(plan->joints, Joint, i)))
            return true;
    return false;
}

/* Parting two loops pays only once the loops that they then meet are brought into step, so both are done at once. */
static void vary_pairing(Explorer *e, const Candidate *from, const Joint *joint)
{
    const Candidate *parted =
        try_plan(e, from->plan->style, choices_with(e->s, from->choices, joint, ASPECT_PAIRING, 1));
    for (guint i = 0; parted && i < parted->weak->len; i++) {
        const Joint *met = &g_array_index(parted->weak, Joint, i);
        if (pair_is_of(&met->pair, STMT_WHILE) && !has_joint(from->plan, met)) {
            vary_loops(e, parted, met);
            return;
        }
    }
}

static void expand(Explorer *e, Candidate *candidate, unsigned trials)
{
    candidate->expanded = true;
    if (choices_count(candidate->choices) >= MAX_CHOICES)
        return;
    for (guint i = 0; i < candidate->weak->len && (!i || e->trials < 2 * trials); i++) {
        const Joint *joint = &g_array_index(candidate->weak, Joint, i);
        if (pair_is_of(&joint->pair, STMT_WHILE))
            vary_loops(e, candidate, joint);
        vary_unfolding(e, candidate, joint);
        if (!joint->reshaped)
            vary_pairing(e, candidate, joint);
    }
}

void explorer_advance(Explorer *e, unsigned trials)
{
    while (e->trials < trials) {
        Candidate *best = NULL;
        for (guint i = 0; i < e->candidates->len; i++) {
            Candidate *candidate = e->candidates->pdata[i];
            if (!candidate->expanded && (!best || candidate->cost < best->cost))
                best = candidate;
        }
        if (!best)
            return;
        expand(e, best, trials);
    }
}

static const Joint *first_loops(const Plan *plan)
{
    for (guint i = 0; plan && i < plan->joints->len; i++)
        if (pair_is_of(&g_array_index(plan->joints, Joint, i).pair, STMT_WHILE))
            return &g_array_index(plan->joints, Joint, i);
    return NULL;
}

const GPtrArray *explorer_pairings(Explorer *e)
{
    if (e->pairings)
        return e->pairings;
    e->pairings = pool_list(e->s->pool);
    const Choices *choices = NULL;
    for (unsigned i = 0; i < MAX_PAIRINGS; i++) {
        const Joint *joint = first_loops(plan_weave(e->s, STYLE_PLAIN, choices));
        Plan *plan = joint ? repaired(e, STYLE_PLAIN, choices) : NULL;
        if (plan)
            g_ptr_array_add(e->pairings, plan);
        if (!joint)
            break;
        choices = choices_with(e->s, choices, joint, ASPECT_PAIRING, 1);
    }
    return e->pairings;
}

const GPtrArray *explorer_candidates(const Explorer *e)
{
    return e->candidates;
}
