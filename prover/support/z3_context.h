/* The one way to start Z3, and to set up its solvers.
 *
 * Z3 answers a call that it refuses with NULL, and goes on. Running out of steps is expected. Any other refusal is
 * a fault of the prover's: it is reported on standard error, and with RELCERT_STRICT set, as it is in the tests, it
 * ends the process. */
#ifndef RELCERT_Z3_CONTEXT_H
#define RELCERT_Z3_CONTEXT_H

#include <stdbool.h>
#include <z3.h>

/* For the caller to Z3_del_context. */
Z3_context z3_context_new(bool with_proofs);
/* How many refusals there have been in this process. An answer counts only if there was none on the way to it. */
unsigned z3_refusals(void);

typedef struct {
    const char *name; /* NULL ends a list */
    enum { Z3_NUMBER, Z3_FLAG, Z3_FRACTION } kind;
    double value;
} Z3Setting;

/* Adds to the solver's settings. */
void z3_configure(Z3_context z3, Z3_solver solver, const Z3Setting *settings);
/* Takes a reference to a new solver, limits its steps, and keeps it from catching Ctrl-C. */
Z3_solver z3_solver_keep(Z3_context z3, Z3_solver solver, unsigned steps);

#endif
