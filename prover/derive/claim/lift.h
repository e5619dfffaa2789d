/* Biprograms in which one side goes through its conditionals while the other waits. Only a judgment about both sides
 * can peel a loop or relate it to a call, so that is how a proof gets to a place where it must. All that is made here
 * lives in scratch memory. */
#ifndef RELCERT_LIFT_H
#define RELCERT_LIFT_H

#include "prover/derive/walk/execute.h"

/* A split that runs the block on that side alone. */
Stmt lift_alone(Kernel *k, Side side, const Block *block, Place place);
/* A unary conditional on that side, with a biprogram for each branch. The other side runs the same in both. */
Stmt lift_if(Kernel *k, Side side, const Stmt *conditional, Block *taken, Block *not_taken);
/* The lowered command of statement number `at`. */
const Term *lift_command(Kernel *k, const Block *block, guint at, const Term *routine);

#endif
