/* Plans: biprograms of the claim's two bodies, and the ways in which they can differ. Nothing here runs
 * one. */
#ifndef RELCERT_SEARCH_PLAN_H
#define RELCERT_SEARCH_PLAN_H

#include "prover/search/code/code.h"

/* ---- Two unary statements that face each other. */

typedef struct {
    const Stmt *stmt[2];
    const Term *routine[2];
} Pair;

static inline bool pair_is_of(const Pair *pair, StmtKind kind)
{
    return pair->stmt[LEFT]->kind == kind && pair->stmt[RIGHT]->kind == kind;
}

/* Of a side whose statement is a loop. */
static inline const View *pair_view(Search *s, const Pair *pair, Side side)
{
    return view_of(s, command_of(s, pair->stmt[side], side), pair->routine[side]);
}

/* ---- reshape.c: the ways to bring two loops into step by rewriting them. Each is a rewrite that the kernel
 * accepts, so a poor one costs only time. */

/* What takes the place of two loops. */
typedef struct {
    Block *fixes;      /* to run first: they name the values that the new tests use */
    Block *sides[2];   /* each side's loop, rewritten */
    bool pair_first;   /* the first statements of the sides are loops that belong together as they are */
    const Term *cases; /* after those, the rest is aligned in one way if this holds, else in another */
    bool cut[2];       /* that side stops where the other does, and goes on in a loop of its own */
    int cost;          /* how much harder it makes the proof */
} Shape;

/* Of Shape. The list is made once for a pair, so that its statements are the same in every plan. */
const GArray *shapes_for(Search *s, const Pair *loops);

/* ---- guards.c: the ways to bring two loops into step by alignment guards, which let one side iterate
 * alone. */

typedef struct {
    const Term *guard[2];
    int cost; /* how much harder they make the proof */
} Guards;

/* Guards come in twos: as they are, and such that either side also runs on when the other has ended. The
 * first two are made from `false | false`. */
enum { GUARDS_LOCKSTEP, GUARDS_RUN_ON, GUARDS_OF_A_KIND };

/* Of Guards; the same list each time. */
const GArray *guards_for(Search *s, const Pair *loops);

/* ---- plan.c: wherever there is more than one way to weave the bodies, a list of choices decides. Where that
 * is silent, the default is to pair what is similar and to run loops in lockstep.
 * The same style and choices give the same plan. */

typedef enum {
    ASPECT_UNROLLING, /* of one loop, the other statement being NULL: so many iterations are all that it has */
    ASPECT_PAIRING,   /* 1: the two statements are not to be paired */
    ASPECT_UNFOLDING, /* 1 + the side whose recursive call is to be inlined */
    ASPECT_SHAPE,     /* 1 + an index of shapes_for */
    ASPECT_GUARDS     /* an index of guards_for */
} Aspect;

/* Two statements that a plan pairs. */
typedef struct {
    Pair pair;
    unsigned round;   /* how often the two have been paired before in this plan */
    bool reshaped;    /* they come from a rewriting, so only their guards are open */
    unsigned guards;  /* the option taken, for two loops */
    const Stmt *made; /* the statement of the plan; NULL if they are rewritten */
} Joint;

typedef struct Choices Choices;
struct Choices {
    Joint joint; /* of an earlier plan */
    Aspect aspect;
    unsigned option;
    const Choices *earlier; /* NULL stands for no choices */
};

typedef enum {
    STYLE_PLAIN,
    STYLE_RUN_ON,     /* by default, either side of a loop runs on when the other has ended */
    STYLE_SEQUENTIAL, /* loops are not paired */
    STYLE_WRITTEN     /* the splits of a written proof are left as they are */
} Style;

typedef struct {
    Search *s;
    Style style;
    const Choices *choices;
    const Block *block;
    GArray *joints; /* in the order of the code */
    int cost;       /* of the choices */
    Memo placed;    /* for each unary statement in it that holds a loop, the one that it is a copy of */
    Memo pairs;     /* the biprograms of callees, by their two routines */

    uint64_t signature; /* of the block and those biprograms: plans that are alike have the same */
    unsigned fixes;     /* the rest is the weaver's own */
    Memo rounds;
} Plan;

/* Whether they are the same meeting of the same statements, in whichever plans. */
bool joints_are_same(const Joint *a, const Joint *b);
/* The choices, with this one in the place of any other for the joint. */
const Choices *choices_with(Search *s, const Choices *choices, const Joint *joint, Aspect aspect,
                            unsigned option);
size_t choices_count(const Choices *choices);

/* For the claim: its proof completed, a biprogram of its two bodies, or a proc's body. */
Plan *plan_weave(Search *s, Style style, const Choices *choices);
/* A biprogram of two routines' bodies, under the same choices. */
const Block *plan_pair(Plan *plan, const Term *left, const Term *right);

#endif
