/* Polynomial equations that hold on the rows of a sheet, found by linear algebra modulo a large prime. */
#ifndef RELCERT_EQUATIONS_H
#define RELCERT_EQUATIONS_H

#include "prover/search/runs/sheet.h"

enum { MAX_DEGREE = 4, MAX_SUMMANDS = 9 };

typedef struct {
    unsigned degree;
    unsigned column[MAX_DEGREE]; /* ascending */
} Monomial;

/* The sum is zero. The first summand is the one that the others determine, and its coefficient is positive. */
typedef struct {
    unsigned count;
    int64_t coefficient[MAX_SUMMANDS];
    Monomial monomial[MAX_SUMMANDS];
} Equation;

typedef struct {
    const Rows *rows;
    const bool *used;       /* by column; NULL for all */
    const bool *multiplied; /* the columns that may be factors of a product; NULL if the degree is 1 */
    unsigned degree;
} Basis;

/* Of Equation, to be freed. Each expresses a monomial by earlier and lower ones, with few, small coefficients;
 * none is a multiple of another. */
GArray *equations_find(const Sheet *sheet, Basis basis);
/* `sum op 0`, with what is subtracted moved to the right. */
const Term *equation_formula(const Sheet *sheet, const Equation *equation, Op op);
/* A comparison of relational int terms, in its plainest spelling. */
const Term *comparison(Search *s, Op op, const Term *a, const Term *b);

#endif
