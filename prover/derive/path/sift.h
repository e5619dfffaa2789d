/* Quick tests of what holds on a path. They prove nothing, and may miss what is true. */
#ifndef RELCERT_DERIVE_SIFT_H
#define RELCERT_DERIVE_SIFT_H

#include "prover/derive/path/path.h"

bool path_holds(const Path *path, const Term *formula);
/* By the few facts nearest to it. */
bool path_holds_nearby(const Path *path, const Term *formula);
/* The same with all the methods of a proof. */
bool path_proves(const Path *path, const Term *formula);
/* Clears holds[i] unless formula i is seen to hold. */
void path_sift(const Path *path, Terms formulas, bool *holds);
/* Whether Chain needs no lemma for a goal, which has the path's values put in already. */
bool path_is_evident(const Path *path, const Term *goal);

#endif
