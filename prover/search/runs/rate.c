#include "prover/search/runs/study.h"

/* What a variable costs, by the best that is known of it. */
enum {
    COST_RELATED = 10,      /* a linear equation, other than a plain equality */
    COST_WANTED_ORDER = 25, /* an order with its namesake, where the claim is about order */
    COST_IDLE = 45,         /* it does not move while the sides are in step */
    COST_ORDERED = 70
};

/* What a loop costs besides. */
enum { COST_OUT_OF_STEP = 20, COST_ALONE = 30 };

enum { MIN_EVIDENCE = 12, MAX_COLUMNS = 64, MAX_REMEMBERED = 3 };

static void add_values(Sheet *sheet, Side side, Terms terms)
{
    Search *s = sheet->scene->s;
    FOR_EACH(term, terms) {
        const Term *value = is_array(term) ? TERM(s->k, OP_LENGTH, term) : term;
        if (is_int(value) && sheet->values.count < MAX_COLUMNS)
            list_add(s, &sheet->values, on_side(s, side, value));
    }
}

/* The fields that the loop reads of its own variables, and its cells at an index that is no counter. */
static Terms remembered(const Scene *scene, Side side)
{
    Terms found = {0};
    const Terms reads = scene_reads(scene, side);
    FOR_EACH(read, reads) {
        const Term *place = term_is(read, OP_FIELD) || is_cell(read) ? read->child[read->count - 1] : NULL;
        if (place && list_has(scene->moving[side], place) && !view_counter(scene->view[side], place))
            list_add(scene->s, &found, read);
    }
    return list_first(found, MAX_REMEMBERED);
}

/* The first formula says when the sides are in step; the others, which variables agree, and which flags are set. */
Sheet *rate_sheet(const Scene *scene, G_GNUC_UNUSED void *unused)
{
    Search *s = scene->s;
    Sheet *sheet = sheet_new(scene);
    Terms compared[2] = {{0}, {0}};
    list_push(s, &sheet->formulas, scene_in_step(scene));
    FOR_SIDES(side)
        add_values(sheet, side, scene->kept[side]);
    FOR_SIDES(side) {
        add_values(sheet, side, scene->moving[side]);
        list_add_all(s, &compared[side], scene->moving[side]);
        list_add_all(s, &compared[side], remembered(scene, side));
    }
    FOR_SIDES(side)
        add_values(sheet, side, remembered(scene, side));
    FOR_EACH(a, compared[LEFT])
        FOR_EACH(b, compared[RIGHT])
            if (are_alike(a, b) && !is_int(a) && (term_is(a, OP_NAME) || term_is(b, OP_NAME)) &&
                sheet->formulas.count < MAX_COLUMNS)
                list_add(s, &sheet->formulas, same_value(s, a, b));
    FOR_SIDES(side)
        FOR_EACH(variable, scene->moving[side])
            if (is_bool(variable))
                list_add(s, &sheet->formulas, on_side(s, side, variable));
    return sheet;
}

/* Whether the variable is never greater on one side, or never far from its namesake. */
static bool is_ordered(const Sheet *sheet, const Rows *rows, const Term *variable)
{
    Search *s = sheet->scene->s;
    const size_t a = list_place(sheet->values, on_side(s, LEFT, variable));
    const size_t b = list_place(sheet->values, on_side(s, RIGHT, variable));
    double least = 0, most = 0;
    if (a == sheet->values.count || b == sheet->values.count)
        return false;
    for (size_t row = 0; row < sheet->rows; row++) {
        const double difference = rows_have(rows, row) ? sheet_difference(sheet, row, a, b) : 0;
        least = MIN(least, difference);
        most = MAX(most, difference);
    }
    return least == 0 || most == 0 || most - least <= 2;
}

/* By column, the cost of the simplest equation that has it and another moving variable. One that stands still
 * on these rows is not tied, but merely idle. */
static void rate_equations(const Sheet *sheet, const Rows *rows, bool partial, const Type *range, int *costs)
{
    g_autoptr(GArray) equations = equations_find(sheet, (Basis){rows, NULL, NULL, 1, range});
    for (guint i = 0; i < equations->len; i++) {
        const Equation *e = &g_array_index(equations, Equation, i);
        unsigned moving = 0;
        for (unsigned j = 0; j < e->count; j++)
            moving += e->monomial[j].degree && sheet_changes(sheet, e->monomial[j].column[0]);
        const bool plain = e->count == 2 && e->coefficient[0] == -e->coefficient[1];
        const int cost = moving < 2 && partial ? COST_IDLE : plain && !range ? 0 : COST_RELATED;
        for (unsigned j = 0; j < e->count; j++)
            if (e->monomial[j].degree)
                costs[e->monomial[j].column[0]] = MIN(costs[e->monomial[j].column[0]], cost);
    }
}

static bool agrees_with_some(const Sheet *sheet, const Rows *rows, Side side, const Term *variable)
{
    for (size_t i = 1; i < sheet->formulas.count; i++) {
        const Term *same = sheet->formulas.items[i];
        if (is_agreement(same) && term_has(same->child[same->count > 1 ? side : 0], variable) &&
            !rows_meet(&sheet->fails[i], rows))
            return true;
    }
    return false;
}

static int rate_integer(const Sheet *sheet, const Rows *rows, const Term *variable, int by_equations)
{
    if (by_equations <= COST_ORDERED || sheet->scene->running != BOTH || !is_ordered(sheet, rows, variable))
        return by_equations;
    return scene_is_about_order(sheet->scene) ? COST_WANTED_ORDER : COST_ORDERED;
}

static int rate_other(const Sheet *sheet, const Rows *rows, bool partial, Side side, const Term *variable)
{
    if (agrees_with_some(sheet, rows, side, variable))
        return 0;
    if (!is_bool(variable))
        return COST_LOOSE;
    const size_t flag = list_place(sheet->formulas, on_side(sheet->scene->s, side, variable));
    if (rows_meet(&sheet->holds[flag], rows) && rows_meet(&sheet->fails[flag], rows))
        return COST_LOOSE;
    return partial ? COST_IDLE : 0;
}

/* What the variables cost if only these rows count, which are `partial` if they leave some iterations out. */
static int rate_rows(const Sheet *sheet, const Rows *rows, bool partial)
{
    int costs[MAX_COLUMNS + 1]; /* the last is for a variable that has no column */
    for (size_t i = 0; i < G_N_ELEMENTS(costs); i++)
        costs[i] = COST_LOOSE;
    rate_equations(sheet, rows, partial, NULL, costs);
    const Terms wraps = scene_wraps(sheet->scene);
    FOR_EACH(wrap, wraps)
        rate_equations(sheet, rows, partial, wrap->type, costs);
    int total = 0;
    FOR_SIDES(side) {
        FOR_EACH(variable, sheet->scene->moving[side]) {
            if (is_int(variable))
                total +=
                    rate_integer(sheet, rows, variable,
                                 costs[list_place(sheet->values, on_side(sheet->scene->s, side, variable))]);
            else
                total += rate_other(sheet, rows, partial, side, variable);
        }
    }
    return total;
}

int rate_loop(const Sheet *sheet, size_t runs)
{
    if (!sheet->most_trips)
        return 0;
    const Rows skipped = rows_common(&sheet->firsts, &sheet->lasts);
    const Rows all = rows_without(&sheet->all, &skipped), in_step = rows_common(&all, &sheet->holds[0]);
    int total = rate_rows(sheet, &all, false) + (sheet->scene->running == BOTH ? 0 : COST_ALONE);
    /* What is tied only while the sides are in step needs conditional invariants; and on few rows, or at the
     * start, anything is tied. */
    if (!rows_equal(&in_step, &all)) {
        const Rows later = rows_without(&in_step, &sheet->firsts);
        const size_t evidence = rows_count(&later);
        const int share = evidence < MIN_EVIDENCE ? 0 : evidence < 3 * (size_t)MIN_EVIDENCE ? 2 : 3;
        total = (share * rate_rows(sheet, &in_step, true) + (4 - share) * total) / 4;
    }
    total += (int)(COST_OUT_OF_STEP * (rows_count(&all) - rows_count(&in_step)) / MAX(rows_count(&all), 1));
    /* Code that is copied into cases is counted once in all. */
    return (int)((size_t)total * (sheet->runs + runs / 8) / (runs + runs / 8));
}
