/* The programs of a claim side by side, as its derivation aligns them, with each loop's invariant in place.
 * A certificate has no hints, so both are read off the steps. */
#ifndef RELCERT_ALIGNMENT_H
#define RELCERT_ALIGNMENT_H

#include "prover/view/view.h"

/* Appends a table for the claim's own code, and one for each callee that it proves. `drawn` has a flag for each
 * step, and keeps a callee from being drawn again for a later claim. */
void alignment_render(GString *page, const View *view, const Claim *claim, bool *drawn);

#endif
