/* Writes a lemma as a standard SMT-LIB script, from its type-checked terms. No text of the certificate gets
 * into a script except the digits of numerals: names are made up, in order of appearance, so lemmas that
 * differ only in their variables give equal scripts. */
#ifndef RELCERT_SCRIPT_H
#define RELCERT_SCRIPT_H

#include "checker/rules/rule.h"

/* The script runs from (set-logic ...) to its one (check-sat). If the answer is unsat, the lemma is valid. */
void lemma_script(Kernel *k, Text *out, const Lemma *lemma);

/* A product, quotient or remainder that a script leaves uninterpreted unless its lemma is nonlinear. */
bool term_is_nonlinear(const Term *term);

#endif
