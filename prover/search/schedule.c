#include "prover/search/schedule.h"

#include "prover/search/runs/study.h"

enum { SAMPLES = 96, MIN_SAMPLES = 16, SMALL_SIZE = 80, FIRST_TRIALS = 4, HORN_PLANS = 2 };

/* Costs: the gap between plans that are about as good, and those of plans that tie little or nothing. */
enum { CLOSE = 15, POOR = 2 * COST_LOOSE, HOPELESS = 6 * COST_LOOSE };

typedef enum {
    PICK_CLOSE, /* a plan that has not been tried, if it is rated about as well as any */
    PICK_NEW,   /* the best plan that has not been tried */
    PICK_AGAIN, /* the best that has been tried, but not yet with this effort */
    PICK_SEQUENTIAL,
    PICK_UNALIGNED, /* the same, but only if no alignment ties much */
    PICK_HORN,      /* the best few, if the Horn solver has invariants for one */
    PICK_RUN_ON     /* in case the samples only seem to keep step */
} Pick;

static const struct {
    Pick pick;
    Effort effort;
    unsigned trials; /* how many plans have been rated by then, for code of SMALL_SIZE at most */
} steps[] = {
    {PICK_CLOSE, EFFORT_LOW, 30},      {PICK_CLOSE, EFFORT_LOW, 30},     {PICK_UNALIGNED, EFFORT_LOW, 30},
    {PICK_AGAIN, EFFORT_MEDIUM, 30},   {PICK_NEW, EFFORT_LOW, 100},      {PICK_SEQUENTIAL, EFFORT_MEDIUM, 0},
    {PICK_HORN, EFFORT_LOW, 100},      {PICK_AGAIN, EFFORT_MEDIUM, 100}, {PICK_RUN_ON, EFFORT_MEDIUM, 0},
    {PICK_NEW, EFFORT_MEDIUM, 300},    {PICK_NEW, EFFORT_MEDIUM, 300},   {PICK_AGAIN, EFFORT_HIGH, 300},
    {PICK_SEQUENTIAL, EFFORT_HIGH, 0}, {PICK_NEW, EFFORT_MEDIUM, 500},   {PICK_NEW, EFFORT_MEDIUM, 500},
    {PICK_AGAIN, EFFORT_HIGH, 500},
};

Samples *schedule_samples(Schedule *schedule)
{
    Search *s = schedule->s;
    if (!schedule->samples) {
        const size_t wanted = CLAMP(SAMPLES * 4 * SMALL_SIZE / claim_size(s), MIN_SAMPLES, SAMPLES);
        schedule->samples = samples_covered(s->program, s->claim, wanted);
    }
    return schedule->samples;
}

static bool has_loops(Search *s)
{
    FOR_SIDES_OF(side, claim_sides(s))
        if (routine_facts(s, claim_routine(s, side))->loops)
            return true;
    return false;
}

/* More effort gives more guesses and nothing else, and only loops and recursions take guesses. */
static bool takes_guesses(Search *s)
{
    FOR_SIDES_OF(side, claim_sides(s))
        FOR_EACH(callee, routine_facts(s, claim_routine(s, side))->callees)
            if (routine_is_recursive(s, linked_routine(s, side, routine_proc(callee))))
                return true;
    return has_loops(s);
}

static bool attempt(Schedule *schedule, Candidate *candidate, Effort effort)
{
    if (!candidate || candidate->attempts > effort || (candidate->attempts && !takes_guesses(schedule->s)))
        return false;
    candidate->attempts = effort + 1;
    schedule->plan = candidate->plan;
    schedule->effort = effort;
    return true;
}

static Candidate *best_candidate(const Schedule *schedule, Pick pick, Effort effort)
{
    const GPtrArray *candidates = explorer_candidates(schedule->explorer);
    Candidate *best = NULL;
    int lowest = INT_MAX;
    for (guint i = 0; i < candidates->len; i++) {
        Candidate *candidate = candidates->pdata[i];
        lowest = MIN(lowest, candidate->cost);
        if ((pick == PICK_AGAIN) == (candidate->attempts > 0) && candidate->attempts <= effort &&
            (!best || candidate->cost < best->cost))
            best = candidate;
    }
    return best && pick == PICK_CLOSE && best->cost > lowest + CLOSE ? NULL : best;
}

/* The sequential plan, if every other costs at least so much. */
static Candidate *sequential_beyond(const Schedule *schedule, int cost)
{
    const GPtrArray *candidates = explorer_candidates(schedule->explorer);
    for (guint i = 0; i < candidates->len; i++)
        if (((const Candidate *)candidates->pdata[i])->cost < cost)
            return NULL;
    return explorer_start(schedule->explorer, STYLE_SEQUENTIAL);
}

static Candidate *picked(const Schedule *schedule, Pick pick, Effort effort)
{
    switch (pick) {
    case PICK_SEQUENTIAL: return sequential_beyond(schedule, 0);
    case PICK_UNALIGNED: return sequential_beyond(schedule, POOR);
    case PICK_RUN_ON: return explorer_start(schedule->explorer, STYLE_RUN_ON);
    default: return best_candidate(schedule, pick, effort);
    }
}

static int by_cost(const void *a, const void *b)
{
    return (*(const Candidate *const *)a)->cost - (*(const Candidate *const *)b)->cost;
}

static bool attempt_horn(Schedule *schedule)
{
    g_autoptr(GPtrArray) best = g_ptr_array_new();
    g_ptr_array_extend(best, (GPtrArray *)explorer_candidates(schedule->explorer), NULL, NULL);
    g_ptr_array_sort(best, by_cost);
    g_ptr_array_set_size(best, (gint)MIN(best->len, HORN_PLANS));
    Candidate *run_on = explorer_start(schedule->explorer, STYLE_RUN_ON);
    if (run_on && !g_ptr_array_find(best, run_on, NULL))
        g_ptr_array_add(best, run_on);
    for (guint i = 0; i < best->len && !schedule->horn; i++) {
        Plan *plan = ((Candidate *)best->pdata[i])->plan;
        schedule->horn = horn_solve(plan);
        schedule->plan = schedule->horn ? plan : schedule->plan;
    }
    schedule->effort = EFFORT_LOW;
    return schedule->horn != NULL;
}

/* A proc has one plan, which is tried with each effort, and then with what the Horn solver finds. */
static bool next_for_proc(Schedule *schedule)
{
    Search *s = schedule->s;
    if (schedule->step > EFFORT_HIGH || !takes_guesses(s))
        return false;
    if (++schedule->step <= EFFORT_HIGH) {
        schedule->effort = (Effort)schedule->step;
        return true;
    }
    schedule->effort = EFFORT_LOW;
    schedule->horn = horn_solve(schedule->plan);
    return schedule->horn != NULL;
}

/* The candidate for the plan that needs no choice. */
static Candidate *start_exploring(Schedule *schedule)
{
    Search *s = schedule->s;
    schedule->explorer = explorer_new(s, schedule_samples(schedule));
    Candidate *start = explorer_start(schedule->explorer, s->claim->proof ? STYLE_WRITTEN : STYLE_PLAIN);
    if (s->claim->proof)
        explorer_start(schedule->explorer, STYLE_PLAIN);
    else if (!start)
        start = explorer_start(schedule->explorer, STYLE_RUN_ON);
    return start;
}

static unsigned scaled(Search *s, unsigned trials)
{
    return (unsigned)(trials * SMALL_SIZE / MAX(claim_size(s), SMALL_SIZE));
}

/* Most claims yield to the plan that needs no choice. Others are rated first only if that one has to be repaired. */
static void first_attempt(Schedule *schedule)
{
    Search *s = schedule->s;
    schedule->effort = EFFORT_LOW;
    if (!s->claim->body && !s->claim->proof && has_loops(s)) {
        const Candidate *start = start_exploring(schedule);
        if (start && start->plan->cost) {
            explorer_advance(schedule->explorer, scaled(s, FIRST_TRIALS));
            if (claim_size(s) <= SMALL_SIZE &&
                attempt(schedule, sequential_beyond(schedule, HOPELESS), EFFORT_LOW))
                return;
        }
        if (attempt(schedule, best_candidate(schedule, PICK_NEW, EFFORT_LOW), EFFORT_LOW))
            return;
    }
    schedule->plan = plan_weave(s, s->claim->proof ? STYLE_WRITTEN : STYLE_PLAIN, NULL);
}

bool schedule_next(Schedule *schedule)
{
    Search *s = schedule->s;
    if (!schedule->plan) {
        first_attempt(schedule);
        return true;
    }
    schedule->horn = NULL;
    if (s->claim->body)
        return next_for_proc(schedule);
    if (!schedule->explorer) {
        Candidate *start = start_exploring(schedule);
        if (start)
            start->attempts = EFFORT_LOW + 1;
    }
    while (schedule->step < G_N_ELEMENTS(steps)) {
        const Pick pick = steps[schedule->step].pick;
        const Effort effort = steps[schedule->step].effort;
        explorer_advance(schedule->explorer, scaled(s, steps[schedule->step++].trials));
        if (pick == PICK_HORN ? has_loops(s) && attempt_horn(schedule)
                              : attempt(schedule, picked(schedule, pick, effort), effort))
            return true;
    }
    return false;
}

bool schedule_next_pairing(Schedule *schedule, size_t taken)
{
    if (!schedule->explorer)
        schedule->explorer = explorer_new(schedule->s, schedule_samples(schedule));
    const GPtrArray *pairings = explorer_pairings(schedule->explorer);
    schedule->effort = EFFORT_LOW;
    if (pairings->len < 2 || taken == pairings->len)
        return false;
    schedule->plan = pairings->pdata[taken];
    return true;
}
