/* The tests of a conditional or loop, on the sides that a path runs, in the shapes that the rules give them. */
#ifndef RELCERT_DERIVE_TESTS_H
#define RELCERT_DERIVE_TESTS_H

#include "prover/derive/walk/execute.h"

typedef struct {
    Terms sources;          /* as the rules take them, the left one first */
    const Term *meaning[2]; /* NULL for a side that does not run */
} Tests;

Tests tests_of(const Path *path, const Stmt *stmt);
/* That they come out so. */
const Term *tests_outcome(Kernel *k, const Tests *tests, bool left, bool right);
/* That they come out alike: `true` if there is one. */
const Term *tests_agree(Kernel *k, const Tests *tests);
/* That those of these sides, each as 1 << side, do not fault. */
const Term *tests_safe(const Path *path, const Tests *tests, unsigned sides);
/* Demands that they do not fault, shows their reads to a survey, and returns those. */
const Term *tests_evaluate(Demand *demand, const Tests *tests, Place place);

#endif
