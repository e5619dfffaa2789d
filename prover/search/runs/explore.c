#include "prover/search/runs/explore.h"

enum {
    TRIAL_SAMPLES = 72,
    MAX_REPAIRS = 6,
    MAX_WEAK = 3,
    URGENCIES = 3,
    MAX_ROUNDS = 4,
    MAX_CHOICES = 10,
    MAX_UNROLLING = 8
};

struct Explorer {
    Search *s;
    Samples *samples;
    GPtrArray *candidates;
    GHashTable *seen; /* a plan's signature, and its Candidate or NULL */
    unsigned trials;
};

Explorer *explorer_new(Search *s, Samples *samples)
{
    Explorer *e = SEARCH_NEW(s, Explorer, 1);
    *e = (Explorer){s, samples, pool_list(s->pool), pool_table(s->pool), 0};
    return e;
}

static uint64_t mixed(uint64_t hash, uint64_t value)
{
    hash = (hash + value + 1) * UINT64_C(0x9E3779B97F4A7C15);
    return hash ^ hash >> 29;
}

static uint64_t signature(const Block *block, uint64_t hash)
{
    for (guint i = 0; block && i < block->len; i++) {
        const Stmt *stmt = block->pdata[i];
        const Term *const terms[] = {stmt->command,     stmt->formula,     stmt->test[LEFT],
                                     stmt->test[RIGHT], stmt->guard[LEFT], stmt->guard[RIGHT]};
        const Block *const blocks[] = {stmt->body, stmt->otherwise, stmt->sides[LEFT], stmt->sides[RIGHT]};
        hash = mixed(hash, stmt->kind);
        for (size_t j = 0; j < G_N_ELEMENTS(terms); j++)
            hash = mixed(hash, terms[j] ? terms[j]->id : 0);
        for (size_t j = 0; j < G_N_ELEMENTS(blocks); j++)
            hash = mixed(signature(blocks[j], hash), j);
    }
    return hash;
}

/* It covers the biprograms of the callees that the runs came to. */
static void *plan_signature(const Plan *plan)
{
    uint64_t hash = signature(plan->block, 0);
    GHashTableIter pairs;
    void *block = NULL;
    g_hash_table_iter_init(&pairs, plan->pairs);
    while (g_hash_table_iter_next(&pairs, NULL, &block))
        hash += signature(block, 1);
    return GSIZE_TO_POINTER(hash);
}

static bool is_about(const Choice *choice, const Joint *joint)
{
    return choice->stmt[LEFT] == joint->pair.loop[LEFT] && choice->stmt[RIGHT] == joint->pair.loop[RIGHT] &&
           choice->round == joint->round;
}

/* The choices, with this one in the place of any other for the joint. */
static GArray *choosing(Search *s, const GArray *choices, const Joint *joint, Aspect aspect, unsigned option)
{
    GArray *result = pool_array(s->pool, sizeof(Choice));
    for (guint i = 0; choices && i < choices->len; i++)
        if (!is_about(&g_array_index(choices, Choice, i), joint))
            g_array_append_val(result, g_array_index(choices, Choice, i));
    const Choice choice = {{joint->pair.loop[LEFT], joint->pair.loop[RIGHT]},
                           aspect == ASPECT_PAIRING ? 0 : joint->round,
                           aspect,
                           option};
    g_array_append_val(result, choice);
    return result;
}

static const Joint *joint_of(const Plan *plan, const Stmt *made)
{
    for (guint i = 0; i < plan->joints->len; i++)
        if (g_array_index(plan->joints, Joint, i).made == made)
            return &g_array_index(plan->joints, Joint, i);
    return NULL;
}

static unsigned guards_of(const Plan *plan, const Joint *joint)
{
    for (guint i = 0; plan->choices && i < plan->choices->len; i++) {
        const Choice *choice = &g_array_index(plan->choices, Choice, i);
        if (is_about(choice, joint) && choice->aspect == ASPECT_GUARDS)
            return choice->option;
    }
    return plan->style == STYLE_RUN_ON ? GUARDS_RUN_ON : GUARDS_LOCKSTEP;
}

/* The plan, with loops that go out of step let run on; NULL if that does not help. */
static Plan *repaired(Explorer *e, Style style, const GArray *choices)
{
    for (unsigned repairs = 0; repairs <= MAX_REPAIRS; repairs++) {
        Plan *plan = plan_weave(e->s, style, choices);
        const Stmt *lost = study_run(study_new(e->s, plan, NULL, NULL), e->samples, SIZE_MAX, false);
        const Joint *joint = lost && lost->kind == STMT_BI_WHILE ? joint_of(plan, lost) : NULL;
        if (!lost)
            return plan;
        if (!joint || guards_of(plan, joint) % 2)
            break;
        choices = choosing(e->s, choices, joint, ASPECT_GUARDS, guards_of(plan, joint) + 1);
    }
    return NULL;
}

static bool is_loop_pair(const Joint *joint)
{
    return joint->pair.loop[LEFT]->kind == STMT_WHILE && joint->pair.loop[RIGHT]->kind == STMT_WHILE;
}

/* Lower is likelier to need another choice: a costly loop, then a call or an allocation, then what holds one. */
static unsigned urgency(Explorer *e, const Plan *plan, const Joint *joint, GHashTable *costs)
{
    if (is_loop_pair(joint) && joint->made &&
        (g_hash_table_lookup(costs, joint->made) || guards_of(plan, joint)))
        return 0;
    if (joint->pair.loop[LEFT]->kind == STMT_ATOMIC || joint->pair.loop[RIGHT]->kind == STMT_ATOMIC)
        return 1;
    const Facts *facts = stmt_facts(e->s, joint->pair.loop[LEFT], joint->pair.routine[LEFT]);
    return facts->loops || facts->allocates || facts->callees.count ? 2 : URGENCIES;
}

static void find_weak(Explorer *e, Candidate *candidate, GHashTable *costs)
{
    const Plan *plan = candidate->plan;
    candidate->weak = pool_array(e->s->pool, sizeof(Joint));
    for (unsigned level = 0; level < URGENCIES; level++)
        for (guint i = 0; i < plan->joints->len && candidate->weak->len < MAX_WEAK + level; i++)
            if (urgency(e, plan, &g_array_index(plan->joints, Joint, i), costs) == level)
                g_array_append_val(candidate->weak, g_array_index(plan->joints, Joint, i));
}

/* The samples are small, so there has to be a reason in the code why the loop ran only a few times. */
static bool is_short(Search *s, const Stmt *loop, const Station *station)
{
    const Scene *scene = station->sheet->scene;
    if (g_hash_table_contains(s->remainders, loop))
        return station->sheet->most_trips < 4 || scene->fixed.count;
    FOR_COUNTERS(counter, scene->view[station->side]) {
        const Term *start = scene_start(scene, station->side, counter->variable), *bound = counter->bound;
        int64_t value = 0;
        if (!counter->step || !start || !bound)
            continue;
        if (is_small_number(start, &value) && is_small_number(bound, &value))
            return true;
        if (bound == plus(s, start, counter->step * (int64_t)station->sheet->most_trips))
            return true;
    }
    return false;
}

/* The choices, with each loop unrolled that runs alone and only a few times; NULL if there is none. */
static const GArray *with_unrolling(Explorer *e, const Candidate *candidate, const GPtrArray *stations)
{
    const GArray *choices = candidate->choices;
    for (guint i = 0; i < stations->len && (!choices || choices->len < MAX_CHOICES); i++) {
        const Station *station = stations->pdata[i];
        const Stmt *loop = g_hash_table_lookup(candidate->plan->placed, station->loop);
        const size_t trips = station->sheet->most_trips;
        if (!loop || !trips || trips > MAX_UNROLLING || g_hash_table_contains(e->s->spent, loop))
            continue;

        Joint alone = {0};
        alone.pair.loop[station->side] = loop;
        if (is_short(e->s, loop, station))
            choices = choosing(e->s, choices, &alone, ASPECT_UNROLLING, (unsigned)trips);
    }
    return choices == candidate->choices ? NULL : choices;
}

/* NULL if the plan cannot be kept in step. */
static Candidate *try_plan(Explorer *e, Style style, const GArray *choices)
{
    e->trials++;
    Plan *plan = repaired(e, style, choices);
    if (!plan)
        return NULL;
    Candidate *candidate = g_hash_table_lookup(e->seen, plan_signature(plan));
    if (candidate)
        return candidate;
    candidate = SEARCH_NEW(e->s, Candidate, 1);
    *candidate = (Candidate){.plan = plan, .cost = plan->cost, .choices = choices};
    g_hash_table_insert(e->seen, plan_signature(plan), candidate);
    g_ptr_array_add(e->candidates, candidate);

    Study *study = study_new(e->s, plan, rate_sheet, NULL);
    study_run(study, e->samples, TRIAL_SAMPLES, true);
    const GPtrArray *stations = study_stations(study);
    g_autoptr(GHashTable) costs = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < stations->len; i++) {
        const Station *station = stations->pdata[i];
        const int cost = rate_station(station, MIN(TRIAL_SAMPLES, samples_count(e->samples)));
        candidate->cost += cost;
        if (cost && station->side == BOTH)
            g_hash_table_insert(costs, (void *)station->loop, GINT_TO_POINTER(cost));
        g_array_set_size(station->sheet->numbers, 0);
    }
    find_weak(e, candidate, costs);
    const GArray *more = with_unrolling(e, candidate, stations);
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
        try_plan(e, style, choosing(e->s, from->choices, joint, ASPECT_SHAPE, i + 1));
    const guint guards = guards_for(e->s, &joint->pair)->len;
    for (guint i = 2; i < guards; i += 2)
        try_plan(e, style, choosing(e->s, from->choices, joint, ASPECT_GUARDS, i));
}

static void vary_unfolding(Explorer *e, const Candidate *from, const Joint *joint)
{
    FOR_SIDES(side) {
        const Stmt *stmt = joint->pair.loop[side];
        if (stmt_is(stmt, OP_INVOKE) &&
            routine_is_recursive(e->s, callee_of(e->s, stmt->command, joint->pair.routine[side])))
            try_plan(e, from->plan->style, choosing(e->s, from->choices, joint, ASPECT_UNFOLDING, 1 + side));
    }
}

static bool has_joint(const Plan *plan, const Joint *joint)
{
    const Choice choice = {{joint->pair.loop[LEFT], joint->pair.loop[RIGHT]}, joint->round, ASPECT_SHAPE, 0};
    for (guint i = 0; i < plan->joints->len; i++)
        if (is_about(&choice, &g_array_index(plan->joints, Joint, i)))
            return true;
    return false;
}

/* Parting two loops pays only once the loops that they then meet are brought into step, so both are done at once. */
static void vary_pairing(Explorer *e, const Candidate *from, const Joint *joint)
{
    const Candidate *parted =
        try_plan(e, from->plan->style, choosing(e->s, from->choices, joint, ASPECT_PAIRING, 1));
    for (guint i = 0; parted && i < parted->weak->len; i++) {
        const Joint *met = &g_array_index(parted->weak, Joint, i);
        if (is_loop_pair(met) && !has_joint(from->plan, met)) {
            vary_loops(e, parted, met);
            return;
        }
    }
}

static void expand(Explorer *e, Candidate *candidate, unsigned trials)
{
    candidate->expanded = true;
    if (candidate->choices && candidate->choices->len >= MAX_CHOICES)
        return;
    for (guint i = 0; i < candidate->weak->len && (!i || e->trials < 2 * trials); i++) {
        const Joint *joint = &g_array_index(candidate->weak, Joint, i);
        if (is_loop_pair(joint))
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

const GPtrArray *explorer_candidates(const Explorer *e)
{
    return e->candidates;
}
