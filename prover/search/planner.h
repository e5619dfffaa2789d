/* Proposes alignments, invariants, variants and contracts for one claim. Nothing that it proposes is trusted:
 * the derivation keeps the guesses that it can prove, and moves on when a plan fails.
 *
 * It works on source terms and is deterministic. What it returns lives as long as the planner. */
#ifndef RELCERT_PLANNER_H
#define RELCERT_PLANNER_H

#include "prover/front/program.h"

typedef struct Planner Planner;

/* A source formula that may mention old(): relational if `side` is BOTH, else unary and read on that side. */
typedef struct {
    const Term *formula;
    Side side;
} Guess;

/* Where a statement runs. */
typedef struct {
    const Term *routine[2]; /* the OP_ROUTINE running on each side; NULL for a side that is not in view */
    Side side;              /* BOTH for a STMT_BI_WHILE; else the side that runs the unary loop */
} Site;

/* Costs nothing until it is asked for something. */
Planner *planner_new(Program *program, const Unit *claim);
void planner_free(Planner *planner);

/* The next plan, likeliest first, or NULL when there is none left. For a theorem it is a biprogram of the two
 * bodies, and follows the written proof if there is one; for a proc it is the body. The same block may come
 * again when there are stronger guesses to go with it.
 *
 * A STMT_SPLIT in a plan may have a `body`. Then each side that is a single call is inlined, and `body` is a
 * biprogram of the callee's body and the other side (its callee's body, or its commands as they stand).
 *
 * A STMT_BI_IF in a plan may have `sides`, for when its tests disagree. sides[LEFT] is a biprogram of the left
 * then-branch and the right else-branch; sides[RIGHT], of the left else-branch and the right then-branch. Where
 * one is NULL, those branches run as a split. */
const Block *planner_next(Planner *planner);

/* In place of planner_next: plans that each pair other loops than those before. NULL after the last, and at once if
 * there would be only one. */
const Block *planner_next_pairing(Planner *planner, size_t taken);

/* A biprogram of two routines' bodies, for an aligned call that has to be followed inside. */
const Block *planner_pair(Planner *planner, const Term *left, const Term *right);

/* Candidate invariants (of Guess) for a loop of the current plan, of a planner_pair, or of any proc's body. */
const GArray *planner_invariants(Planner *planner, const Stmt *loop, Site site);
/* Candidate variants (of Guess, each an int or datatype term) for the iterations that site.side makes alone. */
const GArray *planner_variants(Planner *planner, const Stmt *loop, Site site);

/* Candidate clauses (of Guess) for a recursive routine that has no contract, or for a pair of them; site.side
 * is then BOTH. `measures` are for a single routine. */
typedef struct {
    const GArray *requires, *ensures, *measures;
} ContractGuesses;
ContractGuesses planner_contract(Planner *planner, Site site);

/* Tells the planner which guesses the successful derivation used at a loop: invariants, and a variant or NULL. */
void planner_confirm(Planner *planner, const Stmt *loop, const Guess *invariants, size_t count,
                     const Term *variant);
/* After a derivation has succeeded: withholds some of the guesses that it used, so that it can be tried again for
 * a shorter suggestion. `succeeded` is about the last try. False when no more is to be tried. */
bool planner_withhold(Planner *planner, bool succeeded);
/* The current plan with the confirmed guesses, as .rel text to paste: a `proof` block, or a proc's body. */
const char *planner_suggestion(Planner *planner);

#endif
