/* Tests smt/bits.c against exact arithmetic. Random terms, whose unknowns are fixed by equations, are computed with
 * GMP. The solver must confirm that each has its value, and must not confirm that one of them has another. */
#include <gmp.h>
#include <stdio.h>
#include <string.h>

#include "checker/smt/smt.h"
#include "prover/record/terms.h"
#include "tests/fuzz/harness/harness.h"

enum { BATCH = 50 };

typedef struct {
    Kernel *k;
    GRand *random;
    const Term *given; /* the equations for the unknowns */
    uint32_t unknowns;
    unsigned long negative, too_wide;
} Drawer;

static unsigned below(Drawer *d, unsigned bound)
{
    return g_rand_int(d->random) % bound;
}

static const Term *numeral(Kernel *k, const mpz_t value)
{
    char *digits = mpz_get_str(scratch_allocate(k, mpz_sizeinbase(value, 10) + 2), 10, value);
    return *digits == '-' ? TERM(k, OP_NEG, numeral_new(k, digits + 1)) : numeral_new(k, digits);
}

static const Term *power(Kernel *k, unsigned exponent)
{
    mpz_t value;
    mpz_init(value);
    mpz_setbit(value, exponent);
    const Term *term = numeral(k, value);
    mpz_clear(value);
    return term;
}

static unsigned draw_width(Drawer *d)
{
    static const unsigned usual[] = {1, 2, 7, 8, 16, 31, 32, 63, 64};
    return below(d, 4) ? usual[below(d, G_N_ELEMENTS(usual))] : below(d, 130);
}

/* Mostly at an end of the range of some width, or just past it. */
static const Term *draw_leaf(Drawer *d, mpz_t value)
{
    Kernel *k = d->k;
    const unsigned width = draw_width(d);
    const bool is_extreme = below(d, 4);
    mpz_set_ui(value, 0);
    mpz_setbit(value, width);
    for (unsigned bit = 0; !is_extreme && bit < width; bit++)
        if (below(d, 2))
            mpz_setbit(value, bit);
    mpz_sub_ui(value, value, below(d, 3));
    if (below(d, 3) == 0)
        mpz_neg(value, value);
    if (below(d, 12) || width > 32)
        return numeral(k, value);
    const Term *unknown = logical_new(k, "x", LEFT, d->unknowns++, type_basic(k, TYPE_INT));
    unknown = TERM(k, OP_MOD, unknown, power(k, width));
    mpz_fdiv_r_2exp(value, value, width);
    d->given = term_and(k, d->given, TERM(k, OP_EQ, unknown, numeral(k, value)));
    return unknown;
}

static bool compares(Op op, int order)
{
    const bool holds[] = {[OP_EQ] = order == 0,
                          [OP_NE] = order != 0,
                          [OP_LT] = order<0, [OP_LE] = order <= 0, [OP_GT] = order> 0,
                          [OP_GE] = order >= 0};
    return holds[op];
}

static const Term *draw(Drawer *d, int depth, mpz_t value)
{
    static const struct {
        Op op;
        void (*exact)(mpz_ptr, mpz_srcptr, mpz_srcptr);
    } binary[] = {{OP_ADD, mpz_add},     {OP_SUB, mpz_sub},    {OP_MUL, mpz_mul},
                  {OP_BIT_AND, mpz_and}, {OP_BIT_OR, mpz_ior}, {OP_BIT_XOR, mpz_xor}};
    Kernel *k = d->k;
    if (depth <= 0)
        return draw_leaf(d, value);
    mpz_t other;
    mpz_init(other);
    const Term *a = draw(d, depth - 1, value), *b = draw(d, depth - 1 - (int)below(d, 3), other), *term;
    const unsigned way = below(d, G_N_ELEMENTS(binary) + 7), width = draw_width(d), places = below(d, 8);
    const Op comparison = OP_EQ + below(d, 6), shift = below(d, 2) ? OP_SHIFT_LEFT : OP_SHIFT_RIGHT;
    switch (way) {
    case 0:
        term = TERM(k, OP_NEG, a);
        mpz_neg(value, value);
        break;
    case 1:
        term = TERM(k, OP_DIV, a, power(k, width));
        mpz_fdiv_q_2exp(value, value, width);
        break;
    case 2:
    case 3:
        term = TERM(k, OP_MOD, a, power(k, width));
        mpz_fdiv_r_2exp(value, value, width);
        break;
    case 4:
    case 5:
        mpz_fdiv_r_2exp(other, other, places);
        term = TERM(k, shift, a, way == 4 ? TERM(k, OP_MOD, b, power(k, places)) : numeral(k, other));
        (shift == OP_SHIFT_LEFT ? mpz_mul_2exp : mpz_fdiv_q_2exp)(value, value, mpz_get_ui(other));
        break;
    case 6:
        term = TERM(k, OP_ITE, TERM(k, comparison, a, b), TERM(k, OP_SUB, a, term_number(k, 1)), b);
        if (compares(comparison, mpz_cmp(value, other)))
            mpz_sub_ui(value, value, 1);
        else
            mpz_set(value, other);
        break;
    default: term = TERM(k, binary[way - 7].op, a, b); binary[way - 7].exact(value, value, other);
    }
    mpz_clear(other);
    return term;
}

typedef struct {
    const Term *formula;
    Text script;
} Writing;

static void write_script(Kernel *k, void *data)
{
    Writing *w = data;
    lemma_script(k, &w->script, &(Lemma){.formula = w->formula, .theory.bits = true});
}

/* Says that each of BATCH terms has its value. A term may be refused, but only for its width. */
static const Term *draw_equations(Drawer *d)
{
    Kernel *k = d->k;
    Terms equations = {0};
    mpz_t value;
    mpz_init(value);
    while (equations.count < BATCH) {
        const Term *term = draw(d, 1 + (int)below(d, 4), value);
        Writing w = {.formula = TERM(k, OP_EQ, term, numeral(k, value))};
        if (kernel_try(k, write_script, &w)) {
            terms_push(k, &equations, w.formula);
            d->negative += mpz_sgn(value) < 0;
        } else {
            REQUIRE(k, strstr(k->failure, "limit on width"), "%s", k->failure);
            d->too_wide++;
        }
    }
    mpz_clear(value);
    return term_and_all(k, equations);
}

static bool answers(Kernel *k, Solver *solver, const Term *formula, Answer expected)
{
    Writing w = {.formula = formula};
    write_script(k, &w);
    const Reply reply = solver_ask(solver, w.script.bytes);
    if (reply.answer != expected)
        printf("%s says \"%s\", against exact arithmetic:\n%s", solver->command, reply.text, w.script.bytes);
    return reply.answer == expected;
}

bool test_bits(const Campaign *campaign)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(campaign->seed);
    Solver solvers[] = {{.command = "cvc5", .seconds = 120}, {.command = "z3", .seconds = 120}};
    Drawer d = {.random = random};
    unsigned terms = 0;
    bool exact = true;
    for (; exact && terms < campaign->count; terms += BATCH) {
        Kernel *k = d.k = kernel_new();
        statement_seal(k);
        d.given = term_constant(k, OP_TRUE);
        const Term *all = draw_equations(&d);
        Solver *solver = &solvers[terms / BATCH % 20 != 0]; /* cvc5 takes far longer on these */
        exact = answers(k, solver, term_implies(k, d.given, all), ANSWER_UNSAT) &&
                answers(k, solver, term_implies(k, d.given, TERM(k, OP_NOT, all)), ANSWER_SAT);
        kernel_free(k);
    }
    printf("%u terms\n%lu negative\n%u unknowns\n%lu refused as too wide\n", terms, d.negative, d.unknowns,
           d.too_wide);
    for (size_t i = 0; i < G_N_ELEMENTS(solvers); i++)
        solver_stop(&solvers[i]);
    return exact;
}
