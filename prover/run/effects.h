/* The locations that a reads or writes clause lists, and whether a run kept to them. */
#ifndef RELCERT_EFFECTS_H
#define RELCERT_EFFECTS_H

#include "prover/run/evaluate.h"

/* Sets `allowed` to what a clause allows, read on entry to the running proc. `mode` is OP_READS, which also allows
 * what is needed to evaluate the list, or OP_WRITES. A NULL list is empty. False if that cannot be told. */
bool effects_allowed(Machine *m, Side side, Op mode, const Term *list, Locations *allowed);

/* A location outside a clause, and the command that read or changed it. */
typedef struct {
    bool alloc; /* else the location */
    Location location;
    const Stmt *by;
} Breach;

/* Whether the finished run of a side kept to a list. If it did not, sets `breach`. */
Truth effects_check(Machine *m, Side side, Op mode, const Term *list, Breach *breach);

#endif
