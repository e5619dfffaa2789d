/* What the files that weave a plan share. Whatever they make projects to the blocks that they were given, up
 * to the rewrites of loops. */
#ifndef RELCERT_SEARCH_WEAVER_H
#define RELCERT_SEARCH_WEAVER_H

#include "prover/search/plans/plan.h"

/* Cases, crossed branches and inlined calls copy code, so only this many may be nested. */
enum { MAX_COPYING = 4 };

typedef struct {
    Search *s;
    Plan *plan;
    const Term *routine[2];
    unsigned copying;
} Weaver;

static inline Weaver copying(Weaver w)
{
    w.copying++;
    return w;
}

/* ---- plan.c */

/* The option that the plan's choices give, or else the usual one. */
unsigned chosen(const Plan *plan, const Joint *joint, Aspect aspect, unsigned usual);
/* For the next round of the two. */
Joint joint_new(Weaver w, const Stmt *left, const Stmt *right);
/* Adds the statement that is made of a joint. */
void add_joint(Weaver w, Block *out, Joint joint, const Stmt *made);

/* ---- match.c */

typedef struct {
    guint at[2];
} Match;

/* Of Match, in order. Loops count most, then calls, allocations, conditionals and assignments. */
const GArray *match_blocks(Weaver w, const Block *left_block, const Block *right_block);
/* Whether the style and the choices allow it. */
bool may_pair(Weaver w, const Stmt *left, const Stmt *right);

/* ---- weave.c */

Block *weave(Weaver w, const Block *left, const Block *right);
/* Whether anything in it gains from being aligned. */
bool has_substance(Weaver w, Side side, const Block *block);
/* For a then-branch and an else-branch; NULL if they may as well run as a split. */
Block *crossed(Weaver w, const Block *left, const Block *right, bool has_fix);

/* ---- apart.c */

/* With the loops that are to be unrolled peeled until nothing is left for them to do. */
const Block *unrolled(Weaver w, Side side, const Block *block);
/* These run the two without aligning anything in them. */
void add_apart(Weaver w, Block *out, const Block *left, const Block *right);
Block *apart(Weaver w, const Block *left, const Block *right);

/* ---- loops.c */

void add_loop(Weaver w, Block *out, Joint joint);
/* Adds two loops in a shape, 1 + an index of shapes_for, and then `rest`, which follows them. */
void add_reshaped(Weaver w, Block *out, const Joint *joint, unsigned option, Block *const rest[2]);

/* ---- calls.c */

/* The side whose call has to be inlined, to be aligned with a run of the other's statements; or BOTH. */
Side inlined_side(Weaver w, const Joint *joint);
/* parts[side] is that call. */
void add_inlined(Weaver w, Block *out, Joint joint, Side side, Block *const parts[2]);

/* ---- connect.c */

/* The biprogram, with a `connect` as soon as both of two objects exist that are allocated at different
 * places: those that go to variables of one name, or else the only ones of their type. Nested blocks are left
 * alone. */
Block *with_connections(Weaver w, Block *biprogram);

/* ---- written.c */

/* Aligns what a written proof leaves open: the insides of its splits, and branches taken crosswise. */
Block *completed(Weaver w, const Block *proof);

#endif
