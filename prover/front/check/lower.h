/* Lowering: from checked statements with `return`, `break` and `continue` to statements without.
 *
 * What it gives depends on the commands alone, never on the hints among them. So the statement owes nothing to
 * hints, and a proof that repeats a body is lowered to the same commands as that body. */
#ifndef RELCERT_LOWER_H
#define RELCERT_LOWER_H

#include "prover/front/check/check.h"

/* Every Stmt that block_add makes is the start of one of these. */
typedef struct {
    Stmt stmt;
    Exit exit;        /* the exit that a `skip` stands for; EXIT_RETURN for a loop that can set that flag */
    bool is_step;     /* it is in the last part of the header of a `for` */
    bool is_optional; /* an `if` whose test cannot fault, to be left out if it has no commands */
    bool out_of_step; /* a loop of both sides that they may leave at different points */
    const Term *flags[2]; /* that end a loop: one for `break` and one for `return`, or NULL */
    const Stmt
        *origin; /* in one side of a biprogram: what it is a part of, if the other side has its share */
} Draft;

static inline Draft *draft_at(const Block *block, guint index)
{
    return block->pdata[index];
}

/* lower.c */
Draft *draft_add(const Checker *c, Block *block, Draft draft);
Block *block_part(const Checker *c, const Block *block, guint from, guint to);
Block *block_join(const Checker *c, const Block *first, const Block *second);
/* A whole body, or the side c->side of a proof. It takes the block apart. */
Block *lower_body(Checker *c, const Block *body);

/* reweave.c: a whole proof. One without exits stays as it is. */
Block *lower_proof(Checker *c, Block *proof);

/* exit_hints.c: makes the hints of a lowered loop allow for the iteration that leaves it early.
 * `sides` are its two projections, or NULL for a loop of c->side alone. */
void loop_adapt_hints(const Checker *c, Draft *loop, const Draft *const sides[2]);
/* Whether a variable is read or assigned in a source term of one side, old() apart. */
bool term_uses(const Checker *c, const Term *term, const Term *variable);

#endif
