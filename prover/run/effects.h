/* The locations that a reads or writes clause lists, and whether a run kept to them. */
#ifndef RELCERT_EFFECTS_H
#define RELCERT_EFFECTS_H

#include "prover/run/evaluate.h"

/* Adds what `list` names, read in `scope`, to `set`. A NULL list is empty. False if that cannot be told. */
bool effects_collect(Machine *m, const Environment *scope, const Term *list, Locations set);

/* A location outside a clause, and the command that read or changed it. */
typedef struct {
    bool alloc; /* else the location */
    Location location;
    const Stmt *by;
} Breach;

/* Whether the finished run of a side kept to a list. If it did not, sets `breach`. */
Truth effects_check_reads(Machine *m, Side side, const Term *list, Breach *breach);
Truth effects_check_writes(Machine *m, Side side, const Term *list, Breach *breach);

#endif
