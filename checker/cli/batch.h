/* Checks many certificates, and the lemmas of each, on several threads that keep their solvers.
 *
 * Certificates are reported in order, and what is reported does not depend on the number of jobs. At most two
 * for each job are in memory at a time. */
#ifndef RELCERT_BATCH_H
#define RELCERT_BATCH_H

#include "checker/cli/check.h"

enum { MAX_JOBS = 256, MAX_SOLVERS = 2 };

typedef struct {
    size_t count; /* of certificates */
    size_t jobs, solver_count;
    Solver solvers[MAX_JOBS][MAX_SOLVERS]; /* each job's own; all of them must confirm */
    void *data;
    /* Calls check_replay or check_refuse. It runs on several threads at once; the other two never do. */
    void (*begin)(void *data, size_t index, Check *check);
    void (*progress)(void *data, size_t index, size_t asked, size_t query_count);
    void (*end)(void *data, size_t index, const Check *check);
} Batch;

/* Adds a solver that must confirm every lemma. Set `jobs` first. */
void batch_add_solver(Batch *batch, const char *command, double seconds);
/* Stops the solvers when it is done. False if memory or threads are not to be had. */
bool batch_run(Batch *batch);
/* As solver_kill, for all of them. */
void batch_kill(const Batch *batch);
/* How many cores this process may use, up to MAX_JOBS. */
size_t core_count(void);

#endif
