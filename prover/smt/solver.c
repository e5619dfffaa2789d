/* Z3's solvers: one for each kind of search, kept from one query to the next since making one is slow. */
#include "prover/smt/internal.h"

/* Limits count Z3's steps, so the same source gives the same certificate on any machine. */
static const struct {
    unsigned steps, instances;
    double depth;
    bool models;
} searches[SEARCH_COUNT] = {
    [SEARCH_GROUND] = {20000000, 0, 0, false}, [SEARCH_SHALLOW] = {200000, 2000, 21, false},
    [SEARCH_TEST] = {200000, 3000, 34, false}, [SEARCH_QUICK] = {400000, 3000, 47, false},
    [SEARCH_EXACT] = {40000, 3000, 34, false}, [SEARCH_DEEP] = {3000000, 20000, 160, false},
    [SEARCH_MODELS] = {600000, 5000, 24, true}};

/* A term's depth is that of the terms whose instance made it, plus the trigger's weight or at least one. Z3 takes what
 * is deeper than EAGER_DEPTH only when it has nothing else left to do. The weights are large, so that a fact can pass
 * through many frames and still be within a depth that allows few unfoldings, and spare triggers only once. */
enum { EAGER_DEPTH = 20, MAX_SCOPES = 12 };

unsigned weight_of(Weight weight)
{
    static const unsigned weights[] = {
        [WEIGHT_NONE] = 0, [WEIGHT_SLIGHT] = 8, [WEIGHT_LOOPING] = 10, [WEIGHT_SPARE] = 24};
    return weights[weight];
}

static Z3_solver engine_solver(Engine *engine, Search search)
{
    Z3_context z3 = engine->z3;
    if (engine->solvers[search])
        return engine->solvers[search];
    Z3_solver solver = engine->solvers[search] =
        z3_solver_keep(z3, Z3_mk_simple_solver(z3), searches[search].steps);
    engine->scopes[search] = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    z3_configure(
        z3, solver,
        (Z3Setting[]){{"auto_config", Z3_FLAG, false}, {"mbqi", Z3_FLAG, searches[search].models}, {0}});
    /* The witnesses of extensionality are Z3's own, and only a user's maps are ever compared. */
    bool has_tables = false;
    for (const Type *type = engine->k->types; type; type = type->next)
        has_tables |= type->kind == TYPE_TABLE;
    if (search != SEARCH_GROUND)
        z3_configure(
            z3, solver,
            (Z3Setting[]){{"mbqi.max_iterations", Z3_NUMBER, 12},
                          {"qi.eager_threshold", Z3_FRACTION, MIN(searches[search].depth, EAGER_DEPTH)},
                          {"qi.lazy_threshold", Z3_FRACTION, searches[search].depth},
                          {"qi.max_instances", Z3_NUMBER, searches[search].instances},
                          {"array.extensional", Z3_FLAG, has_tables},
                          {0}});
    return solver;
}

static void limit_time(Z3_context z3, Z3_solver solver, unsigned milliseconds)
{
    z3_configure(z3, solver, (Z3Setting[]){{"timeout", Z3_NUMBER, milliseconds}, {0}});
}

void solver_limit_time(Engine *engine, Z3_solver solver, unsigned milliseconds)
{
    engine->timed = solver;
    limit_time(engine->z3, solver, milliseconds);
}

static bool all_in(const GPtrArray *formulas, GHashTable *set)
{
    for (guint i = 0; i < formulas->len; i++)
        if (!g_hash_table_contains(set, formulas->pdata[i]))
            return false;
    return true;
}

/* A new scope with those of the formulas that are `untold`. */
static void tell_scope(Engine *engine, Search search, const GPtrArray *formulas, GHashTable *untold)
{
    GPtrArray *scope = g_ptr_array_new();
    for (guint i = 0; i < formulas->len; i++)
        if (g_hash_table_remove(untold, formulas->pdata[i]))
            g_ptr_array_add(scope, formulas->pdata[i]);
    g_ptr_array_add(engine->scopes[search], scope);
    Z3_solver_push(engine->z3, engine->solvers[search]);
    for (guint i = 0; i < scope->len; i++)
        Z3_solver_assert(engine->z3, engine->solvers[search], scope->pdata[i]);
}

/* To take in quantifiers costs Z3 more than most queries do. So it keeps the scopes that this query still wants, and
 * what else it has in common with the last one gets a scope of its own, for the next. */
Z3_solver solver_open(Engine *engine, Search search, const GPtrArray *formulas)
{
    if (engine->timed)
        limit_time(engine->z3, g_steal_pointer(&engine->timed), UINT_MAX);
    if (engine->spoilt)
        Z3_solver_reset(engine->z3, g_steal_pointer(&engine->spoilt));
    Z3_solver solver = engine_solver(engine, search);
    GPtrArray *scopes = engine->scopes[search];
    const guint open = Z3_solver_get_num_scopes(engine->z3, solver);
    g_autoptr(GHashTable) untold = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < formulas->len; i++)
        g_hash_table_add(untold, formulas->pdata[i]);
    guint kept = 0;
    while (open < MAX_SCOPES && kept + 1 < MIN(open, scopes->len) && all_in(scopes->pdata[kept], untold))
        kept++;
    g_autoptr(GPtrArray) common = g_ptr_array_new();
    for (guint i = 0; i < scopes->len; i++) {
        const GPtrArray *scope = scopes->pdata[i];
        for (guint j = 0; j < scope->len; j++)
            if (i < kept ? !g_hash_table_remove(untold, scope->pdata[j])
                         : g_hash_table_contains(untold, scope->pdata[j]))
                g_ptr_array_add(common, scope->pdata[j]);
    }
    g_ptr_array_set_size(scopes, (gint)kept);
    if (open > kept)
        Z3_solver_pop(engine->z3, solver, open - kept);
    if (2 * common->len > g_hash_table_size(untold))
        tell_scope(engine, search, common, untold);
    tell_scope(engine, search, formulas, untold);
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
