/* Two routines that have the same statements in the same order, whatever their variables and expressions are. The
 * likeliest proof takes them in step, with all that they hold in agreement, and needs no search. */
#ifndef RELCERT_LIKENESS_H
#define RELCERT_LIKENESS_H

#include "prover/derive/base/routine.h"

/* The biprogram that takes the two bodies in step; NULL if they are not alike. It lasts as long as the kernel. */
const Block *likeness_plan(Prover *prover, const Term *left, const Term *right);
/* That each variable agrees with the one that stands in its place on the other side, and with its namesake. */
Terms likeness_formulas(Prover *prover, const Term *left, const Term *right);

#endif
