/* Weaves two bodies into a biprogram. Wherever there is more than one way, a list of choices decides, and
 * where that is silent the default is to pair what is similar and to run loops in lockstep. */
#ifndef RELCERT_WEAVE_H
#define RELCERT_WEAVE_H

#include "prover/search/plans/reshape.h"

typedef enum {
    ASPECT_UNROLLING, /* of one loop, the other statement being NULL: so many iterations are all that it has */
    ASPECT_PAIRING,   /* 1: the two statements are not to be paired */
    ASPECT_UNFOLDING, /* 1 + the side whose recursive call is to be inlined */
    ASPECT_SHAPE,     /* 1 + an index of shapes_for */
    ASPECT_GUARDS     /* an index of guards_for */
} Aspect;

typedef struct {
    const Stmt *stmt[2];
    unsigned round; /* how often the two have been paired before in this plan */
    Aspect aspect;
    unsigned option;
} Choice;

typedef enum {
    STYLE_PLAIN,
    STYLE_RUN_ON,     /* by default, either side of a loop runs on when the other has ended */
    STYLE_SEQUENTIAL, /* loops are not paired */
    STYLE_WRITTEN     /* the splits of a written proof are left as they are */
} Style;

/* Two statements that a plan pairs. */
typedef struct {
    LoopPair pair;
    unsigned round;
    bool reshaped;    /* they come from a rewriting, so only their guards are open */
    const Stmt *made; /* the statement of the plan; NULL if they are rewritten */
} Joint;

typedef struct {
    Search *s;
    Style style;
    const GArray *choices;
    const Block *block;
    GArray *joints;     /* in the order of the code */
    int cost;           /* of the choices */
    unsigned fixes;     /* how many it has so far */
    GHashTable *pairs;  /* the biprograms of callees */
    GHashTable *placed; /* for each unary statement in it that holds a loop, the one that it is a copy of */
    GHashTable *rounds;
} Plan;

/* For the claim: its proof completed, a biprogram of its two bodies, or a proc's body. `choices` may be NULL. */
Plan *plan_weave(Search *s, Style style, const GArray *choices);
/* A biprogram of two routines' bodies, under the same choices. */
const Block *plan_pair(Plan *plan, const Term *left, const Term *right);

#endif
