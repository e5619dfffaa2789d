/* Runs a plan on the samples, and keeps a sheet for each loop, and for the entry and exit of each recursion. */
#ifndef RELCERT_STUDY_H
#define RELCERT_STUDY_H

#include "prover/search/learn/learn.h"
#include "prover/search/plans/weave.h"

typedef struct Study Study;

/* Chooses the columns for a scene. It may leave something for its caller in *note. */
typedef Sheet *(*SheetMaker)(void *data, const Scene *scene, void **note);

typedef struct {
    const Stmt *loop; /* NULL at an entry or exit */
    Side side;
    Sheet *sheet;
    void *note;
} Station;

/* Without a plan, it is a study of each body by itself. Without a maker, nothing is recorded. */
Study *study_new(Search *s, Plan *plan, SheetMaker make, void *data);
/* Runs the first `count` samples. Returns where the first of them lost its alignment, or NULL; it stops there
 * unless it is to `persist`. */
const Stmt *study_run(Study *study, Samples *samples, size_t count, bool persist);
/* Of Station, in the order in which they were reached. */
const GPtrArray *study_stations(const Study *study);

/* Looks for a loop that the study does not know in the plan's biprogram of two procs. */
void study_pair(Study *study, const Declaration *left, const Declaration *right, const Stmt *loop);
/* These make a station without rows if no run came there. The first is NULL if the plan has no such loop. */
Station *study_loop(Study *study, const Stmt *loop, Side side);
Station *study_loop_alone(Study *study, const Stmt *loop, Side side, const Term *routine);
Station *study_routines(Study *study, const Term *const routine[2], bool exit);

/* The proc's routine on that side of the claim. */
const Term *claim_routine(Search *s, Side side, const Declaration *proc);
/* How many statements the claim's code has, roughly. */
size_t claim_size(Search *s);

#endif
