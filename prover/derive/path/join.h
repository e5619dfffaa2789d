/* Joins the branches of a conditional, by a disjunction over new names for the values that differ. So a sequence of
 * conditionals takes linear space. What every branch knows of its own values is known of the names. */
#ifndef RELCERT_JOIN_H
#define RELCERT_JOIN_H

#include "prover/derive/path/sift.h"

enum { MAX_BRANCHES = 4 };

typedef struct {
    Path path;           /* a fork, at the branch's end */
    const Proof *absurd; /* if it cannot be reached: from its start to `false` */
    const Proof *proof;  /* set by the join: from its start to the common postcondition */
} Branch;

/* Closes every branch with one postcondition, and returns the state that it describes, as a fork without legs. */
Path join_branches(const Path *path, Branch *branches, size_t count);

/* `false ==> formula`. */
const Proof *lemma_from_false(Kernel *k, const Term *formula);

#endif
