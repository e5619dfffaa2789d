#include "prover/search/runs/sheet.h"

#include <math.h>

enum {
    ALWAYS_RECORDED = 5, /* visits in a run */
    MAX_DOUBTS = 12      /* a term that cannot be evaluated has cost all the work that was allowed for it */
};

Sheet *sheet_new(const Scene *scene)
{
    Sheet *sheet = SEARCH_NEW(scene->s, Sheet, 1);
    sheet->scene = scene;
    sheet->side = !scene->routine[RIGHT] ? LEFT : !scene->routine[LEFT] ? RIGHT : BOTH;
    sheet->numbers = pool_array(scene->s->pool, sizeof(Number));
    return sheet;
}

static void prepare(Sheet *sheet)
{
    Search *s = sheet->scene->s;
    const Terms lists[] = {sheet->values, sheet->formulas};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
        FOR_EACH(term, lists[i]) {
            const Term *unary = sheet->side == BOTH ? NULL : one_sided(s, term, sheet->side);
            list_push(s, &sheet->asked, unary ? unary : term);
        }
    }
    sheet->doubts = SEARCH_NEW(s, unsigned, sheet->asked.count);
    sheet->holds = SEARCH_NEW(s, Rows, sheet->formulas.count);
    sheet->fails = SEARCH_NEW(s, Rows, sheet->formulas.count);
}

/* The end of a loop is where a guess is most easily wrong, so it is seldom left out. */
static bool is_at_an_end(const Sheet *sheet, Probe *probe)
{
    bool ended = true;
    FOR_SIDES(side)
        if (sheet->scene->view[side])
            ended = ended && probe_formula(probe, side, sheet->scene->view[side]->test) == TRUTH_FALSE;
    return ended;
}

/* Whether the iteration to come, or the one before, is the first of its kind in this run. */
static bool is_novel(Sheet *sheet, Probe *probe)
{
    unsigned course = 0;
    FOR_SIDES(side) {
        const Terms branches =
            sheet->scene->view[side] ? list_first(sheet->scene->view[side]->branches, 3) : NO_TERMS;
        FOR_EACH(branch, branches)
            course = 2 * course + (probe_formula(probe, side, branch) == TRUTH_TRUE);
    }
    const bool after = sheet->novel;
    sheet->novel = !(sheet->courses >> course & 1);
    sheet->courses |= UINT64_C(1) << course;
    return after || sheet->novel;
}

static bool is_wanted(Sheet *sheet, Probe *probe, size_t run, size_t runs)
{
    if (!sheet->runs || sheet->run != run) {
        sheet->runs++;
        sheet->run = run;
        sheet->visits = sheet->trips = sheet->ends = sheet->courses = 0;
    }
    const bool ends = is_at_an_end(sheet, probe), begins = !sheet->trips;
    sheet->trips = ends ? 0 : sheet->trips + 1;
    sheet->most_trips = MAX(sheet->most_trips, sheet->trips);
    const size_t visit = sheet->visits++, room = MAX_ROWS / 4 + MAX_ROWS * 3 / 4 * (run + 1) / runs;
    if (sheet->rows >= room)
        return false;
    const size_t odds = visit / ALWAYS_RECORDED + 1;
    if (!is_novel(sheet, probe) && hash_mix((uint32_t)run, (uint32_t)visit) / 8 % (odds * odds / 2 + 1) &&
        !(ends && (visit < 8 * (size_t)ALWAYS_RECORDED || !sheet->ends++)))
        return false;
    if (begins)
        rows_add(&sheet->firsts, sheet->rows);
    if (ends)
        rows_add(&sheet->lasts, sheet->rows);
    return true;
}

void sheet_record(Sheet *sheet, Probe *probe, size_t run, size_t runs)
{
    if (!is_wanted(sheet, probe, run, runs))
        return;
    if (!sheet->holds)
        prepare(sheet);
    mpz_t value;
    mpz_init(value);
    for (size_t i = 0; i < sheet->values.count; i++) {
        Number number = {NAN, 0};
        if (sheet->doubts[i] < MAX_DOUBTS && probe_integer(probe, sheet->side, sheet->asked.items[i], value))
            number = (Number){mpz_sizeinbase(value, 2) < 1000 ? mpz_get_d(value) : mpz_sgn(value) * 1e301,
                              mpz_fdiv_ui(value, PRIME)};
        sheet->doubts[i] += isnan(number.size) != 0;
        g_array_append_val(sheet->numbers, number);
    }
    mpz_clear(value);
    for (size_t i = 0; i < sheet->formulas.count; i++) {
        const size_t column = sheet->values.count + i;
        const Truth truth = sheet->doubts[column] < MAX_DOUBTS
                                ? probe_formula(probe, sheet->side, sheet->asked.items[column])
                                : TRUTH_UNKNOWN;
        sheet->doubts[column] += truth == TRUTH_UNKNOWN;
        if (truth != TRUTH_UNKNOWN)
            rows_add(truth == TRUTH_TRUE ? &sheet->holds[i] : &sheet->fails[i], sheet->rows);
    }
    sheet->rows++;
}

Rows sheet_all(const Sheet *sheet)
{
    Rows all = {0};
    for (size_t row = 0; row < sheet->rows; row++)
        rows_add(&all, row);
    return all;
}

size_t rows_count(const Rows *rows)
{
    size_t count = 0;
    for (size_t i = 0; i < ROW_WORDS; i++)
        count += (size_t)__builtin_popcountll(rows->word[i]);
    return count;
}

Rows rows_common(const Rows *a, const Rows *b)
{
    Rows common;
    for (size_t i = 0; i < ROW_WORDS; i++)
        common.word[i] = a->word[i] & b->word[i];
    return common;
}

Rows rows_without(const Rows *a, const Rows *b)
{
    Rows rest;
    for (size_t i = 0; i < ROW_WORDS; i++)
        rest.word[i] = a->word[i] & ~b->word[i];
    return rest;
}

bool rows_meet(const Rows *a, const Rows *b)
{
    for (size_t i = 0; i < ROW_WORDS; i++)
        if (a->word[i] & b->word[i])
            return true;
    return false;
}

bool rows_within(const Rows *part, const Rows *whole)
{
    for (size_t i = 0; i < ROW_WORDS; i++)
        if (part->word[i] & ~whole->word[i])
            return false;
    return true;
}

bool rows_equal(const Rows *a, const Rows *b)
{
    return rows_within(a, b) && rows_within(b, a);
}
