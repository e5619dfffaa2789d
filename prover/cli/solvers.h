/* Several cvc5 processes that answer scripts, each script once. The calling thread drives one of them, and the
 * others work ahead on threads of their own. */
#ifndef RELCERT_SOLVERS_H
#define RELCERT_SOLVERS_H

#include "checker/smt/smt.h"

typedef struct Solvers Solvers;

/* `jobs` counts the caller. The thread that calls this must outlive the pool's use. */
Solvers *solvers_new(size_t jobs);
/* The script's reply may be wanted later. With one job, this does nothing. */
void solvers_expect(Solvers *pool, const char *script);
/* Another cvc5 has confirmed the script. */
void solvers_know(Solvers *pool, const char *script);
/* Withdraws the expected scripts that no solver has begun. */
void solvers_withdraw(Solvers *pool);
/* Asks now, unless another thread is asking or has asked. The answer is ANSWER_NONE while it is. */
Reply solvers_try(Solvers *pool, const char *script);
/* The same, but it waits for the other thread. */
Reply solvers_ask(Solvers *pool, const char *script);
/* Kills the solvers. Any thread may call it, just before the program exits. */
void solvers_kill(Solvers *pool);
void solvers_free(Solvers *pool);

#endif
