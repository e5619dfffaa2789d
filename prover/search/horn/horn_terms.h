/* Linear integer arithmetic, from source terms to Z3's and back. */
#ifndef RELCERT_HORN_TERMS_H
#define RELCERT_HORN_TERMS_H

#include <z3.h>

#include "prover/search/code/facts.h"

enum { MAX_HORN_VARIABLES = 48 };

/* The values of some relational variables: left(x), right(x), left(old(x)) or the name of a `fix`. */
typedef struct {
    Terms variables;
    Z3_ast value[MAX_HORN_VARIABLES];
} Valuation;

/* NULL if the term is not linear, or has a variable without a value. */
Z3_ast horn_encode(Search *s, Z3_context z, const Valuation *state, Side side, const Term *term);
/* Bound variable i is variables[i]. NULL if the term has no counterpart. */
const Term *horn_decode(Search *s, Z3_context z, Terms variables, Z3_ast ast);

#endif
