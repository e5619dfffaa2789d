/* What all stages of the front end share: their limits, their memory and their one way to fail.
 *
 * Like a kernel check, front_fail never returns. So that nothing leaks on the way out, all memory belongs to a
 * pool from the moment it is allocated. */
#ifndef RELCERT_FRONT_H
#define RELCERT_FRONT_H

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
} Front;

_Noreturn void front_fail(Front *front, Place place, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* Runs `action`. False if it failed; front->errors then has the message. Calls may nest. */
bool front_try(Front *front, void (*action)(Kernel *k, void *data), void *data);
/* Text that lasts while loading. */
const char *front_text(Front *front, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A pool releases what it holds when it is unreferenced. */
GPtrArray *pool_new(void);
void *pool_keep(GPtrArray *pool, void *data, GDestroyNotify release);
void *pool_allocate(GPtrArray *pool, size_t bytes); /* zeroed */
GPtrArray *pool_list(GPtrArray *pool);
GArray *pool_array(GPtrArray *pool, size_t element_bytes);
GHashTable *pool_table(GPtrArray *pool); /* keyed by pointer */

#endif
