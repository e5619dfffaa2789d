#include "prover/search/runs/sheet.h"

#include <math.h>

enum {
    ALWAYS_RECORDED = 5, /* visits in a run */
    EARLY_VISITS = 40,   /* among which each end of the loop is recorded */
    COURSE_BRANCHES = 3, /* of each side, so that the courses fit the bits of a word */
    MAX_DOUBTS = 12      /* a term that cannot be evaluated has cost all the work that was allowed for it */
};

Sheet *sheet_new(const Scene *scene)
{
    Sheet *sheet = SEARCH_NEW(scene->s, Sheet, 1);
    sheet->scene = scene;
    sheet->numbers = pool_array(scene->s->pool, sizeof(Number));
    return sheet;
}

static void prepare(Sheet *sheet)
{
    Search *s = sheet->scene->s;
    const Terms lists[] = {sheet->values, sheet->formulas};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
        FOR_EACH(term, lists[i]) {
            const Term *unary = sheet->scene->seen == BOTH ? NULL : one_sided(s, term, sheet->scene->seen);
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
    FOR_SIDES_OF(side, sheet->scene->running)
        ended = ended && probe_formula(probe, side, sheet->scene->view[side]->test) == TRUTH_FALSE;
    return ended;
}

/* Whether the iteration to come, or the one before, is the first of its kind in this run. */
static bool is_novel(Sheet *sheet, Probe *probe)
{
    unsigned course = 0;
    FOR_SIDES_OF(side, sheet->scene->running) {
        const Terms branches = list_first(sheet->scene->view[side]->branches, COURSE_BRANCHES);
        FOR_EACH(branch, branches)
            course = 2 * course + (probe_formula(probe, side, branch) == TRUTH_TRUE);
    }
    const bool after = sheet->novel;
    sheet->novel = !(sheet->visitor.courses >> course & 1);
    sheet->visitor.courses |= UINT64_C(1) << course;
    return after || sheet->novel;
}

/* The odds fall with the square of the visit's number, so that a run of any length takes only a few rows. */
static bool is_drawn(size_t run, size_t visit)
{
    const size_t odds = visit / ALWAYS_RECORDED + 1;
    return hash_mix((uint32_t)run, (uint32_t)visit) / 8 % (odds * odds / 2 + 1) == 0;
}

/* Counts the visit, and says whether it gets a row. */
static bool note_visit(Sheet *sheet, Probe *probe, size_t run, size_t runs)
{
    Visitor *v = &sheet->visitor;
    if (!sheet->runs || v->run != run) {
        sheet->runs++;
        *v = (Visitor){.run = run};
    }
    const bool ends = is_at_an_end(sheet, probe), begins = !v->trips;
    v->trips = ends ? 0 : v->trips + 1;
    sheet->most_trips = MAX(sheet->most_trips, v->trips);
    const size_t visit = v->visits++, room = MAX_ROWS / 4 + MAX_ROWS * 3 / 4 * (run + 1) / runs;
    if (sheet->rows >= room)
        return false;
    if (!is_novel(sheet, probe) && !is_drawn(run, visit)) {
        if (!ends || v->ended)
            return false;
        v->ended = visit >= EARLY_VISITS;
    }
    if (sheet->runs % 2)
        rows_add(&sheet->odd, sheet->rows);
    if (begins)
        rows_add(&sheet->firsts, sheet->rows);
    if (ends)
        rows_add(&sheet->lasts, sheet->rows);
    return true;
}

void sheet_record(Sheet *sheet, Probe *probe, size_t run, size_t runs)
{
    if (!note_visit(sheet, probe, run, runs))
        return;
    if (!sheet->holds)
        prepare(sheet);
    mpz_t value;
    mpz_init(value);
    for (size_t i = 0; i < sheet->values.count; i++) {
        Number number = {NAN, 0, 0};
        if (sheet->doubts[i] < MAX_DOUBTS &&
            probe_integer(probe, sheet->scene->seen, sheet->asked.items[i], value))
            number = (Number){mpz_sizeinbase(value, 2) < 1000 ? mpz_get_d(value) : mpz_sgn(value) * 1e301,
                              mpz_fdiv_ui(value, PRIME), mpz_getlimbn(value, 0) * (uint64_t)mpz_sgn(value)};
        sheet->doubts[i] += isnan(number.size) != 0;
        g_array_append_val(sheet->numbers, number);
    }
    mpz_clear(value);
    for (size_t i = 0; i < sheet->formulas.count; i++) {
        const size_t column = sheet->values.count + i;
        const Truth truth = sheet->doubts[column] < MAX_DOUBTS
                                ? probe_formula(probe, sheet->scene->seen, sheet->asked.items[column])
                                : TRUTH_UNKNOWN;
        sheet->doubts[column] += truth == TRUTH_UNKNOWN;
        if (truth != TRUTH_UNKNOWN)
            rows_add(truth == TRUTH_TRUE ? &sheet->holds[i] : &sheet->fails[i], sheet->rows);
    }
    rows_add(&sheet->all, sheet->rows++);
}

bool sheet_allows(const Sheet *sheet, const Term *formula, const Rows *rows)
{
    const size_t place = list_place(sheet->formulas, formula);
    return !sheet->rows || place == sheet->formulas.count || !rows_meet(&sheet->fails[place], rows);
}

bool sheet_changes(const Sheet *sheet, size_t column)
{
    return scene_changes(sheet->scene, sheet->values.items[column]);
}

double sheet_difference(const Sheet *sheet, size_t row, size_t a, size_t b)
{
    const Number x = sheet_number(sheet, row, a), y = sheet_number(sheet, row, b);
    if (isnan(x.size) || isnan(y.size))
        return NAN;
    if (fabs(x.size - y.size) < 0x1p60 && fabs(x.size) < 0x1p100)
        return (double)(int64_t)(x.low - y.low);
    return x.residue == y.residue ? 0 : x.size - y.size;
}
