/* Sums modulo a numeral, which is a power of two up to 2^64, or else below 2^32. */
#include "prover/smt/wraps.h"

enum { MAX_SUMMANDS = 24, MAX_DEPTH = 24, WORD_BITS = 64 };

typedef struct {
    Engine *engine;
    uint64_t modulus; /* 0 for 2^64 */
    Terms summands, variables;
    uint64_t coefficients[MAX_SUMMANDS], constant;
    bool is_simpler; /* it has dropped a remainder, or a factor of more than half the modulus */
} Sum;

static uint64_t reduced(const Sum *sum, uint64_t value)
{
    return sum->modulus ? value % sum->modulus : value;
}

static uint64_t residue_of(const Sum *sum, const Term *numeral)
{
    uint64_t value = 0;
    for (const char *digit = numeral->head.name->text; *digit; digit++)
        value = reduced(sum, 10 * value + (uint64_t)(*digit - '0'));
    return value;
}

static const Term *numeral_of(Kernel *k, uint64_t value)
{
    g_autofree char *digits = g_strdup_printf("%" G_GUINT64_FORMAT, value);
    return numeral_new(k, digits);
}

static const Term *add_summand(Sum *sum, const Term *term, uint64_t factor)
{
    Kernel *k = sum->engine->k;
    size_t i = 0;
    while (i < sum->summands.count && sum->summands.items[i] != term)
        i++;
    if (i == MAX_SUMMANDS)
        return NULL;
    if (i == sum->summands.count) {
        terms_push(k, &sum->summands, term);
        terms_push(k, &sum->variables, logical_new(k, "summand", LEFT, (uint32_t)i, term->type->sort));
    }
    sum->coefficients[i] = reduced(sum, sum->coefficients[i] + factor);
    return sum->variables.items[i];
}

/* Adds `factor * term`. Returns the term with a variable for each summand, or NULL if there are too many. */
static const Term *add_term(Sum *sum, const Term *term, uint64_t factor, unsigned depth)
{
    const uint64_t negated = reduced(sum, sum->modulus - factor);
    uint64_t factors[2] = {factor, factor};
    size_t numeral = 2; /* the operand that stays as it is */
    if (term_is(term, OP_NUMBER)) {
        sum->constant = reduced(sum, sum->constant + reduced(sum, factor * residue_of(sum, term)));
        return term;
    }
    if (!depth)
        return add_summand(sum, term, factor);
    if (term_is(term, OP_NEG) || term_is(term, OP_SUB)) {
        factors[term->count - 1] = negated;
    } else if (term_is(term, OP_MUL) &&
               (term_is(term->child[0], OP_NUMBER) || term_is(term->child[1], OP_NUMBER))) {
        numeral = term_is(term->child[1], OP_NUMBER);
        const uint64_t by = residue_of(sum, term->child[numeral]);
        factors[!numeral] = reduced(sum, factor * by);
        sum->is_simpler |= by > reduced(sum, sum->modulus - by);
    } else if (term_is(term, OP_MOD) && term_is(term->child[1], OP_NUMBER) &&
               !name_is(term->child[1]->head.name, "0") && !residue_of(sum, term->child[1])) {
        numeral = 1;
        sum->is_simpler = true;
    } else if (!term_is(term, OP_ADD)) {
        return add_summand(sum, term, factor);
    }
    const Term *parts[2] = {NULL, NULL};
    for (size_t i = 0; i < term->count; i++)
        if (!(parts[i] =
                  i == numeral ? term->child[i] : add_term(sum, term->child[i], factors[i], depth - 1)))
            return NULL;
    return term_make(sum->engine->k, term->head, (Terms){parts, term->count, 0});
}

/* With the coefficient of least magnitude. */
static const Term *with_multiple(const Sum *sum, const Term *total, uint64_t coefficient,
                                 const Term *variable)
{
    Kernel *k = sum->engine->k;
    const uint64_t opposite = reduced(sum, sum->modulus - coefficient);
    const Term *size = numeral_of(k, MIN(coefficient, opposite));
    const Term *multiple = !variable                         ? size
                           : MIN(coefficient, opposite) == 1 ? variable
                                                             : TERM(k, OP_MUL, size, variable);
    if (!coefficient)
        return total;
    if (!total)
        return opposite < coefficient ? TERM(k, OP_NEG, multiple) : multiple;
    return TERM(k, opposite < coefficient ? OP_SUB : OP_ADD, total, multiple);
}

static bool read_modulus(Sum *sum, const Term *numeral)
{
    guint64 value = 0;
    if (!term_is(numeral, OP_NUMBER))
        return false;
    if (numeral == term_power(sum->engine->k, WORD_BITS))
        return true;
    const bool fits = g_ascii_string_to_unsigned(numeral->head.name->text, 10, 2, UINT64_MAX, &value, NULL);
    sum->modulus = value;
    return fits && (value <= UINT32_MAX || !(value & (value - 1)));
}

const Proof *remainder_normal_form(Engine *engine, const Term *remainder)
{
    Kernel *k = engine->k;
    const Term *modulus = remainder->child[1], *normal = NULL;
    Sum sum = {.engine = engine};
    const Term *skeleton =
        read_modulus(&sum, modulus) ? add_term(&sum, remainder->child[0], 1, MAX_DEPTH) : NULL;
    if (!skeleton || !sum.is_simpler)
        return NULL;
    for (size_t i = 0; i < sum.variables.count; i++)
        normal = with_multiple(&sum, normal, sum.coefficients[i], sum.variables.items[i]);
    normal = with_multiple(&sum, normal, sum.constant, NULL);
    const Term *law = TERM(k, OP_EQ, TERM(k, OP_MOD, skeleton, modulus),
                           TERM(k, OP_MOD, normal ? normal : term_number(k, 0), modulus));
    return proof_instance(k, proof_law(k, "a sum modulo a numeral", (Theory){0}, sum.variables, law),
                          sum.summands);
}
