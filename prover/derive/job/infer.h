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
/* The OP_LIST of the guesses about the callees' first state that are seen to hold at these calls. */
const Term *true_at_calls(const Path *path, Terms guesses, const Term *const calls[2], Side side);
/* Settles the spec, with as many of the guesses in the two OP_LISTs as the code keeps. If it has to be total, each
 * of the measures is tried. */
void contract_infer(const Attempt *attempt, Spec *spec, const Term *requires, const Term *ensures, Code code,
                    Terms measures);
Obligation recursion_needs_measure(Place place);

/* tail.c: a spec about the command on the side `looping` and the call on the other. `code` is a biprogram of that
 * command and the callee's body. */
Spec *spec_of_tail(const Path *path, const Term *const commands[2], Side looping, Code code);

#endif
