/* What the code before and around a loop tells about it. */
#ifndef RELCERT_SURROUNDINGS_H
#define RELCERT_SURROUNDINGS_H

#include "prover/search/code/view.h"

/* How many variables of a side that a loop leaves alone are spoken of. */
enum { MAX_KEPT = 12 };

typedef struct {
    const Term *routine[2];
    Terms starts[2]; /* in step with the view's carried variables */
    Terms nearby[2]; /* what was assigned just before, and what the enclosing loops carry */
    Terms tested[2];
    Terms fixed;
} Surroundings;

/* Adds to `found` the Surroundings of each loop in a block, which is a biprogram if `side` is BOTH. */
void surroundings_find(Search *s, GHashTable *found, const Block *block, const Term *const routine[2],
                       Side side);

#endif
