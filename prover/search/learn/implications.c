/* Facts that hold only where a condition does: after one side has ended, once a flag is set, in one phase. */
#include "prover/search/learn/learner.h"

enum { MIN_ROWS = 3, FIRST_OF_TWO = 8, SECOND_OF_TWO = 16, MAX_PRODUCTS = 4 };

/* Lower is likelier to be needed. */
typedef enum {
    RANK_EQUATION,
    RANK_TEMPLATE,
    RANK_BOUND,
    RANK_PRODUCT = RANK_BOUND,
    RANK_SECONDARY = 2,
    RANKS = 5
} Rank;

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
    Search *s = t->scene->s;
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
    const Term *inner = term_is(formula, OP_LEFT) || term_is(formula, OP_RIGHT) ? formula->child[0] : formula;
    return is_comparison(inner) && !term_has_op(inner, OP_MOD) && !term_has_op(inner, OP_DIV) &&
           !term_has_op(inner, OP_CALL) && !term_has_op(inner, OP_CELL) && !term_has_op(inner, OP_FIELD);
}

static bool compare_the_same(Search *s, const Term *a, const Term *b)
{
    if (!is_plain_comparison(a) || !is_plain_comparison(b))
        return false;
    Terms first = {0}, second = {0};
    add_names(s, &first, a);
    add_names(s, &second, b);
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
    Search *s = l->t->scene->s;
    Terms names = {0};
    add_names(s, &names, unary);
    const Rows all = sheet_all(l->sheet);
    FOR_EACH(name, names) {
        const size_t at = list_place(l->sheet->formulas, same_value(s, name, name));
        if (at < l->sheet->formulas.count && rows_meet(&l->sheet->fails[at], &all))
            return false;
    }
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

static bool find_product(const Term *term, void *data)
{
    int64_t factor = 0;
    *(bool *)data |= term_is(term, OP_MUL) && !is_small_number(term->child[0], &factor) &&
                     !is_small_number(term->child[1], &factor);
    return true;
}

static void add_facts(const Learner *l, GArray *found, Implication like, Terms facts)
{
    like.rank += like.condition->primary ? 0 : RANK_SECONDARY;
    FOR_EACH(fact, facts) {
        Implication implication = like;
        implication.fact = fact;
        term_walk(fact, find_product, &implication.product);
        implication.rank -= like.rank % RANK_SECONDARY && (term_is(fact, OP_AGREE) || term_is(fact, OP_SAME));
        if (!is_obvious(l->t->scene->s, like.condition->formula, fact) && !is_idle(l, like.condition, fact))
            g_array_append_val(found, implication);
    }
}

static void learn_under(const Learner *whole, GArray *found, const Condition *condition)
{
    g_autofree Column *columns =
        g_memdup2(whole->columns, (whole->sheet->values.count + 1) * sizeof *columns);
    Learner l = {whole->t, whole->sheet, condition->rows, columns, true};
    Terms equations = {0}, templates = {0}, bounds = {0}, products = {0};
    learn_linear(&l, &equations);
    learn_templates(&l, &templates);
    const Scene *scene = whole->t->scene;
    if (whole->t->effort > EFFORT_LOW || scene_has_guards(scene) || scene->exit)
        learn_bounds(&l, &bounds, false);
    if (condition->primary && (scene_has_guards(scene) || scene->fixed.count))
        learn_congruences(&l, &bounds);
    learn_products(&l, &products);
    add_facts(&l, found, (Implication){NULL, condition, RANK_EQUATION, false}, equations);
    add_facts(&l, found, (Implication){NULL, condition, RANK_TEMPLATE, false}, templates);
    add_facts(&l, found, (Implication){NULL, condition, RANK_BOUND, false}, bounds);
    add_facts(&l, found, (Implication){NULL, condition, RANK_PRODUCT, true}, products);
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

void learn_implications(const Learner *l, Terms *guesses, size_t most)
{
    Search *s = l->t->scene->s;
    g_autoptr(GArray) conditions = find_conditions(l);
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(Implication));
    for (guint i = 0; i < conditions->len; i++)
        learn_under(l, found, &g_array_index(conditions, Condition, i));
    size_t products = 0;
    /* The runs may only seem to show that the weaker condition is enough, so the rest follow if there is room. */
    for (unsigned rank = 0; rank < (l->t->effort == EFFORT_LOW ? RANKS : 2 * RANKS); rank++) {
        for (guint i = 0; i < found->len && guesses->count < most; i++) {
            const Implication *each = &g_array_index(found, Implication, i);
            const Term *test = each->condition->formula;
            if (each->rank != rank % RANKS ||
                (each->product &&
                 (rank >= RANKS || products >= MAX_PRODUCTS * (1 + (size_t)(l->t->effort == EFFORT_HIGH)))) ||
                ((rank < RANKS || (l->t->effort < EFFORT_HIGH && !each->condition->primary)) &&
                 is_subsumed(found, each)))
                continue;
            const Term *guess = TERM(s->k, OP_IMPLIES, test, each->fact);
            if (scene_changes(l->t->scene, guess) &&
                !list_has(*guesses, TERM(s->k, OP_IMPLIES, negation(s, each->fact), negation(s, test)))) {
                list_add(s, guesses, guess);
                products += each->product;
            }
        }
    }
}
