/* The values that some terms had at one place in the sample runs: a row for each visit, a column for each term. */
#ifndef RELCERT_SHEET_H
#define RELCERT_SHEET_H

#include "prover/run/sample.h"
#include "prover/search/code/scene.h"

enum { ROW_WORDS = 12, MAX_ROWS = 64 * ROW_WORDS };

typedef struct {
    uint64_t word[ROW_WORDS];
} Rows;

/* An integer of any size, as far as it matters here. */
typedef struct {
    double size;      /* exact up to 2^53; NAN if the value is unknown */
    uint64_t residue; /* modulo PRIME */
} Number;
#define PRIME ((UINT64_C(1) << 61) - 1)

typedef struct {
    const Scene *scene;
    Terms values, formulas; /* int terms and bool terms; set before the first row */
    size_t rows;
    GArray *numbers;     /* row by row */
    Rows *holds, *fails; /* by formula; neither where it could not be told */
    size_t runs;         /* how many runs came here */
    Rows firsts, lasts;  /* the visits before any iteration, and after all */
    size_t most_trips;   /* the most iterations in a row */

    unsigned *doubts; /* by column: how often its value could not be told */

    Side side; /* the rest is sheet_record's own */
    Terms asked;
    size_t run, visits, trips, ends;
    uint64_t courses; /* the ways through the conditionals that this run has taken so far */
    bool novel;       /* the last visit took a new one */
} Sheet;

Sheet *sheet_new(const Scene *scene);
/* Adds a row, or not: late visits in a run are thinned out, so that all of `runs` runs have room. */
void sheet_record(Sheet *sheet, Probe *probe, size_t run, size_t runs);

static inline Number sheet_number(const Sheet *sheet, size_t row, size_t column)
{
    return g_array_index(sheet->numbers, Number, row * sheet->values.count + column);
}

/* a - b: exact when it is small and so are they, or when they are equal. */
static inline double number_difference(Number a, Number b)
{
    return a.residue == b.residue ? a.size - a.size : a.size - b.size;
}

static inline bool rows_have(const Rows *rows, size_t row)
{
    return rows->word[row / 64] >> row % 64 & 1;
}

static inline void rows_add(Rows *rows, size_t row)
{
    rows->word[row / 64] |= UINT64_C(1) << row % 64;
}

Rows sheet_all(const Sheet *sheet);
size_t rows_count(const Rows *rows);
Rows rows_common(const Rows *a, const Rows *b);
Rows rows_without(const Rows *a, const Rows *b);
bool rows_meet(const Rows *a, const Rows *b);
bool rows_within(const Rows *part, const Rows *whole);
bool rows_equal(const Rows *a, const Rows *b);

#endif
