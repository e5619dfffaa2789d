/* The routes of tactic.h. Each function makes the present attempt, and returns a judgment about the spec's routines.
 * On failure it returns NULL, and spec->failure has the one that got furthest. */
#ifndef RELCERT_ROUTE_H
#define RELCERT_ROUTE_H

#include "prover/derive/claim/tactic.h"
#include "prover/derive/job/job.h"

/* shortcut.c. Their failures are not worth reporting. */
const Proof *by_contracts(const Tactics *tactics);
const Proof *by_effects(const Tactics *tactics);

/* plan.c */
const Proof *by_plan(const Tactics *tactics);
const Proof *by_likeness(const Tactics *tactics);
/* As by_plan, but about the bodies. */
const Proof *plan_follow(const Tactics *tactics);
/* Whether a written proof is about the two bodies. If not, spec->failure says where it departs from them. */
bool plan_fits(Kernel *k, Spec *spec);

/* exhaust.c. Its failure is not worth reporting. */
const Proof *by_exhaustion(const Tactics *tactics);

/* tail.c. Its failure is not worth reporting. */
const Proof *by_tails(const Tactics *tactics);
/* The side that has a loop where the other has a recursion; or BOTH. */
Side looping_side(Prover *prover, const Spec *spec);
Spec *spec_against_loop(const Path *path, const Block *tail, Side looping, const Term *const commands[2]);

/* fusion.c. Its failure is not worth reporting. */
const Proof *by_fusion(const Tactics *tactics);
bool may_be_fused(Prover *prover, const Spec *spec);

/* ending.c: that the routine on `side` ends, from the precondition of a relational spec, by any tactic. */
const Proof *ending_prove(Prover *prover, Planner *planner, Spec *spec, Side side);

/* chain.c */
const Proof *by_chain(const Tactics *tactics);

/* recursion.c. It settles the other specs of the cycle too. */
const Proof *by_induction(const Tactics *tactics);

#endif
