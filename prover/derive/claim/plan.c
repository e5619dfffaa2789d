/* Follows a plan: a proc's body, or a biprogram of a theorem's two. */
#include "prover/derive/base/likeness.h"
#include "prover/derive/base/rewrite.h"
#include "prover/derive/claim/route.h"
#include "prover/derive/job/infer.h"
#include "prover/derive/walk/call.h"

bool plan_fits(Kernel *k, Spec *spec)
{
    FOR_SIDES(side) {
        const Term *body = spec->proc[side]->body, *projection = block_command(k, spec->unit->proof, side);
        if (command_leads_to(k, body, projection) ||
            command_leads_to(k, body, command_unrewritten(k, projection, NULL)))
            continue;
        const char *what =
            text_format(k, "the %s side of the proof is not the body of %s, nor a rewriting of it",
                        side == LEFT ? "left" : "right", spec->proc[side]->name->text);
        spec->failure = (Failure){.obligation = {what, spec->unit->proof_place, FOR_HINT},
                                  .note = command_difference(k, body, projection),
                                  .progress = SIZE_MAX};
        return false;
    }
    return true;
}

static Job job_of(const Tactics *tactics)
{
    Spec *spec = tactics->spec;
    return (Job){.spec = spec,
                 .code = {tactics->plan, spec->side == BOTH},
                 .own_hints = spec->side != BOTH && !spec->run[LEFT]->count};
}

static void infer_for_callers(const Tactics *tactics, const Job *job)
{
    Prover *prover = tactics->prover;
    Spec *spec = job->spec;
    FOR_SIDES(side)
        if (spec->proc[side] && !g_hash_table_contains(prover->called, spec->proc[side]))
            return;
    spec->effects = spec_effects(prover, spec);
    effects_infer(prover, tactics->planner, job, false);
}

/* Its own calls may assume the spec meanwhile. */
static const Proof *try_open(Attempt attempt, const Job *job)
{
    spec_open(attempt.prover, job->spec);
    const Proof *proof = job_try(&attempt, job);
    spec_close(attempt.prover, job->spec);
    return proof;
}

/* Shortens it first, by finding out which guesses a derivation can do without. The proof stays as it is. */
static void suggest(const Tactics *tactics, const Job *job, bool may_retry)
{
    Prover *prover = tactics->prover;
    Spec *spec = tactics->spec;
    const Spec before = *spec;
    const bool guessed = tactics->tactic.methods & WITH_GUESSES;
    if (!prover->suggests || !(guessed || (spec->side == BOTH && !spec->unit->proof)))
        return;
    for (bool succeeded = true; guessed && may_retry && planner_withhold(tactics->planner, succeeded);)
        succeeded = try_open(tactics_attempt(tactics), job) != NULL;
    *spec = before;
    const char *suggestion = planner_suggestion(tactics->planner);
    spec->suggestion = suggestion ? text_keep(prover->k, suggestion) : NULL;
}

const Proof *plan_follow(const Tactics *tactics)
{
    const Job job = job_of(tactics);
    const Attempt attempt = tactics_attempt(tactics);
    const bool is_open = job.spec->status == SPEC_OPEN; /* as one of a cycle */
    if (!is_open)
        infer_for_callers(tactics, &job);
    const Proof *proof = is_open ? job_try(&attempt, &job) : try_open(attempt, &job);
    if (proof)
        suggest(tactics, &job, !is_open);
    return proof;
}

/* The plan shows the postcondition where the procs' own hold, and rConj supplies those. */
static void follow_with_contracts(Path *path, const void *data)
{
    Kernel *k = path->k;
    Job job = job_of(data);
    Spec weaker = *job.spec;
    const Obligation applies = {"the procs' own contracts apply", weaker.unit->place, FOR_CORRECTNESS};
    const Proof *own = judgment_of_pair(path, weaker.run, &(bool){false});
    if (!own)
        attempt_fail(path->attempt, applies);
    weaker.granted = own->says->post;
    weaker.pre = with_first_values(k, weaker.pre, weaker.granted);
    job.spec = &weaker;
    const Proof *both = proof_by(
        k, RULE_CONJ, BOTH, PROOFS(spec_link(k, &weaker, job_derive(path->attempt, &job)), own), NO_TERMS);
    const Proof *follows = proof_lemma(k, "the procs' own postconditions hold", (Theory){0}, NO_PROOFS,
                                       term_implies(k, both->says->post, weaker.post));
    path_apply(path, &(Demand){.path = path}, proof_to(k, both, weaker.post, PROOFS(follows)), POST_PARTIAL,
               applies);
}

const Proof *by_plan(const Tactics *tactics)
{
    if (!(tactics->tactic.methods & WITH_CONTRACTS))
        return spec_link(tactics->prover->k, tactics->spec, plan_follow(tactics));
    const Job job = {
        .spec = tactics->spec, .then = follow_with_contracts, .data = tactics, .is_outside = true};
    const Attempt attempt = tactics_attempt(tactics);
    const Proof *proof = job_try(&attempt, &job);
    if (proof)
        suggest(tactics, &job, false);
    return proof;
}

/* Its failure is not worth reporting, since the planner's first plan is much the same and has better guesses. */
const Proof *by_likeness(const Tactics *tactics)
{
    Prover *prover = tactics->prover;
    Spec *spec = tactics->spec;
    const Failure before = spec->failure;
    const Job job = {.spec = spec, .code = {likeness_plan(prover, spec->run[LEFT], spec->run[RIGHT]), true}};
    Attempt attempt = tactics_attempt(tactics);
    attempt.methods |= WITH_LIKENESS;
    attempt.standing = conjuncts_of(prover->k, spec->pre);
    infer_for_callers(tactics, &job);
    const Proof *proof = spec_link(prover->k, spec, try_open(attempt, &job));
    spec->failure = before;
    return proof;
}
