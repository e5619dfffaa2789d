#include "prover/search/runs/sheet.h"

#include <math.h>

enum { MAX_MONOMIALS = 130, MAX_DENOMINATOR = 64, MAX_NUMERATOR = 1 << 24, SPARE_ROWS = 3 };

__extension__ typedef unsigned __int128 Wide;

static uint64_t times(uint64_t a, uint64_t b)
{
    const Wide product = (Wide)a * b;
    const uint64_t sum = (uint64_t)(product & PRIME) + (uint64_t)(product >> 61);
    return sum >= PRIME ? sum - PRIME : sum;
}

static uint64_t minus(uint64_t a, uint64_t b)
{
    return a >= b ? a - b : a + PRIME - b;
}

static uint64_t inverse(uint64_t a)
{
    uint64_t result = 1;
    for (uint64_t power = PRIME - 2; power; power /= 2, a = times(a, a))
        result = power % 2 ? times(result, a) : result;
    return result;
}

/* Gaussian elimination, a monomial at a time. A vector is its values on the rows, followed by the combination of
 * monomials that has those values. */
typedef struct {
    const Sheet *sheet;
    size_t rows[MAX_ROWS], height;
    size_t rank;
    Monomial monomials[MAX_MONOMIALS]; /* the independent ones */
    size_t pivots[MAX_MONOMIALS];
    uint64_t *vectors[MAX_MONOMIALS];
    GArray *determined; /* of Monomial */
    GArray *equations;
} Elimination;

static int64_t signed_value(uint64_t residue)
{
    return residue > PRIME / 2 ? -(int64_t)(PRIME - residue) : (int64_t)residue;
}

static void add_equation(Elimination *e, Monomial monomial, const uint64_t *combination)
{
    for (uint64_t scale = 1; scale <= MAX_DENOMINATOR; scale++) {
        Equation equation = {.count = 1, .coefficient = {(int64_t)scale}, .monomial = {monomial}};
        bool small = true;
        for (size_t i = e->rank; small && i-- > 0;) {
            const int64_t coefficient = signed_value(times(combination[i], scale));
            if (coefficient && equation.count == MAX_SUMMANDS)
                return;
            small = ABS(coefficient) <= MAX_NUMERATOR;
            if (coefficient) {
                equation.coefficient[equation.count] = coefficient;
                equation.monomial[equation.count++] = e->monomials[i];
            }
        }
        if (small) {
            /* With too few rows, anything is a combination of enough monomials. */
            if (equation.count <= 3 || e->rank + SPARE_ROWS <= e->height)
                g_array_append_val(e->equations, equation);
            return;
        }
    }
}

static bool divides(Monomial part, Monomial whole)
{
    unsigned matched = 0;
    for (unsigned i = 0; i < whole.degree; i++)
        matched += matched < part.degree && part.column[matched] == whole.column[i];
    return matched == part.degree;
}

static void consider(Elimination *e, Monomial monomial)
{
    for (guint i = 0; i < e->determined->len; i++)
        if (divides(g_array_index(e->determined, Monomial, i), monomial))
            return;
    if (e->rank == MAX_MONOMIALS)
        return;
    g_autofree uint64_t *vector = g_new0(uint64_t, e->height + e->rank + 1);
    for (size_t row = 0; row < e->height; row++) {
        vector[row] = 1;
        for (unsigned i = 0; i < monomial.degree; i++) {
            const Number factor = sheet_number(e->sheet, e->rows[row], monomial.column[i]);
            if (isnan(factor.size))
                return;
            vector[row] = times(vector[row], factor.residue);
        }
    }
    vector[e->height + e->rank] = 1;
    for (size_t i = 0; i < e->rank; i++) {
        const uint64_t factor = vector[e->pivots[i]];
        for (size_t at = e->pivots[i]; factor && at <= e->height + i; at++)
            vector[at] = minus(vector[at], times(factor, e->vectors[i][at]));
    }
    size_t pivot = 0;
    while (pivot < e->height && !vector[pivot])
        pivot++;
    if (pivot == e->height) {
        g_array_append_val(e->determined, monomial);
        add_equation(e, monomial, vector + e->height);
        return;
    }
    const uint64_t scale = inverse(vector[pivot]);
    for (size_t at = pivot; at <= e->height + e->rank; at++)
        vector[at] = times(vector[at], scale);
    e->monomials[e->rank] = monomial;
    e->pivots[e->rank] = pivot;
    e->vectors[e->rank++] = g_steal_pointer(&vector);
}

/* A column that is seldom unknown costs those rows; one that is often unknown is not used. */
static bool is_complete(const Sheet *sheet, size_t row)
{
    for (size_t column = 0; column < sheet->values.count; column++)
        if (isnan(sheet_number(sheet, row, column).size) && 4 * sheet->doubts[column] < 3 * sheet->rows)
            return false;
    return true;
}

GArray *equations_find(const Sheet *sheet, Basis basis)
{
    g_autofree Elimination *e = g_new0(Elimination, 1);
    e->sheet = sheet;
    e->determined = g_array_new(FALSE, FALSE, sizeof(Monomial));
    e->equations = g_array_new(FALSE, FALSE, sizeof(Equation));
    for (size_t row = 0; row < sheet->rows; row++)
        if (rows_have(basis.rows, row) && is_complete(sheet, row))
            e->rows[e->height++] = row;
    if (e->height)
        consider(e, (Monomial){0});
    for (unsigned column = 0; e->height && column < sheet->values.count; column++)
        if (!basis.used || basis.used[column])
            consider(e, (Monomial){1, {column}});

    /* The independent monomials are listed by degree, and each is extended in its turn. */
    for (size_t i = 1; i < e->rank && e->monomials[i].degree < basis.degree; i++) {
        const Monomial lower = e->monomials[i];
        for (unsigned column = lower.column[lower.degree - 1];
             basis.multiplied[lower.column[0]] && column < sheet->values.count; column++) {
            Monomial product = lower;
            product.column[product.degree++] = column;
            if (basis.multiplied[column] && (!basis.used || basis.used[column]))
                consider(e, product);
        }
    }
    for (size_t i = 0; i < e->rank; i++)
        g_free(e->vectors[i]);
    g_array_unref(e->determined);
    return e->equations;
}

const Term *equation_formula(const Sheet *sheet, const Equation *equation)
{
    Search *s = sheet->scene->s;
    const Term *sums[2] = {NULL, NULL};
    for (unsigned i = 0; i < equation->count; i++) {
        const Monomial *monomial = &equation->monomial[i];
        const int64_t coefficient = equation->coefficient[i];
        const Term *summand =
            ABS(coefficient) != 1 || !monomial->degree ? numeral(s, ABS(coefficient)) : NULL;
        for (unsigned j = 0; j < monomial->degree; j++) {
            const Term *factor = sheet->values.items[monomial->column[j]];
            summand = summand ? TERM(s->k, OP_MUL, summand, factor) : factor;
        }
        const Term **sum = &sums[coefficient < 0];
        *sum = *sum ? TERM(s->k, OP_ADD, *sum, summand) : summand;
    }
    return comparison(s, OP_EQ, sums[0] ? sums[0] : numeral(s, 0), sums[1] ? sums[1] : numeral(s, 0));
}
