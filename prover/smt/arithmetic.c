/* What a linear lemma may be told about products: their normal forms, and instances of a few small facts.
 * Each of these is a nonlinear lemma of its own, which any solver decides at once. */
#include <inttypes.h>

#include "checker/smt/smt.h"
#include "prover/smt/internal.h"

enum { MAX_MONOMIALS = 32, MAX_DEGREE = 6, MAX_EXPANSION_DEPTH = 12 };
static const int64_t MAX_COEFFICIENT = INT64_MAX / 2; /* so that a sum of two does not overflow */

typedef struct {
    int64_t coefficient;
    size_t degree;
    const Term *factors[MAX_DEGREE]; /* by id */
} Monomial;

typedef struct {
    size_t count;
    Monomial monomials[MAX_MONOMIALS];
} Polynomial;

static bool same_factors(const Monomial *a, const Monomial *b)
{
    bool same = a->degree == b->degree;
    for (size_t i = 0; same && i < a->degree; i++)
        same = a->factors[i] == b->factors[i];
    return same;
}

/* These return false when the result would be too large. */
static bool add_monomial(Polynomial *sum, const Monomial *added)
{
    size_t i = 0;
    while (i < sum->count && !same_factors(&sum->monomials[i], added))
        i++;
    if (i == MAX_MONOMIALS)
        return false;
    if (i == sum->count)
        sum->monomials[sum->count++] = *added;
    else
        sum->monomials[i].coefficient += added->coefficient;
    return imaxabs(sum->monomials[i].coefficient) <= MAX_COEFFICIENT;
}

static bool add_product(Polynomial *sum, const Monomial *a, const Monomial *b)
{
    Monomial product = {.degree = a->degree + b->degree};
    if (product.degree > MAX_DEGREE ||
        (a->coefficient && imaxabs(b->coefficient) > MAX_COEFFICIENT / imaxabs(a->coefficient)))
        return false;
    product.coefficient = a->coefficient * b->coefficient;

    for (size_t i = 0, j = 0; i + j < product.degree;)
        if (j == b->degree || (i < a->degree && a->factors[i]->id <= b->factors[j]->id)) {
            product.factors[i + j] = a->factors[i];
            i++;
        } else {
            product.factors[i + j] = b->factors[j];
            j++;
        }
    return add_monomial(sum, &product);
}

/* Adds `sign * term` to the sum. */
static bool add_term(Polynomial *sum, const Term *term, int sign, size_t depth)
{
    const Term *const *part = term->child;
    guint64 value;
    if (term_is(term, OP_NUMBER) &&
        g_ascii_string_to_unsigned(term->head.name->text, 10, 0, MAX_COEFFICIENT, &value, NULL))
        return add_monomial(sum, &(Monomial){sign * (int64_t)value, 0, {0}});
    switch (depth++ < MAX_EXPANSION_DEPTH ? term->head.op : OP_COUNT) {
    case OP_NEG: return add_term(sum, part[0], -sign, depth);
    case OP_ADD: return add_term(sum, part[0], sign, depth) && add_term(sum, part[1], sign, depth);
    case OP_SUB: return add_term(sum, part[0], sign, depth) && add_term(sum, part[1], -sign, depth);
    case OP_MUL: {
        Polynomial a = {0}, b = {0};
        bool fits = add_term(&a, part[0], sign, depth) && add_term(&b, part[1], 1, depth);
        for (size_t i = 0; fits && i < a.count * b.count; i++)
            fits = add_product(sum, &a.monomials[i / b.count], &b.monomials[i % b.count]);
        return fits;
    }
    default: return add_monomial(sum, &(Monomial){sign, 1, {term}});
    }
}

static const Term *term_of(Kernel *k, const Polynomial *polynomial)
{
    const Term *sum = NULL;
    for (size_t i = 0; i < polynomial->count; i++) {
        const Monomial *m = &polynomial->monomials[i];
        char digits[24];
        g_snprintf(digits, sizeof digits, "%" PRIdMAX, imaxabs(m->coefficient));
        const Term *product = NULL,
                   *magnitude =
                       term_make(k, (Head){.op = OP_NUMBER, .name = name_intern(k, digits)}, NO_TERMS);
        if (!m->coefficient)
            continue;
        for (size_t j = 0; j < m->degree; j++)
            product = product ? TERM(k, OP_MUL, product, m->factors[j]) : m->factors[j];
        if (!product || imaxabs(m->coefficient) != 1)
            product = product ? TERM(k, OP_MUL, magnitude, product) : magnitude;
        if (m->coefficient < 0)
            sum = sum ? TERM(k, OP_SUB, sum, product) : TERM(k, OP_NEG, product);
        else
            sum = sum ? TERM(k, OP_ADD, sum, product) : product;
    }
    return sum ? sum : term_number(k, 0);
}

const Term *polynomial_normal_form(Kernel *k, const Term *term)
{
    Polynomial polynomial = {0};
    return add_term(&polynomial, term, 1, 0) ? term_of(k, &polynomial) : term;
}

/* The term with a variable for each part that is no sum or product, so that the identity stands alone. */
static const Term *skeleton(Kernel *k, const Term *term, Terms *atoms, Terms *variables, Terms factors)
{
    if (!terms_contain(k, factors, term) || term_is(term, OP_NUMBER)) {
        Terms parts = {0};
        FOR_EACH(part, term_children(term))
            terms_push(k, &parts, skeleton(k, part, atoms, variables, factors));
        return term_make(k, term->head, parts);
    }
    for (size_t i = 0; i < atoms->count; i++)
        if (atoms->items[i] == term)
            return variables->items[i];
    terms_push(k, atoms, term);
    terms_push(k, variables, logical_new(k, "factor", LEFT, (uint32_t)atoms->count, term->type));
    return variables->items[atoms->count - 1];
}

const Proof *product_normal_form(Engine *engine, const Term *product)
{
    Kernel *k = engine->k;
    Polynomial polynomial = {0};
    if (!add_term(&polynomial, product, 1, 0))
        return NULL;
    const Term *normal = term_of(k, &polynomial);
    if (normal == product)
        return NULL;
    Terms factors = {0}, atoms = {0}, variables = {0};
    for (size_t i = 0; i < polynomial.count; i++)
        for (size_t j = 0; j < polynomial.monomials[i].degree; j++) {
            const Term *factor = polynomial.monomials[i].factors[j];
            const Op op = factor->head.op;
            if (op == OP_NEG || op == OP_ADD || op == OP_SUB || op == OP_MUL) /* too deep to expand */
                return NULL;
            terms_push(k, &factors, factor);
        }
    const Term *identity = skeleton(k, TERM(k, OP_EQ, product, normal), &atoms, &variables, factors);
    const Proof *lemma =
        proof_lemma(k, "a product multiplied out", (Theory){.nonlinear = true}, NO_PROOFS, identity);
    if (!atoms.count)
        return lemma;
    return proof_instance(
        k, proof_by(k, RULE_GENERALISE, LEFT, PROOFS(lemma), TERMS(term_list(k, OP_LIST, variables))), atoms);
}

static void add_fact(Engine *engine, const char *name, const Term *triggers, unsigned weight,
                     const Term *fact)
{
    Kernel *k = engine->k;
    const Terms variables = placeholders_in(engine->translator, triggers);
    const Proof *lemma = proof_lemma(k, name, (Theory){.nonlinear = true}, NO_PROOFS, fact);
    const Proof *general =
        proof_by(k, RULE_GENERALISE, LEFT, PROOFS(lemma), TERMS(term_list(k, OP_LIST, variables)));
    axiom_declare(engine, general->says->fact, variables, triggers, weight);
    g_ptr_array_add(engine->arithmetic, (void *)general);
}

static const Term *given_both(Kernel *k, const Term *first, const Term *second, const Term *conclusion)
{
    return TERM(k, OP_IMPLIES, TERM(k, OP_AND, first, second), conclusion);
}

const GPtrArray *arithmetic_facts(Engine *engine)
{
    if (engine->arithmetic->len)
        return engine->arithmetic;
    Kernel *k = engine->k;
    const Type *integer = type_basic(k, TYPE_INT);
    const Term *a = placeholder_new(engine->translator, integer),
               *b = placeholder_new(engine->translator, integer);
    const Term *m = placeholder_new(engine->translator, integer), *zero = term_number(k, 0),
               *one = term_number(k, 1);
    const Term *am = TERM(k, OP_MUL, a, m), *bm = TERM(k, OP_MUL, b, m), *next = TERM(k, OP_ADD, am, m);
    const Term *triple = TERM(k, OP_MUL, TERM(k, OP_MUL, a, b), m);
    const Term *quotient = TERM(k, OP_DIV, a, m), *rest = TERM(k, OP_MOD, a, m);
    const Term *natural = TERM(k, OP_LE, zero, m), *negative = TERM(k, OP_LE, m, zero);
    const Term *single = TERM(k, OP_LIST, TERM(k, OP_LIST, am)),
               *pair = TERM(k, OP_LIST, TERM(k, OP_LIST, am, bm));
    const Term *remainder = TERM(k, OP_LIST, TERM(k, OP_LIST, rest));
    const Term *division = TERM(k, OP_LIST, TERM(k, OP_LIST, quotient), TERM(k, OP_LIST, rest));

    add_fact(engine, "products commute", single, 0, TERM(k, OP_EQ, am, TERM(k, OP_MUL, m, a)));
    add_fact(engine, "products associate", TERM(k, OP_LIST, TERM(k, OP_LIST, triple)), 2,
             TERM(k, OP_EQ, triple, TERM(k, OP_MUL, a, bm)));
    add_fact(engine, "a product with 0", single, 0,
             TERM(k, OP_IMPLIES, TERM(k, OP_EQ, a, zero), TERM(k, OP_EQ, am, zero)));
    add_fact(engine, "a product with 1", single, 0,
             TERM(k, OP_IMPLIES, TERM(k, OP_EQ, a, one), TERM(k, OP_EQ, am, m)));
    add_fact(engine, "a positive multiple", single, 0,
             given_both(k, TERM(k, OP_LE, one, a), natural, TERM(k, OP_LE, m, am)));
    add_fact(engine, "a negative multiple", single, 0,
             given_both(k, TERM(k, OP_LT, a, zero), natural, TERM(k, OP_LE, next, zero)));
    add_fact(engine, "a product of negatives", single, 0,
             given_both(k, TERM(k, OP_LT, a, zero), negative, TERM(k, OP_LE, zero, next)));
    add_fact(engine, "quotient and remainder", division, 0,
             TERM(k, OP_IMPLIES, TERM(k, OP_NE, m, zero),
                  TERM(k, OP_EQ, a, TERM(k, OP_ADD, TERM(k, OP_MUL, quotient, m), rest))));
    add_fact(engine, "the range of a remainder", division, 0,
             TERM(k, OP_IMPLIES, TERM(k, OP_NE, m, zero),
                  TERM(k, OP_AND, TERM(k, OP_LE, zero, rest),
                       TERM(k, OP_LT, rest, TERM(k, OP_ITE, natural, m, TERM(k, OP_NEG, m))))));
    add_fact(engine, "a remainder below the divisor", remainder, 0,
             given_both(k, TERM(k, OP_LE, zero, a), TERM(k, OP_LT, a, m), TERM(k, OP_EQ, rest, a)));
    add_fact(engine, "a remainder below twice the divisor", remainder, 0,
             given_both(k, TERM(k, OP_LE, m, a), TERM(k, OP_LT, a, TERM(k, OP_ADD, m, m)),
                        TERM(k, OP_EQ, rest, TERM(k, OP_SUB, a, m))));
    /* The facts about pairs come last. */
    add_fact(engine, "the next multiple", pair, 2,
             TERM(k, OP_IMPLIES, TERM(k, OP_EQ, b, TERM(k, OP_ADD, a, one)), TERM(k, OP_EQ, bm, next)));
    add_fact(engine, "multiples grow", pair, 2,
             given_both(k, TERM(k, OP_LT, a, b), natural, TERM(k, OP_LE, next, bm)));
    return engine->arithmetic;
}
