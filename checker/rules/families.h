/* The rule functions, for rule.c alone, and what they share.
 *
 * A unary judgment belongs to one side and treats the other as constant, so it means the same as a relational
 * one whose other side is skip. A rule and its relational twin are therefore one function; the step's side is
 * BOTH for the twin. Each function returns its conclusion; unless it sets `assumptions`, they are its premises'.
 * In the figures, safe(E) says that E does not fault, and a rigid term is one that mentions no state. */
#ifndef RELCERT_FAMILIES_H
#define RELCERT_FAMILIES_H

#include "checker/logic/command.h"
#include "checker/logic/condition.h"
#include "checker/logic/contract.h"
#include "checker/logic/effect.h"
#include "checker/rules/rule.h"

typedef Judgment RuleFunction(Kernel *k, const Step *step);

/* validity.c */
RuleFunction rule_lemma, rule_chain, rule_axiom, rule_well_formed, rule_instantiate, rule_skolemise,
    rule_generalise, rule_congruence, rule_tabulate, rule_define, rule_unfold, rule_induction;
/* atomic.c */
RuleFunction rule_skip, rule_absurd, rule_assign, rule_field_upd, rule_alloc, rule_r_alloc;
/* control.c */
RuleFunction rule_seq, rule_if, rule_r_if4, rule_while, rule_r_wh;
/* procedure.c */
RuleFunction rule_var, rule_hypothesis, rule_call, rule_link;
/* structural.c */
RuleFunction rule_frame, rule_conseq, rule_conj, rule_disj, rule_exists, rule_mask, rule_subst, rule_mirror;
/* relational.c */
RuleFunction rule_r_emb, rule_r_weave, rule_r_equ, rule_r_later, rule_r_loc_eq, rule_r_trans;

/* Each of these fails unless the step has such a premise or argument. */
const Term *premise_fact(Kernel *k, const Step *step, size_t i);
const Judgment *premise_on(Kernel *k, const Step *step, size_t i, Side side);
const Term *argument(Kernel *k, const Step *step, size_t i);
const Term *argument_of(Kernel *k, const Step *step, size_t i, Op op);
const Term *argument_core(Kernel *k, const Step *step, size_t i, TypeKind kind);
Terms argument_list(Kernel *k, const Step *step, size_t i);

/* These return what they are given, once checked. */
const Term *core_value(Kernel *k, const Term *term);
const Term *rigid(Kernel *k, const Term *term);
Terms logical_variables(Kernel *k, Terms variables);

/* Premise *next, which is then used up, is the fact `given ==> needed`. None is taken if that is trivial. */
void use_lemma(Kernel *k, const Step *step, size_t *next, const Term *given, const Term *needed,
               const char *purpose);
void no_more_premises(Kernel *k, const Step *step, size_t used);
Terms inherited_assumptions(Kernel *k, const Step *step);

/* Whether a judgment of `side` runs a command on `which`. */
bool runs_on(Side side, Side which);
/* `true ~> true` about the commands, with no effects: the start of a conclusion. */
Judgment judgment_about(Kernel *k, Side side, const Term *left, const Term *right);
/* The commands of `first` and then those of `second`. */
Judgment judgment_after(Kernel *k, Side side, const Judgment *first, const Judgment *second);
/* A premise, to be changed into the conclusion. */
Judgment judgment_like(const Judgment *premise);
/* Adds to the judgment what evaluating a command's expression needs and reads, and returns its meaning. */
const Term *evaluate(Kernel *k, Judgment *judgment, Side side, const Term *expression);
/* Each entry of `effects`, apart from those for a routine's own variables, is plainly allowed by `listed`. */
bool effects_are_listed(Kernel *k, const Term *effects, const Term *listed);

#endif
