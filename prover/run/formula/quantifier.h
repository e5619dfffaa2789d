/* Quantifiers. Objects, booleans and small finite types are enumerated. An integer is enumerated over the range
 * that its guards leave, or over the indices of arrays if no other value matters; failing that, only a witness
 * decides the formula. */
#ifndef RELCERT_QUANTIFIER_H
#define RELCERT_QUANTIFIER_H

#include "prover/run/evaluate.h"

Truth quantifier_decide(Machine *m, const Environment *env, const Term *quantifier);

/* The same, but `judge` gives the truth of each instance that the guards leave. */
typedef Truth (*Judge)(const Environment *env, const Term *body, void *data);
Truth quantifier_visit(Machine *m, const Environment *env, const Term *quantifier, Judge judge, void *data);

bool quantifier_is_universal(const Term *quantifier);
/* Puts the variables in scope, with UNKNOWN values. Returns their binders, which are `*count` in a row. */
Binder *quantifier_bind(Machine *m, Environment *env, const Term *quantifier, size_t *count);

#endif
