/* What `--suggest` prints. None of it bears on the certificate. */
#ifndef RELCERT_SEARCH_SUGGEST_H
#define RELCERT_SEARCH_SUGGEST_H

#include "prover/search/code/code.h"
#include "prover/search/planner.h"

/* ---- confirmed.c: the guesses that one derivation has used. */

typedef struct {
    const Stmt *loop;
    const Term *formula;
} UsedGuess;

typedef struct {
    Search *s;
    GArray *used;    /* of UsedGuess, with repeats */
    Memo records[3]; /* by side and loop */
} Confirmed;

Confirmed *confirmed_new(Search *s);
/* A loop is confirmed once for each way in which it is reached. */
void confirmed_add(Confirmed *confirmed, const Stmt *loop, Side side, const Guess *guesses, size_t count,
                   const Term *variant);
/* What held every time that `side` ran the loop: unary formulas, unless that is BOTH. */
Terms confirmed_invariants(const Confirmed *confirmed, const Stmt *loop, Side side);
const Term *confirmed_variant(const Confirmed *confirmed, const Stmt *loop, Side side); /* or NULL */

/* ---- thinner.c: looks for fewer guesses that will do, by withholding runs of them, the hardest to read
 * first. It gives up after a fixed number of tries, so what is left need not be the least. */

typedef struct Thinner Thinner;

Thinner *thinner_new(const Confirmed *confirmed);
/* Withholds some more guesses. `last` is what the last try used if it succeeded, else NULL. False when there
 * is nothing more to try. */
bool thinner_next(Thinner *t, const Confirmed *last);
bool thinner_allows(const Thinner *t, const Stmt *loop, const Term *formula);

/* ---- suggest.c: writes a plan, with the guesses that its proof used, as .rel text. */

/* What the language cannot say is left out, for the search to find again: the alignment of crossed branches
 * and inside an inlined call, and a relational invariant of a unary loop. */
const char *suggestion_text(Search *s, const Block *plan, const Confirmed *confirmed);

#endif
