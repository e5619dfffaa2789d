/* Which variables can bear on a claim: through its ensures, a test, a fault, a call or the heap. */
#ifndef RELCERT_RELEVANCE_H
#define RELCERT_RELEVANCE_H

#include "prover/search/code/facts.h"

/* False only for a variable of the routine whose value is of no account, such as a secret result. */
bool variable_matters(Search *s, const Term *routine, const Term *variable);

#endif
