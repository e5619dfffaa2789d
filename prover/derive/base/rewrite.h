/* Finds the steps of rEqu that lead from a body to a projection of its proof. */
#ifndef RELCERT_DERIVE_REWRITE_H
#define RELCERT_DERIVE_REWRITE_H

#include "prover/derive/base/prover.h"

/* Whether `test` is `original`, or `original && ...` as a rewrite makes it. */
bool test_narrows(const Term *test, const Term *original);
/* Whether rEqu's rewrites lead from one command to the other. */
bool command_leads_to(Kernel *k, const Term *from, const Term *to);
/* The judgment for the split of two commands, from one about rewritings of them; NULL if it is not about such, or if
 * a test that they add to one of the excused sides may fault. */
const Proof *proof_unrewritten(Prover *prover, unsigned excused, const Proof *judgment, const Term *left,
                               const Term *right);
/* The command without the cuts and nested loops whose tests mention the variable; for NULL, without any rewrite. */
const Term *command_unrewritten(Kernel *k, const Term *command, const Term *variable);
/* Says where a projection of a proof first departs from the body, rewrites aside. NULL if it does not. */
const char *command_difference(Kernel *k, const Term *body, const Term *proof);

#endif
