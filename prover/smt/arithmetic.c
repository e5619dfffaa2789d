/* The small facts about products whose instances a linear lemma may be told. Each is a nonlinear lemma of its
 * own, which any solver decides at once. */
#include "prover/smt/internal.h"

static void add_fact(Engine *engine, const char *name, const Term *triggers, Weight weight, const Term *fact)
{
    Kernel *k = engine->k;
    const Terms variables = placeholders_in(engine->translator, triggers);
    const Proof *general = proof_law(k, name, (Theory){.nonlinear = true}, variables, fact);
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
             TERM(k, OP_IMPLIES, TERM(k, OP_NE, m, zero),
                  TERM(k, OP_AND, TERM(k, OP_LE, zero, rest),
                       TERM(k, OP_LT, rest, TERM(k, OP_ITE, natural, m, TERM(k, OP_NEG, m))))));
    add_fact(engine, "a remainder below the divisor", remainder, WEIGHT_SLIGHT,
             given_both(k, TERM(k, OP_LE, zero, a), TERM(k, OP_LT, a, m), TERM(k, OP_EQ, rest, a)));
    add_fact(engine, "a remainder below twice the divisor", remainder, WEIGHT_SLIGHT,
             given_both(k, TERM(k, OP_LE, m, a), TERM(k, OP_LT, a, TERM(k, OP_ADD, m, m)),
                        TERM(k, OP_EQ, rest, TERM(k, OP_SUB, a, m))));
    /* The facts about pairs come last. */
    add_fact(engine, "the next multiple", pair, WEIGHT_LOOPING,
             TERM(k, OP_IMPLIES, TERM(k, OP_EQ, b, TERM(k, OP_ADD, a, one)), TERM(k, OP_EQ, bm, next)));
    add_fact(engine, "multiples grow", pair, WEIGHT_LOOPING,
             given_both(k, TERM(k, OP_LT, a, b), natural, TERM(k, OP_LE, next, bm)));
    return engine->arithmetic;
}
