#include "prover/search/learn.h"

#include <math.h>

#include "prover/search/equations.h"

/* By Effort. */
static const size_t most_plain[] = {40, 70, 120}, most_conditional[] = {24, 90, 200};
static const unsigned degrees[] = {2, 3, 4};

enum { MAX_FACTORS = 9, SMALL_OFFSET = 2, MAX_OFFSET = 16, MAX_MODULUS = 64, MIN_ROWS = 3 };

typedef struct {
    const Term *formula;
    Rows rows;
    bool primary;
} Condition;

typedef struct {
    const Templates *t;
    const Sheet *sheet;
    Search *s;
    Rows all;
    bool *free;    /* by column: no equation determines it */
    bool *tied;    /* by column: a linear equation ties it to the other side */
    size_t *alias; /* by column: the first that is equal to it */
    GArray *conditions;
    Terms guesses;
    size_t limit;
} Learner;

Sheet *learn_sheet(const Templates *t)
{
    Sheet *sheet = sheet_new(t->scene);
    sheet->values = t->values;
    list_add_all(t->scene->s, &sheet->formulas, t->facts);
    list_add_all(t->scene->s, &sheet->formulas, t->whole);
    list_add_all(t->scene->s, &sheet->formulas, t->conditions);
    return sheet;
}

static void guess(Learner *l, const Term *formula)
{
    if (l->guesses.count < l->limit && scene_changes(l->t->scene, formula))
        list_add(l->s, &l->guesses, formula);
}

static bool holds_on(const Learner *l, const Term *formula, const Rows *rows)
{
    return !l->sheet->rows || !rows_meet(&l->sheet->fails[list_place(l->sheet->formulas, formula)], rows);
}

/* Whether the template at this place holds on the rows, and its rival does not. */
static bool is_best_on(const Learner *l, size_t place, const Rows *rows)
{
    const Term *fact = l->t->facts.items[place], *rival = l->t->rivals.items[place];
    return holds_on(l, fact, rows) && (rival == fact || !l->sheet->rows || !holds_on(l, rival, rows));
}

/* An equation between reads alone mostly restates what the heap's agreement says, unless they are stored to. */
static bool is_telling(const Learner *l, const Equation *equation)
{
    for (unsigned i = 0; i < equation->count; i++) {
        for (unsigned j = 0; j < equation->monomial[i].degree; j++) {
            const Term *value = l->sheet->values.items[equation->monomial[i].column[j]];
            const Term *read = value->count == 1 ? value->child[0] : value;
            const bool place = term_is(read, OP_NAME) || term_is(read, OP_LENGTH) ||
                               (term_is(read, OP_FIELD) && term_is(read->child[0], OP_NAME));
            if ((place || (term_is(read, OP_CELL) && term_is(read->child[1], OP_NUMBER))) &&
                scene_changes(l->t->scene, value))
                return true;
        }
    }
    return false;
}

/* A compound such as `i + 1` is a column so that it can be compared. That it equals itself is no news. */
static bool is_trivial(const Learner *l, const Equation *equation)
{
    const Term *value = l->sheet->values.items[equation->monomial[0].column[0]];
    const Term *inner = value->count == 1 ? value->child[0] : value;
    if (equation->monomial[0].degree > 1) {
        for (unsigned i = 1; i < equation->count; i++)
            if (equation->monomial[i].degree == 1 && equation->monomial[i].column[0] < l->t->simple)
                return false;
        return true;
    }
    if (term_is(inner, OP_MUL) && l->t->effort == EFFORT_LOW)
        return true;
    if (!term_is(inner, OP_ADD) && !term_is(inner, OP_SUB) && !term_is(inner, OP_NUMBER) &&
        !term_is(inner, OP_NEG))
        return false;
    return !term_has_op(inner, OP_CALL) && !term_has_op(inner, OP_CELL) && !term_has_op(inner, OP_FIELD);
}

/* Whether it has something that changes on each side. */
static bool spans_sides(const Learner *l, const Equation *equation)
{
    bool moves[2] = {false, false};
    for (unsigned i = 0; i < equation->count; i++) {
        const Term *value = l->sheet->values.items[equation->monomial[i].column[0]];
        moves[term_is(value, OP_RIGHT)] |= equation->monomial[i].degree && scene_changes(l->t->scene, value);
    }
    return moves[LEFT] && moves[RIGHT];
}

static bool is_a_factor(const Equation *equation, unsigned column)
{
    for (unsigned i = 0; i < equation->count; i++)
        for (unsigned j = 0; equation->monomial[i].degree > 1 && j < equation->monomial[i].degree; j++)
            if (equation->monomial[i].column[j] == column)
                return true;
    return false;
}

/* Products are hard on the solver. They are guessed where they give the value of a variable, and at first only of
 * one that nothing simpler explains. */
static bool is_worth_its_products(const Learner *l, const Equation *equation)
{
    for (unsigned i = 0; i < equation->count; i++) {
        const unsigned column = equation->monomial[i].column[0];
        if (equation->monomial[i].degree == 1 && scene_changes(l->t->scene, l->sheet->values.items[column]) &&
            !is_a_factor(equation, column) && (l->t->effort > EFFORT_LOW || !l->tied[column]))
            return true;
    }
    return false;
}

static unsigned linear_part(const Equation *equation)
{
    unsigned last = 0;
    for (unsigned i = 0; i < equation->count; i++)
        if (equation->monomial[i].degree == 1)
            last = MAX(last, equation->monomial[i].column[0] + 1);
    return last;
}

/* Whether an earlier equation gives the same variable in terms of products. The later one mostly follows from it. */
static bool repeats(const GArray *equations, guint place)
{
    const unsigned own = linear_part(&g_array_index(equations, Equation, place));
    for (guint i = 0; own && i < place; i++)
        if (linear_part(&g_array_index(equations, Equation, i)) == own)
            return true;
    return false;
}

static void learn_equations(Learner *l)
{
    const size_t count = l->sheet->values.count;
    g_autofree bool *multiplied = g_new0(bool, count + 1);
    g_autoptr(GArray) linear = equations_find(l->sheet, (Basis){&l->all, NULL, multiplied, 1});
    for (guint i = 0; i < linear->len; i++) {
        const Equation *e = &g_array_index(linear, Equation, i);
        const unsigned column = e->monomial[0].column[0];
        l->free[column] = false;
        if (e->count == 2 && e->monomial[1].degree == 1 && e->coefficient[0] == -e->coefficient[1])
            l->alias[column] = e->monomial[1].column[0];
        if (!is_telling(l, e) || is_trivial(l, e))
            continue;
        guess(l, equation_formula(l->sheet, e, OP_EQ));
        for (unsigned j = 0; j < e->count && spans_sides(l, e); j++)
            l->tied[e->monomial[j].column[0]] |= e->monomial[j].degree > 0;
    }
    size_t factors = 0;
    for (size_t i = l->t->simple; i-- > 0;)
        factors += multiplied[i] = l->free[i] && factors < MAX_FACTORS;
    /* Products are tried without the compound columns first, as those that are products would hide them. */
    g_autofree bool *used = g_new0(bool, count + 1);
    for (size_t i = 0; i < count; i++)
        used[i] = l->free[i] && !term_has_op(l->sheet->values.items[i], OP_MUL) &&
                  (i < l->t->simple || !term_has_op(l->sheet->values.items[i], OP_MOD));
    g_autoptr(GArray) higher =
        equations_find(l->sheet, (Basis){&l->all, used, multiplied, degrees[l->t->effort]});
    size_t taken = 0;
    for (guint i = 0; i < higher->len && taken < 3 + 2 * (size_t)l->t->effort; i++) {
        const Equation *e = &g_array_index(higher, Equation, i);
        if (is_telling(l, e) && !is_trivial(l, e) && is_worth_its_products(l, e) && !repeats(higher, i)) {
            guess(l, equation_formula(l->sheet, e, OP_EQ));
            taken++;
        }
    }
}

/* The greatest value of a - b on the rows; INFINITY if one is unknown. */
static double greatest_difference(const Sheet *sheet, size_t a, size_t b, const Rows *rows)
{
    double most = -INFINITY;
    for (size_t row = 0; row < sheet->rows && most <= MAX_OFFSET; row++) {
        if (!rows_have(rows, row))
            continue;
        const double difference = number_difference(sheet_number(sheet, row, a), sheet_number(sheet, row, b));
        most = isnan(difference) ? INFINITY : MAX(most, difference);
    }
    return most;
}

static const Term *at_most(const Learner *l, size_t a, size_t b, int64_t offset)
{
    const Term *const *values = l->sheet->values.items;
    if (offset == -1)
        return comparison(l->s, OP_LT, values[a], values[b]);
    return comparison(l->s, OP_LE, values[a], plus(l->s, values[b], offset));
}

static void learn_bound(Learner *l, size_t a, size_t b, int64_t reach)
{
    const double most = l->sheet->rows ? greatest_difference(l->sheet, a, b, &l->all) : 0;
    if (most > (double)reach)
        return;
    if (most >= (double)-reach)
        guess(l, at_most(l, a, b, (int64_t)most));
    if (most < 0 &&
        (l->t->effort > EFFORT_LOW || most < (double)-reach)) /* the runs may have missed the edge */
        guess(l, at_most(l, a, b, 0));
}

static void learn_congruence(Learner *l, size_t a, size_t b)
{
    uint64_t modulus = 0;
    double first = 0;
    for (size_t row = 0; row < l->sheet->rows && modulus != 1; row++) {
        const double difference =
            number_difference(sheet_number(l->sheet, row, a), sheet_number(l->sheet, row, b));
        if (!(fabs(difference) < 1e15))
            return;
        first = row ? first : difference;
        for (uint64_t rest = (uint64_t)fabs(difference - first); rest;) {
            const uint64_t next = modulus % rest;
            modulus = rest;
            rest = next;
        }
    }
    if (modulus < 2 || modulus > MAX_MODULUS)
        return;
    Search *s = l->s;
    const Term *const *values = l->sheet->values.items;
    const Term *difference =
        values[b] == numeral(s, 0) ? values[a] : TERM(s->k, OP_SUB, values[a], values[b]);
    const int64_t m = (int64_t)modulus;
    guess(l, comparison(s, OP_EQ, TERM(s->k, OP_MOD, difference, numeral(s, m)),
                        numeral(s, ((int64_t)first % m + m) % m)));
}

/* The pairs of columns to compare, each once up to equal columns. */
static GArray *compared_pairs(const Learner *l, bool all_simple)
{
    GArray *pairs = g_array_new(FALSE, FALSE, sizeof(size_t));
    const size_t count = l->sheet->values.count, listed = l->t->compared.count / 2;
    const size_t simple = all_simple ? l->t->simple : 0;
    g_autofree bool *seen = g_new0(bool, count *count + 1);
    for (size_t i = 0; i < listed + simple * simple; i++) {
        size_t pair[2];
        for (size_t j = 0; j < 2; j++)
            pair[j] = i < listed ? list_place(l->sheet->values, l->t->compared.items[2 * i + j])
                      : j        ? (i - listed) % simple
                                 : (i - listed) / simple;
        const size_t a = l->alias[pair[0]], b = l->alias[pair[1]];
        if (a == b || seen[a * count + b] ||
            !scene_changes(l->t->scene, TERM(l->s->k, OP_LE, l->sheet->values.items[pair[0]],
                                             l->sheet->values.items[pair[1]])))
            continue;
        seen[a * count + b] = seen[b * count + a] = true;
        g_array_append_vals(pairs, pair, 2);
    }
    return pairs;
}

static void learn_bounds(Learner *l, bool all_simple)
{
    g_autoptr(GArray) pairs = compared_pairs(l, all_simple);
    const int64_t reach = l->t->effort == EFFORT_LOW || all_simple ? SMALL_OFFSET : MAX_OFFSET;
    for (guint i = 0; i < pairs->len; i++) {
        const size_t a = g_array_index(pairs, size_t, i), b = g_array_index(pairs, size_t, i ^ 1);
        learn_bound(l, a, b, reach);
        if (i % 2 == 0)
            learn_congruence(l, a, b);
    }
}

static void add_condition(Learner *l, Condition condition)
{
    const size_t count = rows_count(&condition.rows);
    if (count < MIN_ROWS || count == l->sheet->rows)
        return;
    for (guint i = 0; i < l->conditions->len; i++)
        if (rows_equal(&g_array_index(l->conditions, Condition, i).rows, &condition.rows))
            return;
    g_array_append_val(l->conditions, condition);
}

static void find_conditions(Learner *l)
{
    const Templates *t = l->t;
    for (size_t i = 0; i < (t->effort == EFFORT_LOW ? t->primary : t->conditions.count); i++) {
        const Term *formula = t->conditions.items[i];
        const size_t at = list_place(l->sheet->formulas, formula);
        add_condition(l, (Condition){formula, l->sheet->holds[at], i < t->primary});
        add_condition(l, (Condition){negation(l->s, formula), l->sheet->fails[at], i < t->primary});
    }
    const guint single = l->conditions->len;
    for (guint i = 0; t->effort == EFFORT_HIGH && i < MIN(single, 8); i++) {
        for (guint j = i + 1; j < MIN(single, 16); j++) {
            const Condition a = g_array_index(l->conditions, Condition, i),
                            b = g_array_index(l->conditions, Condition, j);
            add_condition(l, (Condition){TERM(l->s->k, OP_AND, a.formula, b.formula),
                                         rows_common(&a.rows, &b.rows), false});
        }
    }
}

/* A fact that has been guessed under some conditions. */
typedef struct {
    const Term *fact;
    const Condition *condition;
    int rank;
} Implication;

static bool has_same_names(Search *s, const Term *a, const Term *b)
{
    Terms first = {0}, second = {0};
    add_names(s, &first, a);
    add_names(s, &second, b);
    const size_t count = first.count;
    list_add_all(s, &first, second);
    return first.count == count && second.count == count &&
           term_has_op(a, OP_LEFT) == term_has_op(b, OP_LEFT) &&
           term_has_op(a, OP_RIGHT) == term_has_op(b, OP_RIGHT) &&
           term_has_op(a, OP_CELL) == term_has_op(b, OP_CELL);
}

static bool is_plain_comparison(const Term *formula)
{
    const Term *inner = term_is(formula, OP_LEFT) || term_is(formula, OP_RIGHT) ? formula->child[0] : formula;
    return is_comparison(inner) && !term_has_op(inner, OP_MOD) && !term_has_op(inner, OP_DIV) &&
           !term_has_op(inner, OP_CALL);
}

static bool has_conjunct(const Term *formula, const Term *part)
{
    if (term_is(formula, OP_AND))
        return has_conjunct(formula->child[0], part) || has_conjunct(formula->child[1], part);
    if ((term_is(formula, OP_LEFT) || term_is(formula, OP_RIGHT)) && formula->head.op == part->head.op)
        return has_conjunct(formula->child[0], part->child[0]);
    return formula == part;
}

static void imply(Learner *l, GArray *found, const Condition *condition, const Term *fact, int rank)
{
    const Term *test = condition->formula;
    if (has_conjunct(test, fact) || has_conjunct(negation(l->s, fact), negation(l->s, test)) ||
        (is_plain_comparison(test) && is_plain_comparison(fact) && has_same_names(l->s, test, fact)))
        return;
    const Implication implication = {fact, condition, rank + (condition->primary ? 0 : 2)};
    g_array_append_val(found, implication);
}

static void learn_under(Learner *l, GArray *found, const Condition *condition, const GArray *pairs)
{
    const Templates *t = l->t;
    FOR_EACH(fact, t->facts) {
        const size_t at = list_place(l->sheet->formulas, fact);
        if (!holds_on(l, fact, &l->all) && is_best_on(l, at, &condition->rows) &&
            rows_meet(&l->sheet->holds[at], &condition->rows))
            imply(l, found, condition, fact, term_is(fact, OP_AGREE) || term_is(fact, OP_SAME) ? 0 : 1);
    }
    g_autofree bool *multiplied = g_new0(bool, t->values.count + 1);
    size_t factors = 0;
    for (size_t i = t->simple; t->effort > EFFORT_LOW && i-- > 0;)
        factors += multiplied[i] = l->free[i] && factors < MAX_FACTORS;
    g_autofree bool *settled =
        g_new0(bool, t->values.count + 1); /* equal to a constant or to another column, nearly */
    const unsigned degree =
        t->effort == EFFORT_HIGH ||
                (t->effort == EFFORT_MEDIUM && (condition->primary || factors <= MAX_FACTORS / 2 + 1))
            ? 2
            : 1;
    g_autoptr(GArray) equations =
        equations_find(l->sheet, (Basis){&condition->rows, l->free, multiplied, degree});
    for (guint i = 0; i < equations->len; i++) {
        const Equation *e = &g_array_index(equations, Equation, i);
        const Term *formula = equation_formula(l->sheet, e, OP_EQ);
        if (e->monomial[0].degree == 1 && e->count <= 3 &&
            (e->count == 1 || !e->monomial[e->count - 1].degree || e->count == 2))
            settled[e->monomial[0].column[0]] = true;
        if (!is_trivial(l, e) && !list_has(l->guesses, formula) &&
            (e->monomial[0].degree < 2 || is_worth_its_products(l, e)) &&
            (is_telling(l, e) || e->monomial[0].column[0] < t->simple))
            imply(l, found, condition, formula, e->monomial[0].degree > 1 ? 2 : e->count > 4);
    }
    for (guint i = 0; i < pairs->len; i++) {
        const size_t a = g_array_index(pairs, size_t, i), b = g_array_index(pairs, size_t, i ^ 1);
        const double most = MAX(greatest_difference(l->sheet, a, b, &condition->rows), -1);
        if (most <= SMALL_OFFSET &&
            (t->effort == EFFORT_HIGH || !(settled[l->alias[a]] || settled[l->alias[b]])) &&
            greatest_difference(l->sheet, a, b, &l->all) > most)
            imply(l, found, condition, at_most(l, a, b, (int64_t)most), most > 0 ? 3 : 2);
    }
}

/* Whether the same fact was found under a weaker condition. */
static bool is_subsumed(const GArray *found, const Implication *own)
{
    for (guint i = 0; i < found->len; i++) {
        const Implication *other = &g_array_index(found, Implication, i);
        if (other->fact == own->fact && other->condition != own->condition &&
            (other->condition->primary || !own->condition->primary) &&
            rows_within(&own->condition->rows, &other->condition->rows))
            return true;
    }
    return false;
}

static void learn_implications(Learner *l)
{
    enum { RANKS = 6 };
    Search *s = l->s;
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(Implication));
    g_autoptr(GArray) pairs = compared_pairs(l, false);
    find_conditions(l);
    for (guint i = 0; i < l->conditions->len; i++)
        learn_under(l, found, &g_array_index(l->conditions, Condition, i), pairs);
    /* The runs may only seem to show that the weaker condition is enough, so the rest follow if there is room. */
    for (int rank = 0; rank < (l->t->effort == EFFORT_LOW ? RANKS : 2 * RANKS); rank++) {
        for (guint i = 0; i < found->len && l->guesses.count < l->limit; i++) {
            const Implication *each = &g_array_index(found, Implication, i);
            const Term *test = each->condition->formula;
            if (each->rank == rank % RANKS && (rank >= RANKS || !is_subsumed(found, each)) &&
                !list_has(l->guesses, TERM(s->k, OP_IMPLIES, negation(s, each->fact), negation(s, test))))
                guess(l, TERM(s->k, OP_IMPLIES, test, each->fact));
        }
    }
}

Terms learn_guesses(const Templates *t, const Sheet *sheet)
{
    Search *s = t->scene->s;
    g_autofree bool *free = g_new(bool, sheet->values.count + 1);
    g_autofree bool *tied = g_new0(bool, sheet->values.count + 1);
    g_autofree size_t *alias = g_new(size_t, sheet->values.count + 1);
    g_autoptr(GArray) conditions = g_array_new(FALSE, FALSE, sizeof(Condition));
    for (size_t i = 0; i < sheet->values.count; i++) {
        free[i] = true;
        alias[i] = i;
    }
    Learner l = {t, sheet, s, sheet_all(sheet), free, tied, alias, conditions, {0}, SIZE_MAX};
    FOR_EACH(fact, t->whole)
        if (holds_on(&l, fact, &l.all) || list_has(t->scene->hints, fact))
            guess(&l, fact);
    learn_equations(&l);
    l.limit = l.guesses.count + most_plain[t->effort];
    for (size_t i = 0; i < t->facts.count; i++)
        if (is_best_on(&l, i, &l.all))
            guess(&l, t->facts.items[i]);
    l.limit += most_plain[t->effort] / 2;
    learn_bounds(&l, false);
    if (t->effort > EFFORT_LOW && sheet->rows)
        learn_bounds(&l, true);
    l.limit = l.guesses.count + most_conditional[t->effort];
    if (sheet->rows)
        learn_implications(&l);
    return l.guesses;
}
