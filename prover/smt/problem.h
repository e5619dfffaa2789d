/* A question with all that Z3 has to be told to answer it. */
#ifndef RELCERT_SMT_PROBLEM_H
#define RELCERT_SMT_PROBLEM_H

#include "prover/smt/internal.h"

typedef struct {
    Engine *engine;
    const Context *context;
    Terms facts; /* those of the context that the goals reach */
    Method method;
    Closure closure;
    Proofs background; /* the context's known facts, the axioms, definitions and facts about products */
    GPtrArray *axioms;
    GHashTable *included; /* the universals and the background */
    bool nonlinear;
} Problem;

/* problem.c. Each problem that is started has to be finished. */
Problem problem_start(Engine *engine, const Context *context, Terms goals, Method method);
Findings problem_finish(Problem *problem);
/* An open solver that has been told everything but the goals. */
Z3_solver problem_tell(const Problem *problem);
/* Tells the solver what those products and wraps are that the method takes as real ones. */
void problem_tell_products(const Problem *problem, Z3_solver solver);

/* ground.c: the lemma for the goal, from as few of the facts and instances as will do; or NULL. `answer` is Z3's
 * to the ground problem. The congruences are used only if that cannot be solved without them. */
const Proof *ground_lemma(const Problem *problem, const Term *goal, const char *name, Proofs congruences,
                          Z3_lbool *answer);

#endif
