#include "prover/search/runs/sheet.h"

#include <math.h>

enum { MAX_MONOMIALS = 130, MAX_DENOMINATOR = 64, MAX_NUMERATOR = 1 << 24, SPARE_ROWS = 3 };

__extension__ typedef unsigned __int128 Wide;

/* The modulus is PRIME if `mask` is 0, and else the power of two that is one more. */
static uint64_t times(uint64_t mask, uint64_t a, uint64_t b)
{
    const Wide product = (Wide)a * b;
    const uint64_t sum = (uint64_t)(product & PRIME) + (uint64_t)(product >> 61);
    return mask ? a * b & mask : sum >= PRIME ? sum - PRIME : sum;
}

static uint64_t minus(uint64_t mask, uint64_t a, uint64_t b)
{
    return mask ? (a - b) & mask : a >= b ? a - b : a + PRIME - b;
}

static uint64_t inverse(uint64_t mask, uint64_t a)
{
    uint64_t result = 1;
    for (uint64_t power = mask ? mask / 2 : PRIME - 2; power; power /= 2, a = times(mask, a, a))
        result = power % 2 ? times(mask, result, a) : result;
    return result;
}

/* How many factors of 2 keep it from having an inverse; 64 for zero. */
static int evenness(uint64_t mask, uint64_t a)
{
    return !a ? 64 : mask ? __builtin_ctzll(a) : 0;
}

/* Gaussian elimination, a monomial at a time. A vector is its values on the rows, followed by the combination of
 * monomials that has those values. Its pivot is its least even value, scaled to a power of two. */
typedef struct {
    const Sheet *sheet;
    const Type *range;
    uint64_t mask;
    size_t rows[MAX_ROWS], height;
    size_t rank;
    Monomial monomials[MAX_MONOMIALS]; /* the independent ones */
    size_t pivots[MAX_MONOMIALS];
    uint64_t *vectors[MAX_MONOMIALS];
    GArray *determined; /* of Monomial */
    GArray *equations;
} Elimination;

static int64_t signed_value(uint64_t mask, uint64_t residue)
{
    return residue > (mask ? mask : PRIME) / 2 ? -(int64_t)MIN(minus(mask, 0, residue), INT64_MAX)
                                               : (int64_t)residue;
}

/* A huge value may be a small one modulo PRIME. */
static bool holds_of_low_words(const Elimination *e, const Equation *equation)
{
    uint64_t sum = 0;
    for (size_t row = 0; row < e->height && !sum; row++)
        for (unsigned i = 0; i < equation->count; i++) {
            uint64_t product = (uint64_t)equation->coefficient[i];
            for (unsigned j = 0; j < equation->monomial[i].degree; j++)
                product *= sheet_number(e->sheet, e->rows[row], equation->monomial[i].column[j]).low;
            sum += product;
        }
    return !sum;
}

static void add_equation(Elimination *e, Monomial monomial, const uint64_t *combination)
{
    for (uint64_t scale = 1; scale <= MAX_DENOMINATOR; scale++) {
        Equation equation = {
            .count = 1, .coefficient = {(int64_t)scale}, .monomial = {monomial}, .range = e->range};
        bool small = true;
        for (size_t i = e->rank; small && i-- > 0;) {
            const int64_t coefficient = signed_value(e->mask, times(e->mask, combination[i], scale));
            if (coefficient && equation.count == MAX_SUMMANDS)
                return;
            small = e->mask || ABS(coefficient) <= MAX_NUMERATOR;
            if (coefficient) {
                equation.coefficient[equation.count] = coefficient;
                equation.monomial[equation.count++] = e->monomials[i];
            }
        }
        if (small && (e->mask || holds_of_low_words(e, &equation))) {
            /* With too few rows, anything is a combination of enough monomials. */
            if ((equation.count <= 3 && !e->mask) || e->rank + SPARE_ROWS <= e->height)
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
            vector[row] = times(e->mask, vector[row], e->mask ? factor.low : factor.residue);
        }
    }
    vector[e->height + e->rank] = 1;
    for (size_t i = 0; i < e->rank; i++) {
        const int64_t factor =
            signed_value(e->mask, vector[e->pivots[i]]) >> evenness(e->mask, e->vectors[i][e->pivots[i]]);
        const uint64_t residue = factor < 0 ? minus(e->mask, 0, (uint64_t)-factor) : (uint64_t)factor;
        for (size_t at = e->mask ? 0 : e->pivots[i]; factor && at <= e->height + i; at++)
            vector[at] = minus(e->mask, vector[at], times(e->mask, residue, e->vectors[i][at]));
    }
    size_t pivot = 0;
    for (size_t row = 0; row < e->height && evenness(e->mask, vector[pivot]); row++)
        pivot = evenness(e->mask, vector[row]) < evenness(e->mask, vector[pivot]) ? row : pivot;
    if (!vector[pivot]) {
        g_array_append_val(e->determined, monomial);
        add_equation(e, monomial, vector + e->height);
        return;
    }
    const uint64_t scale = inverse(e->mask, vector[pivot] >> evenness(e->mask, vector[pivot]));
    for (size_t at = 0; at <= e->height + e->rank; at++)
        vector[at] = times(e->mask, vector[at], scale);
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
    e->range = basis.range;
    e->mask = basis.range ? UINT64_MAX >> (64 - basis.range->bits) : 0;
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
        /* Modulo a range, the first summand stands alone, as it may need no conversion. */
        const bool moved = equation->range && i > 0 && coefficient > 0;
        const Term **sum = &sums[coefficient < 0 || moved];
        *sum = *sum    ? TERM(s->k, moved ? OP_SUB : OP_ADD, *sum, summand)
               : moved ? TERM(s->k, OP_NEG, summand)
                       : summand;
    }
    for (size_t i = 0; i < 2; i++)
        sums[i] = !sums[i] ? numeral(s, 0) : equation->range ? wrapped(s, equation->range, sums[i]) : sums[i];
    return comparison(s, OP_EQ, sums[0], sums[1]);
}
