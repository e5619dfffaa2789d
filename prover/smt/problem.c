#include "prover/smt/problem.h"
#include "prover/smt/wraps.h"

enum { NONLINEAR_MILLISECONDS = 3000, MAX_REFPERMS = 8 };

static bool is_real(Method method)
{
    return method.products == PRODUCTS_REAL;
}

static void add_background(Problem *problem, const Proof *fact)
{
    if (!g_hash_table_add(problem->included, (void *)fact))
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
    if (!g_hash_table_add(problem->included, (void *)universal))
        return;
    for (const Axiom *axiom = axioms_for(problem->engine, universal); axiom; axiom = axiom->next) {
        g_ptr_array_add(problem->axioms, (void *)axiom);
        problem->nonlinear |= axiom->nonlinear;
        add_definitions(problem, term_children(axiom->recursive_calls));
        FOR_EACH(inner, term_children(axiom->universals))
            add_axiom(problem, inner);
    }
}

/* For the universals from number `next` on, which grow in number meanwhile. Returns how many there are. */
static size_t add_axioms(Problem *problem, size_t next)
{
    while (next < problem->closure.universals.count)
        add_axiom(problem, problem->closure.universals.items[next++]);
    problem->nonlinear |= problem->closure.products.count > 0;
    return next;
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

Problem problem_start(Engine *engine, const Context *context, Terms goals, Method method)
{
    Problem problem = {.engine = engine,
                       .context = context,
                       .method = method,
                       .included = g_hash_table_new(NULL, NULL),
                       .closure = closure_start(engine),
                       .axioms = g_ptr_array_new()};
    Closure *closure = &problem.closure;
    closure->exact = is_real(method);
    closure->opens_tables = method.opens_tables;
    closure->is_folded = method.search == SEARCH_GROUND;
    Terms asked = terms_copy(engine->k, goals);
    for (size_t i = 0; i < context->known.count; i++)
        terms_push(engine->k, &asked, context->known.items[i]->says->fact);
    problem.facts = facts_reached(engine, context->facts, term_list(engine->k, OP_LIST, asked));
    FOR_EACH(fact, problem.facts)
        closure_visit(closure, fact, AS_TRUE);
    FOR_EACH(goal, goals)
        closure_visit(closure, goal, AS_FALSE);
    for (size_t i = 0; i < context->known.count; i++)
        add_background(&problem, context->known.items[i]);
    for (unsigned i = 0; i < engine->assumed->len; i++)
        add_background(&problem, engine->assumed->pdata[i]);
    instances_match(closure, goals);
    if (closure->is_folded)
        return problem;
    witness_later(&problem);
    wraps_nest(closure);
    if (method.neighbours)
        neighbours_instantiate(closure, goals);
    if (method.products == PRODUCTS_MULTIPLIED)
        products_multiply(closure);
    add_definitions(&problem, closure->recursive_calls);
    ranges_instantiate(closure);
    const size_t done = add_axioms(&problem, 0);
    if (problem.nonlinear && !is_real(method)) {
        const GPtrArray *facts = arithmetic_facts(engine);
        for (unsigned i = 0;
             i < facts->len - (method.products == PRODUCTS_MULTIPLIED ? FACTS_ABOUT_PAIRS : 0); i++)
            add_background(&problem, facts->pdata[i]);
        add_axioms(&problem, done);
    }
    return problem;
}

Findings problem_finish(Problem *problem)
{
    Findings findings = {.nonlinear = problem->nonlinear,
                         .has_shut_table = problem->closure.has_shut_table,
                         .has_wrap = problem->closure.wraps.count,
                         .bitwise = problem->closure.bitwise,
                         .recursive_calls = problem->closure.recursive_calls};
    FOR_EACH(universal, problem->closure.universals)
        findings.over_integers |= is_over_one_integer(universal);
    for (guint i = 0; i < problem->axioms->len; i++)
        FOR_EACH(call, term_children(((const Axiom *)problem->axioms->pdata[i])->recursive_calls))
            terms_include(problem->engine->k, &findings.recursive_calls, call);
    g_hash_table_destroy(problem->included);
    closure_finish(&problem->closure);
    g_ptr_array_unref(problem->axioms);
    return findings;
}

static void tell_exactly(Engine *engine, Z3_solver solver, const Term *term)
{
    Z3_solver_assert(engine->z3, solver,
                     Z3_mk_eq(engine->z3, translate(engine->translator, term),
                              translate_exactly(engine->translator, term)));
}

/* Z3's nonlinear arithmetic can run for minutes while it counts few steps, so here alone time is limited too. */
void problem_tell_products(const Problem *problem, Z3_solver solver)
{
    Engine *engine = problem->engine;
    FOR_EACH(wrap, problem->method.search == SEARCH_EXACT ? problem->closure.wraps : NO_TERMS)
        tell_exactly(engine, solver, wrap);
    if (!is_real(problem->method))
        return;
    solver_limit_time(engine, solver, NONLINEAR_MILLISECONDS);
    FOR_EACH(product, problem->closure.products)
        tell_exactly(engine, solver, product);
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
    for (Op op = 0; op < OP_COUNT; op++) {
        if (!(operations[op].traits & SCALES))
            continue;
        Z3_ast opaque = translate(engine->translator, TERM(k, op, a, b));
        Z3_pattern pattern = Z3_mk_pattern(z3, 1, &opaque);
        Z3_ast body = Z3_mk_eq(z3, opaque, translate_exactly(engine->translator, TERM(k, op, a, b)));
        Z3_solver_assert(z3, solver, Z3_mk_forall_const(z3, 0, 2, bound, 1, &pattern, body));
    }
}

Z3_solver problem_tell(const Problem *problem)
{
    Engine *engine = problem->engine;
    g_autoptr(GPtrArray) formulas = g_ptr_array_new();
    FOR_EACH(fact, problem->facts)
        g_ptr_array_add(formulas, translate(engine->translator, fact));
    const Proofs proved = proofs_join(engine->k, problem->background, problem->closure.companions);
    for (size_t i = 0; i < proved.count; i++)
        g_ptr_array_add(formulas, translate(engine->translator, proved.items[i]->says->fact));
    bool open_products = false;
    for (unsigned i = 0; i < problem->axioms->len; i++) {
        const Axiom *axiom = problem->axioms->pdata[i];
        g_ptr_array_add(formulas, axiom->formula);
        open_products |= axiom->nonlinear;
    }
    Z3_solver solver = solver_open(engine, problem->method.search, formulas);
    problem_tell_products(problem, solver);
    if (is_real(problem->method) && open_products)
        tell_all_products(engine, solver);
    return solver;
}
