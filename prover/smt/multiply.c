/* Multiplies what is known of a factor by the other factors. From `y == 2 * q + r` and the product `x * y` comes
 * `x * y == 2 * (x * q) + x * r`, which a linear solver can use. */

#include "prover/smt/internal.h"

enum { MAX_MULTIPLES = 80, ROUNDS = 2, MAX_DIVISIONS = 4, GOAL_DIVISIONS = 2 };

/* Whether the sum has `factor` as a summand, or as a factor of one. */
static bool involves(const Term *sum, const Term *factor, size_t depth)
{
    if (sum == factor || !depth || !term_is_any(sum, POLYNOMIAL))
        return sum == factor;
    return involves(sum->child[0], factor, depth - 1) ||
           involves(sum->child[sum->count - 1], factor, depth - 1);
}

static const Proof *general_fact(Engine *engine, bool is_equation)
{
    Kernel *k = engine->k;
    const Term *v[3];
    for (uint32_t i = 0; i < 3; i++)
        v[i] = logical_new(k, "factor", LEFT, i + 1, type_basic(k, TYPE_INT));
    const Op op = is_equation ? OP_EQ : OP_LE;
    const Term *given = TERM(k, op, v[1], v[2]);
    given = is_equation ? given : TERM(k, OP_AND, given, TERM(k, OP_LE, term_number(k, 0), v[0]));
    const Term *fact =
        TERM(k, OP_IMPLIES, given, TERM(k, op, TERM(k, OP_MUL, v[0], v[1]), TERM(k, OP_MUL, v[0], v[2])));
    return proof_law(k, is_equation ? "an equation multiplied" : "an inequality multiplied",
                     (Theory){.nonlinear = true}, TERMS(v[0], v[1], v[2]), fact);
}

typedef struct {
    Closure *closure;
    const Proof *general[2];
    Terms done;
} Multiplier;

static void add_multiple(Multiplier *m, bool is_equation, const Term *by, const Term *a, const Term *b)
{
    Kernel *k = m->closure->engine->k;
    const Term *key = TERM(k, OP_LIST, by, TERM(k, is_equation ? OP_EQ : OP_LE, a, b));
    if (m->done.count == MAX_MULTIPLES || terms_contain(k, m->done, key))
        return;
    terms_push(k, &m->done, key);
    const Proof *instance = proof_instance(k, m->general[is_equation], TERMS(by, a, b));
    closure_add(m->closure, instance);
    closure_visit(m->closure, instance->says->fact->child[1], AS_TRUE);
}

/* Either way round, since the comparison may be false. */
static void multiply(Multiplier *m, const Term *comparison, const Term *factor, const Term *by)
{
    enum { DEPTH = 6 };
    Kernel *k = m->closure->engine->k;
    const Term *a = comparison->child[0], *b = comparison->child[1], *one = term_number(k, 1);
    const Op op = comparison->head.op;
    if (term_is_any(comparison, DIVIDES)) {
        const Term *whole = TERM(k, OP_ADD, TERM(k, OP_MUL, b, TERM(k, OP_DIV, a, b)), TERM(k, OP_MOD, a, b));
        if (comparison == factor || involves(a, factor, DEPTH))
            add_multiple(m, true, by, a, whole);
    } else if (!involves(a, factor, DEPTH) && !involves(b, factor, DEPTH)) {
        return;
    } else if (op == OP_EQ || op == OP_NE) {
        add_multiple(m, true, by, a, b);
    } else {
        const bool is_less = op == OP_LT || op == OP_GE; /* a < b, or its negation */
        const Term *low = is_less ? a : b, *high = is_less ? b : a;
        add_multiple(m, false, by, TERM(k, OP_ADD, low, one), high);
        add_multiple(m, false, by, high, low);
    }
}

/* The quotients of the divisions by unknowns, latest first, which puts the goal's in front. */
static Terms quotients_of(const Closure *closure)
{
    Kernel *k = closure->engine->k;
    Terms quotients = {0};
    for (size_t i = closure->products.count; i-- > 0 && quotients.count < MAX_DIVISIONS;) {
        const Term *division = closure->products.items[i],
                   *quotient = TERM(k, OP_DIV, division->child[0], division->child[1]);
        if (!term_is(division, OP_MUL))
            terms_include(k, &quotients, quotient);
    }
    return quotients;
}

/* Any other quotient than the guess moves the multiple by a whole divisor. So if the guess leaves a proper
 * remainder, a linear solver can tell that it is the quotient. */
static void guess_quotient(Multiplier *m, const Term *quotient, const Term *guess)
{
    Kernel *k = m->closure->engine->k;
    const Term *one = term_number(k, 1);
    add_multiple(m, true, quotient->child[1], guess, quotient);
    add_multiple(m, false, quotient->child[1], TERM(k, OP_ADD, guess, one), quotient);
    add_multiple(m, false, quotient->child[1], TERM(k, OP_ADD, quotient, one), guess);
}

/* Where dividends differ by a divisor or by a multiple that another division took out, so do the quotients. */
static void relate_quotient(Multiplier *m, const Term *quotient, Terms quotients)
{
    Kernel *k = m->closure->engine->k;
    const Term *dividend = quotient->child[0];
    FOR_EACH(near, quotients) {
        if (near == quotient)
            continue;
        guess_quotient(m, quotient, near);
        guess_quotient(m, quotient, TERM(k, OP_ADD, near, term_number(k, 1)));
        guess_quotient(m, quotient, TERM(k, OP_SUB, near, term_number(k, 1)));
        FOR_EACH(taken, quotients) {
            if (taken == quotient || taken == near)
                continue;
            guess_quotient(m, quotient, TERM(k, OP_ADD, near, taken));
            FOR_EACH(factor, term_is(dividend, OP_MUL) ? term_children(dividend) : NO_TERMS)
                guess_quotient(m, quotient, TERM(k, OP_ADD, near, TERM(k, OP_MUL, taken, factor)));
        }
    }
}

void products_multiply(Closure *closure)
{
    Multiplier m = {
        closure, {general_fact(closure->engine, false), general_fact(closure->engine, true)}, {0}};
    const Terms comparisons = closure->comparisons, quotients = quotients_of(closure);
    for (size_t round = 0; round < ROUNDS; round++) {
        const Terms products = closure->products;
        for (int equations = 1; equations >= 0; equations--)
            FOR_EACH(product, products)
                for (size_t i = 0; term_is(product, OP_MUL) && i < 2; i++)
                    FOR_EACH(comparison, comparisons)
                        if ((comparison->head.op < OP_LT || comparison->head.op > OP_GE) == equations &&
                            product == polynomial_normal_form(closure->engine, product))
                            multiply(&m, comparison, product->child[i], product->child[1 - i]);
    }
    for (size_t i = 0; i < MIN(quotients.count, GOAL_DIVISIONS); i++) {
        m.done = NO_TERMS;
        relate_quotient(&m, quotients.items[i], quotients);
    }
}
