/* Multiplies out sums and products, so that a linear lemma can tell that two products are the same. */
#include <inttypes.h>

#include "prover/smt/internal.h"

enum { MAX_MONOMIALS = 32, MAX_DEGREE = 6, MAX_EXPANSION_DEPTH = 12 };
static const int64_t MAX_COEFFICIENT = INT64_MAX / 2; /* so that a sum of two does not overflow */

typedef struct {
    int64_t coefficient;
    size_t degree;
    const Term *factors[MAX_DEGREE]; /* by rank */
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

/* Factors are ordered as they are first met, which neither names nor other processes can change. */
static guint rank_of(Engine *engine, const Term *factor)
{
    if (!g_hash_table_contains(engine->ranks, factor))
        g_hash_table_insert(engine->ranks, (void *)factor,
                            GUINT_TO_POINTER(g_hash_table_size(engine->ranks) + 1));
    return GPOINTER_TO_UINT(g_hash_table_lookup(engine->ranks, factor));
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

static bool add_product(Engine *engine, Polynomial *sum, const Monomial *a, const Monomial *b)
{
    Monomial product = {.degree = a->degree + b->degree};
    if (product.degree > MAX_DEGREE ||
        (a->coefficient && imaxabs(b->coefficient) > MAX_COEFFICIENT / imaxabs(a->coefficient)))
        return false;
    product.coefficient = a->coefficient * b->coefficient;

    for (size_t i = 0, j = 0; i + j < product.degree;)
        if (j == b->degree ||
            (i < a->degree && rank_of(engine, a->factors[i]) <= rank_of(engine, b->factors[j]))) {
            product.factors[i + j] = a->factors[i];
            i++;
        } else {
            product.factors[i + j] = b->factors[j];
            j++;
        }
    return add_monomial(sum, &product);
}

/* Adds `sign * term` to the sum. */
static bool add_term(Engine *engine, Polynomial *sum, const Term *term, int sign, size_t depth)
{
    const Term *const *part = term->child;
    guint64 value;
    if (term_is(term, OP_NUMBER) &&
        g_ascii_string_to_unsigned(term->head.name->text, 10, 0, MAX_COEFFICIENT, &value, NULL))
        return add_monomial(sum, &(Monomial){sign * (int64_t)value, 0, {0}});
    switch (depth++ < MAX_EXPANSION_DEPTH ? term->head.op : OP_COUNT) {
    case OP_NEG: return add_term(engine, sum, part[0], -sign, depth);
    case OP_ADD:
        return add_term(engine, sum, part[0], sign, depth) && add_term(engine, sum, part[1], sign, depth);
    case OP_SUB:
        return add_term(engine, sum, part[0], sign, depth) && add_term(engine, sum, part[1], -sign, depth);
    case OP_MUL: {
        Polynomial a = {0}, b = {0};
        bool fits = add_term(engine, &a, part[0], sign, depth) && add_term(engine, &b, part[1], 1, depth);
        for (size_t i = 0; fits && i < a.count * b.count; i++)
            fits = add_product(engine, sum, &a.monomials[i / b.count], &b.monomials[i % b.count]);
        return fits;
    }
    default: rank_of(engine, term); return add_monomial(sum, &(Monomial){sign, 1, {term}});
    }
}

static const Term *term_of(Kernel *k, const Polynomial *polynomial)
{
    const Term *sum = NULL;
    for (size_t i = 0; i < polynomial->count; i++) {
        const Monomial *m = &polynomial->monomials[i];
        char digits[24];
        g_snprintf(digits, sizeof digits, "%" PRIdMAX, imaxabs(m->coefficient));
        const Term *product = NULL, *magnitude = numeral_new(k, digits);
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

const Term *polynomial_normal_form(Engine *engine, const Term *term)
{
    Polynomial polynomial = {0};
    return add_term(engine, &polynomial, term, 1, 0) ? term_of(engine->k, &polynomial) : term;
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
    if (!add_term(engine, &polynomial, product, 1, 0))
        return NULL;
    const Term *normal = term_of(k, &polynomial);
    if (normal == product)
        return NULL;
    Terms factors = {0}, atoms = {0}, variables = {0};
    for (size_t i = 0; i < polynomial.count; i++)
        for (size_t j = 0; j < polynomial.monomials[i].degree; j++) {
            const Term *factor = polynomial.monomials[i].factors[j];
            if (term_is_any(factor, POLYNOMIAL)) /* too deep to expand */
                return NULL;
            terms_push(k, &factors, factor);
        }
    const Term *identity = skeleton(k, TERM(k, OP_EQ, product, normal), &atoms, &variables, factors);
    const Proof *law =
        proof_law(k, "a product multiplied out", (Theory){.nonlinear = true}, variables, identity);
    return proof_instance(k, law, atoms);
}
