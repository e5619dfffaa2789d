/* Notices that a loop or a recursion goes round in circles. */
#ifndef RELCERT_LAP_H
#define RELCERT_LAP_H

#include "prover/run/machine.h"

/* Counts an iteration of `loop`, or for NULL a call. False, with the side stopped as RUN_ENDLESS, if the state is one
 * that it was in before. The locals that a loop only accumulates in do not count, so such a run may yet fault. */
bool lap_moves_on(Machine *m, Side side, Lap *lap, const Stmt *loop);

#endif
