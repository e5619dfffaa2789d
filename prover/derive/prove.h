/* Proves the claims of a program. */
#ifndef RELCERT_PROVE_H
#define RELCERT_PROVE_H

#include "prover/front/program.h"
#include "prover/smt/engine.h"

typedef enum { STATUS_PROVED, STATUS_REFUTED, STATUS_UNKNOWN } Status;

/* What became of a claim, or of a recursive function or lemma that could not be proved. */
typedef struct {
    const char *name;
    const char *kind; /* "theorem", "proc", "function" or "lemma" */
    Place place;
    Status status;
    const Proof *proof;     /* when proved; it lasts as long as the program */
    const char *obligation; /* what got stuck, when unknown; else NULL */
    Place obligation_place;
    const char *report;     /* when not proved: the whole message, lines ended, for standard error */
    const char *suggestion; /* when proved: the hints that the search found, as .rel text; else NULL */
} Outcome;

/* How the prover talks to its caller. Strings and outcomes last only for the call. */
typedef struct {
    void *data;
    void (*progress)(void *data, const char *claim, const char *activity);
    void (*outcome)(void *data, const Outcome *outcome);
    void (*warning)(void *data, Place place, const char *message);
    Confirms *confirm;
    bool suggests; /* suggestions are wanted, so it is worth some time to shorten them */
} Listener;

/* Reports one outcome for each claim, in order. Returns the certificate if all is proved, else NULL.
 * It needs a stack of KERNEL_STACK_BYTES, and has no deadline: its caller watches the clock. */
GBytes *prove_program(Program *program, const Listener *listener);

#endif
