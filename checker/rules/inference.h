/* The rule functions, for rule.c alone, and what they share.
 *
 * A unary judgment belongs to one side and treats the other as constant, so it means the same as a relational
 * one whose other side is skip. A rule and its relational twin are therefore one function.
 * In the figures, safe(E) says that E does not fault, and a rigid term is one that mentions no state.
 * A rule need not set `follows` in a total conclusion, nor `excused` in any: rule_apply does. */
#ifndef RELCERT_INFERENCE_H
#define RELCERT_INFERENCE_H

#include "checker/rules/rule.h"

/* A step while its rule is applied. The rule has to use all its premises and arguments. */
typedef struct {
    const Step *step;
    Side side; /* BOTH for a relational rule */
    size_t premises_used, arguments_used;
    Terms assumptions; /* of the conclusion: those of all the premises, unless the rule changes them */
    unsigned excused;  /* likewise, and those that the step excuses */
} Inference;

/* One for each rule of the schema, named after it: rule_field_upd, rule_r_wh. A relational twin has none. */
typedef Judgment RuleFunction(Kernel *k, Inference *in);
RuleFunction RULE_FUNCTIONS;

/* Each of these fails unless the step has such a premise or argument. */
const Term *premise_fact(Kernel *k, Inference *in, size_t i);
Judgment premise_on(Kernel *k, Inference *in, size_t i, Side side);
const Term *argument(Kernel *k, Inference *in, size_t i);
const Term *argument_of(Kernel *k, Inference *in, size_t i, Op op);
const Term *argument_core(Kernel *k, Inference *in, size_t i, TypeKind kind);
Terms argument_list(Kernel *k, Inference *in, size_t i);
/* Where a rule takes an argument for each side that runs, the place of this side's among them. */
size_t place_of(const Inference *in, Side side);
/* The next premise is the fact `given ==> needed`. None is taken if that is trivial. */
void use_lemma(Kernel *k, Inference *in, const Term *given, const Term *needed, const char *purpose);

/* These return what they are given, once checked. */
const Term *core_value(Kernel *k, const Term *term);
const Term *rigid(Kernel *k, const Term *term);
Terms logical_variables(Kernel *k, Terms variables);

/* `true ~> true` about the commands of the sides that run, with no effects: the start of a conclusion. */
Judgment judgment_about(Kernel *k, Side side, const Term *left, const Term *right);
/* Adds a conjunct to a formula, and an entry or more to the effects. */
void conjoin(Kernel *k, const Term **formula, const Term *conjunct);
void add_effects(Kernel *k, Judgment *judgment, const Term *effects);
/* Adds to the judgment what evaluating a command's expression needs and reads, and returns its meaning.
 * `stored` is the type as which the value is stored or passed, or NULL. */
const Term *evaluate(Kernel *k, Judgment *judgment, Side side, const Term *expression, const Type *stored);

#endif
