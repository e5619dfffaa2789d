/* Random derivations. They use the kernel's helpers to find the shapes that its rules ask for, but whatever it
 * concludes is judged by the model alone. A function here fails the kernel when it gets stuck. */
#ifndef RELCERT_FUZZ_DERIVE_H
#define RELCERT_FUZZ_DERIVE_H

#include "checker/logic/logic.h"
#include "prover/record/proof.h"
#include "tests/fuzz/harness/random.h"

enum { POOL = 32, MAX_DERIVATION_STEPS = 120 };

typedef struct {
    unsigned long accepted[RULE_COUNT], tested[RULE_COUNT], trials, spoilt, spoilt_accepted;
    unsigned long excused, following; /* tested conclusions with that mark, and for the second not total */
} Tally;

typedef struct {
    Model model;
    Tally *tally;
    const Proof *pool[POOL]; /* recent steps */
    size_t steps;
    Terms assumed;     /* the contracts of the Link under way */
    int loops;         /* around the command being derived */
    unsigned excusing; /* the sides whose faults this derivation mostly excuses */
} Deriver;

/* step.c */
/* Applies a rule and tests the conclusion, and now and then does both for a spoilt copy of the step too. A lemma is
 * admitted only if it is valid in the model. It exits the program if a conclusion is false. */
const Proof *by(Deriver *d, Rule rule, Side side, Proofs premises, Terms arguments);
/* The same for a step that excuses those sides, but NULL if it is refused. */
const Proof *maybe_by(Deriver *d, Rule rule, Side side, unsigned excused, Proofs premises, Terms arguments);
const Proof *by_excusing(Deriver *d, Rule rule, Side side, unsigned excused, Proofs premises,
                         Terms arguments);
/* Those of d->excusing that run in a judgment of that side; or now and then none. */
unsigned excuses(Deriver *d, Side side);
/* The lemma `given ==> needed`, or NULL where rules ask for none. */
const Proof *implication(Deriver *d, const Term *given, const Term *needed);
const Proof *starting(Deriver *d, const Proof *proof, const Term *pre);
const Proof *ending(Deriver *d, const Proof *proof, const Term *post);
/* The same entries, over all objects, so that they are immune to anything. */
const Term *everywhere(Kernel *k, const Term *effects);
const Proof *widened(Deriver *d, const Proof *proof);

/* structure.c */
/* Applies some rule that keeps the commands. */
const Proof *restated(Deriver *d, const Proof *proof);
const Proof *by_local_equivalence(Deriver *d, const Proof *proof);
/* Assumes that the commands do not fault at once. */
const Proof *excused(Deriver *d, const Proof *proof);
/* Binds the logical variables that only the precondition has. */
const Proof *closed(Deriver *d, const Proof *proof);

/* derive.c */
/* A judgment of `side` about the commands, that ends in `post` unless that is NULL. */
const Proof *derive(Deriver *d, Side side, const Term *left, const Term *right, const Term *post);

/* staying.c */
/* Relates some command to a recursive proc, by a contract in which that command stays. */
const Proof *derive_staying(Deriver *d);

/* facts.c */
const Proof *derive_fact(Deriver *d);

#endif
