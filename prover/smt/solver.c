/* Z3's solvers: one for each kind of search, kept from one query to the next since making one is slow. */
#include "prover/smt/internal.h"

/* Limits count Z3's steps, so the same source gives the same certificate on any machine. */
static const struct {
    unsigned steps, instances;
    double depth;
    bool models;
} searches[SEARCH_COUNT] = {[SEARCH_GROUND] = {20000000, 0, 0, false},
                            [SEARCH_TEST] = {200000, 3000, 7, false},
                            [SEARCH_QUICK] = {400000, 3000, 7, false},
                            [SEARCH_DEEP] = {3000000, 20000, 40, false},
                            [SEARCH_MODELS] = {600000, 5000, 5, true}};

static Z3_solver engine_solver(Engine *engine, Search search)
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

static void limit_time(Z3_context z3, Z3_solver solver, unsigned milliseconds)
{
    Z3_params params = Z3_mk_params(z3);
    Z3_params_inc_ref(z3, params);
    Z3_params_set_uint(z3, params, Z3_mk_string_symbol(z3, "timeout"), milliseconds);
    Z3_solver_set_params(z3, solver, params);
    Z3_params_dec_ref(z3, params);
}

void solver_limit_time(Engine *engine, Z3_solver solver, unsigned milliseconds)
{
    engine->timed = solver;
    limit_time(engine->z3, solver, milliseconds);
}

Z3_solver solver_open(Engine *engine, Search search)
{
    if (engine->timed)
        limit_time(engine->z3, g_steal_pointer(&engine->timed), UINT_MAX);
    if (engine->spoilt)
        Z3_solver_reset(engine->z3, g_steal_pointer(&engine->spoilt));
    Z3_solver solver = engine_solver(engine, search);
    /* A failure of the kernel may have left some open. */
    const unsigned scopes = Z3_solver_get_num_scopes(engine->z3, solver);
    if (scopes)
        Z3_solver_pop(engine->z3, solver, scopes);
    Z3_solver_push(engine->z3, solver);
    return solver;
}

Z3_lbool solver_check(Engine *engine, Z3_solver solver, unsigned count, const Z3_ast *assumed)
{
    const Z3_lbool answer = Z3_solver_check_assumptions(engine->z3, solver, count, assumed);
    if (answer == Z3_L_UNDEF && !strstr(Z3_solver_get_reason_unknown(engine->z3, solver), "incomplete"))
        engine->spoilt = solver;
    return answer;
}

void solver_tell(Engine *engine, Z3_solver solver, const Term *formula)
{
    Z3_solver_assert(engine->z3, solver, translate(engine->translator, formula));
}
