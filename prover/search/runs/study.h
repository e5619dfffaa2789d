/* Runs plans on the samples. Every run has a limit on its steps. */
#ifndef RELCERT_SEARCH_STUDY_H
#define RELCERT_SEARCH_STUDY_H

#include "prover/search/plans/plan.h"
#include "prover/search/runs/sheet.h"

/* ---- study.c: runs a plan on the samples, and keeps a sheet for each loop, and for the entry and exit of
 * each recursion. */

typedef struct Study Study;

/* Chooses the columns for a scene. */
typedef Sheet *(*SheetMaker)(const Scene *scene, void *data);

/* Where the first sample lost the plan's alignment, or NULL if none does. */
const Stmt *study_alignment(Plan *plan, Samples *samples);
/* Runs the first `count` samples. Without a plan, it is a study of each body by itself. */
Study *study_new(Search *s, Plan *plan, Samples *samples, size_t count, SheetMaker make, void *data);
/* Of Sheet, in the order in which they were reached. */
const GPtrArray *study_sheets(const Study *study);

/* These make a sheet without rows if no run came there. The first is NULL if the plan has no such loop,
 * neither in its block nor in its biprogram of the two routines, which may be NULL. */
const Sheet *study_loop(Study *study, const Stmt *loop, Side side, const Term *const routine[2]);
const Sheet *study_loop_alone(Study *study, const Stmt *loop, Side side, const Term *routine);
const Sheet *study_routines(Study *study, const Term *const routine[2], bool exit);

/* ---- rate.c: estimates from runs how hard a plan will be to prove: the fewer of its variables are tied to
 * others by simple equations while the sides are in step, the harder. */

/* What a variable adds that nothing ties. */
enum { COST_LOOSE = 100 };

/* An empty sheet with the columns that are needed: a SheetMaker. */
Sheet *rate_sheet(const Scene *scene, void *unused);
/* What the loop of such a sheet costs, after so many runs in all. */
int rate_loop(const Sheet *sheet, size_t runs);

#endif
