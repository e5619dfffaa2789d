/* Proves what a file declares: the top of derive/. */
#ifndef RELCERT_DERIVE_CLAIM_H
#define RELCERT_DERIVE_CLAIM_H

#include "prover/derive/claim/tactic.h"

extern const Callees claim_callees;

/* The attempts at a declared spec, the searches for a counterexample among them. */
Tactics claim_tactics(Prover *prover, Planner *planner, Spec *spec);
/* Makes the present attempt, unless it is such a search. On failure it returns NULL, and spec->failure has the one
 * that got furthest. *is_last is set if no other attempt need be made. */
const Proof *claim_attempt(const Tactics *tactics, bool *is_last);

/* That a recursive function's measure decreases. It fails if that cannot be shown. */
const Proof *measure_prove(Prover *prover, const Declaration *function);

/* Whether the claim's precondition, or the file's axioms, are seen to be contradictory. */
bool claim_is_empty(Prover *prover, const Spec *spec);
bool axioms_contradict(Prover *prover);

#endif
