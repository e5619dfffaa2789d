/* Asks Z3 for the first states that testing is unlikely to hit on, among small heaps and short runs.
 *
 * The encoding of states and runs is approximate, so what it proposes counts only once the interpreter agrees. */
#ifndef RELCERT_SOLVE_H
#define RELCERT_SOLVE_H

#include "prover/run/machine.h"

typedef struct {
    uint32_t objects; /* of each type, in a first state */
    uint32_t depth;   /* how far loops and recursions are unrolled */
    uint32_t cells;   /* how many of an array a formula about all of them looks at */
    uint32_t length;  /* of the longest first array of plain values; others have `cells` at most */
    uint32_t width;   /* if not 0, integers are bit vectors this wide, which is more than any range */
    bool unfinished;  /* a run that must end, and does not within the bounds, counts as a failure */
} Bounds;

/* Receives a start, which stays in the machine's arena. Returns true to end the search. */
typedef bool (*Acceptor)(const Start *start, void *data);

/* Offers up to `wanted` varied starts, of which the interpreter has confirmed `requires`. */
void solve_starts(Machine *m, Terms requires, size_t wanted, Acceptor accept, void *data);
/* Offers starts within the bounds that may refute the claim. True if one was accepted. */
bool solve_counterexample(Machine *m, const Declaration *claim, Bounds bounds, Acceptor accept, void *data);
/* True only if the axioms have a model that extends the choices that the machine has recorded. This is exact. */
bool solve_axioms(Machine *m);

#endif
