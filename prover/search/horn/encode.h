/* What the files that ask the Horn solver share. */
#ifndef RELCERT_SEARCH_ENCODE_H
#define RELCERT_SEARCH_ENCODE_H

#include <z3.h>

#include "prover/search/plans/plan.h"

/* ---- arithmetic.c: linear integer arithmetic, from source terms to Z3's and back. */

enum { MAX_HORN_VARIABLES = 48 };

/* The values of some relational variables: left(x), right(x), left(old(x)) or the name of a `fix`. */
typedef struct {
    Terms variables;
    Z3_ast value[MAX_HORN_VARIABLES];
} Valuation;

/* NULL if the term is not linear, or has a variable without a value. */
Z3_ast horn_encode(Search *s, Z3_context z, const Valuation *state, Side side, const Term *term);
/* Bound variable i is variables[i]. NULL if the term has no counterpart. */
const Term *horn_decode(Search *s, Z3_context z, Terms variables, Z3_ast ast);

/* ---- encode.c: a plan as Horn clauses. It is run symbolically: each loop, and each join of branches that
 * hold loops, gets a predicate over all the variables, and each path between two of those becomes a
 * clause. */

typedef struct {
    const Stmt *loop; /* NULL at a join */
    Side side;
    Z3_func_decl predicate;
} Cut;

/* Asserts the clauses, which say that the loops keep step and that the claim holds. Fills `cuts`, and gives
 * the arguments of their predicates. False if the plan is too large, or not all linear arithmetic. */
bool horn_assert(const Plan *plan, Z3_context z, Z3_solver solver, GArray *cuts, Terms *variables);

#endif
