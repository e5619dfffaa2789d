/* Pairs the similar statements of two blocks, in order, in time linear in their length. */
#ifndef RELCERT_MATCH_H
#define RELCERT_MATCH_H

#include "prover/search/code/facts.h"

typedef struct {
    guint at[2];
} Match;

typedef bool (*Forbidden)(void *data, const Stmt *left, const Stmt *right);

/* Of Match. Loops count most, then calls, allocations, conditionals and assignments. */
GArray *match_blocks(Search *s, const Block *const blocks[2], const Term *const routines[2],
                     Forbidden forbidden, void *data);

#endif
