/* The clauses of a loop's invariant: those written, which must hold, and guesses, which are kept if they do. */
#ifndef RELCERT_INVARIANT_H
#define RELCERT_INVARIANT_H

#include "prover/derive/walk/execute.h"

typedef struct {
    const Term *formula; /* over the state and the first refperm */
    Place place;
    bool required;
    bool is_likely; /* so it is worth a full proof where the quick test fails */
    size_t weaker;  /* 1 + the number of a clause that this one implies, or 0 */
    Guess guess;    /* if it came from the planner */
} Clause;

typedef struct {
    Clause *clauses;
    size_t count, capacity;
    const Term *variant; /* written for the loop, or NULL */
    Place variant_place;
} Invariant;

/* `changed` is what the loop may write, and `accesses` its writes to objects that are known before it starts.
 * `grows` says that it may pair objects. */
Invariant invariant_collect(const Path *path, const Stmt *loop, Terms changed, Terms accesses, bool grows);
void invariant_require(Kernel *k, Invariant *invariant, const Term *formula, Place place);
Site path_site(const Path *path);

/* borrow.c: guesses for a loop of one side, from the hints that theorems' proofs have for it. */
typedef struct {
    Terms formulas;
    const Term *variant; /* or NULL */
} Loan;
Loan invariant_borrow(const Path *path, const Stmt *loop);

/* exits.c: formulas about the state, for one side of the loop. */
Terms exits_guess(const Path *path, const Stmt *loop, Side side);

#endif
