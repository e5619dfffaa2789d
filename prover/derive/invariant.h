/* The clauses of a loop's invariant: those written, which must hold, and guesses, which are kept if they do. */
#ifndef RELCERT_INVARIANT_H
#define RELCERT_INVARIANT_H

#include "prover/derive/execute.h"

typedef struct {
    const Term *formula; /* over the state and the first refperm */
    Place place;
    bool required;
    Guess guess; /* if it came from the planner */
} Clause;

typedef struct {
    Clause *clauses;
    size_t count, capacity;
    const Term *variant; /* written for the loop, or NULL */
    Place variant_place;
} Invariant;

/* `changed` is what the loop may write, and `accesses` its writes to objects that are known before it starts. */
Invariant invariant_collect(const Path *path, const Stmt *loop, Terms changed, Terms accesses);
Site path_site(const Path *path);
/* The meaning of a guess here, or NULL if it speaks of something that is not in view. */
const Term *path_guess(const Path *path, Guess guess);

#endif
