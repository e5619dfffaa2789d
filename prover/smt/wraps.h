/* Wrap-around: a remainder by 2^8, by 2^16, or by a numeral of about 32 bits or more. Its quotient is an integer that both solvers can
 * search for without end, although most numbers wrap round once at most. So at first a wrap is an unknown function,
 * with a law that covers those numbers. */
#ifndef RELCERT_WRAPS_H
#define RELCERT_WRAPS_H

#include "prover/smt/internal.h"

bool term_is_wrap(const Term *term);
const Proof *wrap_law(Engine *engine, const Term *wrap);
/* For a quotient by such a numeral, how the wrap follows from it; NULL for any other. */
const Proof *quotient_law(Kernel *k, const Term *quotient);
/* residue.c: that a remainder by a numeral equals that of a simpler sum, without the remainders inside it that make no
 * difference. So two ways to compute one sum wrap alike, however often. NULL if there is no simpler one. */
const Proof *remainder_normal_form(Engine *engine, const Term *remainder);
/* Where an equation in sight says that a summand of a wrap is itself a wrap, adds the first with the second inside it. */
void wraps_nest(Closure *closure);
/* The term with a variable for the modulus of each wrap, which makes it an unknown function in a linear lemma. */
const Term *wraps_hidden(Kernel *k, const Term *term, uint32_t stamp, Terms *moduli, Terms *variables);

#endif
