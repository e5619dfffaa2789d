/* Bounds on the difference of two columns, and its remainder. */
#include <math.h>

#include "prover/search/learn/learner.h"

enum { SMALL_OFFSET = 2, LARGE_OFFSET = 100, MAX_MODULUS = 64 };

/* The greatest value of a - b on the rows; INFINITY if one is unknown. */
static double greatest_difference(const Sheet *sheet, size_t a, size_t b, const Rows *rows)
{
    double most = -INFINITY;
    for (size_t row = 0; row < sheet->rows && most < 1e9; row++) {
        if (!rows_have(rows, row))
            continue;
        const double difference = sheet_difference(sheet, row, a, b);
        most = isnan(difference) ? INFINITY : MAX(most, difference);
    }
    return most;
}

typedef struct {
    size_t a, b;
} Compared;

/* Adds two columns if one of them changes, unless they or others that are equal to them are there already. */
static void add_compared(const Learner *l, GArray *pairs, bool *seen, Compared pair)
{
    const size_t a = l->columns[pair.a].alias, b = l->columns[pair.b].alias, count = l->sheet->values.count;
    if (a == b || seen[a * count + b] ||
        (!sheet_changes(l->sheet, pair.a) && !sheet_changes(l->sheet, pair.b)))
        return;
    seen[a * count + b] = seen[b * count + a] = true;
    g_array_append_val(pairs, pair);
}

/* Of Compared, to be freed. */
static GArray *compared_pairs(const Learner *l, bool wide)
{
    const Terms values = l->sheet->values, compared = l->t->compared;
    const size_t listed = l->conditional && l->t->effort == EFFORT_LOW ? l->t->essential : compared.count;
    GArray *pairs = g_array_new(FALSE, FALSE, sizeof(Compared));
    g_autofree bool *seen = g_malloc0_n(values.count + 1, values.count + 1);
    for (size_t i = 0; i < listed; i += 2)
        add_compared(
            l, pairs, seen,
            (Compared){list_place(values, compared.items[i]), list_place(values, compared.items[i + 1])});
    for (size_t a = 0; wide && a < l->t->simple; a++)
        for (size_t b = a + 1; b < l->t->simple; b++)
            add_compared(l, pairs, seen, (Compared){a, b});
    return pairs;
}

static const Term *at_most(const Learner *l, size_t a, size_t b, int64_t offset)
{
    Search *s = l->s;
    const Term *const *values = l->sheet->values.items;
    if (offset >= 0 && values[a] == numeral(s, 0) && !value_fits(values[b]->type, SMALL(-1)))
        return NULL; /* the type says so */
    if (offset == -1)
        return comparison(s, OP_LT, values[a], values[b]);
    return comparison(s, OP_LE, values[a], plus(s, values[b], offset));
}

/* Any other offset is likely to say only how large the samples are. */
static bool is_credible(const Learner *l, size_t a, size_t b, double offset)
{
    if (fabs(offset) <= SMALL_OFFSET)
        return true;
    const Term *const *values = l->sheet->values.items, *zero = numeral(l->s, 0);
    /* A number is a bound on a variable by itself. Between two, it is likely to come from their ranges. */
    const bool is_between = values[a] != zero && values[b] != zero;
    if (is_between &&
        (MAX(a, b) >= l->t->simple || (fabs(offset) > LARGE_OFFSET && l->t->effort == EFFORT_LOW)))
        return false;
    FOR_EACH(literal, l->t->numerals) {
        int64_t value = 0;
        if (is_small_number(literal, &value) && fabs(fabs(offset) - (double)value) <= 1)
            return true;
    }
    return false;
}

static void learn_bound(const Learner *l, Terms *found, size_t a, size_t b, bool wide)
{
    const double most = l->sheet->rows ? greatest_difference(l->sheet, a, b, &l->rows) : 0;
    const double least = -greatest_difference(l->sheet, b, a, &l->rows);
    const double always = l->conditional ? greatest_difference(l->sheet, a, b, &l->sheet->all) : INFINITY;
    /* It has been said already: without the condition, or by an equation. */
    if (most >= always || most == least)
        return;
    const bool exact = is_credible(l, a, b, most) && (most >= -1 || !l->conditional) &&
                       (!wide || fabs(most) <= SMALL_OFFSET);
    if (exact)
        list_add(l->s, found, at_most(l, a, b, (int64_t)most));
    /* The runs may have missed the edge. */
    if (most < -1 && always > -1 && l->conditional)
        list_add(l->s, found, at_most(l, a, b, -1));
    else if (most < 0 && always > 0 && (!exact || (l->t->effort > EFFORT_LOW && !l->conditional)))
        list_add(l->s, found, at_most(l, a, b, 0));
}

void learn_bounds(const Learner *l, Terms *found, bool wide)
{
    g_autoptr(GArray) pairs = compared_pairs(l, wide);
    for (guint i = 0; i < pairs->len; i++) {
        const Compared pair = g_array_index(pairs, Compared, i);
        learn_bound(l, found, pair.a, pair.b, wide);
        learn_bound(l, found, pair.b, pair.a, wide);
    }
}

static uint64_t common_divisor(uint64_t a, uint64_t b)
{
    return b ? common_divisor(b, a % b) : a;
}

static const Term *congruence(const Learner *l, const Rows *rows, size_t a, size_t b)
{
    uint64_t modulus = 0;
    double first = NAN;
    for (size_t row = 0; row < l->sheet->rows && modulus != 1; row++) {
        if (!rows_have(rows, row))
            continue;
        const double difference = sheet_difference(l->sheet, row, a, b);
        if (!(fabs(difference) < 1e15))
            return NULL;
        first = isnan(first) ? difference : first;
        modulus = common_divisor(modulus, (uint64_t)fabs(difference - first));
    }
    if (modulus < 2 || modulus > MAX_MODULUS)
        return NULL;
    Search *s = l->s;
    const Term *const *values = l->sheet->values.items;
    const Term *difference =
        values[b] == numeral(s, 0) ? values[a] : TERM(s->k, OP_SUB, values[a], values[b]);
    const int64_t m = (int64_t)modulus;
    return comparison(s, OP_EQ, TERM(s->k, OP_MOD, difference, numeral(s, m)),
                      numeral(s, ((int64_t)first % m + m) % m));
}

bool is_counter(const Learner *l, size_t column)
{
    const Term *value = l->sheet->values.items[column];
    const View *view = value->count == 1 ? l->sheet->scene->view[term_is(value, OP_RIGHT)] : NULL;
    const Counter *counter = view ? view_counter(view, value->child[0]) : NULL;
    return counter && (counter->step || l->sheet->scene->fixed.count);
}

void learn_congruences(const Learner *l, Terms *found)
{
    g_autoptr(GArray) pairs = compared_pairs(l, false);
    for (guint i = 0; i < pairs->len; i++) {
        const size_t a = g_array_index(pairs, Compared, i).a, b = g_array_index(pairs, Compared, i).b;
        const Term *formula = congruence(l, &l->rows, a, b);
        if (formula &&
            (!l->conditional || (is_counter(l, a) && formula != congruence(l, &l->sheet->all, a, b))))
            list_add(l->s, found, formula);
    }
}
