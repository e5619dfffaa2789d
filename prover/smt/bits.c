#include "prover/smt/bits.h"

#include <math.h>

#include "checker/smt/smt.h"

enum {
    FEW_LEAVES = 24,
    MAX_LEAVES = 200,
    LEAF_DEPTH = 12,
    MAX_OPERATIONS = 24,
    MAX_PAIRS = 40,
    SHIFT_BITS = 7,
    BIT_STEPS = 4000000
};

/* 2^bits integers, from zero or round it. No bits: none is known. */
typedef struct {
    unsigned bits;
    bool is_signed;
} Span;

/* Turns a formula into one over variables, each of which stands for a leaf: a truth value, or an integer in a span. */
typedef struct {
    Engine *engine;
    Context context;
    Terms leaves, variables;
    size_t most; /* leaves, and facts */
    Span spans[MAX_LEAVES];
    const Term *links; /* what the variable for the count of a shift equals */
    GHashTable *done;  /* a term -> what it became, or NULL */
} Abstraction;

static bool is_shift(const Term *term)
{
    return term_is(term, OP_SHIFT_LEFT) || term_is(term, OP_SHIFT_RIGHT);
}

/* The n of a numeral 2^n, or 0. */
static unsigned exponent_of(Kernel *k, const Term *term)
{
    for (unsigned n = 1; term_is(term, OP_NUMBER) && n <= SHIFT_LIMIT; n++)
        if (term_power(k, n) == term)
            return n;
    return 0;
}

/* The numeral is 2^n - 1. No power of two ends in 0, so only the last digit differs. */
static bool is_mask(Kernel *k, const Term *numeral, unsigned n)
{
    g_autofree char *digits = g_strdup(term_power(k, n)->head.name->text);
    digits[strlen(digits) - 1]--;
    return name_is(numeral->head.name, digits);
}

static const Term *within(Kernel *k, const Term *value, Span span)
{
    const Term *high = term_power(k, span.bits - span.is_signed);
    const Term *low = span.is_signed ? TERM(k, OP_NEG, high) : term_number(k, 0);
    return TERM(k, OP_AND, TERM(k, OP_LE, low, value), TERM(k, OP_LT, value, high));
}

/* The same value if it is within the span, in the form that the kernel reads as so many bits. */
static const Term *wrapped(Kernel *k, const Term *value, Span span)
{
    const Term *size = term_power(k, span.bits), *half = term_power(k, span.bits - 1);
    return span.is_signed ? TERM(k, OP_SUB, TERM(k, OP_MOD, TERM(k, OP_ADD, value, half), size), half)
                          : TERM(k, OP_MOD, value, size);
}

typedef struct {
    long double low, high;
} Bounds;

/* Going by the types, which only the facts can vouch for. */
static Bounds bounds_of(const Term *term, unsigned depth)
{
    const Bounds none = {-INFINITY, INFINITY};
    if (term_is(term, OP_NUMBER))
        return (Bounds){strtold(term->head.name->text, NULL), strtold(term->head.name->text, NULL)};
    if (term->type->bits && (!term->count || term_is(term, OP_GET) || term_is(term, OP_LOOKUP))) {
        const long double size = ldexpl(1, (int)(term->type->bits - term->type->is_signed));
        return (Bounds){term->type->is_signed ? -size : 0, size - 1};
    }
    if (!depth || !(term_is_any(term, ARITHMETIC) || term_is(term, OP_ITE)))
        return none;
    const Bounds a = bounds_of(term->child[term_is(term, OP_ITE)], depth - 1),
                 b = term->count > 1 ? bounds_of(term->child[term->count - 1], depth - 1) : a;
    const bool is_natural = a.low >= 0 && b.low >= 0;
    switch (term->head.op) {
    case OP_ITE: return (Bounds){fminl(a.low, b.low), fmaxl(a.high, b.high)};
    case OP_NEG: return (Bounds){-a.high, -a.low};
    case OP_ADD: return (Bounds){a.low + b.low, a.high + b.high};
    case OP_SUB: return (Bounds){a.low - b.high, a.high - b.low};
    case OP_MOD: return b.low > 0 ? (Bounds){0, b.high - 1} : none;
    case OP_DIV: return b.low > 0 ? (Bounds){fminl(a.low, 0), fmaxl(a.high, 0)} : none;
    case OP_SHIFT_RIGHT: return (Bounds){fminl(a.low, 0), fmaxl(a.high, 0)};
    case OP_MUL: return is_natural ? (Bounds){0, a.high * b.high} : none;
    case OP_BIT_AND:
        return a.low >= 0 || b.low >= 0
                   ? (Bounds){0, fminl(a.low >= 0 ? a.high : INFINITY, b.low >= 0 ? b.high : INFINITY)}
                   : none;
    case OP_BIT_OR:
    case OP_BIT_XOR:
        return is_natural ? (Bounds){0, fmaxl(a.high, b.high)} : none; /* as good as true of a span */
    default: return none;
    }
}

static Span span_of(const Abstraction *a, const Term *term)
{
    static const Span spans[] = {{8, false},  {16, false}, {32, false}, {32, true},
                                 {64, false}, {64, true},  {128, true}};
    Kernel *k = a->engine->k;
    if (term->type->bits && (!term->count || term_is(term, OP_GET) || term_is(term, OP_LOOKUP)))
        return (Span){term->type->bits, term->type->is_signed};
    if (term_is(term, OP_MOD) && exponent_of(k, term->child[1]))
        return (Span){exponent_of(k, term->child[1]), false};
    const Bounds bounds = bounds_of(term, LEAF_DEPTH);
    for (size_t i = 0; i < G_N_ELEMENTS(spans); i++) {
        const long double size = ldexpl(1, (int)(spans[i].bits - spans[i].is_signed));
        if (bounds.low >= (spans[i].is_signed ? -size : 0) && bounds.high < size)
            return spans[i];
    }
    Terms goals = {0};
    bool holds[G_N_ELEMENTS(spans)] = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(spans); i++)
        terms_push(k, &goals, within(k, term, spans[i]));
    integers_sift(a->engine, &a->context, goals, holds);
    for (size_t i = 0; i < G_N_ELEMENTS(spans); i++)
        if (holds[i])
            return spans[i];
    return (Span){0};
}

static const Term *leaf(Abstraction *a, const Term *term, Span span)
{
    Kernel *k = a->engine->k;
    if (a->leaves.count == a->most || (term->type->kind == TYPE_INT && !span.bits))
        return NULL;
    a->spans[a->leaves.count] = span;
    terms_push(k, &a->leaves, term);
    terms_push(k, &a->variables, logical_new(k, "bits", LEFT, (uint32_t)a->leaves.count, term->type->sort));
    return a->variables.items[a->variables.count - 1];
}

static bool is_exact(Kernel *k, const Term *term)
{
    if (term_is_any(term, DIVIDES))
        return exponent_of(k, term->child[1]);
    if (term_is_any(term, COMPARES) || term_is(term, OP_ITE))
        return term->child[1]->type->kind <= TYPE_INT;
    return term_is_any(term, BITWISE | POLYNOMIAL | CONNECTIVE);
}

/* NULL if it has an integer of no known span. */
static const Term *abstract(Abstraction *a, const Term *term)
{
    Kernel *k = a->engine->k;
    const Term *result = NULL;
    if (term_is(term, OP_NUMBER) || term_is(term, OP_TRUE) || term_is(term, OP_FALSE))
        return term;
    if (g_hash_table_lookup_extended(a->done, term, NULL, (void **)&result))
        return result;
    Terms parts = {0};
    const Terms operands = is_exact(k, term) ? term_children(term) : NO_TERMS;
    FOR_EACH(part, operands) {
        if (!(result = abstract(a, part)))
            break;
        terms_push(k, &parts, result);
    }
    const bool is_counted = is_shift(term) && !term_is(term->child[1], OP_NUMBER);
    const Term *count =
        parts.count == 2 && is_counted ? leaf(a, term->child[1], (Span){SHIFT_BITS, false}) : NULL;
    if (count) {
        a->links = term_and(k, a->links, TERM(k, OP_EQ, count, parts.items[1]));
        parts.items[1] = count;
    }
    if (result && (count || !is_counted))
        result = term_make(k, term->head, parts);
    else
        result = leaf(a, term, term->type->kind == TYPE_INT ? span_of(a, term) : (Span){0});
    g_hash_table_insert(a->done, (void *)term, (void *)result);
    return result;
}

static void write_script(Kernel *k, void *data)
{
    Text script = {0};
    lemma_script(k, &script, k->lemmas);
    *(const char **)data = script.bytes;
}

/* Z3 is the faster at most of these, but cvc5 decides some products that it does not. */
static bool is_valid(Engine *engine, const char *script)
{
    Z3_solver solver = z3_solver_keep(
        engine->z3_for_bits,
        Z3_mk_solver_for_logic(engine->z3_for_bits, Z3_mk_string_symbol(engine->z3_for_bits, "QF_BV")),
        BIT_STEPS);
    Z3_solver_from_string(engine->z3_for_bits, solver, script);
    const Z3_lbool answer = Z3_solver_check(engine->z3_for_bits, solver);
    Z3_solver_dec_ref(engine->z3_for_bits, solver);
    return answer != Z3_L_TRUE &&
           engine->confirms(engine->confirms_data, script, answer == Z3_L_UNDEF ? ASK_AT_LENGTH : ASK_LATER);
}

/* `all variables. they are within their spans ==> formula`, or NULL. */
static const Proof *law_of(const Abstraction *a, const Term *formula, const Term *ranges)
{
    Kernel *k = a->engine->k;
    Terms integers = {0}, vectors = {0};
    Proofs premises = {0};
    for (size_t i = 0; i < a->variables.count; i++) {
        const Term *variable = a->variables.items[i];
        if (!a->spans[i].bits)
            continue;
        terms_push(k, &integers, variable);
        terms_push(k, &vectors, wrapped(k, variable, a->spans[i]));
        const Term *fits = TERM(k, OP_IMPLIES, within(k, variable, a->spans[i]),
                                TERM(k, OP_EQ, vectors.items[vectors.count - 1], variable));
        proofs_push(
            k, &premises,
            proof_lemma(k, "a number within its range is its own low bits", (Theory){0}, NO_PROOFS, fits));
    }
    const char *script = NULL;
    proofs_push(k, &premises,
                proof_lemma(k, "a fact about bits", (Theory){.bits = true}, NO_PROOFS,
                            term_substitute(k, formula, integers, vectors)));
    if (!a->engine->z3_for_bits)
        a->engine->z3_for_bits = z3_context_new(false);
    if (!kernel_try(k, write_script, &script) || !is_valid(a->engine, script))
        return NULL;
    const Term *variables = term_list(k, OP_LIST, integers);
    proofs_push(k, &premises,
                proof_by(k, RULE_CONGRUENCE, LEFT, NO_PROOFS,
                         TERMS(formula, variables, term_list(k, OP_LIST, vectors), variables)));
    /* With the two formulas as unknown truth values, the solver has no arithmetic to go astray in. */
    const Term *of_vectors = premises.items[premises.count - 2]->says->fact;
    const Term *p = logical_new(k, "anything", LEFT, 0, formula->type),
               *q = logical_new(k, "anything", LEFT, 1, formula->type);
    const Proof *equal = proof_law(k, "equal truth values", (Theory){0}, TERMS(p, q),
                                   TERM(k, OP_IMPLIES, TERM(k, OP_AND, TERM(k, OP_EQ, p, q), p), q));
    proofs_push(k, &premises, proof_instance(k, equal, TERMS(of_vectors, formula)));
    return proof_generalise(k, proof_by(k, RULE_CHAIN, LEFT, premises, TERMS(ranges, formula)), a->variables);
}

/* The formula, with the leaves put back, given that they are within their spans. It ends the abstraction. */
static const Proof *conclude(Abstraction *a, const Term *formula)
{
    Kernel *k = a->engine->k;
    g_hash_table_destroy(a->done);
    if (!formula || !a->variables.count)
        return NULL;
    const Term *ranges = term_constant(k, OP_TRUE);
    for (size_t i = 0; i < a->variables.count; i++)
        ranges =
            a->spans[i].bits ? term_and(k, ranges, within(k, a->variables.items[i], a->spans[i])) : ranges;
    formula = term_implies(k, a->links, formula);
    const Term *key = TERM(k, OP_LIST, ranges, formula, term_list(k, OP_LIST, a->variables));
    const Proof *law = NULL;
    if (!g_hash_table_lookup_extended(a->engine->companions, key, NULL, (void **)&law)) {
        law = law_of(a, formula, ranges);
        g_hash_table_insert(a->engine->companions, (void *)key, (void *)law);
    }
    return law ? proof_instance(k, law, a->leaves) : NULL;
}

/* What the goal assumes counts among the facts that give the spans. */
static Abstraction abstraction_new(Engine *engine, const Context *context, const Term *goal)
{
    Kernel *k = engine->k;
    Abstraction a = {.engine = engine,
                     .context = *context,
                     .most = FEW_LEAVES,
                     .links = term_constant(k, OP_TRUE),
                     .done = g_hash_table_new(NULL, NULL)};
    if (term_is(goal, OP_IMPLIES))
        a.context.facts = terms_join(k, context->facts, conjuncts_of(k, goal->child[0]));
    return a;
}

/* What holds of `x op y`, each a variable or a numeral, whatever their spans are. */
static const Term *simple_laws(Kernel *k, const Term *term, Span widest)
{
    const Term *x = term->child[0], *y = term->child[1], *zero = term_number(k, 0),
               *sum = TERM(k, OP_ADD, x, y);
    const Term *natural = TERM(k, OP_AND, TERM(k, OP_LE, zero, x), TERM(k, OP_LE, zero, y));
    if (is_shift(term)) {
        const Term *low = term_is(term, OP_SHIFT_LEFT) ? x : zero;
        const Term *bounds =
            term_and(k, TERM(k, OP_LE, low, term),
                     term_is(term, OP_SHIFT_LEFT) ? term_constant(k, OP_TRUE) : TERM(k, OP_LE, term, x));
        return TERM(k, OP_AND, TERM(k, OP_IMPLIES, natural, bounds),
                    TERM(k, OP_IMPLIES, TERM(k, OP_EQ, y, zero), TERM(k, OP_EQ, term, x)));
    }
    const Term *laws =
        TERM(k, OP_AND, within(k, term, widest), TERM(k, OP_EQ, term, TERM(k, term->head.op, y, x)));
    for (size_t i = 0; i < 2; i++) {
        const Term *one = term->child[i], *other = term->child[!i];
        laws = term_and(k, laws,
                        TERM(k, OP_IMPLIES, TERM(k, OP_EQ, one, zero),
                             TERM(k, OP_EQ, term, term_is(term, OP_BIT_AND) ? zero : other)));
        if (term_is(term, OP_BIT_AND))
            laws = term_and(k, laws,
                            TERM(k, OP_IMPLIES, TERM(k, OP_LE, zero, one),
                                 TERM(k, OP_AND, TERM(k, OP_LE, zero, term), TERM(k, OP_LE, term, one))));
        for (unsigned n = 1; term_is(term, OP_BIT_AND) && term_is(one, OP_NUMBER) && n <= widest.bits; n++)
            if (is_mask(k, one, n))
                laws = term_and(k, laws, TERM(k, OP_EQ, term, TERM(k, OP_MOD, other, term_power(k, n))));
    }
    if (term_is(term, OP_BIT_AND))
        return laws;
    const Term *low = term_is(term, OP_BIT_OR)
                          ? TERM(k, OP_AND, TERM(k, OP_LE, x, term), TERM(k, OP_LE, y, term))
                          : TERM(k, OP_LE, zero, term);
    const Term *vanishes = term_is(term, OP_BIT_OR)
                               ? TERM(k, OP_AND, TERM(k, OP_EQ, x, zero), TERM(k, OP_EQ, y, zero))
                               : TERM(k, OP_EQ, x, y);
    return term_and_all(
        k, TERMS(laws, TERM(k, OP_IMPLIES, natural, TERM(k, OP_AND, low, TERM(k, OP_LE, term, sum))),
                 TERM(k, OP_IFF, TERM(k, OP_EQ, term, zero), vanishes)));
}

/* The operands are leaves, whatever they are made of, so that one law serves many operations. */
static const Proof *simple_fact(Engine *engine, const Context *context, const Term *goal,
                                const Term *operation)
{
    Kernel *k = engine->k;
    Abstraction a = abstraction_new(engine, context, goal);
    Span widest = {0};
    const Term *x[2];
    for (size_t i = 0; i < 2; i++) {
        const Term *operand = operation->child[i];
        const Span span = i && is_shift(operation) ? (Span){SHIFT_BITS, false} : span_of(&a, operand);
        if (!span.bits || !(x[i] = term_is(operand, OP_NUMBER) ? operand : leaf(&a, operand, span)))
            return conclude(&a, NULL);
        const bool is_signed = span.is_signed || widest.is_signed;
        widest = (Span){
            MAX(span.bits + (is_signed && !span.is_signed), widest.bits + (is_signed && !widest.is_signed)),
            is_signed};
    }
    return conclude(&a, simple_laws(k, TERM(k, operation->head.op, x[0], x[1]), widest));
}

Proofs bits_simple_facts(Engine *engine, const Context *context, const Term *goal, Terms bitwise)
{
    Proofs facts = {0};
    for (size_t i = bitwise.count - MIN(bitwise.count, MAX_OPERATIONS); i < bitwise.count; i++) {
        const Context knowing = context_knowing(engine->k, context, facts); /* inner operations come first */
        const Proof *fact = simple_fact(engine, &knowing, goal, bitwise.items[i]);
        if (fact)
            proofs_push(engine->k, &facts, fact);
    }
    return facts;
}

static bool has_leaf(const Abstraction *a, const Term *term, size_t leaves, unsigned depth)
{
    if (terms_contain(a->engine->k, (Terms){a->leaves.items, leaves, 0}, term))
        return true;
    const Terms operands = depth && is_exact(a->engine->k, term) ? term_children(term) : NO_TERMS;
    FOR_EACH(part, operands)
        if (has_leaf(a, part, leaves, depth - 1))
            return true;
    return false;
}

/* The facts that speak of the goal's leaves, latest first, and then of theirs. */
static const Term *facts_about_leaves(Abstraction *a, Terms facts)
{
    Kernel *k = a->engine->k;
    const Term *given = term_constant(k, OP_TRUE);
    Terms taken = {0};
    for (size_t round = 0, leaves = 0;
         round < (a->most == FEW_LEAVES ? 2 : a->most) && leaves < a->leaves.count; round++) {
        leaves = a->leaves.count;
        for (size_t i = facts.count; i-- > 0 && taken.count < a->most;) {
            const Term *fact = facts.items[i];
            if (!is_exact(k, fact) || terms_contain(k, taken, fact) || !has_leaf(a, fact, leaves, LEAF_DEPTH))
                continue;
            terms_push(k, &taken, fact);
            const Term *abstracted = abstract(a, fact);
            given = abstracted ? term_and(k, given, abstracted) : given;
        }
    }
    return given;
}

/* That two cells or calls are equal may take the quantified facts, of which bit-vectors know nothing. */
static const Term *equal_leaves(const Abstraction *a)
{
    Kernel *k = a->engine->k;
    const Term *given = term_constant(k, OP_TRUE);
    for (size_t i = 0, asked = 0; i < a->leaves.count; i++)
        for (size_t j = 0; a->spans[i].bits && a->leaves.items[i]->count && j < a->leaves.count; j++) {
            const Term *x = a->leaves.items[i], *y = a->leaves.items[j];
            if (a->spans[j].bits && (j < i || !y->count) && asked++ < MAX_PAIRS &&
                integers_hold(a->engine, &a->context, TERM(k, OP_EQ, x, y))) {
                given = term_and(k, given, TERM(k, OP_EQ, a->variables.items[i], a->variables.items[j]));
                break;
            }
        }
    return given;
}

const Proof *bits_implication(Engine *engine, const Context *context, const Term *goal, Reach reach)
{
    Kernel *k = engine->k;
    Abstraction a = abstraction_new(engine, context, goal);
    a.most = reach == REACH_NEAR ? FEW_LEAVES : MAX_LEAVES;
    const Term *wanted = abstract(&a, goal);
    if (!wanted || (!wanted->count && a.leaves.count == 1))
        return conclude(&a, NULL);
    const Term *facts = facts_about_leaves(&a, context->facts);
    return conclude(&a, term_implies(k, term_and(k, facts, equal_leaves(&a)), wanted));
}
