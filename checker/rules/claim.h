/* Matches the statement against the conclusions of a derivation. */
#ifndef RELCERT_CLAIM_H
#define RELCERT_CLAIM_H

#include "checker/rules/rule.h"

/* A claim, or a recursive function, whose measure has to decrease. A statement is proved when all of these are. */
bool declaration_needs_proof(const Declaration *declaration);

/* Fails unless `proof` proves just what `declaration` needs, from assumptions that the statement declares.
 * Sets used[d->index] for each axiom, proc without a body and hypothesis d among them,
 * and for the two procs of each such hypothesis. */
void claim_match(Kernel *k, const Declaration *declaration, const Theorem *proof, bool *used);

#endif
