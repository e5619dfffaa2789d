/* Which of the equations that hold are worth guessing. */
#include "prover/search/learn/learner.h"

enum { MAX_FACTORS = 9, FEW_FACTORS = 6, SMALL_CONSTANT = 1000, FEW_SUMMANDS = 4 };
static const unsigned degrees[] = {[EFFORT_LOW] = 2, [EFFORT_MEDIUM] = 3, [EFFORT_HIGH] = 4};

/* A variable, or a field or cell that is always the same one. */
static bool is_place(const Learner *l, const Term *value)
{
    const Term *read = without_side(value);
    return term_is(read, OP_NAME) || term_is(read, OP_LENGTH) ||
           (term_is(read, OP_FIELD) && term_is(read->child[0], OP_NAME)) ||
           (is_cell(read) &&
            !scene_changes(l->sheet->scene, on_side(l->s, term_is(value, OP_RIGHT), read->child[1])));
}

/* An equation between reads alone mostly restates what the agreement of the heaps says. */
static bool is_telling(const Learner *l, const Equation *e)
{
    /* That an input has some odd value wherever a condition holds says only that the samples are few. */
    bool has_place = false, moves = l->conditional && ABS(e->coefficient[e->count - 1]) <= SMALL_CONSTANT;
    for (unsigned i = 0; i < e->count; i++) {
        const unsigned column = e->monomial[i].column[0];
        has_place |= e->monomial[i].degree && is_place(l, l->sheet->values.items[column]);
        moves |= e->monomial[i].degree && sheet_changes(l->sheet, column);
    }
    return has_place && moves;
}

/* A compound term is a column too. How it depends on its own variables is no news. */
static bool is_tautology(const Learner *l, const Equation *e)
{
    const Term *const *values = l->sheet->values.items,
                      *value = without_side(values[e->monomial[0].column[0]]);
    const Op op = value->head.op;
    Terms names = {0};
    bool sides[2] = {false, false};
    for (unsigned i = 0; i < e->count && e->monomial[i].degree; i++) {
        const Term *summand = values[e->monomial[i].column[0]];
        add_names(l->s, &names, summand);
        sides[term_is(summand, OP_RIGHT)] = true;
    }
    if (term_is_any(value, DIVIDES) && e->count > 2 && names.count == 1 && sides[LEFT] != sides[RIGHT])
        return true;
    if (term_is_any(value, BITWISE) && names.count == 1)
        return true;
    if (op == OP_WRAP && e->count > 2)
        return true; /* only that it has not yet wrapped around */
    if (op == OP_MUL)
        return l->t->effort == EFFORT_LOW && e->count > 2 && sides[LEFT] != sides[RIGHT];
    return (term_is_any(value, LINEAR) || op == OP_NUMBER) && is_polynomial(value);
}

static void note_ties(Learner *l, const Equation *e)
{
    bool moves[2] = {false, false};
    for (unsigned i = 0; i < e->count; i++) {
        const unsigned column = e->monomial[i].column[0];
        moves[term_is(l->sheet->values.items[column], OP_RIGHT)] |=
            e->monomial[i].degree && sheet_changes(l->sheet, column);
    }
    for (unsigned i = 0; i < e->count; i++)
        l->columns[e->monomial[i].column[0]].tied |= e->monomial[i].degree && moves[LEFT] && moves[RIGHT];
}

/* The rows under a condition may be few and alike, and the solver can spend minutes on a polynomial that fits them by
 * chance. One that is no accident comes out of the odd runs and of the even ones alike. */
static bool is_repeatable(const Learner *l, const Equation *e, Basis basis)
{
    const Rows halves[] = {rows_common(&l->rows, &l->sheet->odd), rows_without(&l->rows, &l->sheet->odd)};
    size_t repeats = 0;
    for (size_t half = 0; half < G_N_ELEMENTS(halves) && repeats == half; half++) {
        basis.rows = &halves[half];
        g_autoptr(GArray) again = equations_find(l->sheet, basis);
        for (guint i = 0; i < again->len; i++)
            repeats += equation_formula(l->sheet, &g_array_index(again, Equation, i)) ==
                       equation_formula(l->sheet, e);
    }
    return repeats == G_N_ELEMENTS(halves);
}

static bool is_plain(const Equation *e)
{
    bool plain = true;
    for (unsigned i = 0; i < e->count; i++)
        plain &= !e->monomial[i].degree || (ABS(e->coefficient[i]) == 1 && i < FEW_SUMMANDS);
    return plain;
}

void learn_linear(Learner *l, Terms *found)
{
    const size_t count = l->sheet->values.count;
    g_autofree bool *used = g_new0(bool, count + 1);
    for (size_t i = 0; i < count; i++)
        used[i] = !l->columns[i].determined;
    const Basis basis = {&l->rows, used, .degree = 1};
    g_autoptr(GArray) equations = equations_find(l->sheet, basis);
    for (guint i = 0; i < equations->len; i++) {
        const Equation *e = &g_array_index(equations, Equation, i);
        Column *column = &l->columns[e->monomial[0].column[0]];
        const unsigned variables = e->count - !e->monomial[e->count - 1].degree;
        column->determined = true;
        column->settled = variables == 1 || (variables == 2 && e->coefficient[0] == -e->coefficient[1]);
        if (column->settled && variables == 2 && e->count == 2)
            column->alias = e->monomial[1].column[0];
        if (e->count == 2 && term_is(without_side(l->sheet->values.items[e->monomial[0].column[0]]), OP_WRAP))
            l->columns[e->monomial[1].column[0]].explained |= e->monomial[1].degree;
        if (is_telling(l, e) && !is_tautology(l, e) &&
            (!l->conditional || is_plain(e) || is_repeatable(l, e, basis))) {
            list_add(l->s, found, equation_formula(l->sheet, e));
            note_ties(l, e);
        }
    }
}

static bool is_a_factor(const Equation *e, unsigned column)
{
    for (unsigned i = 0; i < e->count; i++)
        for (unsigned j = 0; e->monomial[i].degree > 1 && j < e->monomial[i].degree; j++)
            if (e->monomial[i].column[j] == column)
                return true;
    return false;
}

/* Products are hard on the solver. They are guessed where they give the value of something that changes, and at
 * first only if nothing simpler is known of it. Returns that column, or NULL. */
static Column *given_by(const Learner *l, const Equation *e)
{
    for (unsigned i = 0; i < e->count; i++) {
        const unsigned column = e->monomial[i].column[0];
        if (e->monomial[i].degree == 1 && sheet_changes(l->sheet, column) &&
            is_place(l, l->sheet->values.items[column]) && !is_a_factor(e, column)) {
            Column *given = &l->columns[column];
            if (!given->explained && (l->t->effort > EFFORT_LOW || !given->tied))
                return given;
        }
    }
    return NULL;
}

/* A polynomial passes through any few points. */
static bool is_interpolation(const Learner *l, const Equation *e)
{
    const Monomial *top = e->monomial;
    for (unsigned i = 1; i < top->degree; i++) {
        uint64_t seen[MAX_DEGREE + 2];
        unsigned count = 0, power = 0;
        for (unsigned j = 0; j < top->degree; j++)
            power += top->column[j] == top->column[i];
        for (size_t row = 0; row < l->sheet->rows && count < power + 2; row++) {
            unsigned at = 0;
            seen[count] = sheet_number(l->sheet, row, top->column[i]).residue;
            while (seen[at] != seen[count])
                at++;
            count += at == count && rows_have(&l->rows, row) &&
                     (!count || sheet_number(l->sheet, row, top->column[0]).residue);
        }
        if (power > 1 && count < power + 2)
            return true;
    }
    return false;
}

/* Over the columns that stand still, and those that change on `side`. */
static void learn_products_on(Learner *l, Terms *found, Side side, unsigned degree)
{
    const size_t count = l->sheet->values.count;
    g_autofree bool *used = g_new0(bool, count + 1);
    g_autofree bool *multiplied = g_new0(bool, count + 1);
    size_t factors = 0;
    for (size_t i = count; i-- > 0;) {
        const Term *value = l->sheet->values.items[i];
        const bool elsewhere =
            side != BOTH && term_is(value, side == LEFT ? OP_RIGHT : OP_LEFT) && sheet_changes(l->sheet, i);
        /* A column that is a product itself would hide the equation. */
        const bool hiding =
            i >= l->t->simple && (term_has_op(value, OP_MUL) || term_has_trait(value, PERIODIC));
        used[i] = !l->columns[i].determined && !l->columns[i].explained && !elsewhere && !hiding;
        factors += multiplied[i] = used[i] && i < l->t->simple && factors < MAX_FACTORS;
    }
    if (l->conditional && factors > FEW_FACTORS && l->t->effort < EFFORT_HIGH)
        return;
    const Basis basis = {&l->rows, used, multiplied, .degree = degree};
    g_autoptr(GArray) equations = equations_find(l->sheet, basis);
    for (guint i = 0; i < equations->len; i++) {
        const Equation *e = &g_array_index(equations, Equation, i);
        Column *given = e->monomial[0].degree > 1 ? given_by(l, e) : NULL;
        if (given && !is_interpolation(l, e) && (!l->conditional || is_repeatable(l, e, basis))) {
            given->explained = true;
            list_add(l->s, found, equation_formula(l->sheet, e));
        }
    }
}

void learn_products(Learner *l, Terms *found)
{
    const Scene *scene = l->sheet->scene;
    const unsigned degree = MAX(degrees[l->t->effort] - l->conditional, l->t->has_flat_index ? 2U : 0U);
    if (degree < 2)
        return;
    FOR_SIDES_OF(side, scene->running)
        learn_products_on(l, found, side, degree);
    if (scene->running == BOTH && (l->t->effort > EFFORT_LOW || !scene_has_guards(scene)))
        learn_products_on(l, found, BOTH, degree);
}

/* Puts first, with the coefficient 1, a variable that changes and is in no product. False if there is none. */
static bool solve_for_place(const Learner *l, Equation *e)
{
    for (unsigned i = 0; i < e->count; i++) {
        const Monomial place = e->monomial[i];
        const int64_t sign = e->coefficient[i];
        if (place.degree != 1 || ABS(sign) != 1 || !sheet_changes(l->sheet, place.column[0]) ||
            is_a_factor(e, place.column[0]))
            continue;
        e->monomial[i] = e->monomial[0];
        e->coefficient[i] = e->coefficient[0];
        e->monomial[0] = place;
        for (unsigned j = 0; j < e->count; j++)
            e->coefficient[j] = j ? sign * e->coefficient[j] : 1;
        return true;
    }
    return false;
}

/* Whether the equation says all there is to say of one of its variables. */
static bool settles_one(const Learner *l, const Equation *e, const Type *range)
{
    bool within = false;
    for (unsigned i = 0; i < e->count; i++) {
        const Type *type = l->sheet->values.items[e->monomial[i].column[0]]->type;
        within |= e->monomial[i].degree == 1 && type->bits && type->bits <= range->bits;
    }
    return within || e->count == 2;
}

/* An exact equation may hold only because no run was long enough to wrap around, so later it is weakened too. */
void learn_wrapped(Learner *l, Terms *found)
{
    const Terms wraps = scene_wraps(l->sheet->scene), values = l->sheet->values;
    g_autofree bool *used = g_new0(bool, values.count + 1);
    g_autofree bool *multiplied = g_new0(bool, values.count + 1);
    size_t factors = 0;
    for (size_t i = 0; i < values.count; i++) {
        const bool is_wider =
            values.items[i]->type != values.items[l->columns[i].alias]->type && !is_counter(l, i);
        const bool again =
            (l->t->effort > EFFORT_LOW || is_wider) && !l->conditional && sheet_changes(l->sheet, i);
        used[i] = (!(l->columns[i].determined || l->columns[i].explained) || again) &&
                  !term_is(without_side(values.items[i]), OP_WRAP);
        factors += multiplied[i] = used[i] && i < l->t->simple && factors < FEW_FACTORS;
    }
    FOR_EACH(wrap, wraps) {
        g_autoptr(GArray) equations =
            equations_find(l->sheet, (Basis){&l->rows, used, multiplied, l->conditional ? 1 : 2, wrap->type});
        for (guint i = 0; i < equations->len; i++) {
            Equation e = g_array_index(equations, Equation, i);
            if (!is_telling(l, &e) || !settles_one(l, &e, wrap->type) ||
                (e.monomial[0].degree > 1 ? !solve_for_place(l, &e) : is_tautology(l, &e)))
                continue;
            l->columns[e.monomial[0].column[0]].explained = true;
            list_add(l->s, found, equation_formula(l->sheet, &e));
        }
    }
}
