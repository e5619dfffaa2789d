/* Obligations: what a path's assertion has to imply. */
#ifndef RELCERT_DEMAND_H
#define RELCERT_DEMAND_H

#include "prover/derive/path/sift.h"

/* The lemmas for some formulas, one for each conjunct that is not evident. Start with {.path = path}. */
typedef struct {
    const Path *path;
    Proofs lemmas;
    Terms done;
} Demand;

/* Fails the attempt if the formula cannot be proved. What has been added once is not proved again, so the parts
 * of a formula can be added first, each with its own description. */
void demand_add(Demand *demand, const Term *formula, Obligation obligation);
/* The same, but it returns false, with the failure in the prover. */
bool demand_try(Demand *demand, const Term *formula, Obligation obligation);
/* That a source expression does not fault, nor does storing it in a place of that type, unless that is NULL. */
void demand_safe(Demand *demand, Side side, const Term *source, const Type *stored, Place place);
/* Adds the formula, and returns `assertion ==> formula`, or NULL where a rule would ask for no lemma. */
const Proof *demand_conclude(Demand *demand, const Term *formula, Obligation obligation);

/* For a sketch or survey alone: no solver would confirm it. */
const Proof *lemma_granted(Kernel *k, const Term *formula);

/* Proves the formula and keeps it as a fact. */
void path_establish(Path *path, const Term *formula, Obligation obligation);
/* Proves that the variable has this value too, and from then on uses it. */
void path_rebind(Path *path, const Term *variable, const Term *value);

#endif
