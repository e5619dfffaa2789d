/* The rules of the logic. rule_apply is the only source of a Theorem, and it computes the conclusion itself.
 * A Theorem is true provided that its assumptions are, and that a solver confirms every lemma in k->lemmas.
 * docs/rules.md states each rule and argues its soundness. */
#ifndef RELCERT_RULE_H
#define RELCERT_RULE_H

#include "checker/logic/logic.h"

/* What the solver is told about a lemma. What it is not told stays uninterpreted, which is always sound. */
typedef struct {
    bool nonlinear;  /* products and quotients of unknowns are arithmetic */
    bool quantified; /* quantifiers are quantifiers, and not opaque truth values */
    bool bits;       /* instead of those: integers are bit-vectors */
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
    unsigned excused; /* the sides, each as 1 << side, whose faults it excuses */
} Step;

/* What a Theorem says. Either `fact` is set, and it holds in all well-formed states, or the rest is. */
typedef struct {
    const Term *fact;
    Side side;             /* of a unary judgment, whose other side runs skip; BOTH for a relational one */
    const Term *run[2];    /* the command of each side */
    const Term *biprogram; /* of a relational judgment; its projections are `run` */
    const Term *pre, *post, *effects;
    unsigned excused; /* the sides, each as 1 << side, whose faults it does not cover */
    bool total;
    bool follows; /* beside a left run that ends normally, every right run ends. A total judgment follows */
    const Term *assumptions; /* an OP_LIST of the axioms' formulas and the contracts that it rests on */
} Judgment;

const Theorem *rule_apply(Kernel *k, const Step *step);
const Judgment *theorem_says(const Theorem *theorem);
/* The step has a field or a form that format 1 does not. Its premises are only counted. */
bool step_is_new(const Step *step);
const char *rule_name(Rule rule); /* as in the logic: "rSeq" */

#endif
