/* The definitions of what the solver sees as uninterpreted: regions, and the order of induction. */
#ifndef RELCERT_DEFINITION_H
#define RELCERT_DEFINITION_H

#include "checker/logic/state.h"

/* One step of unfolding: of membership in a compound region, equality of regions, or OP_PART. Else NULL. */
const Term *built_in_definition(Kernel *k, const Term *formula);

/* The claim holds for all values of the variables whose measure precedes the present one. */
const Term *induction_hypothesis(Kernel *k, Terms variables, const Term *measure, const Term *claim);

#endif
