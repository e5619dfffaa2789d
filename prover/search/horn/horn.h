/* Asks Z3's Horn solver for invariants of a plan whose state is all integers and truth values. */
#ifndef RELCERT_SEARCH_HORN_H
#define RELCERT_SEARCH_HORN_H

#include "prover/search/plans/plan.h"

typedef struct HornSolution HornSolution;

/* NULL if the plan is of another kind, or if no solution is found within a fixed number of solver steps. */
const HornSolution *horn_solve(const Plan *plan);
/* Relational formulas for a loop that `side` runs. */
Terms horn_invariants(const HornSolution *solution, const Stmt *loop, Side side);

#endif
