/* Writes a plan, with the guesses that its proof used, as .rel text. */
#ifndef RELCERT_SUGGEST_H
#define RELCERT_SUGGEST_H

#include "prover/search/code.h"

/* What a proof used at one loop. */
typedef struct {
    GArray *invariants; /* of Guess */
    const Term *variant;
} Confirmed;

/* `confirmed` maps a loop to its Confirmed. What the language cannot say is left out, for the search to find
 * again: the alignment inside an inlined call, and a relational invariant of a unary loop. */
const char *suggestion_text(Search *s, const Block *plan, GHashTable *confirmed);

#endif
