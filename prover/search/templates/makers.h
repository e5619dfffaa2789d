/* What the files that make templates share. Each adds those of one kind, the likeliest first, since there is
 * room for only so many. */
#ifndef RELCERT_SEARCH_MAKERS_H
#define RELCERT_SEARCH_MAKERS_H

#include "prover/search/templates/templates.h"

enum { MAX_FACTS = 260 };

/* ---- templates.c */

/* Whether the term, which may be NULL, is in view and the loop may change it. Any other is not added. */
bool template_is_of_use(const Templates *t, const Term *term);
void template_add(Templates *t, const Term *fact);
/* For a unary fact. */
void template_add_on(Templates *t, Side side, const Term *fact);
/* For one that is redundant if its rival holds. */
void template_add_weaker(Templates *t, const Term *fact, const Term *rival);
/* For one that is of use only if it holds always. */
void template_add_whole(Templates *t, const Term *fact);

/* What one of a view's flags says: itself, or that it has its first value. NULL if that is not known. */
const Term *template_flag(const Templates *t, Side side, const Term *flag);
/* A name for the variable of a quantifier. */
const Term *template_variable(const Templates *t);

/* ---- specification.c */

/* A clause of the specification, and what it becomes with the loop's variables put for its bounds and
 * results. */
Terms clause_variations(const Scene *scene, const Term *clause);
void templates_for_specification(Templates *t);

/* ---- values.c */

/* Adds an int term of that side to the values, if it is in view. Others are ignored. */
void template_add_value(Templates *t, Side side, const Term *value);
void templates_for_values(Templates *t);
void templates_for_comparisons(Templates *t);

/* ---- The files of these names. */

void templates_for_conditions(Templates *t);
void templates_for_functions(Templates *t);
void templates_for_heap(Templates *t);
void templates_for_arrays(Templates *t); /* and for ranges of the keys of maps */
void templates_for_exits(Templates *t);
void templates_for_tables(Templates *t);
void templates_for_maps(Templates *t);
void templates_for_sums(Templates *t);

#endif
