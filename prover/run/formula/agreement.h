/* The refperm, and the formulas that speak of it: =:=, agree and later. */
#ifndef RELCERT_AGREEMENT_H
#define RELCERT_AGREEMENT_H

#include "prover/run/evaluate.h"

/* Pairs two objects if they are of one type and neither has a partner. True if they are partners afterwards. */
bool refperm_connect(Machine *m, uint32_t left, uint32_t right);
void refperm_disconnect(Machine *m, Side side, uint32_t object);
uint32_t refperm_partner(const Machine *m, Side side, uint32_t object);

Truth values_agree(Machine *m, const Type *type, Value left, Value right);
Truth agreement_same(Machine *m, const Environment *env, const Term *left, const Term *right);
Truth agreement_one(Machine *m, const Environment *env, const Term *part); /* an argument of agree */
Truth agreement_all(Machine *m, const Environment *env, const Term *agree);
Truth agreement_later(Machine *m, const Environment *env, const Term *formula);

/* Whether `goal` holds for some extension of the refperm to the objects that exist in `env`. The refperm is
 * left as it was. */
typedef Truth (*Goal)(Machine *m, const Environment *env, const void *data);
Truth refperm_search(Machine *m, const Environment *env, Goal goal, const void *data);

#endif
