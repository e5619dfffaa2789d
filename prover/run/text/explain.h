/* Says how the runs that a machine has made break a claim. */
#ifndef RELCERT_EXPLAIN_H
#define RELCERT_EXPLAIN_H

#include "prover/run/verdict.h"

/* For a verdict that refutes: an error at the clause or command, and what is wrong there. `judgment` follows
 * the name of the claim, as "is false" does. */
void explain_verdict(GString *out, Machine *m, const Unit *claim, Verdict verdict, const char *judgment);

#endif
