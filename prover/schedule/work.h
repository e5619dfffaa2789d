/* What the workers do. */
#ifndef RELCERT_WORK_H
#define RELCERT_WORK_H

#include "prover/schedule/goal.h"
#include "prover/schedule/process.h"

/* The state of the proof of a file. Each nursery has the copy that there was when it started. */
typedef struct {
    Prover *prover;
    const Request *request;
    GArray *goals;
    const Proof **proofs; /* by goal; NULL for one that is open or has failed */
    bool *swept;          /* by goal: a sweep has proved it */
    bool has_crashed;     /* a worker has, or could not be started */
} Board;

/* Readies the prover for work in workers, and finds the goals. It may fail the kernel. */
void board_start(Board *board);

/* Each worker of this nursery makes the next attempt at the goal, whose needs must be settled. */
bool work_on_goal(Nursery *nursery, Board *board, guint goal);
/* A sweep is one worker that makes the first, cheap attempts at many goals, since a process for each would cost more
 * than most of them do. It passes over a goal that needs what no sweep has proved, and tells only of its proofs. */
bool work_on_sweep(Nursery *nursery, Board *board, guint first, guint end);

#endif
