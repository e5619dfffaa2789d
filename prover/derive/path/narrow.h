/* Narrows the view to the variables that some statements mention, with Frame carrying the rest around them.
 * Each step costs time in proportion to the variables in view, so this keeps a long body with many of them linear. */
#ifndef RELCERT_NARROW_H
#define RELCERT_NARROW_H

#include "prover/derive/path/path.h"

/* A fork of `path` with a view that is enough for the statements, in scratch memory; NULL if that gains little. */
Path *path_narrow(const Path *path, const Block *statements);
/* Goes on from where that fork ends. */
void path_widen(Path *path, const Path *narrow);

#endif
