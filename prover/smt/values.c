/* Why a goal does not follow, and the solver's values as a user would write them. */
#include "prover/smt/problem.h"
#include "prover/support/show.h"

static Z3_ast evaluated(Engine *engine, Z3_model model, const Term *term)
{
    Z3_ast value = NULL;
    return Z3_model_eval(engine->z3, model, translate(engine->translator, term), true, &value) ? value : NULL;
}

/* Objects are numbered as they are met, after null. */
static char *text_of(Engine *engine, Z3_ast value, const Type *type, GPtrArray *objects)
{
    if (type_is_reference(type)) {
        unsigned number;
        if (!g_ptr_array_find(objects, value, &number)) {
            number = objects->len;
            g_ptr_array_add(objects, value);
        }
        return number ? g_strdup_printf("object %u", number) : g_strdup("null");
    }
    const Term *term = type_is_plain(type) ? translate_back(engine->translator, value) : NULL;
    if (!term)
        return NULL;
    GString *text = g_string_new(NULL);
    show_term(text, term);
    return g_string_free(text, FALSE);
}

static void add_values(Engine *engine, Z3_model model, Terms terms, GPtrArray *texts)
{
    Kernel *k = engine->k;
    g_autoptr(GPtrArray) objects = g_ptr_array_new();
    g_ptr_array_add(objects, evaluated(engine, model, term_constant(k, OP_NULL)));
    FOR_EACH(term, terms) {
        Z3_ast value = type_is_plain(term->type) || type_is_reference(term->type)
                           ? evaluated(engine, model, term)
                           : NULL;
        g_ptr_array_add(texts, value ? text_of(engine, value, term->type, objects) : NULL);
    }
}

/* Z3 may end with values that its own arithmetic has not vouched for. */
static bool products_are_right(const Problem *problem, Z3_model model)
{
    Engine *engine = problem->engine;
    const Terms products = terms_join(engine->k, problem->closure.products, problem->closure.wraps);
    FOR_EACH(product, products) {
        Z3_ast exact = NULL;
        if (!Z3_model_eval(engine->z3, model, translate_exactly(engine->translator, product), true, &exact) ||
            exact != evaluated(engine, model, product))
            return false;
    }
    return true;
}

Doubt engine_doubt(Engine *engine, const Context *context, const Term *goal, Terms terms, GPtrArray *texts)
{
    Kernel *k = engine->k;
    uint32_t shown = 0;
    const Terms asked = terms_join(k, TERMS(goal), terms);
    Problem problem =
        problem_start(engine, context, asked, (Method){.search = SEARCH_QUICK, .products = PRODUCTS_REAL});
    Z3_solver solver = problem_tell(&problem);
    solver_tell(engine, solver, TERM(k, OP_NOT, goal));
    FOR_EACH(term, terms) /* so that the quantified facts are used of them */
        if (term->count && term->type->kind != TYPE_MAP)
            solver_tell(engine, solver,
                        TERM(k, OP_EQ, term, logical_new(k, "shown", LEFT, ++shown, term->type->sort)));
    const Z3_lbool answer = solver_check(engine, solver, 0, NULL);
    const bool is_saturated = answer == Z3_L_UNDEF && strstr(Z3_solver_get_reason_unknown(engine->z3, solver),
                                                             "incomplete quantifiers");
    Doubt doubt = answer == Z3_L_TRUE ? DOUBT_MODEL : is_saturated ? DOUBT_CANDIDATE : DOUBT_GAVE_UP;
    if (problem.closure.bitwise.count) /* its values would not be those of the bit operators */
        doubt = DOUBT_GAVE_UP;
    else if (is_saturated && problem.closure.recursive_calls.count)
        doubt = DOUBT_UNFOLDING;
    if (doubt <= DOUBT_CANDIDATE) {
        Z3_model model = Z3_solver_get_model(engine->z3, solver);
        Z3_model_inc_ref(engine->z3, model);
        if (products_are_right(&problem, model))
            add_values(engine, model, terms, texts);
        else
            doubt = DOUBT_GAVE_UP;
        Z3_model_dec_ref(engine->z3, model);
    }
    problem_finish(&problem);
    return doubt;
}
