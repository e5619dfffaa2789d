/* The prover's use of the checker and of its solver, cvc5: on single lemmas during the search, and on the
 * finished certificate before it is written. */
#ifndef RELCERT_RECHECK_H
#define RELCERT_RECHECK_H

#include <glib.h>

#include "checker/cli/batch.h"
#include "prover/cli/arguments.h"

typedef struct {
    Batch batch;
    Solver adviser;        /* answers recheck_lemma */
    GHashTable *confirmed; /* the digests of the scripts that it has confirmed */
    char *failure;         /* why the last call failed */

    /* For the length of recheck_certificate. */
    GBytes *certificate;
    const char *statement;
    ExitStatus status;
} Recheck;

/* Starts cvc5, so that it is ready when it is needed. The calling thread must outlive the other calls. */
void recheck_start(Recheck *recheck, size_t jobs);
/* EXIT_PROVED if cvc5 confirms the script with effort to spare; EXIT_BROKEN if it cannot answer anything. */
ExitStatus recheck_lemma(Recheck *recheck, const char *script);
/* EXIT_PROVED if the certificate is valid and has this statement. */
ExitStatus recheck_certificate(Recheck *recheck, GBytes *certificate, const char *statement);
/* Kills the solvers. Any thread may call it, just before the program exits. */
void recheck_kill(const Recheck *recheck);

#endif
