/* Core terms as Z3 expressions, and back.
 *
 * The translation knows no more than a ground, linear lemma's script does: a quantified formula is an unknown
 * truth value, and region operators and products of unknowns are uninterpreted. A placeholder is a logical
 * variable that stands for the variable of a quantifier; an opaque term is a function of those in it. */
#ifndef RELCERT_TRANSLATE_H
#define RELCERT_TRANSLATE_H

#include <z3.h>

#include "prover/record/proof.h"

typedef struct Translator Translator;

Translator *translator_new(Kernel *k, Z3_context z3);
void translator_free(Translator *translator);

Z3_ast translate(Translator *translator, const Term *term);
/* The term that a ground expression stands for, or NULL if it has a symbol of Z3's own. */
const Term *translate_back(Translator *translator, Z3_ast expression);
/* The real product, quotient or remainder that a nonlinear term stands for. */
Z3_ast translate_exactly(Translator *translator, const Term *term);
/* A constant to put in a pattern in place of a ground term, which may have operators that patterns may not. */
Z3_ast translate_alias(Translator *translator, const Term *term);

const Term *placeholder_new(Translator *translator, const Type *type);
bool term_is_placeholder(const Term *term);
/* In order of appearance. The list lasts as long as the kernel. */
Terms placeholders_in(Translator *translator, const Term *term);
bool term_is_opaque(const Term *term);

#endif
