/* Bounds on the difference of two columns, and its remainder. */
#include <math.h>

#include "prover/search/learn/equations.h"
#include "prover/search/learn/learner.h"

enum { SMALL_OFFSET = 2, MAX_MODULUS = 64 };

/* The greatest value of a - b on the rows; INFINITY if one is unknown. */
static double greatest_difference(const Sheet *sheet, size_t a, size_t b, const Rows *rows)
{
    double most = -INFINITY;
    for (size_t row = 0; row < sheet->rows && most < 1e9; row++) {
        if (!rows_have(rows, row))
            continue;
        const double difference = number_difference(sheet_number(sheet, row, a), sheet_number(sheet, row, b));
        most = isnan(difference) ? INFINITY : MAX(most, difference);
    }
    return most;
}

/* The pairs of columns to compare, one after the other, each once up to equal columns. */
static GArray *compared_pairs(const Learner *l, bool wide)
{
    const Terms values = l->sheet->values;
    const size_t listed =
                     (l->conditional && l->t->effort == EFFORT_LOW ? l->t->essential : l->t->compared.count) /
                     2,
                 simple = wide ? l->t->simple : 0;
    GArray *pairs = g_array_new(FALSE, FALSE, sizeof(size_t));
    g_autofree bool *seen = g_new0(bool, values.count *values.count + 1);
    for (size_t i = 0; i < listed + simple * simple; i++) {
        size_t pair[2];
        for (size_t j = 0; j < 2; j++)
            pair[j] = i < listed ? list_place(values, l->t->compared.items[2 * i + j])
                      : j        ? (i - listed) % simple
                                 : (i - listed) / simple;
        const size_t a = l->columns[pair[0]].alias, b = l->columns[pair[1]].alias;
        const bool changes = scene_changes(l->t->scene, values.items[pair[0]]) ||
                             scene_changes(l->t->scene, values.items[pair[1]]);
        if (a == b || seen[a * values.count + b] || !changes)
            continue;
        seen[a * values.count + b] = seen[b * values.count + a] = true;
        g_array_append_vals(pairs, pair, 2);
    }
    return pairs;
}

static const Term *at_most(const Learner *l, size_t a, size_t b, int64_t offset)
{
    Search *s = l->t->scene->s;
    const Term *const *values = l->sheet->values.items;
    if (offset == -1)
        return comparison(s, OP_LT, values[a], values[b]);
    return comparison(s, OP_LE, values[a], plus(s, values[b], offset));
}

/* Any other offset is likely to say only how large the samples are. */
static bool is_credible(const Learner *l, double offset)
{
    if (fabs(offset) <= SMALL_OFFSET)
        return true;
    FOR_EACH(literal, l->t->numerals) {
        int64_t value = 0;
        if (is_small_number(literal, &value) && fabs(fabs(offset) - (double)value) <= 1)
            return true;
    }
    return false;
}

void learn_bounds(const Learner *l, Terms *found, bool wide)
{
    Search *s = l->t->scene->s;
    const Rows all = sheet_all(l->sheet);
    g_autoptr(GArray) pairs = compared_pairs(l, wide);
    for (guint i = 0; i < pairs->len; i++) {
        const size_t a = g_array_index(pairs, size_t, i), b = g_array_index(pairs, size_t, i ^ 1);
        const double most = l->sheet->rows ? greatest_difference(l->sheet, a, b, &l->rows) : 0;
        const double least = -greatest_difference(l->sheet, b, a, &l->rows);
        const double always = l->conditional ? greatest_difference(l->sheet, a, b, &all) : INFINITY;
        if (most >= always || most == least)
            continue;
        const bool exact =
            is_credible(l, most) && (most >= -1 || !l->conditional) && (!wide || fabs(most) <= SMALL_OFFSET);
        if (exact)
            list_add(s, found, at_most(l, a, b, (int64_t)most));
        /* The runs may have missed the edge. */
        if (most < -1 && always > -1 && l->conditional)
            list_add(s, found, at_most(l, a, b, -1));
        else if (most < 0 && always > 0 && (!exact || (l->t->effort > EFFORT_LOW && !l->conditional)))
            list_add(s, found, at_most(l, a, b, 0));
    }
}

static uint64_t common_divisor(uint64_t a, uint64_t b)
{
    return b ? common_divisor(b, a % b) : a;
}

static const Term *congruence(const Learner *l, size_t a, size_t b)
{
    uint64_t modulus = 0;
    double first = NAN;
    for (size_t row = 0; row < l->sheet->rows && modulus != 1; row++) {
        const double difference =
            number_difference(sheet_number(l->sheet, row, a), sheet_number(l->sheet, row, b));
        if (!rows_have(&l->rows, row))
            continue;
        if (!(fabs(difference) < 1e15))
            return NULL;
        first = isnan(first) ? difference : first;
        modulus = common_divisor(modulus, (uint64_t)fabs(difference - first));
    }
    if (modulus < 2 || modulus > MAX_MODULUS)
        return NULL;
    Search *s = l->t->scene->s;
    const Term *const *values = l->sheet->values.items;
    const Term *difference =
        values[b] == numeral(s, 0) ? values[a] : TERM(s->k, OP_SUB, values[a], values[b]);
    const int64_t m = (int64_t)modulus;
    return comparison(s, OP_EQ, TERM(s->k, OP_MOD, difference, numeral(s, m)),
                      numeral(s, ((int64_t)first % m + m) % m));
}

static bool is_counter(const Learner *l, size_t column)
{
    const Term *value = l->sheet->values.items[column];
    const View *view = value->count == 1 ? l->t->scene->view[term_is(value, OP_RIGHT)] : NULL;
    const Counter *counter = view ? view_counter(view, value->child[0]) : NULL;
    return counter && (counter->step || l->t->scene->fixed.count);
}

void learn_congruences(const Learner *l, Terms *found)
{
    g_autoptr(GArray) pairs = compared_pairs(l, false);
    Learner whole = *l;
    whole.rows = sheet_all(l->sheet);
    for (guint i = 0; i < pairs->len; i += 2) {
        const size_t a = g_array_index(pairs, size_t, i), b = g_array_index(pairs, size_t, i + 1);
        const Term *formula = congruence(l, a, b);
        if (formula && (!l->conditional || (is_counter(l, a) && formula != congruence(&whole, a, b))))
            list_add(l->t->scene->s, found, formula);
    }
}
