#include "prover/smt/wraps.h"

enum { LARGE_DIGITS = 10, SUMMAND_DEPTH = 6, MAX_NESTED = 16 };

static bool is_modulus(const Term *term)
{
    const Name *digits = term_is(term, OP_NUMBER) ? term->head.name : NULL;
    return digits &&
           (strlen(digits->text) >= LARGE_DIGITS || name_is(digits, "256") || name_is(digits, "65536"));
}

bool term_is_wrap(const Term *term)
{
    return term_is(term, OP_MOD) && is_modulus(term->child[1]);
}

const Proof *quotient_law(Kernel *k, const Term *quotient)
{
    const Term *modulus = quotient->child[1];
    if (!is_modulus(modulus))
        return NULL;
    const Term *t = logical_new(k, "dividend", LEFT, 0, type_basic(k, TYPE_INT));
    const Term *rest = TERM(k, OP_SUB, t, TERM(k, OP_MUL, modulus, TERM(k, OP_DIV, t, modulus)));
    const Proof *law = proof_law(k, "quotient and remainder", (Theory){0}, TERMS(t),
                                 TERM(k, OP_EQ, rest, TERM(k, OP_MOD, t, modulus)));
    return proof_instance(k, law, TERMS(quotient->child[0]));
}

const Proof *wrap_law(Engine *engine, const Term *wrap)
{
    Kernel *k = engine->k;
    const Term *modulus = wrap->child[1], *zero = term_number(k, 0);
    const Term *key = TERM(k, OP_LIST, wrap);
    if (g_hash_table_contains(engine->companions, key))
        return g_hash_table_lookup(engine->companions, key);
    const Proof *law = g_hash_table_lookup(engine->companions, modulus);
    if (!law) {
        const Term *t = logical_new(k, "dividend", LEFT, 0, type_basic(k, TYPE_INT)),
                   *rest = TERM(k, OP_MOD, t, modulus);
        const Term *all = TERM(k, OP_AND, TERM(k, OP_LE, zero, rest), TERM(k, OP_LT, rest, modulus));
        const Terms nearby = TERMS(t, TERM(k, OP_ADD, t, modulus), TERM(k, OP_SUB, t, modulus));
        FOR_EACH(near, nearby)
            all = TERM(k, OP_AND, all,
                       TERM(k, OP_IMPLIES,
                            TERM(k, OP_AND, TERM(k, OP_LE, zero, near), TERM(k, OP_LT, near, modulus)),
                            TERM(k, OP_EQ, rest, near)));
        law = proof_law(k, "a number that wraps round once at most", (Theory){0}, TERMS(t), all);
        g_hash_table_insert(engine->companions, (void *)modulus, (void *)law);
    }
    const Proof *instance = proof_instance(k, law, TERMS(wrap->child[0]));
    g_hash_table_insert(engine->companions, (void *)key, (void *)instance);
    return instance;
}

static bool has_summand(const Term *sum, const Term *summand, unsigned depth)
{
    FOR_EACH(part, depth && term_is_any(sum, POLYNOMIAL) ? term_children(sum) : NO_TERMS)
        if (has_summand(part, summand, depth - 1))
            return true;
    return sum == summand;
}

void wraps_nest(Closure *closure)
{
    Kernel *k = closure->engine->k;
    const Terms equations = closure->wraps.count ? closure->comparisons : NO_TERMS, wraps = closure->wraps;
    size_t nested = 0;
    FOR_EACH(equation, equations) {
        const size_t side = term_is_wrap(equation->child[1]);
        const Term *inner = equation->child[side], *name = equation->child[!side];
        if (!term_is(equation, OP_EQ) || !term_is_wrap(inner) || !term_is(name, OP_LOGICAL) ||
            term_mentions(k, inner, TERMS(name)))
            continue;
        FOR_EACH(wrap, wraps)
            if (has_summand(wrap->child[0], name, SUMMAND_DEPTH) && nested++ < MAX_NESTED)
                closure_visit(closure, term_replace(k, wrap, name, inner), AS_EITHER);
    }
}

const Term *wraps_hidden(Kernel *k, const Term *term, uint32_t stamp, Terms *moduli, Terms *variables)
{
    if (!term->count || term_is_opaque(term))
        return term;
    if (!term_visit(k, term, stamp))
        return term->note.result;
    Terms parts = {0};
    FOR_EACH(part, term_children(term))
        terms_push(k, &parts, wraps_hidden(k, part, stamp, moduli, variables));
    if (parts.count == 2 && term_is_wrap(term)) {
        size_t i = 0;
        while (i < moduli->count && moduli->items[i] != term->child[1])
            i++;
        if (i == moduli->count) {
            terms_push(k, moduli, term->child[1]);
            terms_push(k, variables, logical_new(k, "a modulus", LEFT, (uint32_t)i, type_basic(k, TYPE_INT)));
        }
        parts.items[1] = variables->items[i];
    }
    return term_note(term)->result = term_make(k, term->head, parts);
}
