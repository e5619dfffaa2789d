/* What all parts of the search share: the claim, the memory, and what has been worked out about the code.
 *
 * All memory belongs to one pool, and none of it is the kernel's scratch memory, which the derivation
 * releases as it goes. */
#ifndef RELCERT_SEARCH_H
#define RELCERT_SEARCH_H

#include "prover/front/pool.h"
#include "prover/front/program.h"
#include "prover/operators/operation.h"

/* A table in the pool, whose keys are up to three pointers. {0} is the empty one. It cannot be enumerated, so
 * no address can influence a certificate. */
typedef struct {
    GHashTable *table;
} Memo;

typedef struct {
    const void *part[3];
} Key;
#define KEY(...) ((Key){{__VA_ARGS__}})

typedef struct {
    Kernel *k;
    Program *program;
    const Unit *claim;
    GPtrArray *pool;

    /* The rest holds for every plan, and starts at zero. */
    Memo commands, rewritten, spent;                                   /* of statements.c */
    Memo facts, parts, needed, views, mentions, conjuncts, written[2]; /* of code/ */
    Memo shapes, guards, first_values;                                 /* of plans/ */

    Memo remainders;     /* the loops that go on after a cut */
    Memo alone[2];       /* the surroundings of the loops in a side's procs... */
    bool toured[2];      /* ...and whether those that the claim reaches are there */
    unsigned part_count; /* how many kinds of part have a number */
    unsigned fixes;      /* how many names have been made up */
    size_t size;         /* of the code; 0 until it is known */
    bool *endless;       /* by sample: a run from it has reached the limit on steps */
} Search;

#define SEARCH_NEW(s, type, count) ((type *)pool_allocate((s)->pool, sizeof(type) * MAX(count, 1)))

void *memo_get(const Memo *memo, Key key); /* or NULL */
/* Returns the value. */
void *memo_put(Search *s, Memo *memo, Key key, const void *value);

static inline Side opposite(Side side)
{
    return side == LEFT ? RIGHT : LEFT;
}

#endif
