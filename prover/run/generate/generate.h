/* Random first states that meet a precondition: drawn in the shapes that programs expect, then repaired. */
#ifndef RELCERT_GENERATE_H
#define RELCERT_GENERATE_H

#include "prover/run/generate/repair.h"

typedef struct {
    uint64_t seed;
    uint32_t size;     /* of integers, arrays and lists */
    uint32_t oddness;  /* how often, in percent, to use null, sharing, cycles and negative numbers */
    bool use_literals; /* draw some integers and lengths from around the machine's literals, or large ones */
    uint64_t work;     /* the most to spend */
    int64_t base;      /* if not 0, many integers start from here */
    bool steered; /* the left run is led past the checks that it would fault at, and down rarer branches */
} Recipe;

/* True only if `requires` holds of `start`. Leaves garbage in the arena either way, and changes the machine's
 * allowance of work. */
bool generate_start(Machine *m, Terms requires, Recipe recipe, Start *start);

/* ---- steer.c */

/* True only if `requires` still holds of the start. */
bool steer_start(Machine *m, Terms requires, Recipe recipe, Start *start);

/* ---- axioms.c */

/* Whether the file's axioms hold of the machine's start. With a quantifier, the best to expect is TRUTH_UNKNOWN. */
Truth axioms_decide(Machine *m);
/* Changes the functions of the start that the machine visits, for a few tries, until no test refutes an axiom. */
void axioms_suit(Repair r);

/* ---- focus.c */

/* Narrows the machine's globals and types to those that the claim reaches, and sets its literals to the numbers
 * there. From then on, what is generated depends on no name, no other declaration, and no order of declarations.
 * It must come before any start is made. `to_refute`, an image by `any` reaches every type. */
void machine_focus(Machine *m, const Declaration *claim, bool to_refute);
/* Each literal within the bounds, in turn; 0 if there is none. */
int64_t literal_between(const Machine *m, int64_t least, int64_t most, size_t turn);

#endif
