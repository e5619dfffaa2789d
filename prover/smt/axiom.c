/* Makes the Z3 quantifiers for a universal. Each is prenex, with a quantifier-free body that follows from the
 * kernel's own facts, so each of its instances can be repeated as steps. */
#include "prover/smt/clause.h"

typedef struct {
    Engine *engine;
    const Term *universal;
    const Term *body, *roots, *variables;
    Triggers triggers;
    GPtrArray *definitions; /* of Z3_ast: each alias in a pattern equals its term */
} Draft;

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

/* A fact about products is in its own form, so it is `exact`. */
static void add_axiom(Draft *draft, bool exact, Axiom **list)
{
    Engine *engine = draft->engine;
    Kernel *k = engine->k;
    Closure closure = closure_start(engine);
    closure.exact = exact;
    closure_visit(&closure, draft->body, AS_TRUE);
    const Term *body = draft->body, *universal = draft->universal;
    if (term_is_quantifier(universal))
        body = TERM(k, term_is(universal, OP_ALL) ? OP_IMPLIES : OP_OR, universal, body);
    for (size_t i = 0; i < closure.companions.count; i++)
        body = term_and(k, body, closure.companions.items[i]->says->fact);
    terms_push(k, &closure.opaque, universal);
    closure_finish(&closure);

    Axiom *axiom = kernel_allocate(k, sizeof *axiom);
    *axiom = (Axiom){.number = engine->axioms->len,
                     .variables = draft->variables,
                     .roots = draft->roots,
                     .opaque = term_list(k, OP_LIST, closure.opaque),
                     .universals = term_list(k, OP_LIST, closure.universals),
                     .recursive_calls = term_list(k, OP_LIST, closure.recursive_calls),
                     .nonlinear = closure.products.count > 0,
                     .next = *list};
    Z3_ast matrix = translate(engine->translator, body);
    g_autoptr(GPtrArray) parts = draft->definitions = g_ptr_array_new();
    for (Weight weight = 0; weight < WEIGHT_COUNT; weight++)
        if (draft->triggers.by_weight[weight].count)
            g_ptr_array_add(parts, quantified(draft, axiom, matrix, draft->triggers.by_weight[weight],
                                              weight_of(weight)));
    if (!parts->len)
        g_ptr_array_add(parts, axiom->variables->count
                                   ? quantified(draft, axiom, matrix, NO_TERMS, weight_of(WEIGHT_LOOPING))
                                   : matrix);
    axiom->formula = Z3_mk_and(engine->z3, parts->len, (Z3_ast *)parts->pdata);
    g_ptr_array_add(engine->axioms, axiom);
    *list = axiom;
}

static bool is_matchable(Engine *engine, const Term *term)
{
    if (!placeholders_in(engine->translator, term).count || term_is_placeholder(term) || term_is_opaque(term))
        return true;
    if (term->head.op < OP_CONSTRUCT || term_is_any(term, ARITHMETIC))
        return false;
    FOR_EACH(child, term_children(term))
        if (!is_matchable(engine, child))
            return false;
    return true;
}

static Draft draft_of(Engine *engine, const Term *universal, const Term *clause)
{
    Kernel *k = engine->k;
    const Terms outer = placeholders_in(engine->translator, universal);
    Terms own = {0}, literals = {0}, unused = {0}, values = {0};
    const Term *body = term_constant(k, OP_FALSE);
    FOR_EACH(literal, term_children(clause->child[CLAUSE_LITERALS])) {
        const Term *atom = term_is(literal, OP_NOT) ? literal->child[0] : literal;
        if (term_is(atom, atom == literal ? OP_NE : OP_EQ) && atom->child[0] == atom->child[1])
            continue;
        terms_push(k, &literals, literal);
        body = term_or(k, body, literal);
    }
    const Terms used = placeholders_in(engine->translator, body),
                all = placeholders_in(engine->translator, clause);
    FOR_EACH(variable, all)
        if (!terms_contain(k, outer, variable))
            terms_push(k, terms_contain(k, used, variable) ? &own : &unused, variable);
    FOR_EACH(variable, unused)
        terms_push(k, &values, any_value(k, variable->type));
    Draft draft = {.engine = engine,
                   .universal = universal,
                   .body = body,
                   .roots = term_substitute(k, clause->child[CLAUSE_ROOTS], unused, values),
                   .variables = term_list(k, OP_LIST, terms_join(k, outer, own))};
    /* Failing its own terms, a clause takes those of the formulas that it is a part of. */
    const Term *anchor = outer.count ? universal : NULL;
    if (!draft.variables->count || triggers_choose(engine, literals, own, anchor, &draft.triggers))
        return draft;
    literals = terms_join(k, literals,
                          term_children(term_substitute(k, clause->child[CLAUSE_FOLDED], unused, values)));
    for (size_t i = 0; i < draft.roots->count; i += 2)
        terms_push(k, &literals,
                   term_instantiate(k, draft.roots->child[i], term_children(draft.roots->child[i + 1])));
    triggers_choose(engine, literals, own, anchor, &draft.triggers);
    return draft;
}

/* Clauses that would be instantiated together anyway make one axiom. */
static void merge_draft(GArray *drafts, Draft draft)
{
    Kernel *k = draft.engine->k;
    for (guint i = 0; i < drafts->len; i++) {
        Draft *other = &g_array_index(drafts, Draft, i);
        bool same = other->roots == draft.roots && other->variables == draft.variables;
        for (Weight weight = 0; same && weight < WEIGHT_COUNT; weight++)
            same = term_list(k, OP_LIST, other->triggers.by_weight[weight]) ==
                   term_list(k, OP_LIST, draft.triggers.by_weight[weight]);
        if (same) {
            other->body = term_and(k, other->body, draft.body);
            return;
        }
    }
    g_array_append_val(drafts, draft);
}

/* Membership in a compound region that occurs as a value. */
static Draft draft_of_region(Engine *engine, const Term *region)
{
    Kernel *k = engine->k;
    const Terms outer = placeholders_in(engine->translator, region);
    const Term *object = placeholder_new(engine->translator, type_basic(k, TYPE_REFERENCE)),
               *member = TERM(k, OP_IN, object, region);
    Draft draft = {.engine = engine,
                   .universal = region,
                   .body = TERM(k, OP_IFF, member, built_in_definition(k, member)),
                   .roots = TERM(k, OP_LIST, region, TERM(k, OP_LIST, object)),
                   .variables = term_list(k, OP_LIST, terms_join(k, outer, TERMS(object)))};
    if (!is_matchable(engine, region))
        return draft;
    triggers_choose(engine, TERMS(draft.body), TERMS(object), outer.count ? region : NULL, &draft.triggers);
    terms_push(k, &draft.triggers.by_weight[WEIGHT_NONE], TERM(k, OP_LIST, member));
    return draft;
}

const Axiom *axioms_for(Engine *engine, const Term *universal)
{
    Axiom *list = NULL;
    if (g_hash_table_lookup_extended(engine->axiom_of, universal, NULL, (void **)&list))
        return list;
    g_autoptr(GArray) drafts = g_array_new(FALSE, FALSE, sizeof(Draft));
    const Terms clauses = term_is_quantifier(universal) ? clauses_of(engine, universal) : NO_TERMS;
    FOR_EACH(clause, clauses) {
        const Term *forwards = clause_solved(engine, clause, universal, false),
                   *backwards = clause_solved(engine, clause, universal, true);
        merge_draft(drafts, draft_of(engine, universal, forwards));
        if (backwards != forwards)
            merge_draft(drafts, draft_of(engine, universal, backwards));
    }
    if (!term_is_quantifier(universal))
        merge_draft(drafts, draft_of_region(engine, universal));
    for (guint i = drafts->len; i-- > 0;)
        add_axiom(&g_array_index(drafts, Draft, i), false, &list);
    g_hash_table_insert(engine->axiom_of, (void *)universal, list);
    return list;
}

void axiom_declare(Engine *engine, const Term *universal, Terms variables, const Term *triggers,
                   Weight weight)
{
    Kernel *k = engine->k;
    Axiom *list = NULL;
    Draft draft = {.engine = engine,
                   .universal = universal,
                   .body = term_instantiate(k, universal, variables),
                   .variables = term_list(k, OP_LIST, variables)};
    draft.roots = TERM(k, OP_LIST, universal, draft.variables);
    draft.triggers.by_weight[weight] = term_children(triggers);
    add_axiom(&draft, !term_is(triggers->child[0]->child[0], OP_APPLY), &list);
    g_hash_table_insert(engine->axiom_of, (void *)universal, list);
}
