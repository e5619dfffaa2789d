/* A best-first search through the choices of a weave. Each plan is run on the samples; a loop that goes out of
 * step is let run on, and the plan is then rated. */
#ifndef RELCERT_EXPLORE_H
#define RELCERT_EXPLORE_H

#include "prover/search/runs/rate.h"

typedef struct Explorer Explorer;

typedef struct {
    Plan *plan;
    int cost;
    unsigned attempts; /* for the caller */

    const GArray *choices; /* the rest is the explorer's own */
    GArray *weak;          /* the Joints where another choice may help */
    bool expanded;
} Candidate;

Explorer *explorer_new(Search *s, Samples *samples);
/* The plan of this style without further choices. NULL if it cannot be kept in step. */
Candidate *explorer_start(Explorer *explorer, Style style);
/* Tries the neighbours of the best candidates until it has rated about this many plans in all. */
void explorer_advance(Explorer *explorer, unsigned trials);
/* Of Candidate, all different, in the order in which they were found. */
const GPtrArray *explorer_candidates(const Explorer *explorer);

#endif
