/* Applies the kernel's rules and records each application. A rule that refuses fails the kernel. */
#ifndef RELCERT_PROOF_H
#define RELCERT_PROOF_H

#include "prover/record/certificate.h"
#include "prover/record/terms.h"

/* A growing list in scratch memory; {0} is the empty one. */
typedef struct {
    const Proof **items;
    size_t count, capacity;
} Proofs;
#define PROOFS(...)                                                                                          \
    ((Proofs){(const Proof *[]){__VA_ARGS__}, sizeof((const Proof *[]){__VA_ARGS__}) / sizeof(Proof *), 0})
#define NO_PROOFS ((Proofs){0})

void proofs_push(Kernel *k, Proofs *proofs, const Proof *proof);
Proofs proofs_join(Kernel *k, Proofs first, Proofs second); /* a new list */

/* Premises that are NULL are left out. With side BOTH, a unary rule stands for its relational twin. */
const Proof *proof_by(Kernel *k, Rule rule, Side side, Proofs premises, Terms arguments);
/* The same, for a step that excuses the faults of these sides, each as 1 << side. */
const Proof *proof_excusing(Kernel *k, Rule rule, Side side, unsigned excused, Proofs premises,
                            Terms arguments);
/* The kernel only notes a lemma: the checker's solver decides it when the certificate is replayed. */
const Proof *proof_lemma(Kernel *k, const char *name, Theory theory, Proofs premises, const Term *conclusion);

/* `given ==> wanted` by Chain, or NULL where a rule would ask for no lemma. */
const Proof *proof_chain(Kernel *k, const Term *given, const Term *wanted, Proofs facts);
const Proof *proof_instantiate(Kernel *k, const Term *quantified, Terms values);
const Proof *proof_skolemise(Kernel *k, const Term *quantified);
const Proof *proof_generalise(Kernel *k, const Proof *fact, Terms variables);
/* `all variables. formula`, by a lemma without premises. */
const Proof *proof_law(Kernel *k, const char *name, Theory theory, Terms variables, const Term *formula);
/* The instance itself, from a proof of the universal formula. */
const Proof *proof_instance(Kernel *k, const Proof *universal, Terms values);

/* Conseq with a new precondition, or a new postcondition, that Chain connects with the old one. */
const Proof *proof_from(Kernel *k, const Proof *judgment, const Term *pre, Proofs facts);
const Proof *proof_to(Kernel *k, const Proof *judgment, const Term *post, Proofs facts);

/* Frame and Subst, or the judgment itself if they would add nothing. */
const Proof *proof_framed(Kernel *k, const Proof *judgment, const Term *frame);
const Proof *proof_substituted(Kernel *k, const Proof *judgment, Terms variables, Terms values);

#endif
