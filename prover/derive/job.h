/* Derives a judgment that meets a spec, by way of a path from its first state. */
#ifndef RELCERT_DERIVE_JOB_H
#define RELCERT_DERIVE_JOB_H

#include "prover/derive/execute.h"
#include "prover/derive/spec.h"

typedef struct {
    Spec *spec;
    Code code;
    void (*then)(Path *path, const void *data); /* takes the path further; may be NULL */
    const void *data;
    bool is_outside; /* the path runs the routines themselves, and not their bodies */
    bool own_hints;  /* those in the bodies must hold */
} Job;

/* job.c. Both return NULL on failure; spec->failure then has the one that got furthest. */
/* One attempt, which leaves in `attempt` what it wanted. */
const Proof *job_try(Attempt *attempt, const Job *job);
/* Tries one tactic after another, as thorough as the first. */
const Proof *job_solve(Prover *prover, Planner *planner, const Job *job, Tactic first);
/* Adds one thing that a failed attempt wanted, the cheapest first. False if there is none left. */
bool tactic_escalate(Tactic *tactic, Tactic wanted);

/* entry.c. These fail the attempt. */
const Proof *job_derive(Attempt *attempt, const Job *job);
/* Turns a judgment about the commands of the bodies into one about the bodies. A side may be no routine. */
const Proof *close_bodies(Attempt *attempt, const Proof *judgment, const Term *const run[2], const Term *pre,
                          Place place);

/* effects.c: narrows the regions that no clause gives. Returns what the body needs of its first state, if asked. */
const Term *effects_infer(Prover *prover, Planner *planner, const Job *job, bool find_needs);

#endif
