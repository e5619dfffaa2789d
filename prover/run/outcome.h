/* What a formula and a run can come to. */
#ifndef RELCERT_OUTCOME_H
#define RELCERT_OUTCOME_H

#include "prover/operators/value.h"

typedef enum {
    RUN_ENDED,
    RUN_FAULTED,
    RUN_MISALIGNED,   /* the tests of an aligned `if` or loop disagree, or a `connect` cannot be made */
    RUN_OUT_OF_STEPS, /* or past the limit on memory, on the size of a value or on the depth of calls */
    RUN_ENDLESS,      /* it came back to an earlier state */
    RUN_UNDECIDED     /* a guard could not be decided, or no behaviour was found for a proc without a body */
} RunEnd;

static inline bool run_goes_on(RunEnd end)
{
    return end == RUN_OUT_OF_STEPS || end == RUN_ENDLESS;
}

#endif
