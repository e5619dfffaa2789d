/* What has become of each claim so far, and its final report in words or JSON. */
#ifndef RELCERT_RESULTS_H
#define RELCERT_RESULTS_H

#include "prover/cli/arguments.h"
#include "prover/schedule/prove.h"

typedef GPtrArray Results;
typedef GPtrArray Warnings;

Warnings *warnings_new(void);
/* False if it is there already. A warning at a claim's own place is about that claim, and any other about all. */
bool warnings_add(Warnings *warnings, const Results *results, Place place, const char *message);

/* An open entry for each claim of the program, or one for the file if it has none, so that the JSON has a line for
 * the warnings. The results do not refer to the program afterwards. */
Results *results_new(const Program *program, const char *source, const Declaration *only);
void results_progress(Results *results, const char *name, const char *kind, const char *activity);
void results_record(Results *results, const Outcome *outcome);
/* Appends the reports that have not been taken yet, in order, up to the first claim that is open. */
void results_take_reports(Results *results, GString *out);
bool results_are_proved(const Results *results);
/* Without a certificate, each proof's lemmas go to cvc5 on their own. These give the next proof that is waiting,
 * or NULL, and take the answer: the name of a lemma that failed, or NULL. */
const Proof *results_unconfirmed(const Results *results);
void results_confirm(Results *results, const Proof *proof, const char *unconfirmed_lemma);
/* Makes every open claim unknown for this reason, with the furthest failure so far as its report. If none is left unproved, it makes them all unknown, since the
 * run has failed and no claim may be called proved until the checker has confirmed it or another has failed. */
void results_fail(Results *results, const char *reason);
/* `checked`: the checker has accepted the certificate. */
void results_print(const Results *results, const Warnings *warnings, const Arguments *arguments,
                   bool checked);

#endif
