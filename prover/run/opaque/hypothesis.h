/* What the relational hypotheses demand of the calls of procs without bodies. */
#ifndef RELCERT_HYPOTHESIS_H
#define RELCERT_HYPOTHESIS_H

#include "prover/run/generate/repair.h"
#include "prover/run/opaque/opaque.h"

/* Whether the call meets every hypothesis, paired with itself and with each earlier call, under every refperm.
 * Where it does not, `repair` moves its outcome, so that it may the next time. */
bool hypotheses_meet(Repair *repair, const Call *call);
/* Whether the hypothesis relates only calls whose inputs are the same plain values. */
bool hypothesis_relates_equal_inputs(const Declaration *hypothesis);

#endif
