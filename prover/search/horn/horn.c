#include "prover/search/horn/horn.h"

#include "prover/run/generate/generate.h"
#include "prover/search/horn/encode.h"

enum { SOLVER_STEPS = 3000000, MAX_DECODED_DEPTH = 12 };

struct HornSolution {
    Memo invariants[3]; /* by side and loop: Terms */
};

/* Bound variable i is variables[i]. NULL if the term has no counterpart. */
static const Term *decode(Search *s, Z3_context z, Terms variables, Z3_ast ast, unsigned depth)
{
    int64_t value = 0;
    if (Z3_get_ast_kind(z, ast) == Z3_VAR_AST) {
        const unsigned index = Z3_get_index_value(z, ast);
        return index < variables.count ? variables.items[index] : NULL;
    }
    if (Z3_is_numeral_ast(z, ast))
        return Z3_get_numeral_int64(z, ast, &value) && value != INT64_MIN ? numeral(s, value) : NULL;
    if (Z3_get_ast_kind(z, ast) != Z3_APP_AST || depth > MAX_DECODED_DEPTH)
        return NULL;
    Z3_app app = Z3_to_app(z, ast);
    const Op op = z3_operator(Z3_get_decl_kind(z, Z3_get_app_decl(z, app)));
    Terms operands = {0};
    for (unsigned i = 0; op != OP_COUNT && i < Z3_get_app_num_args(z, app); i++) {
        const Term *operand = decode(s, z, variables, Z3_get_app_arg(z, app, i), depth + 1);
        if (!operand)
            return NULL;
        list_push(s, &operands, operand);
    }
    if (op == OP_COUNT || (!operands.count && op != OP_TRUE && op != OP_FALSE))
        return NULL;
    if (op == OP_NOT)
        return negation(s, operands.items[0]);
    if (!operands.count || op == OP_NEG || op == OP_ITE)
        return term_list(s->k, op, operands);
    const Term *result = operands.items[0];
    for (size_t i = 1; i < operands.count; i++) {
        const Term *next = operands.items[i];
        const bool subtracted = op == OP_ADD && term_is(next, OP_MUL) && next->child[0] == numeral(s, -1);
        result = TERM(s->k, subtracted ? OP_SUB : op, result, subtracted ? next->child[1] : next);
    }
    return result;
}

static void read_cut(Search *s, Z3_context z, Z3_model model, Terms variables, const Cut *cut,
                     HornSolution *solution)
{
    Z3_func_interp meaning = cut->loop ? Z3_model_get_func_interp(z, model, cut->predicate) : NULL;
    if (!meaning)
        return;
    Z3_func_interp_inc_ref(z, meaning);
    Z3_ast body = Z3_func_interp_get_else(z, meaning);
    const Term *formula = body ? decode(s, z, variables, body, 0) : NULL;
    Z3_func_interp_dec_ref(z, meaning);
    Terms *found = memo_get(&solution->invariants[cut->side], KEY(cut->loop));
    if (!found)
        found = memo_put(s, &solution->invariants[cut->side], KEY(cut->loop), SEARCH_NEW(s, Terms, 1));
    if (formula)
        add_conjuncts(s, found, formula);
}

static const HornSolution *solution_of(const Plan *plan, Symbolic *y, Z3_solver solver)
{
    Z3_context z = y->z;
    g_autoptr(GArray) cuts = g_array_new(FALSE, FALSE, sizeof(Cut));
    Terms variables = {0};
    if (!horn_assert(plan, y, solver, cuts, &variables) || !cuts->len ||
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
    Machine m;
    Symbolic y;
    machine_init_for(&m, plan->s->program, plan->s->claim->declaration);
    machine_focus(&m, plan->s->claim->declaration, false);
    symbolic_init(&y, &m, 0);
    Z3_context z = y.z;
    Z3_solver solver =
        z3_solver_keep(z, Z3_mk_solver_for_logic(z, Z3_mk_string_symbol(z, "HORN")), SOLVER_STEPS);
    /* These would remove predicates, or their arguments, whose meaning is wanted. */
    z3_configure(z, solver,
                 (Z3Setting[]){{"fp.xform.inline_linear", Z3_FLAG, false},
                               {"fp.xform.inline_eager", Z3_FLAG, false},
                               {"fp.xform.slice", Z3_FLAG, false},
                               {0}});
    const HornSolution *solution = solution_of(plan, &y, solver);
    Z3_solver_dec_ref(z, solver);
    symbolic_clear(&y);
    machine_clear(&m);
    return solution;
}

Terms horn_invariants(const HornSolution *solution, const Stmt *loop, Side side)
{
    const Terms *found = memo_get(&solution->invariants[side], KEY(loop));
    return found ? *found : NO_TERMS;
}
