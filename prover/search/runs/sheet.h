/* What the sample runs have shown at one place. It can refute a guess, but never confirm one. */
#ifndef RELCERT_SEARCH_SHEET_H
#define RELCERT_SEARCH_SHEET_H

#include "prover/refute/sample.h"
#include "prover/search/code/scene.h"

/* ---- rows.c: sets of the rows of a sheet. */

enum { ROW_WORDS = 12, MAX_ROWS = 64 * ROW_WORDS };

typedef struct {
    uint64_t word[ROW_WORDS];
} Rows;

static inline bool rows_have(const Rows *rows, size_t row)
{
    return rows->word[row / 64] >> row % 64 & 1;
}

static inline void rows_add(Rows *rows, size_t row)
{
    rows->word[row / 64] |= UINT64_C(1) << row % 64;
}

size_t rows_count(const Rows *rows);
Rows rows_common(const Rows *a, const Rows *b);
Rows rows_without(const Rows *a, const Rows *b);
bool rows_meet(const Rows *a, const Rows *b);
bool rows_within(const Rows *part, const Rows *whole);
bool rows_equal(const Rows *a, const Rows *b);

/* ---- sheet.c: the values that some terms had at one place in the sample runs: a row for each visit, a
 * column for each term. */

/* An integer of any size, as far as it matters here. */
typedef struct {
    double size;      /* exact up to 2^53; NAN if the value is unknown */
    uint64_t residue; /* modulo PRIME */
    uint64_t low;     /* modulo 2^64 */
} Number;
#define PRIME ((UINT64_C(1) << 61) - 1)

/* What the run that came here last has done so far. */
typedef struct {
    size_t run, visits;
    size_t trips;     /* the iterations since the loop was entered */
    bool ended;       /* a late end of the loop has been given a row */
    uint64_t courses; /* the ways through the conditionals that it has taken */
} Visitor;

typedef struct {
    const Scene *scene;
    Terms values, formulas; /* int terms and bool terms; set before the first row */
    size_t rows;
    Rows all, firsts, lasts; /* every visit; those before any iteration; those after all */
    Rows odd;                /* those of every other run */
    GArray *numbers;         /* row by row */
    Rows *holds, *fails;     /* by formula; neither where it could not be told */
    unsigned *doubts;        /* by column, the values first: how often it could not be told */
    size_t runs;             /* how many runs came here */
    size_t most_trips;       /* the most iterations in a row */

    Terms asked; /* the rest is sheet_record's own */
    Visitor visitor;
    bool novel; /* the last visit took a new course */
} Sheet;

Sheet *sheet_new(const Scene *scene);
/* Adds a row, or not: late visits in a run are thinned out, so that all of `runs` runs have room. */
void sheet_record(Sheet *sheet, Probe *probe, size_t run, size_t runs);
/* Whether none of these rows refutes the formula. None does if it has no column. */
bool sheet_allows(const Sheet *sheet, const Term *formula, const Rows *rows);
/* Whether the loop may change the value in this column. */
bool sheet_changes(const Sheet *sheet, size_t column);
/* Column a less column b: exact when it is small and they have at most 100 bits, or when they are equal; NAN if one is
 * unknown. */
double sheet_difference(const Sheet *sheet, size_t row, size_t a, size_t b);

static inline Number sheet_number(const Sheet *sheet, size_t row, size_t column)
{
    return g_array_index(sheet->numbers, Number, row * sheet->values.count + column);
}

/* ---- equations.c: polynomial equations that hold on the rows of a sheet, found by linear algebra modulo a
 * large prime, or modulo the size of a range. */

enum { MAX_DEGREE = 4, MAX_SUMMANDS = 9 };

typedef struct {
    unsigned degree;
    unsigned column[MAX_DEGREE]; /* ascending */
} Monomial;

/* The sum is zero. The first summand is the one that the others determine, and its coefficient is
 * positive. */
typedef struct {
    unsigned count;
    int64_t coefficient[MAX_SUMMANDS];
    Monomial monomial[MAX_SUMMANDS];
    const Type *range; /* if not NULL, the sum is only a multiple of its size */
} Equation;

typedef struct {
    const Rows *rows;
    const bool *used;       /* by column; NULL for all */
    const bool *multiplied; /* the columns that may be factors of a product; NULL if the degree is 1 */
    unsigned degree;
    const Type *range; /* NULL for equations that hold exactly */
} Basis;

/* Of Equation, to be freed. Each expresses a monomial by earlier and lower ones, with few, small
 * coefficients; none is a multiple of another. */
GArray *equations_find(const Sheet *sheet, Basis basis);
/* `sum == 0`, with what is subtracted moved to the right. */
const Term *equation_formula(const Sheet *sheet, const Equation *equation);

#endif
