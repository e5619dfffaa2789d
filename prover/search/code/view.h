/* What one side of a loop does in an iteration, in terms of the state at the loop's head.
 *
 * It is an estimate from the syntax: a read of the heap is taken to come before the iteration's stores. */
#ifndef RELCERT_VIEW_H
#define RELCERT_VIEW_H

#include "prover/search/code/facts.h"

/* An int variable that moves in one direction. */
typedef struct {
    const Term *variable;
    int direction;     /* 1 or -1 */
    int64_t step;      /* what every iteration adds; 0 if that varies */
    const Term *bound; /* what the loop's test compares it with, or NULL */
} Counter;

typedef struct {
    const Term *target, *value, *condition;
} Store;

typedef struct {
    const Term *test;
    const Facts *facts;
    Terms carried;  /* the variables that it assigns, but for temporaries and those that do not matter */
    Terms next;     /* in step: their values after an iteration, or themselves if unknown */
    Terms names;    /* all the variables that it mentions */
    Terms branches; /* the tests of its conditionals */
    Terms reads;    /* the cells, fields, lengths, applications, products and quotients that it evaluates */
    Terms limits;   /* the int variables that inner loops test, and that it leaves alone */
    GArray *counters, *stores; /* counters that the test bounds come first */
} View;

/* `loop` is an OP_WHILE of the routine, or a rewriting of one. */
const View *view_of(Search *s, const Term *loop, const Term *routine);
/* A routine's entry or exit, as if it were the head of a loop that changes its parameters, or its results. */
const View *view_of_routine(Search *s, const Term *routine, bool exit);
const Counter *view_counter(const View *view, const Term *variable); /* or NULL */
/* Whether running this code may change the value of a unary term. */
bool facts_change(const Facts *facts, const Term *term);

#define FOR_COUNTERS(counter, view)                                                                          \
    for (const Counter *counter = (const Counter *)(void *)(view)->counters->data,                           \
                       *counter##_end = counter ? counter + (view)->counters->len : NULL;                    \
         counter != counter##_end; counter++)

#endif
