/* The message for a claim that could be neither proved nor refuted. */
#ifndef RELCERT_DERIVE_REPORT_H
#define RELCERT_DERIVE_REPORT_H

#include "prover/derive/base/prover.h"

/* `place` is that of the claim, for a failure that has none of its own. */
void failure_report(Prover *prover, const Failure *failure, const char *kind, const char *name, Place place,
                    GString *out);

#endif
