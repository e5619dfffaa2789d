/* Taking a path past one judgment, within the effects that its activation allows. */
#ifndef RELCERT_STEP_H
#define RELCERT_STEP_H

#include "prover/derive/path/demand.h"

/* Effects with rigid regions that cover `effects`; what that takes is added to the demand. */
const Term *effects_widen(Demand *demand, const Term *effects, Place place);

/* Notes an atomic command's or a test's accesses to the heap, if this is a survey. */
void effects_survey(const Path *path, const Term *effects);

/* Adds a judgment whose precondition follows from the assertion. The caller then moves on from its postcondition. */
void path_step(Path *path, Demand *demand, const Proof *judgment, Obligation obligation);

typedef enum {
    POST_PARTIAL,   /* the postcondition leaves the heap to the effects */
    POST_COMPLETE,  /* it says all that there is to say of what is written */
    POST_ALLOCATION /* and its new values are plainly well formed */
} PostKind;
/* Frames a judgment that speaks only of its own command, adds it, and moves on to its postcondition. */
void path_apply(Path *path, Demand *demand, const Proof *judgment, PostKind kind, Obligation obligation);

/* Adds to the postcondition what the judgment's write effects say, for a conjunction that keeps those of `wider`. */
const Proof *with_narrower_writes(const Path *path, const Proof *judgment, const Proof *wider);

/* All references that are not in `alloc`. */
const Term *region_fresh(Kernel *k, const Term *alloc);

#endif
