/* What the parts of learn.h share. Each finds the facts of one kind that hold on some rows of a sheet. */
#ifndef RELCERT_SEARCH_LEARNER_H
#define RELCERT_SEARCH_LEARNER_H

#include "prover/search/learn/learn.h"

/* What the equations found so far say of a column. */
typedef struct {
    bool determined; /* it is a linear combination of earlier ones */
    bool explained;  /* it is a polynomial in others, perhaps modulo a range */
    bool tied;       /* a linear equation relates it to something that changes on the other side */
    bool settled;    /* it differs by a constant from an earlier one, or from zero */
    size_t alias;    /* the first that is equal to it */
} Column;

typedef struct {
    Search *s;
    const Templates *t;
    const Sheet *sheet;
    Rows rows;
    Column *columns;
    bool conditional; /* the rows are only some, and the columns began as all the rows had left them */
} Learner;

/* polynomials.c. These update the columns. */
void learn_linear(Learner *l, Terms *found);
void learn_products(Learner *l, Terms *found);
void learn_wrapped(Learner *l, Terms *found); /* modulo the size of a range */

/* bounds.c. If `wide`, any two variables are compared, and not only those that the templates pair. */
void learn_bounds(const Learner *l, Terms *found, bool wide);
void learn_congruences(const Learner *l, Terms *found);
bool is_counter(const Learner *l, size_t column); /* a steady one */

/* learn.c: the templates that hold, but for those whose rival does too. */
void learn_templates(const Learner *l, Terms *found);

/* implications.c: facts of all those kinds that hold only under a condition, likeliest first. */
void learn_implications(const Learner *l, Terms *guesses, size_t most);

#endif
