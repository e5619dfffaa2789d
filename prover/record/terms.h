/* Small operations on terms that the kernel has no need of. */
#ifndef RELCERT_RECORD_TERMS_H
#define RELCERT_RECORD_TERMS_H

#include "checker/logic/logic.h"

Terms terms_copy(Kernel *k, Terms terms);
Terms terms_where(Kernel *k, Terms terms, const bool *keep);
/* Pushes the term unless the list has it. */
void terms_include(Kernel *k, Terms *terms, const Term *term);

/* Whether the term, or a part of it, passes the test. A shared part is tested once. */
bool term_has_part(Kernel *k, const Term *term, bool (*test)(const Term *part));

/* The conjuncts of a formula, each once and without `true`. */
Terms conjuncts_of(Kernel *k, const Term *formula);
void conjuncts_add(Kernel *k, Terms *conjuncts, const Term *formula);
/* The first values, or OP_ENTRYs, that a term mentions, in order of appearance. */
Terms entries_in(Kernel *k, const Term *term);

/* An effect entry with the mode and variable of `entry`. */
const Term *effect_with_region(Kernel *k, const Term *entry, const Term *region);
const Term *logical_new(Kernel *k, const char *name, Side side, uint32_t number, const Type *type);
const Term *numeral_new(Kernel *k, const char *digits);
/* The formula is `later` of something: it asks for two maps from references to references. */
bool formula_is_later(const Term *formula);
/* It has a quantifier or a predicate, or compares the value of a function. */
bool formula_needs_instances(Kernel *k, const Term *formula);

#endif
