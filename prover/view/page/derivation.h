/* The steps of a derivation on the page, as nested elements that a reader can open. */
#ifndef RELCERT_DERIVATION_H
#define RELCERT_DERIVATION_H

#include "prover/view/view.h"

/* `entries` is one tree of outline_derivation. */
void derivation_render(GString *page, const View *view, const GArray *entries);

#endif
