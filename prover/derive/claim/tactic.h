/* The attempts that are made at a spec, as values, in the order in which they count. */
#ifndef RELCERT_TACTIC_H
#define RELCERT_TACTIC_H

#include "prover/derive/base/spec.h"

enum {
    BY_CHAIN = 1 << 0,             /* the theorems of `proof by` */
    BY_INDUCTION = 1 << 1,         /* a recursion that has to end: the plans of its whole cycle */
    BY_CONTRACTS = 1 << 2,         /* what is known of the two procs, without their bodies */
    BY_EFFECTS = 1 << 3,           /* one proc on both sides, which agree on all that it reads */
    BY_HINTS = 1 << 4,             /* the planner's first plan, if the user wrote it */
    BY_FIRST_PLAN = 1 << 5,        /* the same, whoever made it */
    BY_LATER_PLAN = 1 << 6,        /* each of its other plans in turn */
    BY_REFUTATION = 1 << 7,        /* no proof, but a search for a counterexample */
    ENDS_BY_CALL = 1 << 8,         /* one side of a theorem ends: by its proc's contract... */
    ENDS_BY_BODY = 1 << 9,         /* ...or by its body */
    BY_LIKENESS = 1 << 10,         /* two bodies of one shape, in step */
    BY_EXHAUSTION = 1 << 11,       /* one side after the other, with loops and recursions run out */
    BY_TAILS = 1 << 12,            /* a loop against a recursion */
    BY_FUSION = 1 << 13,           /* a loop aligned with each of several in turn */
    BY_EARLY_REFUTATION = 1 << 14, /* where even the first attempt may be slow to fail */
    BY_PLANS = BY_HINTS | BY_FIRST_PLAN | BY_LATER_PLAN
};
typedef unsigned Routes;

typedef struct {
    Routes route;
    Methods methods;
    Budget budget;
} Tactic;

/* A place in the table. It depends only on the spec and on how many rows have been taken. */
typedef struct {
    Prover *prover;
    Spec *spec;
    Planner *planner;
    Tactic most;       /* all that can make a difference to this spec */
    size_t next;       /* the row */
    unsigned plans;    /* taken so far */
    const Block *plan; /* the last of them */
    Tactic tactic;     /* of the present attempt */
} Tactics;

/* Stands before the first attempt by one of these routes. */
Tactics tactics_start(Prover *prover, Planner *planner, Spec *spec, Routes routes);
/* Moves on to the next attempt that could end otherwise than those before it. False if there is none. */
bool tactics_next(Tactics *tactics);
/* The present attempt, ready to start. */
Attempt tactics_attempt(const Tactics *tactics);

#endif
