/* Contracts of routines, and of pairs of them. Each is proved once, when it is first needed. */
#ifndef RELCERT_DERIVE_SPEC_H
#define RELCERT_DERIVE_SPEC_H

#include "prover/derive/base/routine.h"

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
    const Term *run[2];         /* routines, or skip; or on one side, a part of a body */
    const Term *host;           /* the routine that has that part, or NULL */
    const Declaration *proc[2]; /* whose parameters the formulas speak of */
    const Declaration *claim;   /* whose clauses it has, if any */
    const Unit *unit;           /* of the claim */
    const Term *pre, *effects;  /* the effects name only what the routines touch */
    const Term *post;           /* NULL: all that the body's path comes to know */
    const Term *measure;
    const Term *granted; /* of the last state: the postcondition need hold only where this does; or NULL */
    Marks marks;
    bool ends_in_step; /* a pair is shown to end along its biprogram, and not each side alone */
    Inference *inference;

    SpecStatus status;
    bool was_assumed; /* while open */
    const Proof *proof;
    Failure failure;
    const char *suggestion;
};

/* The routine that runs on a side, whole or in part. */
static inline const Term *spec_routine(const Spec *spec, Side side)
{
    return spec->host && !term_is(spec->run[side], OP_ROUTINE) ? spec->host : spec->run[side];
}

/* A unary spec is about the left side, and its `right` is NULL. */
/* One that says nothing, and allows all that the routines touch. */
Spec spec_bare(Prover *prover, const Term *left, const Term *right, Marks marks);
/* The spec that is kept under this key; all zero at first. */
Spec *spec_at(Prover *prover, const Term *key);
/* What the clauses of its proc say of a routine, with termination added if `total`. */
Spec *spec_of_routine(Prover *prover, const Term *routine, bool total);
Spec *spec_of_theorem(Prover *prover, const Declaration *theorem);
Spec *spec_of_claim(Prover *prover, const Declaration *claim);
/* The contract that calls assume while it is open. Only one with a measure is total. */
const Term *spec_contract(Kernel *k, const Spec *spec);
/* The `touches` of the routine on this side, and what the tests that a written proof adds to it read. */
Terms spec_touches(Prover *prover, const Spec *spec, Side side);
/* The declared effects of the claim, or everything, cut down to that. */
const Term *spec_effects(Prover *prover, const Spec *spec);
/* Whether the postcondition depends on the refperm, and has no `later`. */
bool spec_keeps_refperm(const Spec *spec);
bool spec_declares(const Spec *spec, Op mode);
/* While a spec is open, calls assume it. */
void spec_open(Prover *prover, Spec *spec);
void spec_close(Prover *prover, Spec *spec);
/* The judgment about the routines, from one about their bodies. NULL gives NULL. */
const Proof *spec_link(Kernel *k, const Spec *spec, const Proof *body);
/* It is proved, or for NULL has failed. */
void spec_settle(Prover *prover, Spec *spec, const Proof *proof);

/* A rigid formula about first values, as one about the first state. */
const Term *on_first_state(Kernel *k, const Term *formula);
/* The precondition with `x == old(x)` for each first value that the postcondition has. */
const Term *with_first_values(Kernel *k, const Term *pre, const Term *post);
/* A clause about the last state, with the parameters read on entry. */
const Term *on_last_state(Kernel *k, const Spec *spec, const Term *formula);

#endif
