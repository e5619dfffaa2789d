/* The rules of the logic. rule_apply is the only source of a Theorem, and it computes the conclusion itself.
 * A Theorem is true provided that its assumptions are, and that a solver confirms every lemma in k->lemmas.
 * docs/logic.md states each rule and argues its soundness. */
#ifndef RELCERT_RULE_H
#define RELCERT_RULE_H

#include "checker/syntax/statement.h"

/* The numbers are part of the certificate format: add new rules at the end. */
typedef enum {
    /* Validity. */
    RULE_LEMMA = 1,
    RULE_CHAIN,
    RULE_AXIOM,
    RULE_WELL_FORMED,
    RULE_INSTANTIATE,
    RULE_SKOLEMISE,
    RULE_GENERALISE,
    RULE_CONGRUENCE,
    RULE_TABULATE,
    RULE_DEFINE,
    RULE_UNFOLD,
    RULE_INDUCTION,
    /* Region logic. */
    RULE_SKIP,
    RULE_ASSIGN,
    RULE_FIELD_UPD,
    RULE_ALLOC,
    RULE_SEQ,
    RULE_IF,
    RULE_WHILE,
    RULE_VAR,
    RULE_CALL,
    RULE_LINK,
    RULE_FRAME,
    RULE_CONSEQ,
    RULE_CONJ,
    RULE_DISJ,
    RULE_EXISTS,
    RULE_MASK,
    RULE_SUBST,
    RULE_MIRROR,
    /* Relational region logic. */
    RULE_R_EMB,
    RULE_R_SEQ,
    RULE_R_IF,
    RULE_R_IF4,
    RULE_R_WH,
    RULE_R_WEAVE,
    RULE_R_EQU,
    RULE_R_CONSEQ,
    RULE_R_FRAME,
    RULE_R_LATER,
    RULE_R_ALLOC,
    RULE_R_VAR,
    RULE_R_CALL,
    RULE_R_LINK,
    RULE_R_CONJ,
    RULE_R_DISJ,
    RULE_R_EXISTS,
    RULE_R_MASK,
    RULE_R_SUBST,
    RULE_R_LOC_EQ,
    RULE_R_TRANS,
    /* Dead code, and procs without bodies. */
    RULE_ABSURD,
    RULE_R_ABSURD,
    RULE_HYPOTHESIS,
    RULE_COUNT
} Rule;

/* What the solver is told about a lemma. What it is not told stays uninterpreted, which is always sound. */
typedef struct {
    bool nonlinear;  /* products and quotients of unknowns are arithmetic */
    bool quantified; /* quantifiers are quantifiers, and not opaque truth values */
} Theory;

struct Lemma {
    const char *name;
    const Term *formula; /* to be valid: the step's premises imply its conclusion */
    Theory theory;
    Lemma *next;
};

typedef struct Theorem Theorem;

typedef struct {
    Rule rule;
    const Theorem *const *premises;
    size_t premise_count;
    Terms arguments;
    Side side;        /* of a unary rule's conclusion; else LEFT */
    const char *name; /* of a lemma; else NULL */
    Theory theory;    /* of a lemma */
} Step;

/* What a Theorem says. Either `fact` is set, and it holds in all well-formed states, or the rest is. */
typedef struct {
    const Term *fact;
    Side side;             /* of a unary judgment, whose other side runs skip; BOTH for a relational one */
    const Term *run[2];    /* the command of each side */
    const Term *biprogram; /* of a relational judgment; its projections are `run` */
    const Term *pre, *post, *effects;
    bool total;
    const Term *assumptions; /* an OP_LIST of the axioms' formulas and the contracts that it rests on */
} Judgment;

const Theorem *rule_apply(Kernel *k, const Step *step);
const Judgment *theorem_says(const Theorem *theorem);
const char *rule_name(Rule rule); /* as in the logic: "rSeq" */

#endif
