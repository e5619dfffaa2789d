/* The lemmas that a proof rests on. */
#ifndef RELCERT_LEMMAS_H
#define RELCERT_LEMMAS_H

#include "prover/record/certificate.h"

/* The name of the first lemma whose script `confirms` rejects, or NULL. Steps in `seen` are passed over, and
 * those whose lemmas are all confirmed are added to it. */
const char *proof_unconfirmed_lemma(Kernel *k, const Proof *proof, GHashTable *seen,
                                    bool (*confirms)(void *data, const char *script), void *data);

#endif
