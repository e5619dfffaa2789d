/* Contracts: judgments about routines, as terms, so that a derivation can assume them.
 *
 * A contract holds for all values of its logical variables. Its effects leave out the routine's own variables. */
#ifndef RELCERT_CONTRACT_H
#define RELCERT_CONTRACT_H

#include "checker/logic/meaning.h"

/* The children of an OP_CONTRACT after its two commands. A unary contract has skip on one side. */
enum { CONTRACT_PRE = 2, CONTRACT_POST, CONTRACT_EFFECTS, CONTRACT_MEASURE };

/* What the clauses of a proc (on the left), theorem or hypothesis mean. */
const Term *contract_of(Kernel *k, const Declaration *declaration);

#endif
