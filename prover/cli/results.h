/* What has become of each claim so far, and its final report in words or JSON. */
#ifndef RELCERT_RESULTS_H
#define RELCERT_RESULTS_H

#include "prover/c/translation.h"
#include "prover/cli/arguments.h"
#include "prover/schedule/prove.h"

typedef struct {
    Outcome outcome;
    const CClaim *c;                 /* if it is about C */
    const char *reproducer, *remark; /* of such a claim that has failed, or NULL */
    const char *activity;            /* the last that was heard of it, or NULL */
    const Declaration *claim;        /* NULL for a function, a lemma or the file */
    bool confirmed;                  /* by cvc5 */
    bool reported;
    bool both_return; /* in its counterexample */
} Result;

/* Its places point into the program, which must outlive it. */
typedef struct {
    GArray *entries; /* of Result */
    GArray *warnings;
    GStringChunk *texts;
    const Translation *translation; /* NULL for a .rel file */
} Results;

Results results_new(void);
/* The entries end with one that has no name. */
Result *results_first(const Results *results);
/* Starts anew, but for the warnings, with an open entry for each claim; or one for the file if it has none, so that
 * the JSON has a line for the warnings. */
void results_open(Results *results, const Program *program, const Declaration *only);
/* False if it is there already. A warning at a claim's own place is about that claim, and any other about all. */
bool results_warn(Results *results, Place place, const char *message);
void results_progress(Results *results, const char *name, const char *kind, const char *activity);
void results_record(Results *results, Outcome outcome);
bool results_are_proved(const Results *results);
/* Makes every open claim unknown for this reason, with the furthest failure so far as its report. If none is left
 * unproved, it makes them all unknown, since the run has failed and no claim may be called proved until the checker
 * has confirmed it or another has failed. */
void results_fail(Results *results, const char *reason);
void results_print(const Results *results, const Arguments *arguments);

#endif
