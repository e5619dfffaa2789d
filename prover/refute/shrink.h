/* Makes a counterexample small: fewer objects, shorter arrays, and values nearer to zero. */
#ifndef RELCERT_SHRINK_H
#define RELCERT_SHRINK_H

#include "prover/run/machine.h"

/* Returns a start that the interpreter has found to refute the claim, given one. Spends about `work` at most. */
Start shrink_start(Machine *m, const Declaration *claim, Start start, uint64_t max_steps, uint64_t work);

#endif
