/* Contracts of routines, and of pairs of them. Each is proved once, when it is first needed. */
#ifndef RELCERT_SPEC_H
#define RELCERT_SPEC_H

#include "prover/derive/execute.h"
#include "prover/refute/refute.h"

typedef enum { SPEC_NEW, SPEC_OPEN, SPEC_PROVED, SPEC_FAILED } SpecStatus;

/* The guessed clauses of a contract for a recursion. Sketches of its body strike out those that fail. */
typedef struct {
    const Term *requires, *ensures; /* OP_LISTs */
    bool *keeps_pre, *keeps_post;
    bool is_tentative, shrank;
} Inference;

/* It lasts as long as the kernel. */
struct Spec {
    Side side;
    const Term *run[2];         /* routines, or skip */
    const Declaration *proc[2]; /* whose parameters the formulas speak of */
    const Declaration *claim;   /* whose clauses it has, if any */
    const Term *pre, *effects;  /* the effects name only what the routines touch */
    const Term *post;           /* NULL: all that the body's path comes to know */
    const Term *measure;
    bool total;
    Inference *inference;

    SpecStatus status;
    bool was_assumed; /* while open */
    const Proof *proof;
    Failure failure;
    const char *refutation, *suggestion;
};

/* entry.c: a judgment that meets the spec, by way of a path from its first state. */
typedef void Runner(Path *path, const void *data);
typedef struct {
    Spec *spec;
    Runner *run;
    const void *data;
    bool is_outside; /* the path runs the routines themselves, and not their bodies */
    bool own_hints;
} Job;
const Proof *job_derive(Attempt *attempt, const Job *job);
Runner run_code; /* the data is a Code */
/* Appends the variables of a side: the proc's parameters, what the routine's body declares if it runs, the rest. */
void variables_of_side(Prover *prover, Terms *variables, const Declaration *proc, const Term *routine,
                       Side side);
/* Turns a judgment about the commands of the bodies into one about the bodies. A side may be no routine. */
const Proof *close_bodies(Attempt *attempt, const Proof *judgment, const Term *const run[2], const Term *pre,
                          Place place);
bool is_long_block(const Block *block);

/* effects.c */
/* The declared effects of `spec->claim`, or everything, cut down to what the routines touch. */
const Term *effects_touched(Prover *prover, const Spec *spec);
/* Narrows the regions that no clause gives, and returns what the body needs of its first state if asked to. */
const Term *effects_infer(Prover *prover, Planner *planner, Job *job, bool find_needs);
/* A rigid formula about first values, as one about the first state. */
const Term *on_first_state(Kernel *k, const Term *formula);
/* The precondition with `x == old(x)` for each first value that the postcondition has. */
const Term *with_first_values(Kernel *k, const Term *pre, const Term *post);
/* A clause about the last state, with the parameters read on entry. */
const Term *on_last_state(Kernel *k, const Spec *spec, const Term *formula);

/* spec.c */
/* A new spec under that key, or the one that has it. */
Spec *spec_at(Prover *prover, const Term *key, bool *is_new);
/* The contract that the declaration's clauses give to these routines. */
Spec *spec_declared(Prover *prover, const Declaration *declaration, const Term *left, const Term *right,
                    bool total);
const Term *spec_contract(Kernel *k, const Spec *spec, bool total);
/* Tries one tactic after another, as thorough as the first. NULL if all fail; spec->failure then has the failure that got furthest. */
const Proof *job_solve(Prover *prover, Planner *planner, const Job *job, Tactic first);
/* One attempt, which leaves in `attempt` what it wanted. */
const Proof *job_try(Attempt *attempt, const Job *job);
/* While a spec is open, calls assume it. */
void spec_open(Prover *prover, Spec *spec);
void spec_close(Prover *prover, Spec *spec);
void spec_settle(Prover *prover, Spec *spec, const Proof *proof);
const Proof *spec_link(Kernel *k, const Spec *spec, const Proof *body);
/* Follows the planner's plans until one gives a judgment about the bodies, or the claim is refuted. */
const Proof *spec_search(Prover *prover, Planner *planner, Spec *spec);
/* Looks for a counterexample, if the spec is a claim as it stands, and keeps its report. */
bool spec_refute(Prover *prover, Spec *spec, RefuteEffort effort);
/* Proves a declared spec, if it is new. */
void spec_prove(Prover *prover, Spec *spec);

/* theorem.c */
const Proof *theorem_prove(Prover *prover, Planner *planner, Spec *spec);
/* That the routine ends on `side`, from the precondition of a relational spec. NULL if it cannot be shown. */
const Proof *termination_prove(Prover *prover, Planner *planner, Spec *spec, Side side);
/* transitivity.c */
const Proof *chain_prove(Prover *prover, Planner *planner, Spec *spec);

/* infer.c */
/* What a routine without clauses or recursion needs and does, as far as its body shows in any context. */
Spec *spec_summary(Attempt *attempt, const Term *routine, bool total);
/* A contract for a recursion, from the guesses that hold of these calls. */
Spec *spec_inferred(const Path *path, const Term *const calls[2], Side side);
/* Strikes out the guesses about the first state that a recursive call does not meet. */
void inference_check_call(const Path *path, Spec *spec, const Term *const calls[2], Side side);

/* call.c */
const Term *call_routine(const Term *call);
/* A formula about the callees' first state, as one about the caller's. A unary one is about the left side. */
const Term *at_call(const Path *path, const Term *formula, const Term *const calls[2], Side side);

#endif
