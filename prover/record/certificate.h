/* The recording of a derivation, and its serialisation as a certificate. */
#ifndef RELCERT_RECORD_CERTIFICATE_H
#define RELCERT_RECORD_CERTIFICATE_H

#include <glib.h>

#include "checker/rules/rule.h"

/* One application of a rule that the kernel has accepted. It lives in the kernel's memory. */
typedef struct Proof {
    Step step; /* without its premises */
    const struct Proof **premises;
    size_t premise_count;
    const Theorem *theorem;
    const Judgment *says;
} Proof;

/* The certificate for the sealed statement of `k`. `proofs[d->index]` is the proof of each declaration d that
 * needs one. Only the steps and terms that those reach are written, each once, and the bytes depend on the
 * structure of the proofs alone: not on addresses, nor on the order in which terms were made. */
GBytes *certificate_serialise(Kernel *k, const Proof *const *proofs);

/* One proof, for another process that has the same statement. `shared` maps each Proof that the other has already
 * to a number, from 1. */
GBytes *proof_pack(const Proof *proof, GHashTable *shared);
/* Applies its rules again. The proof with number n is shared[n - 1]. */
const Proof *proof_unpack(Kernel *k, GBytes *packed, const Proof *const *shared);

#endif
