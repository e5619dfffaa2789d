/* Random first states that meet a precondition: drawn in the shapes that programs expect, then repaired. */
#ifndef RELCERT_GENERATE_H
#define RELCERT_GENERATE_H

#include "prover/run/generate/repair.h"

typedef struct {
    uint64_t seed;
    uint32_t size;     /* of integers, arrays and lists */
    uint32_t oddness;  /* how often, in percent, to use null, sharing, cycles and negative numbers */
    bool use_literals; /* draw some integers from around the machine's literals */
    uint64_t work;     /* the most to spend */
    int64_t base;      /* if not 0, many integers start from here */
} Recipe;

/* True only if `requires` holds of `start`. Leaves garbage in the arena either way, and changes the machine's
 * allowance of work. */
bool generate_start(Machine *m, Terms requires, Recipe recipe, Start *start);

/* ---- axioms.c */

/* Whether the file's axioms hold of the machine's start. With a quantifier, the best to expect is TRUTH_UNKNOWN. */
Truth axioms_decide(Machine *m);
/* Changes the functions of the start that the machine visits, for a few tries, until no test refutes an axiom. */
void axioms_suit(Repair *r);

/* ---- literals.c */

/* Sets the machine's literals to the numbers in a claim, and in all that it calls. Ends any visit. */
void gather_literals(Machine *m, const Declaration *claim);

#endif
