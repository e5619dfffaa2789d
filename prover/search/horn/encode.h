/* A plan as Horn clauses. It is run on the refuter's symbolic states: each loop, and each join of branches that
 * hold loops, gets a predicate over all the variables, and each path between two of those becomes a clause. */
#ifndef RELCERT_SEARCH_ENCODE_H
#define RELCERT_SEARCH_ENCODE_H

#include "prover/refute/symbolic/symbolic.h"
#include "prover/search/plans/plan.h"

typedef struct {
    const Stmt *loop; /* NULL at a join */
    Side side;
    Z3_func_decl predicate;
} Cut;

/* Asserts the clauses, which say that the loops keep step and that the claim holds. Fills `cuts`, and gives
 * the arguments of their predicates: left(x), right(x), left(old(x)) or the name of a `fix`. False if the plan is too
 * large, or not all linear arithmetic. */
bool horn_assert(const Plan *plan, Symbolic *y, Z3_solver solver, GArray *cuts, Terms *variables);

#endif
