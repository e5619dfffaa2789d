#include "prover/search/horn/horn.h"

#include "prover/search/horn/encode.h"
#include "prover/support/z3_context.h"

enum { SOLVER_STEPS = 3000000 };

struct HornSolution {
    Memo invariants[3]; /* by side and loop: Terms */
};

static void read_cut(Search *s, Z3_context z, Z3_model model, Terms variables, const Cut *cut,
                     HornSolution *solution)
{
    Z3_func_interp meaning = cut->loop ? Z3_model_get_func_interp(z, model, cut->predicate) : NULL;
    if (!meaning)
        return;
    Z3_func_interp_inc_ref(z, meaning);
    Z3_ast body = Z3_func_interp_get_else(z, meaning);
    const Term *formula = body ? horn_decode(s, z, variables, body) : NULL;
    Z3_func_interp_dec_ref(z, meaning);
    Terms *found = memo_get(&solution->invariants[cut->side], KEY(cut->loop));
    if (!found)
        found = memo_put(s, &solution->invariants[cut->side], KEY(cut->loop), SEARCH_NEW(s, Terms, 1));
    if (formula)
        add_conjuncts(s, found, formula);
}

static const HornSolution *solution_of(const Plan *plan, Z3_context z, Z3_solver solver)
{
    g_autoptr(GArray) cuts = g_array_new(FALSE, FALSE, sizeof(Cut));
    Terms variables = {0};
    if (!horn_assert(plan, z, solver, cuts, &variables) || !cuts->len ||
        Z3_solver_check(z, solver) != Z3_L_TRUE)
        return NULL;
    Z3_model model = Z3_solver_get_model(z, solver);
    if (!model)
        return NULL;
    HornSolution *solution = SEARCH_NEW(plan->s, HornSolution, 1);
    Z3_model_inc_ref(z, model);
    for (guint i = 0; i < cuts->len; i++)
        read_cut(plan->s, z, model, variables, &g_array_index(cuts, Cut, i), solution);
    Z3_model_dec_ref(z, model);
    return solution;
}

const HornSolution *horn_solve(const Plan *plan)
{
    Z3_context z = z3_context_new(false);
    Z3_solver solver =
        z3_solver_keep(z, Z3_mk_solver_for_logic(z, Z3_mk_string_symbol(z, "HORN")), SOLVER_STEPS);
    /* These would remove predicates, or their arguments, whose meaning is wanted. */
    z3_configure(z, solver,
                 (Z3Setting[]){{"fp.xform.inline_linear", Z3_FLAG, false},
                               {"fp.xform.inline_eager", Z3_FLAG, false},
                               {"fp.xform.slice", Z3_FLAG, false},
                               {0}});
    const HornSolution *solution = solution_of(plan, z, solver);
    Z3_solver_dec_ref(z, solver);
    Z3_del_context(z);
    return solution;
}

Terms horn_invariants(const HornSolution *solution, const Stmt *loop, Side side)
{
    const Terms *found = memo_get(&solution->invariants[side], KEY(loop));
    return found ? *found : NO_TERMS;
}
