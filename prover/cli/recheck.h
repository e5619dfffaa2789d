/* The prover's use of the checker and of its solver. Several cvc5 processes answer scripts, each script once. The
 * calling thread drives one of them, and the others work ahead on threads of their own. */
#ifndef RELCERT_RECHECK_H
#define RELCERT_RECHECK_H

#include <glib.h>

#include "checker/smt/smt.h"

/* Starts cvc5, so that it is ready when it is needed. `jobs` counts the caller, which must outlive the other calls. */
void recheck_start(size_t jobs);
/* The script's reply may be wanted later, or another cvc5 has confirmed it. */
void recheck_expect(const char *script, bool is_confirmed);
Reply recheck_script(const char *script);
/* NULL if the certificate is valid and has this statement; else why not, to be freed. *answer is cvc5's on the lemma
 * that is to blame, or ANSWER_NONE if none is. */
char *recheck_certificate(GBytes *certificate, const char *statement, Answer *answer);
/* Kills the solvers, if any were started, for good. Any thread may call it. */
void recheck_kill(void);

#endif
