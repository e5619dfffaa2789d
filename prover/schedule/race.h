/* The attempts at one goal, which may run side by side. The proof is that of the first in order that gives one. */
#ifndef RELCERT_RACE_H
#define RELCERT_RACE_H

#include "prover/schedule/work.h"

typedef struct {
    int socket; /* -1 once it has ended */
    bool is_refuting;
    News last; /* its last word; NEWS_ACTIVITY if it has had none */
} Runner;

/* Set the first four fields and zero the rest. */
typedef struct {
    Board *board;
    guint first, end; /* its goals: one, unless it is a sweep */
    bool is_sweep;
    Nursery nursery;
    GArray *runners; /* in order; NULL until it starts */
    size_t running;
    bool is_closed; /* no further runner could matter */
    bool is_over;
    double heard; /* when it started, or last sent a lemma */
} Race;

/* Starts one more attempt. */
void race_extend(Race *race);
/* Takes in the next news of a runner that has some. The caller is told of all that it means. */
void race_listen(Race *race, guint number);

#endif
