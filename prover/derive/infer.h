/* Contracts for routines that have none: a summary of the body, or for a recursion, guesses that hold. */
#ifndef RELCERT_DERIVE_INFER_H
#define RELCERT_DERIVE_INFER_H

#include "prover/derive/job.h"

/* summary.c */
/* What a routine without clauses or recursion needs and does, as far as its body shows in any context. */
Spec *spec_summary(Attempt *attempt, const Term *routine, bool total);
/* The postcondition of a summary whose path ends here, and in *lemma that the assertion implies it. */
const Term *path_summary(Path *path, const Spec *spec, const Proof **lemma);

/* infer.c */
/* A contract for a recursion, from the guesses that hold of these calls. */
Spec *spec_inferred(const Path *path, const Term *const calls[2], Side side);
/* Strikes out the guesses about the first state that a recursive call does not meet. */
void inference_check_call(const Path *path, Spec *spec, const Term *const calls[2], Side side);

#endif
