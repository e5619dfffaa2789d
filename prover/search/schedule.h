/* Decides what to try next: which plan, and with how many guesses. The search for plans is advanced only as
 * far as the failures so far call for. */
#ifndef RELCERT_SCHEDULE_H
#define RELCERT_SCHEDULE_H

#include "prover/search/horn/horn.h"
#include "prover/search/runs/explore.h"

typedef struct {
    Search *s;
    Samples *samples; /* NULL until they are needed */
    Explorer *explorer;
    unsigned step;
    Plan *plan; /* the present attempt */
    Effort effort;
    const HornSolution *horn; /* or NULL */
} Schedule;

/* False when there is nothing left to try. */
bool schedule_next(Schedule *schedule);
Samples *schedule_samples(Schedule *schedule);

#endif
