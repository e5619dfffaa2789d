/* Asks Z3 for a lemma, or which of some goals follow. */
#include "prover/smt/clause.h"
#include "prover/smt/problem.h"

const Proof *query_prove(Engine *engine, const Context *context, const Term *goal, const char *name,
                         Method method, Findings *findings)
{
    Problem problem = problem_start(engine, context, TERMS(goal), method);
    /* A folded quantifier is a constant, which follows only from a fact that has it. */
    const bool is_hopeless = problem.closure.is_folded && term_is_quantifier(goal) &&
                             !closure_has(&problem.closure, goal, AS_TRUE);
    Z3_lbool answer = is_hopeless ? Z3_L_UNDEF : Z3_L_FALSE;
    Proofs congruences = {0};
    if (problem.axioms->len) {
        Z3_solver solver = problem_tell(&problem);
        solver_tell(engine, solver, TERM(engine->k, OP_NOT, goal));
        answer = solver_check(engine, solver, 0, NULL);
        Z3_ast proof = answer == Z3_L_FALSE ? Z3_solver_get_proof(engine->z3, solver) : NULL;
        if (proof)
            instances_collect(&problem.closure, proof, &congruences);
        for (guint i = 0; proof && i < problem.axioms->len; i++) {
            const Axiom *axiom = problem.axioms->pdata[i];
            if (!axiom->variables->count)
                closure_instantiate_roots(&problem.closure, axiom->roots);
        }
    }
    const bool is_ground = !problem.axioms->len;
    const Proof *lemma =
        answer == Z3_L_FALSE ? ground_lemma(&problem, goal, name, congruences, &answer) : NULL;
    *findings = problem_finish(&problem);
    findings->refuted = is_ground && !findings->bitwise.count && !findings->has_shut_table &&
                        !findings->has_wrap && method.search != SEARCH_GROUND && answer == Z3_L_TRUE;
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

Findings query_sift(Engine *engine, const Context *context, Terms goals, Method method, bool *holds)
{
    bool *refuted = scratch_allocate(engine->k, goals.count);
    Problem problem = problem_start(engine, context, goals, method);
    Z3_solver solver = problem_tell(&problem);
    for (size_t i = 0; i < goals.count; i++) {
        if (refuted[i])
            continue;
        solver = engine->spoilt ? problem_tell(&problem) : solver;
        Z3_solver_push(engine->z3, solver);
        solver_tell(engine, solver, TERM(engine->k, OP_NOT, goals.items[i]));
        const Z3_lbool answer = solver_check(engine, solver, 0, NULL);
        holds[i] = answer == Z3_L_FALSE;
        if (answer == Z3_L_TRUE && !problem.axioms->len && !problem.nonlinear && i + 1 < goals.count)
            refute_by_model(engine, solver, goals, refuted);
        Z3_solver_pop(engine->z3, solver, 1);
    }
    return problem_finish(&problem);
}
