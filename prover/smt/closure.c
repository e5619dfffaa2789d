/* Finds, by polarity, the unfoldings and witnesses that formulas need, and the quantifiers left to instantiate. */
#include "checker/smt/smt.h"
#include "prover/smt/internal.h"
#include "prover/smt/wraps.h"

enum { SPARE_PART_DEPTH = 2, MAX_UNFOLDINGS = 3000, HAS_COMPANION = 4 };

Closure closure_start(Engine *engine)
{
    return (Closure){.engine = engine, .seen = g_hash_table_new(NULL, NULL)};
}

void closure_finish(Closure *closure)
{
    g_clear_pointer(&closure->seen, g_hash_table_destroy);
}

static Polarity opposite(Polarity polarity)
{
    return polarity == AS_EITHER ? polarity : AS_EITHER ^ polarity;
}

/* Adds the flags, and returns those that were new. */
static unsigned mark(Closure *closure, const void *key, unsigned flags)
{
    const unsigned had = GPOINTER_TO_UINT(g_hash_table_lookup(closure->seen, key));
    if (flags & ~had)
        g_hash_table_insert(closure->seen, (void *)key, GUINT_TO_POINTER(had | flags));
    return flags & ~had;
}

bool closure_has(const Closure *closure, const Term *term, Polarity polarity)
{
    return GPOINTER_TO_UINT(g_hash_table_lookup(closure->seen, term)) & polarity;
}

void closure_add(Closure *closure, const Proof *fact)
{
    if (mark(closure, fact->says->fact, HAS_COMPANION))
        proofs_push(closure->engine->k, &closure->companions, fact);
}

static const Proof *make_companion(Engine *engine, const Term *term)
{
    Kernel *k = engine->k;
    switch (term->head.op) {
    case OP_ALL:
    case OP_SOME: return proof_skolemise(k, term);
    case OP_APPLY:
        return proof_instance(k, definition_of(engine, term->head.name->callable), term_children(term));
    case OP_DIV: return quotient_law(k, term);
    case OP_MOD: return remainder_normal_form(engine, term);
    case OP_MUL: return product_normal_form(engine, term);
    default:
        return built_in_definition(k, term) ? proof_by(k, RULE_UNFOLD, LEFT, NO_PROOFS, TERMS(term)) : NULL;
    }
}

/* Adds the term's companion, if it has one, and visits what that says the term is. */
static bool expand(Closure *closure, const Term *term, Polarity polarity)
{
    Engine *engine = closure->engine;
    void *companion;
    if (!g_hash_table_lookup_extended(engine->companions, term, NULL, &companion)) {
        companion = (void *)make_companion(engine, term);
        g_hash_table_insert(engine->companions, (void *)term, companion);
    }
    if (!companion)
        return false;
    closure_add(closure, companion);
    closure_visit(closure, ((const Proof *)companion)->says->fact->child[term_is(term, OP_ALL) ? 0 : 1],
                  polarity);
    return true;
}

static void visit_quantifier(Closure *closure, const Term *term, Polarity polarity)
{
    Kernel *k = closure->engine->k;
    const Polarity as_universal = term_is(term, OP_ALL) ? AS_TRUE : AS_FALSE;
    if (polarity & as_universal)
        terms_push(k, formula_is_later(term) ? &closure->wanted_later : &closure->universals, term);
    if (!(polarity & opposite(as_universal)))
        return;
    if (!closure->is_folded)
        expand(closure, term, opposite(as_universal));
    if (formula_is_later(term)) {
        const Term *first = TERM(k, OP_WITNESS, term);
        terms_push(k, &closure->refperms, first);
        terms_push(k, &closure->refperms, TERM(k, OP_WITNESS, term_instantiate(k, term, TERMS(first))));
    }
}

static bool is_compound_region(const Term *term)
{
    const Op op = term->head.op;
    return op == OP_SET || op == OP_UNION || op == OP_INTERSECTION || op == OP_DIFFERENCE ||
           op == OP_EVERYTHING || op == OP_VALUES;
}

/* A division counts too, as the equation between its dividend, quotient and remainder. */
static bool is_comparison(const Term *term)
{
    return term_is_any(term, COMPARES | DIVIDES) && term->child[0]->type->kind == TYPE_INT;
}

static size_t selector_depth(const Term *term)
{
    return term_is(term, OP_SELECT) ? 1 + selector_depth(term->child[0]) : 0;
}

static Polarity child_polarity(const Term *term, size_t i, Polarity polarity)
{
    switch (term->head.op) {
    case OP_AND:
    case OP_OR: return polarity;
    case OP_NOT: return opposite(polarity);
    case OP_IMPLIES: return i ? polarity : opposite(polarity);
    case OP_ITE: return i ? polarity : AS_EITHER;
    default: return AS_EITHER;
    }
}

static void visit_call(Closure *closure, const Term *call, Polarity polarity)
{
    const Declaration *function = call->head.name->callable;
    if (closure->is_folded || !definition_of(closure->engine, function))
        return;
    const Proof *summary = table_summary(closure->engine, call);
    if (summary) {
        closure_add(closure, summary);
        closure_visit(closure, summary->says->fact, AS_TRUE);
        if (term_is(summary->says->fact, OP_EQ))
            return;
        closure->has_shut_table = true;
        if (!closure->opens_tables && !term_is(call->child[0], OP_NUMBER))
            return;
    }
    /* A few functions, each calling the one before it twice, would unfold into more calls than fit in memory. */
    if (!function->recursive && closure->unfoldings++ < MAX_UNFOLDINGS)
        expand(closure, call, polarity);
    if (function->recursive)
        terms_include(closure->engine->k, &closure->recursive_calls, call);
}

void closure_visit(Closure *closure, const Term *term, Polarity polarity)
{
    Kernel *k = closure->engine->k;
    if (!term->count && !is_compound_region(term) && !term_is(term, OP_APPLY))
        return;
    polarity = mark(closure, term, term->type->kind == TYPE_BOOL ? polarity : AS_EITHER);
    if (!polarity)
        return;
    if (term_is_opaque(term)) {
        terms_push(k, &closure->opaque, term);
        if (!term_is(term, OP_WITNESS))
            visit_quantifier(closure, term, polarity);
        return;
    }
    if (is_compound_region(term)) {
        terms_push(k, &closure->universals, term);
        return;
    }
    if (term_is(term, OP_IN) && expand(closure, term, polarity))
        return;
    if (term_is(term, OP_APPLY))
        visit_call(closure, term, polarity);
    if (term_is(term, OP_PART) && (polarity & AS_FALSE) &&
        selector_depth(term->child[1]) < selector_depth(term->child[0]) + SPARE_PART_DEPTH)
        expand(closure, term, AS_FALSE);
    if ((term_is(term, OP_EQ) || term_is(term, OP_NE)) && term->child[0]->type->kind == TYPE_REGION &&
        (polarity & (term_is(term, OP_EQ) ? AS_FALSE : AS_TRUE)))
        expand(closure, TERM(k, OP_EQ, term->child[0], term->child[1]), AS_FALSE);
    if (is_comparison(term))
        terms_push(k, &closure->comparisons, term);
    if (term_is(term, OP_LOOKUP) && term->type->kind == TYPE_INT)
        terms_push(k, &closure->entries, term);
    if (term_is_wrap(term)) {
        terms_push(k, &closure->wraps, term);
        closure_add(closure, wrap_law(closure->engine, term));
    }
    if (term_is_any(term, DIVIDES))
        expand(closure, term, AS_EITHER);
    if (term_is_nonlinear(term)) {
        terms_push(k, &closure->products, term);
        if (term_is(term, OP_MUL) && !closure->exact)
            expand(closure, term, AS_EITHER);
    }
    for (size_t i = 0; i < term->count; i++)
        closure_visit(closure, term->child[i], child_polarity(term, i, polarity));
    if (term_is_any(term, BITWISE))
        terms_push(k, &closure->bitwise, term);
}

const Term *closure_instantiate(Closure *closure, const Term *universal, Terms values)
{
    Kernel *k = closure->engine->k;
    if (universal->type->kind == TYPE_REGION) {
        const Term *membership = TERM(k, OP_IN, values.items[0], universal);
        closure_visit(closure, membership, AS_EITHER);
        return membership;
    }
    const bool is_all = term_is(universal, OP_ALL);
    const Proof *step = proof_instantiate(k, universal, values);
    const Term *instance = step->says->fact->child[is_all];
    closure_add(closure, step);
    closure_visit(closure, instance, is_all ? AS_TRUE : AS_FALSE);
    return instance;
}
