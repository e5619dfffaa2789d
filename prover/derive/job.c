/* The attempts at one job. */
#include "prover/derive/job.h"

typedef struct {
    Attempt *attempt;
    const Job *job;
    const Proof *proof;
} Trial;

static void run_trial(Kernel *k, void *data)
{
    (void)k;
    Trial *trial = data;
    trial->proof = job_derive(trial->attempt, trial->job);
}

static const Proof *try_once(Attempt *attempt, const Job *job)
{
    Kernel *k = attempt->prover->k;
    const Allocation *mark = k->scratch;
    Trial trial = {attempt, job, NULL};
    attempt->refuted = g_hash_table_new(NULL, NULL);
    if (!prover_try(attempt->prover, run_trial, &trial))
        failure_keep(&job->spec->failure, &attempt->prover->failure);
    g_clear_pointer(&attempt->refuted, g_hash_table_destroy);
    scratch_release(k, mark);
    return trial.proof;
}

/* A guess that cannot be certified is no reason to give up the plan. */
const Proof *job_try(Attempt *attempt, const Job *job)
{
    Attempt fresh = *attempt;
    const Failure before = job->spec->failure;
    const Proof *proof = try_once(attempt, job);
    for (size_t i = 0; !proof && attempt->proving && i < MAX_DROPPED; i++) {
        fresh.dropped[i] = attempt->proving;
        *attempt = fresh;
        job->spec->failure = before;
        proof = try_once(attempt, job);
    }
    return proof;
}

bool tactic_escalate(Tactic *tactic, Tactic wanted)
{
    bool *const options[] = {&tactic->guesses,  &tactic->pairs,    &tactic->inlining,
                             &tactic->thorough, &tactic->restores, &tactic->crosses};
    const bool is_wanted[] = {wanted.guesses,  wanted.pairs,    wanted.inlining,
                              wanted.thorough, wanted.restores, wanted.crosses};
    for (size_t i = 0; i < G_N_ELEMENTS(options); i++)
        if (is_wanted[i] && !*options[i])
            return *options[i] = true;
    return false;
}

const Proof *job_solve(Prover *prover, Planner *planner, const Job *job, Tactic first)
{
    for (Tactic tactic = first;;) {
        Attempt attempt = {.prover = prover, .planner = planner, .tactic = tactic};
        const Proof *proof = job_try(&attempt, job);
        attempt.wanted.inlining &= !job->is_outside;
        attempt.wanted.thorough = false;
        if (proof || !tactic_escalate(&tactic, attempt.wanted))
            return proof;
    }
}
