/* The guesses that a proof has used, and the search for fewer of them that will do. */
#ifndef RELCERT_CONFIRMED_H
#define RELCERT_CONFIRMED_H

#include "prover/search/code/facts.h"
#include "prover/search/planner.h"

typedef struct Confirmed Confirmed;

Confirmed *confirmed_new(Search *s);
/* A loop is confirmed once for each way in which it is reached. */
void confirmed_add(Confirmed *confirmed, const Stmt *loop, Side side, const Guess *guesses, size_t count,
                   const Term *variant);
/* What held every time that `side` ran the loop: unary formulas, unless that is BOTH. */
Terms confirmed_invariants(const Confirmed *confirmed, const Stmt *loop, Side side);
const Term *confirmed_variant(const Confirmed *confirmed, const Stmt *loop, Side side); /* or NULL */

typedef struct Thinner Thinner;

Thinner *thinner_new(const Confirmed *confirmed);
/* Withholds some more guesses. `used` is what the last try used if it succeeded, else NULL. False when there is
 * nothing more to try. */
bool thinner_next(Thinner *thinner, const Confirmed *used);
bool thinner_allows(const Thinner *thinner, const Stmt *loop, const Term *formula);

#endif
