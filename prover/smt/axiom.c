/* Makes the Z3 quantifier for a universal. It is prenex, with a quantifier-free body that is a conjunction of
 * the kernel's own facts, so each of its instances can be repeated as steps. */
#include "prover/smt/internal.h"

/* Z3 adds a quantifier's weight to the depth of what it instantiates, and stops at a threshold. */
enum { LOOPING_WEIGHT = 3, MAX_ABSORBED = 3 };

typedef struct {
    Engine *engine;
    Closure closure;
    Terms own;              /* the placeholders for its own binders */
    Terms roots;            /* as in Axiom */
    Terms formulas;         /* the instances */
    GPtrArray *definitions; /* of Z3_ast: each alias in a pattern equals its term */
} Draft;

static void add_root(Draft *draft, const Term *universal, Terms values)
{
    Kernel *k = draft->engine->k;
    if (!values.count && universal->type->kind == TYPE_REGION)
        terms_push(k, &values, placeholder_new(draft->engine->translator, type_basic(k, TYPE_REFERENCE)));
    else if (!values.count)
        for (const Term *binder = universal; binder->head.op == universal->head.op; binder = binder->child[0])
            terms_push(k, &values, placeholder_new(draft->engine->translator, binder->head.annotation));
    FOR_EACH(value, values)
        terms_push(k, &draft->own, value);
    terms_push(k, &draft->roots, universal);
    terms_push(k, &draft->roots, term_list(k, OP_LIST, values));
    terms_push(k, &draft->formulas, closure_instantiate(&draft->closure, universal, values));
}

static Z3_ast pattern_of(Draft *draft, const Term *term)
{
    Engine *engine = draft->engine;
    Z3_ast whole = translate(engine->translator, term);
    if (!placeholders_in(engine->translator, term).count) {
        Z3_ast alias = translate_alias(engine->translator, term);
        if (alias != whole)
            g_ptr_array_add(draft->definitions, Z3_mk_eq(engine->z3, alias, whole));
        return alias;
    }
    if (!term->count || term_is_opaque(term))
        return whole;
    g_autofree Z3_ast *operands = g_new0(Z3_ast, term->count);
    for (size_t i = 0; i < term->count; i++)
        operands[i] = pattern_of(draft, term->child[i]);
    return Z3_update_term(engine->z3, whole, (unsigned)term->count, operands);
}

/* A bound variable's name says which axiom it is of, and which of its variables: Z3's proofs keep the names. */
static Z3_ast quantified(Draft *draft, const Axiom *axiom, Z3_ast body, Terms triggers, unsigned weight)
{
    Z3_context z3 = draft->engine->z3;
    const unsigned count = (unsigned)axiom->variables->count;
    g_autofree Z3_ast *constants = g_new0(Z3_ast, count), *indices = g_new0(Z3_ast, count);
    g_autofree Z3_sort *sorts = g_new0(Z3_sort, count);
    g_autofree Z3_symbol *names = g_new0(Z3_symbol, count);
    g_autofree Z3_pattern *patterns = g_new0(Z3_pattern, triggers.count + 1);
    for (unsigned i = 0; i < count; i++) {
        char name[32];
        g_snprintf(name, sizeof name, "q%u_%u", axiom->number, i);
        names[i] = Z3_mk_string_symbol(z3, name);
        constants[i] = translate(draft->engine->translator, axiom->variables->child[i]);
        sorts[i] = Z3_get_sort(z3, constants[i]);
        indices[i] = Z3_mk_bound(z3, count - 1 - i, sorts[i]);
    }
    for (size_t i = 0; i < triggers.count; i++) {
        const Term *set = triggers.items[i];
        g_autofree Z3_ast *members = g_new0(Z3_ast, set->count);
        for (size_t j = 0; j < set->count; j++)
            members[j] = Z3_substitute(z3, pattern_of(draft, set->child[j]), count, constants, indices);
        patterns[i] = Z3_mk_pattern(z3, (unsigned)set->count, members);
    }
    body = Z3_substitute(z3, body, count, constants, indices);
    Z3_ast result = Z3_mk_forall(z3, weight, (unsigned)triggers.count, patterns, count, sorts, names, body);
    return result ? result : Z3_mk_forall(z3, weight, 0, NULL, count, sorts, names, body);
}

static Axiom *finish(Draft *draft, const Term *universal, Triggers triggers, unsigned weight)
{
    Engine *engine = draft->engine;
    Kernel *k = engine->k;
    const Terms variables = terms_join(k, placeholders_in(engine->translator, universal), draft->own);
    Terms inner = {0};
    FOR_EACH(nested, draft->closure.universals)
        if (!terms_contain(k, draft->roots, nested))
            terms_push(k, &inner, nested);
    terms_push(k, &draft->closure.opaque, universal);

    Axiom *axiom = kernel_allocate(k, sizeof *axiom);
    *axiom = (Axiom){.number = engine->axioms->len,
                     .variables = term_list(k, OP_LIST, variables),
                     .roots = term_list(k, OP_LIST, draft->roots),
                     .opaque = term_list(k, OP_LIST, draft->closure.opaque),
                     .universals = term_list(k, OP_LIST, inner),
                     .recursive_calls = term_list(k, OP_LIST, draft->closure.recursive_calls),
                     .nonlinear = draft->closure.products.count > 0};
    const Term *body = term_constant(k, OP_TRUE);
    for (size_t i = 0; i < draft->closure.companions.count; i++)
        body = term_and(k, body, draft->closure.companions.items[i]->says->fact);
    closure_finish(&draft->closure);

    Z3_ast matrix = translate(engine->translator, body);
    g_autoptr(GPtrArray) parts = draft->definitions = g_ptr_array_new();
    if (triggers.safe.count || !triggers.looping.count)
        g_ptr_array_add(parts, quantified(draft, axiom, matrix, triggers.safe, weight));
    if (triggers.looping.count)
        g_ptr_array_add(parts, quantified(draft, axiom, matrix, triggers.looping, weight + LOOPING_WEIGHT));
    axiom->formula = Z3_mk_and(engine->z3, parts->len, (Z3_ast *)parts->pdata);
    g_ptr_array_add(engine->axioms, axiom);
    g_hash_table_insert(engine->axiom_of, (void *)universal, axiom);
    return axiom;
}

static bool is_matchable(Engine *engine, const Term *term)
{
    if (!placeholders_in(engine->translator, term).count || term_is_placeholder(term) || term_is_opaque(term))
        return true;
    if (term->head.op < OP_CONSTRUCT)
        return false;
    FOR_EACH(child, term_children(term))
        if (!is_matchable(engine, child))
            return false;
    return true;
}

static Triggers triggers_of(const Draft *draft, const Term *universal)
{
    Engine *engine = draft->engine;
    Kernel *k = engine->k;
    const bool is_nested = placeholders_in(engine->translator, universal).count > 0;
    if (!is_matchable(engine, universal))
        return (Triggers){{0}, {0}};
    Terms formulas = terms_copy(k, draft->formulas);
    for (size_t i = 0; i < draft->closure.companions.count; i++)
        terms_push(k, &formulas, draft->closure.companions.items[i]->says->fact);
    Triggers triggers = triggers_choose(engine, formulas, draft->own, is_nested ? universal : NULL);
    if (universal->type->kind == TYPE_REGION)
        terms_push(k, &triggers.safe, TERM(k, OP_LIST, draft->formulas.items[0]));
    return triggers;
}

const Axiom *axiom_for(Engine *engine, const Term *universal)
{
    const Axiom *known = g_hash_table_lookup(engine->axiom_of, universal);
    if (known)
        return known;
    Draft draft = {.engine = engine, .closure = closure_start(engine)};
    add_root(&draft, universal, NO_TERMS);
    Triggers triggers = triggers_of(&draft, universal);
    /* A variable may occur only beside those of an inner quantifier; then the two are instantiated together. */
    for (size_t i = 0; !triggers.safe.count && !triggers.looping.count &&
                       i < MIN(draft.closure.universals.count, MAX_ABSORBED);
         i++) {
        const Term *inner = draft.closure.universals.items[i];
        if (placeholders_in(engine->translator, inner).count) {
            add_root(&draft, inner, NO_TERMS);
            triggers = triggers_of(&draft, universal);
        }
    }
    return finish(&draft, universal, triggers, 0);
}

void axiom_declare(Engine *engine, const Term *universal, Terms variables, const Term *triggers,
                   unsigned weight)
{
    Draft draft = {.engine = engine, .closure = closure_start(engine)};
    /* A fact about products is in its own form. */
    draft.closure.exact = !term_is(triggers->child[0]->child[0], OP_APPLY);
    add_root(&draft, universal, variables);
    finish(&draft, universal, (Triggers){term_children(triggers), {0}}, weight);
}
