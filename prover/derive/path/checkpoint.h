/* Keeps the lemmas of a long block small. What is proved along the way spares a later lemma the whole history. */
#ifndef RELCERT_CHECKPOINT_H
#define RELCERT_CHECKPOINT_H

#include "prover/derive/path/demand.h"

/* Gives variables of the same name one value where they are equal, so that no later lemma has to show it again.
 * `before` are the values before the split that the path has just passed. */
void path_merge_values(Path *path, Terms before);
/* Names the values, and keeps as facts those landmarks that hold here. */
void path_checkpoint(Path *path, Place place);
/* The same in any block, for the values that a conditional has left, which have names of their own on each side. */
void path_merge_joined(Path *path, Terms before);

#endif
