/* The derivation as an indented tree, for a terminal. */
#ifndef RELCERT_VIEW_TREE_H
#define RELCERT_VIEW_TREE_H

#include <stdio.h>

#include "prover/view/view.h"

/* With `formulas`, each step is followed by its whole conclusion. */
void tree_print(FILE *out, const View *view, unsigned max_depth, bool formulas);

#endif
