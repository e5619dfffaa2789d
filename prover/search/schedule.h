/* The order in which plans are tried. It depends on nothing but the source and how many attempts have
 * failed. */
#ifndef RELCERT_SEARCH_SCHEDULE_H
#define RELCERT_SEARCH_SCHEDULE_H

#include "prover/refute/sample.h"
#include "prover/search/horn/horn.h"
#include "prover/search/templates/templates.h"

/* ---- explore.c: a best-first search through the choices of a weave. Each plan is run on the samples; a loop
 * that goes out of step is let run on, and the plan is then rated. */

typedef struct Explorer Explorer;

typedef struct {
    Plan *plan;
    int cost;
    unsigned attempts; /* the schedule's: 1 + the greatest effort that it has been tried with */

    const Choices *choices; /* the rest is the explorer's own */
    GArray *weak;           /* the Joints where another choice may help */
    uint32_t conduct;       /* a hash of what the runs showed */
    bool expanded;
} Candidate;

Explorer *explorer_new(Search *s, Samples *samples);
/* The plan of this style without further choices. NULL if it cannot be kept in step. */
Candidate *explorer_start(Explorer *explorer, Style style);
/* Tries the neighbours of the best candidates until it has rated about this many plans in all. */
void explorer_advance(Explorer *explorer, unsigned trials);
/* Of Candidate, all different, in the order in which they were found. */
/* Of Plan: the one that needs no choice, and then each with the first loops parted that the last one paired. */
const GPtrArray *explorer_pairings(Explorer *e);
const GPtrArray *explorer_candidates(const Explorer *explorer);

/* ---- schedule.c: decides what to try next: which plan, and with how many guesses. The search for plans is
 * advanced only as far as the failures so far call for. */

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
/* The same, through the explorer's pairings. */
bool schedule_next_pairing(Schedule *schedule, size_t taken);

#endif
