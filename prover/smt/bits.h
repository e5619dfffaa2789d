/* Facts about bits. To an ordinary lemma the bit operators are unknown functions. What it needs of them is proved
 * apart, of bit-vectors, as a law about all the integers of some ranges. */
#ifndef RELCERT_BITS_H
#define RELCERT_BITS_H

#include "prover/smt/internal.h"

/* For each bit operation in sight of the goal: its bounds, and the sum, quotient or remainder that it may equal. */
Proofs bits_simple_facts(Engine *engine, const Context *context, const Term *goal, Terms bitwise);
/* Which facts are taken: those two steps from the goal's terms at most, or all that lead to them. */
typedef enum { REACH_NEAR, REACH_FAR } Reach;
/* That the goal follows from some of the facts, if bit-vectors show it; else NULL. */
const Proof *bits_implication(Engine *engine, const Context *context, const Term *goal, Reach reach);

#endif
