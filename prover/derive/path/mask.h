/* What a body may touch. That may be more than its contract's effects, and Mask then removes the rest. */
#ifndef RELCERT_DERIVE_MASK_H
#define RELCERT_DERIVE_MASK_H

#include "prover/derive/base/spec.h"
#include "prover/derive/path/step.h"

typedef struct {
    Terms reads;          /* variables */
    Terms writes, bounds; /* variables, and for each field map the rigid region within which it may change */
} Masks;

/* Sets `allowed` and `restored` in the activation of a path that stands at its first state. */
Masks masks_allow(const Path *start, const Spec *spec);
/* The judgment's postcondition has to include the activation's `restored`. */
const Proof *masks_apply(const Path *start, const Proof *judgment, const Masks *masks);

#endif
