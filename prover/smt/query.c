/* One question to Z3, and the making of a lemma from its answer. */
#include "checker/smt/smt.h"
#include "prover/smt/internal.h"

enum { NONLINEAR_MILLISECONDS = 3000, MAX_REFPERMS = 8, MAX_SHRINKS = 3, SMALL_CORE = 6 };

typedef struct {
    Engine *engine;
    const Context *context;
    Method method;
    Closure closure;
    Proofs background; /* the context's known facts, the axioms, definitions and facts about products */
    GPtrArray *axioms;
    bool nonlinear;
} Problem;

static bool is_real(Method method)
{
    return method.products == PRODUCTS_REAL;
}

static void add_background(Problem *problem, const Proof *fact)
{
    for (size_t i = 0; i < problem->background.count; i++)
        if (problem->background.items[i] == fact)
            return;
    proofs_push(problem->engine->k, &problem->background, fact);
    closure_visit(&problem->closure, fact->says->fact, AS_TRUE);
}

static void add_definitions(Problem *problem, Terms calls)
{
    FOR_EACH(call, calls)
        add_background(problem, definition_of(problem->engine, call->head.name->callable));
}

static void add_axiom(Problem *problem, const Term *universal)
{
    const Axiom *axiom = axiom_for(problem->engine, universal);
    if (g_ptr_array_find(problem->axioms, axiom, NULL))
        return;
    g_ptr_array_add(problem->axioms, (void *)axiom);
    problem->nonlinear |= axiom->nonlinear;
    add_definitions(problem, term_children(axiom->recursive_calls));
    FOR_EACH(inner, term_children(axiom->universals))
        add_axiom(problem, inner);
}

/* No trigger finds the maps that witness a `later`, so each refperm in sight is tried. */
static void witness_later(Problem *problem)
{
    Closure *closure = &problem->closure;
    for (size_t i = 0; i < closure->wanted_later.count; i++) {
        const Terms sources[] = {problem->context->refperms, closure->refperms};
        for (size_t s = 0; s < G_N_ELEMENTS(sources); s++)
            for (size_t j = 0; j + 1 < MIN(sources[s].count, MAX_REFPERMS); j += 2)
                closure_instantiate(closure, closure->wanted_later.items[i],
                                    (Terms){sources[s].items + j, 2, 0});
    }
}

static Problem problem_start(Engine *engine, const Context *context, Terms goals, Method method)
{
    Problem problem = {engine, context, method, closure_start(engine), {0}, g_ptr_array_new(), false};
    Closure *closure = &problem.closure;
    closure->exact = is_real(method);
    FOR_EACH(fact, context->facts)
        closure_visit(closure, fact, AS_TRUE);
    FOR_EACH(goal, goals)
        closure_visit(closure, goal, AS_FALSE);
    for (size_t i = 0; i < context->known.count; i++)
        add_background(&problem, context->known.items[i]);
    for (unsigned i = 0; i < engine->assumed->len; i++)
        add_background(&problem, engine->assumed->pdata[i]);
    witness_later(&problem);
    if (method.neighbours)
        neighbours_instantiate(closure, goals);
    if (method.products == PRODUCTS_MULTIPLIED)
        products_multiply(closure);
    add_definitions(&problem, closure->recursive_calls);
    bool has_arithmetic = is_real(method);
    for (size_t i = 0;;) {
        problem.nonlinear |= closure->products.count > 0;
        if (i < closure->universals.count) {
            add_axiom(&problem, closure->universals.items[i++]);
        } else if (problem.nonlinear && !has_arithmetic) {
            const GPtrArray *facts = arithmetic_facts(engine);
            for (unsigned j = 0;
                 j < facts->len - (method.products == PRODUCTS_MULTIPLIED ? FACTS_ABOUT_PAIRS : 0); j++)
                add_background(&problem, facts->pdata[j]);
            has_arithmetic = true;
        } else {
            return problem;
        }
    }
}

static Findings problem_finish(Problem *problem)
{
    Findings findings = {false, problem->nonlinear, false, problem->closure.recursive_calls};
    FOR_EACH(universal, problem->closure.universals)
        findings.over_integers |= is_over_one_integer(universal);
    closure_finish(&problem->closure);
    g_ptr_array_unref(problem->axioms);
    return findings;
}

static void limit_time(Z3_context z3, Z3_solver solver, unsigned milliseconds)
{
    Z3_params params = Z3_mk_params(z3);
    Z3_params_inc_ref(z3, params);
    Z3_params_set_uint(z3, params, Z3_mk_string_symbol(z3, "timeout"), milliseconds);
    Z3_solver_set_params(z3, solver, params);
    Z3_params_dec_ref(z3, params);
}

static Z3_solver solver_open(Engine *engine, Search search)
{
    if (engine->timed)
        limit_time(engine->z3, g_steal_pointer(&engine->timed), UINT_MAX);
    if (engine->spoilt)
        Z3_solver_reset(engine->z3, g_steal_pointer(&engine->spoilt));
    Z3_solver solver = engine_solver(engine, search);
    const unsigned scopes =
        Z3_solver_get_num_scopes(engine->z3, solver); /* left open by a failure of the kernel */
    if (scopes)
        Z3_solver_pop(engine->z3, solver, scopes);
    Z3_solver_push(engine->z3, solver);
    return solver;
}

static Z3_lbool solver_check(Engine *engine, Z3_solver solver, unsigned count, const Z3_ast *assumed)
{
    const Z3_lbool answer = Z3_solver_check_assumptions(engine->z3, solver, count, assumed);
    if (answer == Z3_L_UNDEF && !strstr(Z3_solver_get_reason_unknown(engine->z3, solver), "incomplete"))
        engine->spoilt = solver;
    return answer;
}

static void tell(Engine *engine, Z3_solver solver, const Term *formula)
{
    Z3_solver_assert(engine->z3, solver, translate(engine->translator, formula));
}

/* Z3's nonlinear arithmetic can run for minutes while it counts few steps, so here alone time is limited too. */
static void tell_products(const Problem *problem, Z3_solver solver)
{
    Engine *engine = problem->engine;
    engine->timed = solver;
    limit_time(engine->z3, solver, NONLINEAR_MILLISECONDS);
    FOR_EACH(product, problem->closure.products)
        Z3_solver_assert(engine->z3, solver,
                         Z3_mk_eq(engine->z3, translate(engine->translator, product),
                                  translate_exactly(engine->translator, product)));
}

/* The products that arise in instances are real ones too. */
static void tell_all_products(Engine *engine, Z3_solver solver)
{
    Kernel *k = engine->k;
    Z3_context z3 = engine->z3;
    const Term *a = logical_new(k, "a factor", LEFT, 0, type_basic(k, TYPE_INT)),
               *b = logical_new(k, "a factor", LEFT, 1, a->type);
    const Z3_app bound[] = {Z3_to_app(z3, translate(engine->translator, a)),
                            Z3_to_app(z3, translate(engine->translator, b))};
    for (Op op = OP_MUL; op <= OP_MOD; op++) {
        Z3_ast opaque = translate(engine->translator, TERM(k, op, a, b));
        Z3_pattern pattern = Z3_mk_pattern(z3, 1, &opaque);
        Z3_ast body = Z3_mk_eq(z3, opaque, translate_exactly(engine->translator, TERM(k, op, a, b)));
        Z3_solver_assert(z3, solver, Z3_mk_forall_const(z3, 0, 2, bound, 1, &pattern, body));
    }
}

/* A solver that has been told everything but the goal. */
static Z3_solver problem_tell(const Problem *problem)
{
    Engine *engine = problem->engine;
    Z3_solver solver = solver_open(engine, problem->method.search);
    FOR_EACH(fact, problem->context->facts)
        tell(engine, solver, fact);
    const Proofs lists[] = {problem->background, problem->closure.companions};
    for (size_t l = 0; l < G_N_ELEMENTS(lists); l++)
        for (size_t i = 0; i < lists[l].count; i++)
            tell(engine, solver, lists[l].items[i]->says->fact);
    bool open_products = false;
    for (unsigned i = 0; i < problem->axioms->len; i++) {
        const Axiom *axiom = problem->axioms->pdata[i];
        Z3_solver_assert(engine->z3, solver, axiom->formula);
        open_products |= axiom->nonlinear;
    }
    if (is_real(problem->method))
        tell_products(problem, solver);
    if (is_real(problem->method) && open_products)
        tell_all_products(engine, solver);
    return solver;
}

/* ---- The ground problem and its core */

/* One thing that the lemma may use: a fact of the context, or one with a proof. */
typedef struct {
    const Term *formula;
    const Proof *proof;
} Item;

static Z3_ast switch_at(Engine *engine, unsigned i)
{
    while (engine->switches->len <= i)
        g_ptr_array_add(engine->switches,
                        Z3_mk_const(engine->z3, Z3_mk_int_symbol(engine->z3, (int)engine->switches->len),
                                    Z3_mk_bool_sort(engine->z3)));
    return engine->switches->pdata[i];
}

/* Checks with the items that are `on`; if that is unsat, switches off those outside the core. */
static Z3_lbool narrow(Engine *engine, Z3_solver solver, bool *on, unsigned count, unsigned *left)
{
    Z3_context z3 = engine->z3;
    g_autoptr(GPtrArray) assumed = g_ptr_array_new();
    for (unsigned i = 0; i < count; i++)
        if (on[i])
            g_ptr_array_add(assumed, switch_at(engine, i));
    const Z3_lbool answer =
        engine->spoilt ? Z3_L_UNDEF : solver_check(engine, solver, assumed->len, (Z3_ast *)assumed->pdata);
    if (answer != Z3_L_FALSE)
        return answer;
    Z3_ast_vector core = Z3_solver_get_unsat_core(z3, solver);
    Z3_ast_vector_inc_ref(z3, core);
    memset(on, 0, count * sizeof *on);
    *left = Z3_ast_vector_size(z3, core);
    for (unsigned i = 0; i < *left; i++) {
        Z3_func_decl name = Z3_get_app_decl(z3, Z3_to_app(z3, Z3_ast_vector_get(z3, core, i)));
        on[Z3_get_symbol_int(z3, Z3_get_decl_name(z3, name))] = true;
    }
    Z3_ast_vector_dec_ref(z3, core);
    return answer;
}

static Z3_lbool find_core(const Problem *problem, const Term *goal, const GArray *items, bool *on)
{
    Engine *engine = problem->engine;
    Z3_solver solver = solver_open(engine, SEARCH_GROUND);
    tell(engine, solver, TERM(engine->k, OP_NOT, goal));
    if (is_real(problem->method))
        tell_products(problem, solver);
    for (unsigned i = 0; i < items->len; i++) {
        Z3_ast formula = translate(engine->translator, g_array_index(items, Item, i).formula);
        Z3_solver_assert(engine->z3, solver, Z3_mk_implies(engine->z3, switch_at(engine, i), formula));
        on[i] = true;
    }
    unsigned left = items->len;
    const Z3_lbool answer = narrow(engine, solver, on, items->len, &left);
    for (unsigned i = 0, before = UINT_MAX;
         answer == Z3_L_FALSE && i < MAX_SHRINKS && SMALL_CORE < left && left < before; i++) {
        before = left;
        narrow(engine, solver, on, items->len, &left);
    }
    /* The verdict names the axioms that a proof rests on, so none is kept that is not needed. */
    for (unsigned i = 0; answer == Z3_L_FALSE && i < items->len; i++) {
        const Proof *proof = g_array_index(items, Item, i).proof;
        if (on[i] && proof && proof->says->assumptions->count) {
            on[i] = false;
            on[i] = narrow(engine, solver, on, items->len, &left) != Z3_L_FALSE;
        }
    }
    Z3_solver_pop(engine->z3, solver, 1);
    return answer;
}

static bool is_confirmed(Engine *engine)
{
    Text script = {0};
    lemma_script(engine->k, &script, engine->k->lemmas);
    const bool confirmed = engine->listener->confirm(engine->listener->data, script.bytes) == CONFIRMED;
    engine->unconfirmed |= !confirmed;
    return confirmed;
}

static const Proof *lemma_from(const Problem *problem, const Term *goal, const char *name, Theory theory,
                               const GArray *items, const bool *on)
{
    Kernel *k = problem->engine->k;
    const Term *given = term_constant(k, OP_TRUE);
    Proofs premises = {0};
    for (unsigned i = 0; i < items->len; i++) {
        const Item *item = &g_array_index(items, Item, i);
        if (on && !on[i])
            continue;
        if (item->proof)
            proofs_push(k, &premises, item->proof);
        else
            given = term_and(k, given, item->formula);
    }
    const Proof *lemma = proof_lemma(k, name, theory, premises, term_implies(k, given, goal));
    return (!theory.nonlinear && !theory.quantified) || is_confirmed(problem->engine) ? lemma : NULL;
}

static void add_items(GArray *items, Proofs proofs)
{
    for (size_t i = 0; i < proofs.count; i++) {
        const Item item = {proofs.items[i]->says->fact, proofs.items[i]};
        g_array_append_val(items, item);
    }
}

static const Proof *ground_lemma(const Problem *problem, const Term *goal, const char *name,
                                 Proofs congruences, Z3_lbool *answer)
{
    g_autoptr(GArray) items = g_array_new(FALSE, FALSE, sizeof(Item));
    FOR_EACH(fact, problem->context->facts) {
        const Item item = {fact, NULL};
        g_array_append_val(items, item);
    }
    add_items(items, problem->background);
    add_items(items, problem->closure.companions);
    g_autofree bool *on = g_new0(bool, items->len + congruences.count + 1);
    *answer = find_core(problem, goal, items, on);
    if (*answer != Z3_L_FALSE && congruences.count) {
        add_items(items, congruences);
        *answer = find_core(problem, goal, items, on);
    }
    const Theory theory = {.nonlinear = is_real(problem->method)};
    if (*answer == Z3_L_FALSE)
        return lemma_from(problem, goal, name, theory, items, on);
    /* Z3 has a proof whose instances could not be repeated, so the checker's solver has to find its own. */
    return problem->axioms->len
               ? lemma_from(problem, goal, name, (Theory){problem->nonlinear, true}, items, NULL)
               : NULL;
}

const Proof *query_prove(Engine *engine, const Context *context, const Term *goal, const char *name,
                         Method method, Findings *findings)
{
    Problem problem = problem_start(engine, context, TERMS(goal), method);
    Z3_lbool answer = Z3_L_FALSE;
    Proofs congruences = {0};
    if (problem.axioms->len) {
        Z3_solver solver = problem_tell(&problem);
        tell(engine, solver, TERM(engine->k, OP_NOT, goal));
        answer = solver_check(engine, solver, 0, NULL);
        Z3_ast proof = answer == Z3_L_FALSE ? Z3_solver_get_proof(engine->z3, solver) : NULL;
        if (proof)
            instances_collect(&problem.closure, proof, &congruences);
        Z3_solver_pop(engine->z3, solver, 1);
    }
    const bool is_ground = !problem.axioms->len;
    const Proof *lemma =
        answer == Z3_L_FALSE ? ground_lemma(&problem, goal, name, congruences, &answer) : NULL;
    *findings = problem_finish(&problem);
    findings->refuted = is_ground && answer == Z3_L_TRUE;
    return lemma;
}

/* A model of a problem without quantifiers or opaque products refutes every goal that is false in it. */
static void refute_by_model(Engine *engine, Z3_solver solver, Terms goals, bool *refuted)
{
    Z3_model model = Z3_solver_get_model(engine->z3, solver);
    if (!model)
        return;
    Z3_model_inc_ref(engine->z3, model);
    for (size_t i = 0; i < goals.count; i++) {
        Z3_ast value = NULL;
        if (!refuted[i] &&
            Z3_model_eval(engine->z3, model, translate(engine->translator, goals.items[i]), true, &value))
            refuted[i] = Z3_get_bool_value(engine->z3, value) == Z3_L_FALSE;
    }
    Z3_model_dec_ref(engine->z3, model);
}

Findings query_sift(Engine *engine, const Context *context, Terms goals, Method method, bool *holds,
                    bool *refuted)
{
    Problem problem = problem_start(engine, context, goals, method);
    Z3_solver solver = problem_tell(&problem);
    for (size_t i = 0; i < goals.count; i++) {
        if (refuted[i])
            continue;
        solver = engine->spoilt ? problem_tell(&problem) : solver;
        Z3_solver_push(engine->z3, solver);
        tell(engine, solver, TERM(engine->k, OP_NOT, goals.items[i]));
        const Z3_lbool answer = solver_check(engine, solver, 0, NULL);
        holds[i] = answer == Z3_L_FALSE;
        if (answer == Z3_L_TRUE && !problem.axioms->len && !problem.nonlinear && i + 1 < goals.count)
            refute_by_model(engine, solver, goals, refuted);
        Z3_solver_pop(engine->z3, solver, 1);
    }
    Z3_solver_pop(engine->z3, solver, 1);
    return problem_finish(&problem);
}

Z3_model query_model(Engine *engine, const Context *context, const Term *goal)
{
    Z3_model model = NULL;
    for (int nonlinear = 1; !model && nonlinear >= 0; nonlinear--) {
        Problem problem = problem_start(
            engine, context, TERMS(goal),
            (Method){.search = SEARCH_QUICK, .products = nonlinear ? PRODUCTS_REAL : PRODUCTS_OPAQUE});
        Z3_solver solver = problem_tell(&problem);
        tell(engine, solver, TERM(engine->k, OP_NOT, goal));
        if (solver_check(engine, solver, 0, NULL) != Z3_L_FALSE)
            model = Z3_solver_get_model(engine->z3, solver);
        if (model)
            Z3_model_inc_ref(engine->z3, model);
        Z3_solver_pop(engine->z3, solver, 1);
        problem_finish(&problem);
    }
    return model;
}
