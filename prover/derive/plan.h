/* Finds the proofs of declared specs. */
#ifndef RELCERT_DERIVE_PLAN_H
#define RELCERT_DERIVE_PLAN_H

#include "prover/derive/job.h"
#include "prover/refute/refute.h"

/* plan.c */
/* Proves a declared spec, if it is new. */
void spec_prove(Prover *prover, Spec *spec);
/* Follows the planner's plans until one gives a judgment about the bodies, or the claim is refuted. */
const Proof *spec_search(Prover *prover, Planner *planner, Spec *spec);
/* Looks for a counterexample, if the spec is a claim as it stands, and keeps its report. */
bool spec_refute(Prover *prover, Spec *spec, RefuteEffort effort);

/* recursion.c: settles the total spec of a recursive routine, and those of its cycle. */
void recursion_prove(Prover *prover, Planner *planner, Spec *spec);
Obligation recursion_needs_measure(Place place);

/* theorem.c and transitivity.c. On failure they return NULL, and spec->failure says why. */
const Proof *theorem_prove(Prover *prover, Planner *planner, Spec *spec);
/* That the routine on `side` ends, from the precondition of a relational spec. */
const Proof *termination_prove(Prover *prover, Planner *planner, Spec *spec, Side side);
const Proof *chain_prove(Prover *prover, Planner *planner, Spec *spec);

#endif
