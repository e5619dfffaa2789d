/* The engine's state, and the order in which it tries its methods. */
#include "checker/logic/meaning.h"
#include "prover/smt/internal.h"

enum { FEW_FACTS = 40, SIFTING_FACTS = 120, UNFOLDING_WEIGHT = 2 };

/* Limits count Z3's steps and never time, so the same source gives the same certificate on any machine. */
static const struct {
    unsigned steps, instances;
    double depth;
    bool models;
} searches[SEARCH_COUNT] = {[SEARCH_GROUND] = {20000000, 0, 0, false},
                            [SEARCH_QUICK] = {400000, 3000, 7, false},
                            [SEARCH_DEEP] = {3000000, 20000, 40, false},
                            [SEARCH_MODELS] = {600000, 5000, 5, true}};

Z3_solver engine_solver(Engine *engine, Search search)
{
    Z3_context z3 = engine->z3;
    if (engine->solvers[search])
        return engine->solvers[search];
    Z3_solver solver = engine->solvers[search] = Z3_mk_simple_solver(z3);
    Z3_solver_inc_ref(z3, solver);
    Z3_params params = Z3_mk_params(z3);
    Z3_params_inc_ref(z3, params);
    Z3_params_set_uint(z3, params, Z3_mk_string_symbol(z3, "rlimit"), searches[search].steps);
    Z3_params_set_bool(z3, params, Z3_mk_string_symbol(z3, "ctrl_c"), false);
    Z3_params_set_bool(z3, params, Z3_mk_string_symbol(z3, "auto_config"), false);
    Z3_params_set_bool(z3, params, Z3_mk_string_symbol(z3, "mbqi"), searches[search].models);
    if (search != SEARCH_GROUND) {
        Z3_params_set_uint(z3, params, Z3_mk_string_symbol(z3, "mbqi.max_iterations"), 12);
        Z3_params_set_double(z3, params, Z3_mk_string_symbol(z3, "qi.eager_threshold"),
                             MIN(searches[search].depth, 12));
        Z3_params_set_double(z3, params, Z3_mk_string_symbol(z3, "qi.lazy_threshold"),
                             searches[search].depth);
        Z3_params_set_uint(z3, params, Z3_mk_string_symbol(z3, "qi.max_instances"),
                           searches[search].instances);
        /* Its witnesses would be Z3's own, and no formula of ours compares maps. */
        Z3_params_set_bool(z3, params, Z3_mk_string_symbol(z3, "array.extensional"), false);
    }
    Z3_solver_set_params(z3, solver, params);
    Z3_params_dec_ref(z3, params);
    return solver;
}

Engine *engine_new(Kernel *k, const Listener *listener)
{
    Z3_toggle_warning_messages(false);
    Z3_config config = Z3_mk_config();
    Z3_set_param_value(config, "proof", "true");
    Z3_context z3 = Z3_mk_context(config);
    Z3_del_config(config);
    Z3_set_error_handler(z3, NULL); /* a call that fails returns NULL */

    Engine *engine = g_new(Engine, 1);
    *engine = (Engine){.k = k,
                       .listener = listener,
                       .z3 = z3,
                       .translator = translator_new(k, z3),
                       .switches = g_ptr_array_new(),
                       .assumed = g_ptr_array_new(),
                       .definitions = g_hash_table_new(NULL, NULL),
                       .companions = g_hash_table_new(NULL, NULL),
                       .axiom_of = g_hash_table_new(NULL, NULL),
                       .axioms = g_ptr_array_new(),
                       .arithmetic = g_ptr_array_new(),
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
    GHashTable *const tables[] = {engine->definitions, engine->companions, engine->axiom_of,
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

void engine_define(Engine *engine, const Declaration *function, const Proof *decreases)
{
    Kernel *k = engine->k;
    const Head head = {.op = OP_APPLY, .name = function->name};
    const Term *call = term_make(k, head, function->formals.items, function->formals.count);
    const Proof *definition = proof_by(k, RULE_DEFINE, LEFT, PROOFS(decreases), TERMS(call));
    g_hash_table_insert(engine->definitions, (void *)function, (void *)definition);
    if (!function->recursive || !function->formals.count)
        return;
    Terms variables = {0};
    FOR_EACH(formal, function->formals)
        terms_push(k, &variables, placeholder_new(engine->translator, formal->type));
    const Term *trigger = TERM(k, OP_LIST, term_make(k, head, variables.items, variables.count));
    axiom_declare(engine, definition->says->fact, variables, TERM(k, OP_LIST, trigger), UNFOLDING_WEIGHT);
}

/* Products are opaque first, since that gives a linear lemma. */
static const Proof *prove_by(Engine *engine, const Context *context, const Term *goal, const char *name,
                             Search search, Findings *findings)
{
    const Proof *lemma =
        query_prove(engine, context, goal, name, (Method){search, PRODUCTS_OPAQUE}, findings);
    for (Products products = PRODUCTS_MULTIPLIED; !lemma && findings->nonlinear && products <= PRODUCTS_REAL;
         products++)
        lemma = query_prove(engine, context, goal, name, (Method){search, products}, findings);
    return lemma;
}

const Proof *engine_prove_quickly(Engine *engine, const Context *context, const Term *goal, const char *name)
{
    Findings findings;
    return query_prove(engine, context, goal, name, (Method){SEARCH_QUICK, PRODUCTS_OPAQUE}, &findings);
}

const Proof *engine_prove(Engine *engine, const Context *context, const Term *goal, const char *name)
{
    Findings findings;
    const Proof *lemma = NULL;
    engine->unconfirmed = engine->was_hasty = false;
    for (size_t most = FEW_FACTS; !lemma && 2 * most < context->facts.count; most *= 8) {
        Context near = *context;
        near.facts = facts_near(engine, context->facts, goal, most);
        lemma = prove_by(engine, &near, goal, name, SEARCH_QUICK, &findings);
    }
    lemma = lemma ? lemma : prove_by(engine, context, goal, name, SEARCH_QUICK, &findings);
    if (lemma || findings.refuted)
        return lemma;

    const Search end = context->is_hasty ? SEARCH_DEEP : SEARCH_COUNT;
    engine->was_hasty = context->is_hasty;
    Context framed = *context;
    const Proofs frames = framing_facts(engine, context, goal, findings.recursive_calls);
    framed.known.capacity = 0; /* so that pushing copies it */
    for (size_t i = 0; i < frames.count; i++)
        proofs_push(engine->k, &framed.known, frames.items[i]);
    for (Search search = frames.count ? SEARCH_QUICK : SEARCH_DEEP; !lemma && search < end; search++)
        lemma = prove_by(engine, &framed, goal, name, search, &findings);
    return lemma;
}

bool engine_was_unconfirmed(const Engine *engine)
{
    return engine->unconfirmed;
}

bool engine_was_hasty(const Engine *engine)
{
    return engine->was_hasty;
}

void engine_sift(Engine *engine, const Context *context, Terms goals, bool *holds)
{
    Kernel *k = engine->k;
    bool *proved = scratch_allocate(k, goals.count), *skipped = scratch_allocate(k, goals.count);
    Terms open = {0};
    for (size_t i = 0; i < goals.count; i++)
        if (holds[i])
            terms_push(k, &open, goals.items[i]);
    if (!open.count)
        return;
    Context near = *context;
    near.facts = facts_near(engine, context->facts, term_list(k, OP_LIST, open), SIFTING_FACTS);
    if (query_sift(engine, &near, open, (Method){SEARCH_QUICK, PRODUCTS_OPAQUE}, proved, skipped).nonlinear) {
        bool any_left = false;
        for (size_t i = 0; i < open.count; i++)
            any_left |= !(skipped[i] = proved[i]);
        if (any_left)
            query_sift(engine, &near, open, (Method){SEARCH_QUICK, PRODUCTS_REAL}, proved, skipped);
    }
    for (size_t i = 0, next = 0; i < goals.count; i++)
        holds[i] = holds[i] && proved[next++];
}

bool engine_holds(Engine *engine, const Context *context, const Term *goal)
{
    bool holds = true;
    engine_sift(engine, context, TERMS(goal), &holds);
    return holds;
}
