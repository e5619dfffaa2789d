/* All that a file needs proved, in an order in which each goal rests only on earlier ones. */
#ifndef RELCERT_GOAL_H
#define RELCERT_GOAL_H

#include "prover/derive/base/prover.h"

typedef struct {
    const char *name, *kind;
    Place place;
    const Declaration
        *declaration;       /* a claim or a recursive function. With the last axiom, the goal is to warn */
    const LemmaDecl *lemma; /* in its place */
    GArray *needs;          /* of guint: every earlier goal whose proof an attempt at this one could use */
} Goal;

/* Of Goal. With `only`, just that claim and what it needs. */
GArray *goals_of(Prover *prover, const Declaration *only);

static inline const Goal *goal_at(const GArray *goals, size_t number)
{
    return &g_array_index(goals, Goal, number);
}

static inline bool goal_is_claim(const Goal *goal)
{
    return goal->declaration && declaration_is_claim(goal->declaration);
}

#endif
