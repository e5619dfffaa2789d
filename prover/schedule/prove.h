/* Proves the claims of a program, in worker processes. */
#ifndef RELCERT_PROVE_H
#define RELCERT_PROVE_H

#include "prover/front/program.h"
#include "prover/record/certificate.h"

typedef enum { STATUS_PROVED, STATUS_REFUTED, STATUS_UNKNOWN } Status;

/* What became of a claim, or of a recursive function or lemma that could not be proved. */
typedef struct {
    const char *name;
    const char *kind; /* "theorem", "proc", "function" or "lemma" */
    Place place;
    Status status;
    bool is_open;           /* it is only the furthest failure so far */
    const Proof *proof;     /* when proved; it lasts as long as the program */
    const char *obligation; /* what got stuck, when unknown; else NULL */
    Place obligation_place;
    const char *report;     /* when not proved: the whole message, lines ended, for standard error */
    const char *suggestion; /* when proved: the hints that the search found, as .rel text; else NULL */
} Outcome;

/* What the caller asks for, and how it is told. Strings and outcomes last only for the call. */
typedef struct {
    size_t jobs;
    double deadline;         /* on the clock of clock_now. It only decides each claim's share of the time */
    const Declaration *only; /* the one claim to prove, with what it needs; or NULL */
    bool suggests;           /* suggestions are wanted */
    bool is_cautious;        /* cvc5 is asked about every lemma at once, and not only about the hard ones */

    void *data;
    void (*progress)(void *data, const char *name, const char *kind, const char *activity);
    void (*outcome)(void *data, const Outcome *outcome);
    void (*warning)(void *data, Place place, const char *message);
    /* The script of a lemma that the certificate may come to have, and whether cvc5 has confirmed it. */
    void (*lemma)(void *data, const char *script, bool is_confirmed);
} Request;

/* Reports a last outcome for each claim, in any order. Returns the certificate if all is proved, else NULL. Neither
 * depends on the number of jobs or on timing. Sets *crashed if an attempt crashed or could not be started.
 *
 * It needs a stack of KERNEL_STACK_BYTES, and does not stop at the deadline: its caller watches the clock, and the
 * workers die with the thread. It forks, so no other thread may be using GLib's containers meanwhile. */
GBytes *prove_program(Program *program, const Request *request, bool *crashed);

#endif
