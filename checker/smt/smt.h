/* How a lemma is put to a solver. */
#ifndef RELCERT_SMT_H
#define RELCERT_SMT_H

#include <sys/types.h>

#include "checker/rules/rule.h"

/* ---- script.c writes a lemma as a standard SMT-LIB script, from its type-checked terms. No text of the
 * certificate gets into a script except the digits of numerals: names are made up, in order of appearance, so
 * lemmas that differ only in their variables give equal scripts. */

/* The script runs from (set-logic ...) to its one (check-sat). If the answer is unsat, the lemma is valid. */
void lemma_script(Kernel *k, Text *out, const Lemma *lemma);
/* A product, quotient or remainder that a script leaves uninterpreted unless its lemma is nonlinear. */
bool term_is_nonlinear(const Term *term);

/* ---- bits.c, for lemma_script: the script of a lemma about bits. Fails if the formula has no exact one. */

void bits_script(Kernel *k, Text *out, const Term *formula);

/* What every working solver finds unsatisfiable. */
#define TRIVIAL_SCRIPT "(set-logic QF_UF)\n(assert false)\n(check-sat)\n"

/* ---- solver.c: an SMT-LIB solver as a long-lived child process, spoken to over pipes and started without a
 * shell. sat or unsat counts only if it is all that the solver prints, on either stream, between two markers.
 * After anything else the process is replaced. It dies with the thread that started it. */

enum { MAX_COMMAND_BYTES = 4096, MAX_REPLY_BYTES = 256, DEFAULT_SOLVER_SECONDS = 120 };

typedef enum { ANSWER_NONE, ANSWER_UNSAT, ANSWER_SAT, ANSWER_UNKNOWN, ANSWER_TIMEOUT, ANSWER_BROKEN } Answer;

typedef struct {
    Answer answer;
    char text[MAX_REPLY_BYTES]; /* what the solver printed, or else what became of it */
} Reply;

/* Set the first two or three fields and zero the rest. One thread uses it at a time. */
typedef struct {
    const char *command; /* words between spaces; a program called cvc5 or z3 gets its usual options too */
    double seconds;      /* for one script */
    const _Atomic bool *unwanted; /* once another thread sets this, a slow script times out at once */
    _Atomic pid_t pid;            /* of the process and its group; 0 when none is running */
    int input, output;
    unsigned long markers; /* sent so far */
} Solver;

/* Optional, and before any thread starts: cvc5 is a tenth faster if malloc keeps what a reset has freed. */
void solver_set_environment(void);
/* Optional: it lets the solver start up while the caller does other work. */
void solver_start(Solver *solver);
/* `script` runs from (set-logic ...) to its one (check-sat). The solver forgets it afterwards. */
Reply solver_ask(Solver *solver, const char *script);
/* The same, but `unknown` counts only from a new process: earlier scripts slightly change how many steps one takes. */
Reply solver_decide(Solver *solver, const char *script);
/* The text is the solver's version, or empty. */
Reply solver_version(Solver *solver);
/* Ends the process, with all that it started, and returns its wait status. */
int solver_stop(Solver *solver);
/* The same by its `pid`, for a program that is about to exit: any thread or signal handler may call it. */
int solver_kill(pid_t pid);

/* A monotonic clock, in seconds. */
double clock_now(void);

#endif
