/* Facts that hold only where a condition does: after one side has ended, once a flag is set, in one phase. */
#include "prover/search/learn/learner.h"

enum { MIN_ROWS = 3, FIRST_OF_TWO = 8, SECOND_OF_TWO = 16, MAX_PRODUCTS = 4 };

/* Lower is likelier to be needed. A condition that is not primary adds RANK_SECONDARY. */
typedef enum { RANK_EQUATION, RANK_TEMPLATE, RANK_OTHER } Rank;
enum { RANK_SECONDARY = 2, RANK_AFTER = 3 };

typedef struct {
    const Term *formula;
    Rows rows;
    bool primary;
} Condition;

typedef struct {
    const Term *fact;
    const Condition *condition;
    unsigned rank;
    bool product;
} Implication;

/* The rows on which the loop has not yet moved, if they include these; else NULL. */
static const Rows *unstarted_around(const Learner *l, const Rows *rows)
{
    FOR_EACH(unstarted, l->t->unstarted) {
        const size_t at = list_place(l->sheet->formulas, unstarted);
        if (at < l->sheet->formulas.count && rows_within(rows, &l->sheet->holds[at]))
            return &l->sheet->holds[at];
    }
    return NULL;
}

static void add_condition(const Learner *l, GArray *conditions, Condition condition)
{
    const size_t count = rows_count(&condition.rows);
    const Rows *unstarted = unstarted_around(l, &condition.rows);
    /* What holds before the first iteration is said once. */
    if (count < MIN_ROWS || count == l->sheet->rows ||
        (unstarted && !condition.primary && count < rows_count(unstarted)))
        return;
    for (guint i = 0; i < conditions->len; i++)
        if (rows_equal(&g_array_index(conditions, Condition, i).rows, &condition.rows))
            return;
    g_array_append_val(conditions, condition);
}

static GArray *find_conditions(const Learner *l)
{
    const Templates *t = l->t;
    Search *s = t->s;
    GArray *conditions = g_array_new(FALSE, FALSE, sizeof(Condition));
    for (size_t i = 0; i < (t->effort == EFFORT_LOW ? t->primary : t->conditions.count); i++) {
        const Term *formula = t->conditions.items[i];
        const size_t at = list_place(l->sheet->formulas, formula);
        add_condition(l, conditions, (Condition){formula, l->sheet->holds[at], i < t->primary});
        add_condition(l, conditions, (Condition){negation(s, formula), l->sheet->fails[at], i < t->primary});
    }
    const guint single = t->effort == EFFORT_HIGH ? conditions->len : 0;
    for (guint i = 0; i < MIN(single, FIRST_OF_TWO); i++) {
        for (guint j = i + 1; j < MIN(single, SECOND_OF_TWO); j++) {
            const Condition a = g_array_index(conditions, Condition, i),
                            b = g_array_index(conditions, Condition, j);
            add_condition(
                l, conditions,
                (Condition){TERM(s->k, OP_AND, a.formula, b.formula), rows_common(&a.rows, &b.rows), false});
        }
    }
    return conditions;
}

static bool is_plain_comparison(const Term *formula)
{
    const Term *inner = without_side(formula);
    return is_comparison(inner) && is_polynomial(inner);
}

static bool compare_the_same(Search *s, const Term *a, const Term *b)
{
    if (!is_plain_comparison(a) || !is_plain_comparison(b))
        return false;
    Terms first = names_in(s, a);
    const Terms second = names_in(s, b);
    const size_t count = first.count;
    list_add_all(s, &first, second);
    return first.count == count && second.count == count &&
           term_has_op(a, OP_LEFT) == term_has_op(b, OP_LEFT) &&
           term_has_op(a, OP_RIGHT) == term_has_op(b, OP_RIGHT) &&
           term_has_op(a, OP_LOGICAL) == term_has_op(b, OP_LOGICAL);
}

/* Whether the fact follows from the test, with at most the bounds that are guessed anyway. */
static bool is_obvious(Search *s, const Term *test, const Term *fact)
{
    Terms parts = {0};
    add_conjuncts(s, &parts, test);
    FOR_EACH(part, parts)
        if (part == fact || compare_the_same(s, part, fact))
            return true;
    parts = NO_TERMS;
    add_conjuncts(s, &parts, negation(s, fact));
    return list_has(parts, negation(s, test));
}

static bool always_agree(const Learner *l, const Term *unary)
{
    const Terms names = names_in(l->s, unary);
    FOR_EACH(name, names)
        if (!sheet_allows(l->sheet, same_value(l->s, name, name), &l->sheet->all))
            return false;
    return true;
}

/* Before a loop has begun, anything holds of the range that it has covered; and a test that reads what agrees
 * comes out the same on both sides. */
static bool is_idle(const Learner *l, const Condition *condition, const Term *fact)
{
    const Term *test = condition->formula;
    if (term_has_op(fact, OP_FORALL) && unstarted_around(l, &condition->rows))
        return true;
    return l->t->effort < EFFORT_HIGH && test->count == 1 && fact->count == 1 &&
           test->child[0] == fact->child[0] && always_agree(l, test->child[0]);
}

/* What is needed once the loops are left has mostly been worked back from the goals. */
static bool is_after_exit(const Learner *l, const Condition *condition)
{
    return l->t->knows_exits && rows_within(&condition->rows, &l->sheet->lasts);
}

static void add_facts(const Learner *l, GArray *found, const Condition *condition, Rank rank, Terms facts)
{
    FOR_EACH(fact, facts) {
        const unsigned own = rank == RANK_TEMPLATE && is_agreement(fact) ? RANK_EQUATION : rank;
        const Implication implication = {fact, condition,
                                         own + (condition->primary ? 0 : RANK_SECONDARY) +
                                             (is_after_exit(l, condition) ? RANK_AFTER : 0),
                                         term_has_such(fact, is_product)};
        if (!is_obvious(l->s, condition->formula, fact) && !is_idle(l, condition, fact))
            g_array_append_val(found, implication);
    }
}

static void learn_under(const Learner *whole, GArray *found, const Condition *condition)
{
    g_autofree Column *columns =
        g_memdup2(whole->columns, (whole->sheet->values.count + 1) * sizeof *columns);
    Learner l = {whole->s, whole->t, whole->sheet, condition->rows, columns, true};
    Terms equations = {0}, templates = {0}, others = {0};
    learn_linear(&l, &equations);
    learn_wrapped(&l, &equations);
    learn_templates(&l, &templates);
    const Scene *scene = whole->t->scene;
    if (whole->t->effort > EFFORT_LOW || scene_has_guards(scene) || scene_has_exits(scene) || scene->exit)
        learn_bounds(&l, &others, false);
    if (condition->primary && (scene_has_guards(scene) || scene->fixed.count))
        learn_congruences(&l, &others);
    learn_products(&l, &others);
    add_facts(&l, found, condition, RANK_EQUATION, equations);
    add_facts(&l, found, condition, RANK_TEMPLATE, templates);
    add_facts(&l, found, condition, RANK_OTHER, others);
}

/* Whether the same fact was found under a weaker condition. Any two with products are taken to be the same. */
static bool is_subsumed(const GArray *found, const Implication *own)
{
    for (guint i = 0; i < found->len; i++) {
        const Implication *other = &g_array_index(found, Implication, i);
        if ((other->fact == own->fact || (other->product && own->product)) &&
            other->condition != own->condition &&
            (other->condition->primary || !own->condition->primary || own->product) &&
            rows_within(&own->condition->rows, &other->condition->rows))
            return true;
    }
    return false;
}

/* Adds the implication, unless the loop cannot change it or its contrapositive is there. */
static bool add_guess(const Learner *l, Terms *guesses, const Implication *implication)
{
    Search *s = l->s;
    const Term *test = implication->condition->formula,
               *guess = TERM(s->k, OP_IMPLIES, test, implication->fact);
    if (!scene_changes(l->sheet->scene, guess) ||
        list_has(*guesses, TERM(s->k, OP_IMPLIES, negation(s, implication->fact), negation(s, test))))
        return false;
    list_add(s, guesses, guess);
    return true;
}

static int by_rank(const void *a, const void *b)
{
    return (int)((const Implication *)a)->rank - (int)((const Implication *)b)->rank;
}

void learn_implications(const Learner *l, Terms *guesses, size_t most)
{
    const Effort effort = l->t->effort;
    g_autoptr(GArray) conditions = find_conditions(l);
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(Implication));
    for (guint i = 0; i < conditions->len; i++)
        if (effort > EFFORT_LOW || !is_after_exit(l, &g_array_index(conditions, Condition, i)))
            learn_under(l, found, &g_array_index(conditions, Condition, i));
    g_array_sort(found, by_rank); /* it is stable */
    size_t products = effort == EFFORT_HIGH ? 2 * MAX_PRODUCTS : MAX_PRODUCTS;
    for (guint i = 0; i < found->len && guesses->count < most; i++) {
        const Implication *each = &g_array_index(found, Implication, i);
        if ((!each->product || products) && !is_subsumed(found, each) && add_guess(l, guesses, each))
            products -= each->product;
    }
    /* The runs may only seem to show that the weaker condition is enough, so the rest follow if there is room. */
    for (guint i = 0; effort > EFFORT_LOW && i < found->len && guesses->count < most; i++) {
        const Implication *each = &g_array_index(found, Implication, i);
        if (!each->product && (effort == EFFORT_HIGH || each->condition->primary))
            add_guess(l, guesses, each);
    }
}
