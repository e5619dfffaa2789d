/* The parts of contracts that nobody has written. The last two functions are those of Callees. */
#ifndef RELCERT_DERIVE_INFER_H
#define RELCERT_DERIVE_INFER_H

#include "prover/derive/job/job.h"

/* effects.c: narrows the regions that no clause gives. Returns what the body needs of its first state, if asked. */
const Term *effects_infer(Prover *prover, Planner *planner, const Job *job, bool find_needs);

/* summary.c */
Spec *spec_summary(Attempt *attempt, const Term *routine, Marks marks);

/* infer.c */
Spec *spec_inferred(const Path *path, const Term *const calls[2], Side side, Marks marks);
Obligation recursion_needs_measure(Place place);

#endif
