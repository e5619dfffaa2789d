/* What all stages of the front end share: their limits, their memory and their one way to fail.
 *
 * source.c decodes a file, parse/ makes the syntax tree of tree.h, and check/ turns that into the Program. Like a
 * kernel check, front_fail never returns, so all memory belongs to a pool from the moment it is allocated. */
#ifndef RELCERT_FRONT_H
#define RELCERT_FRONT_H

#include "prover/front/pool.h"
#include "prover/front/program.h"

enum {
    MAX_SOURCE_BYTES = 32 << 20, /* a file and all that it includes */
    MAX_TOKENS = 2000000,        /* likewise */
    MAX_INCLUDE_DEPTH = 200,
    MAX_NESTING = 50000 /* brackets and blocks; each link of an operator or else-if chain counts as a level */
};

typedef struct {
    Kernel *k;
    Program *program;
    GPtrArray *pool;      /* what is needed only while loading */
    GString *errors;      /* where messages go */
    bool reported;        /* the failure under way has written its message */
    Place here;           /* to blame for a failure of the kernel's own checks */
    GHashTable *words;    /* every Name that the source spells */
    size_t bytes, tokens; /* read so far */
    const GArray *places; /* of Place: what each line of a translation stands for; else NULL */
} Front;

_Noreturn void front_fail(Front *front, Place place, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* Runs `action`. False if it failed; front->errors then has the message. Calls may nest. */
bool front_try(Front *front, void (*action)(Kernel *k, void *data), void *data);
/* Text that lasts while loading. */
const char *front_text(Front *front, const char *format, ...) G_GNUC_PRINTF(2, 3);

#endif
