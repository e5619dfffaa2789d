/* The prover's use of the checker and of its solver, cvc5: on the finished certificate before it is
 * written, or on single lemmas if there is none. */
#ifndef RELCERT_RECHECK_H
#define RELCERT_RECHECK_H

#include <glib.h>

#include "prover/cli/arguments.h"
#include "prover/cli/solvers.h"

typedef struct {
    Solvers *pool;     /* cvc5 as the checker runs it */
    Solver probe;      /* another, to tell whether it works at all */
    char *failure;     /* why the last call failed */
    bool blames_lemma; /* a certificate failed because cvc5 did not confirm a lemma */
} Recheck;

/* Starts cvc5, so that it is ready when it is needed. The calling thread must outlive the other calls. */
void recheck_start(Recheck *recheck, size_t jobs);

/* Each of these returns EXIT_BROKEN if cvc5 cannot answer anything, and otherwise EXIT_PROVED if: */
/* cvc5 confirms the script; */
ExitStatus recheck_lemma(Recheck *recheck, const char *script);
/* the certificate is valid and has this statement. */
ExitStatus recheck_certificate(Recheck *recheck, GBytes *certificate, const char *statement);

/* Kills the solvers, if they were started. Any thread may call it, just before the program exits. */
void recheck_kill(const Recheck *recheck);
void recheck_stop(Recheck *recheck);

#endif
