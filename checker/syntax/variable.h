/* Finding, replacing and binding the variables of core terms.
 *
 * A bound variable is a de Bruijn index, and only closed terms are ever put in a variable's place,
 * so nothing can be captured. */
#ifndef RELCERT_VARIABLE_H
#define RELCERT_VARIABLE_H

#include "checker/syntax/term.h"

/* Replaces the variables, which must be distinct, by the values, all at once. */
const Term *term_substitute(Kernel *k, const Term *term, Terms variables, Terms values);
const Term *term_replace(Kernel *k, const Term *term, const Term *variable, const Term *value);

/* One OP_ALL or OP_SOME for each variable, the first outermost, around the closed `body`. */
const Term *term_quantify(Kernel *k, Op op, Terms variables, const Term *body);
const Term *term_bind(Kernel *k, Op op, const Term *variable, const Term *body);
/* The reverse: strips one quantifier, each of the same kind, for each value. */
const Term *term_instantiate(Kernel *k, const Term *quantified, Terms values);

/* The variables in `term` of the kinds in `has`, each once, in order of appearance. */
Terms term_variables(Kernel *k, const Term *term, unsigned has);
bool term_mentions(Kernel *k, const Term *term, Terms variables);

/* A traversal takes a new stamp, and marks with it the terms that it has seen. Traversals do not nest. */
uint32_t stamp_new(Kernel *k);
Note *term_note(const Term *term);
/* Marks the term. False if it was marked already. */
bool term_visit(Kernel *k, const Term *term, uint32_t stamp);

#define TERMS(...)                                                                                           \
    ((Terms){(const Term *[]){__VA_ARGS__}, sizeof((const Term *[]){__VA_ARGS__}) / sizeof(Term *), 0})

#endif
