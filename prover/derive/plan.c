/* The plans and tactics that are tried for a claim, and when a counterexample is looked for. */
#include "prover/derive/plan.h"

enum { THOROUGH_PLANS = 1, PLANS_BEFORE_THOROUGH_REFUTATION = 3 };

bool spec_refute(Prover *prover, Spec *spec, RefuteEffort effort)
{
    /* Under links, or with termination added, it is no longer the claim that the refuter knows. */
    if (!spec->claim ||
        (spec->side != BOTH && (spec->run[LEFT]->count || !declaration_is_claim(spec->claim))))
        return false;
    g_autoptr(GString) report = g_string_new(NULL);
    prover_announce(prover, "looking for a counterexample");
    if (!refute_claim(prover->program, spec->unit, effort, report))
        return false;
    spec->refutation = text_keep(prover->k, report->str);
    return true;
}

static void infer_for_callers(Prover *prover, Planner *planner, const Job *job)
{
    Spec *spec = job->spec;
    FOR_SIDES(side)
        if (spec->proc[side] && !g_hash_table_contains(prover->called, spec->proc[side]))
            return;
    if (spec->status == SPEC_NEW) {
        spec->effects = spec_effects(prover, spec);
        effects_infer(prover, planner, job, false);
    }
}

/* Finds out which guesses a derivation can do without. Its proof stays as it is. */
static void shorten_suggestion(Prover *prover, Planner *planner, const Job *job, Tactic tactic)
{
    const Spec before = *job->spec;
    prover_announce(prover, "shortening the suggestion");
    for (bool succeeded = true; planner_withhold(planner, succeeded);) {
        spec_open(prover, job->spec);
        succeeded = job_try(&(Attempt){.prover = prover, .planner = planner, .tactic = tactic}, job) != NULL;
        spec_close(prover, job->spec);
    }
    *job->spec = before;
}

/* One plan, with each tactic. A quick look for a counterexample comes before anything is guessed. */
static const Proof *follow_plan(Prover *prover, Planner *planner, const Job *job, unsigned number)
{
    Spec *spec = job->spec;

    Tactic tactic = {.guesses = number > 0, .thorough = !number && (spec->unit->proof || spec->unit->body)};
    const bool is_open = spec->status == SPEC_OPEN; /* as one of a group */
    const Proof *proof = NULL;
    infer_for_callers(prover, planner, job);
    for (bool more = true, is_first = !number; more; is_first = false) {
        Attempt attempt = {
            .prover = prover, .planner = planner, .untested = is_first ? spec : NULL, .tactic = tactic};
        if (!is_open)
            spec_open(prover, spec);
        proof = job_try(&attempt, job);
        if (!is_open)
            spec_close(prover, spec);
        attempt.wanted.thorough &= number < THOROUGH_PLANS;
        if (proof && tactic.guesses && !is_open && prover->listener->suggests)
            shorten_suggestion(prover, planner, job, tactic);
        if (proof && tactic.guesses)
            spec->suggestion = planner_suggestion(planner);
        more = !proof && !spec->refutation &&
               !(attempt.untested && spec_refute(prover, spec, REFUTE_QUICK)) &&
               tactic_escalate(&tactic, attempt.wanted);
    }
    return proof;
}

const Proof *spec_search(Prover *prover, Planner *planner, Spec *spec)
{
    const Proof *proof = NULL;
    /* Further plans for a written proof only add guesses, and it is likelier that the claim is false. */
    const unsigned before_refutation = spec->unit->proof ? 1 : PLANS_BEFORE_THOROUGH_REFUTATION;
    unsigned number = 0;
    for (const Block *plan; !proof && !spec->refutation; number++) {
        if (number == before_refutation && spec_refute(prover, spec, REFUTE_THOROUGH))
            return NULL;
        prover_announce(prover, number ? text_format(prover->k, "trying plan %u", number + 1) : "proving");
        if (!(plan = planner_next(planner)))
            break;
        const Job job = {.spec = spec,
                         .code = {plan, spec->side == BOTH},
                         .own_hints = spec->side != BOTH && !spec->run[LEFT]->count};
        proof = follow_plan(prover, planner, &job, number);
    }
    if (!proof && !spec->refutation && number < before_refutation)
        spec_refute(prover, spec, REFUTE_THOROUGH);
    if (proof && !spec->suggestion && spec->side == BOTH && !spec->unit->proof)
        spec->suggestion = planner_suggestion(planner);
    if (spec->suggestion)
        spec->suggestion = text_keep(prover->k, spec->suggestion);
    return proof;
}

void spec_prove(Prover *prover, Spec *spec)
{
    if (spec->status != SPEC_NEW)
        return;
    Planner *planner = planner_new(prover->program, spec->unit);
    if (spec->side == BOTH)
        spec_settle(prover, spec, theorem_prove(prover, planner, spec));
    else if (spec->total && routine_info(prover, spec->run[LEFT])->recursive)
        recursion_prove(prover, planner, spec);
    else
        spec_settle(prover, spec, spec_link(prover->k, spec, spec_search(prover, planner, spec)));
    planner_free(planner);
}
