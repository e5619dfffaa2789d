/* The engine's state, and the order in which it tries its methods. */
#include "prover/smt/internal.h"

enum { FEW_FACTS = 16, MANY_FACTS = 56, SIFTING_FACTS = 120, UNFOLDING_WEIGHT = 2 };

static const Method quick = {.search = SEARCH_QUICK, .products = PRODUCTS_OPAQUE};

Engine *engine_new(Kernel *k, GHashTable *measures, Confirms *confirms, void *data)
{
    Z3_toggle_warning_messages(false);
    Z3_config config = Z3_mk_config();
    Z3_set_param_value(config, "proof", "true");
    Z3_context z3 = Z3_mk_context(config);
    Z3_del_config(config);
    Z3_set_error_handler(z3, NULL); /* a call that fails returns NULL */

    Engine *engine = g_new(Engine, 1);
    *engine = (Engine){.k = k,
                       .measures = measures,
                       .confirms = confirms,
                       .confirms_data = data,
                       .z3 = z3,
                       .translator = translator_new(k, z3),
                       .switches = g_ptr_array_new(),
                       .assumed = g_ptr_array_new(),
                       .definitions = g_hash_table_new(NULL, NULL),
                       .companions = g_hash_table_new(NULL, NULL),
                       .axiom_of = g_hash_table_new(NULL, NULL),
                       .axioms = g_ptr_array_new(),
                       .arithmetic = g_ptr_array_new(),
                       .lemmas = g_hash_table_new(NULL, NULL),
                       .variables = g_hash_table_new(NULL, NULL)};
    for (const Declaration *d = k->declarations; d; d = d->next)
        if (d->kind == DECLARE_AXIOM)
            g_ptr_array_add(engine->assumed,
                            (void *)proof_by(k, RULE_AXIOM, LEFT, NO_PROOFS, TERMS(d->assumption)));
    return engine;
}

void engine_free(Engine *engine)
{
    if (!engine)
        return;
    GPtrArray *const arrays[] = {engine->switches, engine->assumed, engine->axioms, engine->arithmetic};
    GHashTable *const tables[] = {engine->definitions, engine->companions, engine->axiom_of, engine->lemmas,
                                  engine->variables};
    for (size_t i = 0; i < G_N_ELEMENTS(arrays); i++)
        g_ptr_array_unref(arrays[i]);
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++)
        g_hash_table_destroy(tables[i]);
    for (Search search = SEARCH_GROUND; search < SEARCH_COUNT; search++)
        if (engine->solvers[search])
            Z3_solver_dec_ref(engine->z3, engine->solvers[search]);
    translator_free(engine->translator);
    Z3_del_context(engine->z3);
    g_free(engine);
}

const Proof *definition_of(Engine *engine, const Declaration *function)
{
    Kernel *k = engine->k;
    const Proof *decreases = g_hash_table_lookup(engine->measures, function),
                *definition = g_hash_table_lookup(engine->definitions, function);
    if (definition || !function->definition || (function->recursive && !decreases))
        return definition;
    const Head head = {.op = OP_APPLY, .name = function->name};
    const Term *call = term_make(k, head, function->formals);
    definition = proof_by(k, RULE_DEFINE, LEFT, PROOFS(decreases), TERMS(call));
    g_hash_table_insert(engine->definitions, (void *)function, (void *)definition);
    if (!function->recursive || !function->formals.count)
        return definition;
    Terms variables = {0};
    FOR_EACH(formal, function->formals)
        terms_push(k, &variables, placeholder_new(engine->translator, formal->type));
    const Term *trigger = TERM(k, OP_LIST, term_make(k, head, variables));
    axiom_declare(engine, definition->says->fact, variables, TERM(k, OP_LIST, trigger), UNFOLDING_WEIGHT);
    return definition;
}

/* Products are opaque first, since that gives a linear lemma. */
static const Proof *prove_by(Engine *engine, const Context *context, const Term *goal, const char *name,
                             Search search, Findings *findings)
{
    const Proof *lemma = NULL;
    Method method = {.search = search, .products = PRODUCTS_OPAQUE};
    do
        lemma = query_prove(engine, context, goal, name, method, findings);
    while (!lemma && findings->nonlinear && method.products++ != PRODUCTS_REAL);
    return lemma;
}

/* An earlier lemma for the goal that used no fact that is missing now. */
static const Proof *recalled(Engine *engine, const Context *context, const Term *goal)
{
    const Proof *lemma = g_hash_table_lookup(engine->lemmas, goal);
    Terms used = {0};
    if (lemma && lemma->says->fact != goal)
        conjuncts_add(engine->k, &used, lemma->says->fact->child[0]);
    FOR_EACH(fact, used)
        if (!terms_contain(engine->k, context->facts, fact))
            return NULL;
    return lemma;
}

static const Proof *remembered(Engine *engine, const Term *goal, const Proof *lemma)
{
    if (lemma)
        g_hash_table_insert(engine->lemmas, (void *)goal, (void *)lemma);
    return lemma;
}

Context context_knowing(Kernel *k, const Context *context, Proofs facts)
{
    Context larger = *context;
    larger.known = proofs_join(k, context->known, facts);
    return larger;
}

const Proof *engine_prove_quickly(Engine *engine, const Context *context, const Term *goal, const char *name)
{
    Findings findings;
    const Proof *lemma = recalled(engine, context, goal);
    return lemma ? lemma
                 : remembered(engine, goal, query_prove(engine, context, goal, name, quick, &findings));
}

static const Proof *prove_afresh(Engine *engine, const Context *context, const Term *goal, const char *name)
{
    Findings findings;
    const Proof *lemma = NULL;
    for (size_t most = FEW_FACTS; !lemma && MAX(2 * most, MANY_FACTS) < context->facts.count; most *= 4) {
        Context near = *context;
        near.facts = facts_near(engine, context->facts, goal, most);
        lemma = query_prove(engine, &near, goal, name, quick, &findings);
    }
    lemma = lemma ? lemma : prove_by(engine, context, goal, name, SEARCH_QUICK, &findings);

    const Products last = findings.nonlinear ? PRODUCTS_REAL : PRODUCTS_OPAQUE;
    for (Method method = {.search = SEARCH_QUICK, .neighbours = true};
         !lemma && findings.over_integers && method.products <= last; method.products++)
        lemma = query_prove(engine, context, goal, name, method, &(Findings){0});
    if (lemma || findings.refuted)
        return lemma;

    const Search end = context->budget == BUDGET_QUICK ? SEARCH_DEEP : SEARCH_COUNT;
    const Proof *inductive = induction_on_goal(engine, context, goal, name);
    const Proofs frames =
        inductive ? PROOFS(inductive) : framing_facts(engine, context, goal, findings.recursive_calls);
    const Context framed = context_knowing(engine->k, context, frames);
    for (Search search = frames.count ? SEARCH_QUICK : SEARCH_DEEP; !lemma && search < end; search++)
        lemma = prove_by(engine, &framed, goal, name, search, &findings);
    return lemma;
}

const Proof *engine_prove(Engine *engine, const Context *context, const Term *goal, const char *name)
{
    const Proof *lemma = recalled(engine, context, goal);
    engine->unconfirmed = false;
    return lemma ? lemma : remembered(engine, goal, prove_afresh(engine, context, goal, name));
}

bool engine_was_unconfirmed(const Engine *engine)
{
    return engine->unconfirmed;
}

/* Sets proved[i] for each goal still open that follows from at most `most` facts. True if a product took part. */
static bool sift_with(Engine *engine, const Context *context, Terms goals, size_t most, Products products,
                      const bool *wanted, bool *proved)
{
    Kernel *k = engine->k;
    Terms open = {0};
    for (size_t i = 0; i < goals.count; i++)
        if (wanted[i] && !proved[i])
            terms_push(k, &open, goals.items[i]);
    if (!open.count)
        return false;
    bool *follows = scratch_allocate(k, open.count);
    Context near = *context;
    near.facts = facts_near(engine, context->facts, term_list(k, OP_LIST, open), most);
    const Findings findings =
        query_sift(engine, &near, open, (Method){.search = SEARCH_TEST, .products = products}, follows);
    for (size_t i = 0, next = 0; i < goals.count; i++)
        if (wanted[i] && !proved[i])
            proved[i] = follows[next++];
    return findings.nonlinear;
}

void engine_sift(Engine *engine, const Context *context, Terms goals, bool *holds)
{
    bool *proved = scratch_allocate(engine->k, goals.count);
    for (size_t i = 0; i < goals.count; i++)
        proved[i] = holds[i] && recalled(engine, context, goals.items[i]);
    if (context->facts.count > MANY_FACTS)
        sift_with(engine, context, goals, FEW_FACTS + goals.count, PRODUCTS_OPAQUE, holds, proved);
    if (sift_with(engine, context, goals, context->is_local ? FEW_FACTS : SIFTING_FACTS, PRODUCTS_OPAQUE,
                  holds, proved))
        sift_with(engine, context, goals, SIFTING_FACTS, PRODUCTS_REAL, holds, proved);
    for (size_t i = 0; i < goals.count; i++)
        holds[i] = proved[i];
}

bool engine_holds(Engine *engine, const Context *context, const Term *goal)
{
    bool holds = true;
    engine_sift(engine, context, TERMS(goal), &holds);
    return holds;
}
