/* The ways to bring two loops into step: rewriting them, and alignment guards. */
#ifndef RELCERT_RESHAPE_H
#define RELCERT_RESHAPE_H

#include "prover/search/code/view.h"

typedef struct {
    const Stmt *loop[2];
    const Term *routine[2];
} LoopPair;

/* What takes the place of two loops. */
typedef struct {
    Block *fixes;    /* to run first: they name the values that the new tests use */
    Block *sides[2]; /* each side's loop, rewritten */
    bool pair_first; /* the first statements of the sides are loops that belong together as they are */
    const Term
        *cases;  /* after those, the rest is to be aligned in one way when this holds, else in another */
    bool cut[2]; /* that side stops where the other does, and goes on in a loop of its own */
    int cost;    /* how much harder it makes the proof */
} Shape;

typedef struct {
    const Term *guard[2];
    int cost;
} Guards;

/* Of Shape. */
const GArray *shapes_for(Search *s, const LoopPair *pair);
/* Of Guards. The first is `false | false`. Each at an odd place is the one before it, but that either side runs
 * on when the other has ended. */
const GArray *guards_for(Search *s, const LoopPair *pair);
enum { GUARDS_LOCKSTEP, GUARDS_RUN_ON };

#endif
