/* Writes a plan, with the guesses that its proof used, as .rel text. */
#ifndef RELCERT_SUGGEST_H
#define RELCERT_SUGGEST_H

#include "prover/search/suggest/confirmed.h"

/* What the language cannot say is left out, for the search to find again: the alignment of crossed branches and
 * inside an inlined call, and a relational invariant of a unary loop. */
const char *suggestion_text(Search *s, const Block *plan, const Confirmed *confirmed);

#endif
