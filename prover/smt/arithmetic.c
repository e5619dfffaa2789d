/* The small facts about products whose instances a linear lemma may be told. Each is a nonlinear lemma of its
 * own, which any solver decides at once. */
#include "prover/smt/internal.h"

static void add_consequence(Engine *engine, const char *name, const Term *triggers, Weight weight,
                            Proofs premises, const Term *fact)
{
    Kernel *k = engine->k;
    const Terms variables = placeholders_in(engine->translator, triggers);
    const Proof *general =
        proof_generalise(k, proof_lemma(k, name, (Theory){.nonlinear = true}, premises, fact), variables);
    axiom_declare(engine, general->says->fact, variables, triggers, weight);
    g_ptr_array_add(engine->arithmetic, (void *)general);
}

static void add_fact(Engine *engine, const char *name, const Term *triggers, Weight weight, const Term *fact)
{
    add_consequence(engine, name, triggers, weight, NO_PROOFS, fact);
}

static const Term *given_both(Kernel *k, const Term *first, const Term *second, const Term *conclusion)
{
    return TERM(k, OP_IMPLIES, TERM(k, OP_AND, first, second), conclusion);
}

static const Term *is_remainder(Kernel *k, const Term *rest, const Term *m)
{
    const Term *zero = term_number(k, 0),
               *size = TERM(k, OP_ITE, TERM(k, OP_LE, zero, m), m, TERM(k, OP_NEG, m));
    return TERM(k, OP_AND, TERM(k, OP_LE, zero, rest), TERM(k, OP_LT, rest, size));
}

/* cvc5 needs to be told the quotient. */
static void add_negated_divisor(Engine *engine, const Term *a, const Term *m, const Term *b)
{
    Kernel *k = engine->k;
    const Term *q = placeholder_new(engine->translator, a->type),
               *r = placeholder_new(engine->translator, a->type);
    const Term *quotient = TERM(k, OP_DIV, a, m), *rest = TERM(k, OP_MOD, a, m);
    const Proof *unique = proof_law(
        k, "quotient and remainder are unique", (Theory){.nonlinear = true}, TERMS(a, m, q, r),
        given_both(k, TERM(k, OP_EQ, a, TERM(k, OP_ADD, TERM(k, OP_MUL, q, m), r)), is_remainder(k, r, m),
                   TERM(k, OP_AND, TERM(k, OP_EQ, quotient, q), TERM(k, OP_EQ, rest, r))));
    const Term *other_quotient = TERM(k, OP_NEG, TERM(k, OP_DIV, a, b)), *other_rest = TERM(k, OP_MOD, a, b);
    const Term *triggers = TERM(k, OP_LIST, TERM(k, OP_LIST, rest, other_rest),
                                TERM(k, OP_LIST, quotient, other_quotient->child[0]));
    add_consequence(engine, "a negated divisor", triggers, WEIGHT_SLIGHT,
                    PROOFS(proof_instance(k, unique, TERMS(a, m, other_quotient, other_rest))),
                    given_both(k, TERM(k, OP_NE, m, term_number(k, 0)), TERM(k, OP_EQ, b, TERM(k, OP_NEG, m)),
                               TERM(k, OP_AND, TERM(k, OP_EQ, quotient, other_quotient),
                                    TERM(k, OP_EQ, rest, other_rest))));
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

    add_fact(engine, "products commute", single, WEIGHT_SLIGHT, TERM(k, OP_EQ, am, TERM(k, OP_MUL, m, a)));
    add_fact(engine, "products associate", TERM(k, OP_LIST, TERM(k, OP_LIST, triple)), WEIGHT_LOOPING,
             TERM(k, OP_EQ, triple, TERM(k, OP_MUL, a, bm)));
    add_fact(engine, "a product with 0", single, WEIGHT_SLIGHT,
             TERM(k, OP_IMPLIES, TERM(k, OP_EQ, a, zero), TERM(k, OP_EQ, am, zero)));
    add_fact(engine, "a product with 1", single, WEIGHT_SLIGHT,
             TERM(k, OP_IMPLIES, TERM(k, OP_EQ, a, one), TERM(k, OP_EQ, am, m)));
    add_fact(engine, "a positive multiple", single, WEIGHT_SLIGHT,
             given_both(k, TERM(k, OP_LE, one, a), natural, TERM(k, OP_LE, m, am)));
    add_fact(engine, "a negative multiple", single, WEIGHT_SLIGHT,
             given_both(k, TERM(k, OP_LT, a, zero), natural, TERM(k, OP_LE, next, zero)));
    add_fact(engine, "a product of negatives", single, WEIGHT_SLIGHT,
             given_both(k, TERM(k, OP_LT, a, zero), negative, TERM(k, OP_LE, zero, next)));
    add_fact(engine, "quotient and remainder", division, WEIGHT_SLIGHT,
             TERM(k, OP_IMPLIES, TERM(k, OP_NE, m, zero),
                  TERM(k, OP_EQ, a, TERM(k, OP_ADD, TERM(k, OP_MUL, quotient, m), rest))));
    add_fact(engine, "the range of a remainder", division, WEIGHT_SLIGHT,
             TERM(k, OP_IMPLIES, TERM(k, OP_NE, m, zero), is_remainder(k, rest, m)));
    add_fact(engine, "a remainder below the divisor", remainder, WEIGHT_SLIGHT,
             given_both(k, TERM(k, OP_LE, zero, a), TERM(k, OP_LT, a, m), TERM(k, OP_EQ, rest, a)));
    add_fact(engine, "a remainder below twice the divisor", remainder, WEIGHT_SLIGHT,
             given_both(k, TERM(k, OP_LE, m, a), TERM(k, OP_LT, a, TERM(k, OP_ADD, m, m)),
                        TERM(k, OP_EQ, rest, TERM(k, OP_SUB, a, m))));
    add_negated_divisor(engine, a, m, b);
    /* The facts about pairs come last. */
    add_fact(engine, "the next multiple", pair, WEIGHT_LOOPING,
             TERM(k, OP_IMPLIES, TERM(k, OP_EQ, b, TERM(k, OP_ADD, a, one)), TERM(k, OP_EQ, bm, next)));
    add_fact(engine, "multiples grow", pair, WEIGHT_LOOPING,
             given_both(k, TERM(k, OP_LT, a, b), natural, TERM(k, OP_LE, next, bm)));
    return engine->arithmetic;
}
