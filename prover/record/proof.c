#include "prover/record/proof.h"

#include <string.h>

void proofs_push(Kernel *k, Proofs *proofs, const Proof *proof)
{
    if (proofs->count >= proofs->capacity) {
        proofs->capacity = 2 * proofs->count + 4;
        const Proof **larger = scratch_allocate(k, proofs->capacity * sizeof(Proof *));
        if (proofs->count)
            memcpy(larger, proofs->items, proofs->count * sizeof(Proof *));
        proofs->items = larger;
    }
    proofs->items[proofs->count++] = proof;
}

Proofs proofs_join(Kernel *k, Proofs first, Proofs second)
{
    first.capacity = 0; /* so that pushing copies it */
    for (size_t i = 0; i < second.count; i++)
        proofs_push(k, &first, second.items[i]);
    return first;
}

static Rule twin_of(Rule rule)
{
    static const Rule twins[RULE_COUNT] = {
        [RULE_SEQ] = RULE_R_SEQ,       [RULE_IF] = RULE_R_IF,         [RULE_VAR] = RULE_R_VAR,
        [RULE_CALL] = RULE_R_CALL,     [RULE_LINK] = RULE_R_LINK,     [RULE_FRAME] = RULE_R_FRAME,
        [RULE_CONSEQ] = RULE_R_CONSEQ, [RULE_CONJ] = RULE_R_CONJ,     [RULE_DISJ] = RULE_R_DISJ,
        [RULE_EXISTS] = RULE_R_EXISTS, [RULE_MASK] = RULE_R_MASK,     [RULE_SUBST] = RULE_R_SUBST,
        [RULE_ALLOC] = RULE_R_ALLOC,   [RULE_ABSURD] = RULE_R_ABSURD, [RULE_WHILE] = RULE_R_WH};
    return twins[rule] ? twins[rule] : rule;
}

typedef struct {
    Step step;
    const Theorem *theorem;
} Application;

static void apply(Kernel *k, void *data)
{
    Application *application = data;
    application->theorem = rule_apply(k, &application->step);
}

static const Proof *record(Kernel *k, Step step, Proofs premises)
{
    const size_t pointers = premises.count + step.arguments.count;
    Proof *proof = kernel_allocate(k, sizeof *proof + pointers * sizeof(void *));
    proof->premises = (const Proof **)(proof + 1);
    const Term **arguments = (const Term **)(proof->premises + premises.count);
    for (size_t i = 0; i < step.arguments.count; i++)
        arguments[i] = step.arguments.items[i];
    step.arguments = (Terms){arguments, step.arguments.count, 0};
    proof->step = step;

    const Allocation *mark = k->scratch;
    const Theorem **theorems = scratch_allocate(k, premises.count * sizeof(Theorem *));
    for (size_t i = 0; i < premises.count; i++)
        if (premises.items[i]) {
            theorems[proof->premise_count] = premises.items[i]->theorem;
            proof->premises[proof->premise_count++] = premises.items[i];
        }
    Application application = {.step = step};
    application.step.premises = theorems;
    application.step.premise_count = proof->premise_count;
    REQUIRE(k, kernel_try(k, apply, &application), "the kernel refused %s: %s", rule_name(step.rule),
            k->failure);
    scratch_release(k, mark);
    proof->theorem = application.theorem;
    proof->says = theorem_says(proof->theorem);
    return proof;
}

const Proof *proof_by(Kernel *k, Rule rule, Side side, Proofs premises, Terms arguments)
{
    return proof_excusing(k, rule, side, 0, premises, arguments);
}

const Proof *proof_excusing(Kernel *k, Rule rule, Side side, unsigned excused, Proofs premises,
                            Terms arguments)
{
    const bool relational = side == BOTH;
    return record(k,
                  (Step){.rule = relational ? twin_of(rule) : rule,
                         .side = relational ? LEFT : side,
                         .arguments = arguments,
                         .excused = excused},
                  premises);
}

const Proof *proof_lemma(Kernel *k, const char *name, Theory theory, Proofs premises, const Term *conclusion)
{
    const char *lasting = name_intern(k, name)->text;
    return record(
        k, (Step){.rule = RULE_LEMMA, .name = lasting, .theory = theory, .arguments = TERMS(conclusion)},
        premises);
}

const Proof *proof_chain(Kernel *k, const Term *given, const Term *wanted, Proofs facts)
{
    if (given == wanted || term_is(wanted, OP_TRUE))
        return NULL;
    if (facts.count == 1 && facts.items[0] && facts.items[0]->says->fact == term_implies(k, given, wanted))
        return facts.items[0];
    return proof_by(k, RULE_CHAIN, LEFT, facts, TERMS(given, wanted));
}

const Proof *proof_instantiate(Kernel *k, const Term *quantified, Terms values)
{
    return proof_by(k, RULE_INSTANTIATE, LEFT, NO_PROOFS, TERMS(quantified, term_list(k, OP_LIST, values)));
}

const Proof *proof_skolemise(Kernel *k, const Term *quantified)
{
    return proof_by(k, RULE_SKOLEMISE, LEFT, NO_PROOFS, TERMS(quantified));
}

const Proof *proof_generalise(Kernel *k, const Proof *fact, Terms variables)
{
    return proof_by(k, RULE_GENERALISE, LEFT, PROOFS(fact), TERMS(term_list(k, OP_LIST, variables)));
}

const Proof *proof_law(Kernel *k, const char *name, Theory theory, Terms variables, const Term *formula)
{
    const Proof *lemma = proof_lemma(k, name, theory, NO_PROOFS, formula);
    return variables.count ? proof_generalise(k, lemma, variables) : lemma;
}

const Proof *proof_instance(Kernel *k, const Proof *universal, Terms values)
{
    if (!values.count)
        return universal;
    const Proof *step = proof_instantiate(k, universal->says->fact, values);
    return proof_by(k, RULE_CHAIN, LEFT, PROOFS(universal, step),
                    TERMS(term_constant(k, OP_TRUE), step->says->fact->child[1]));
}

const Proof *proof_from(Kernel *k, const Proof *judgment, const Term *pre, Proofs facts)
{
    const Judgment *says = judgment->says;
    if (pre == says->pre)
        return judgment;
    return proof_by(k, RULE_CONSEQ, says->side, PROOFS(judgment, proof_chain(k, pre, says->pre, facts)),
                    TERMS(pre, says->post));
}

const Proof *proof_to(Kernel *k, const Proof *judgment, const Term *post, Proofs facts)
{
    const Judgment *says = judgment->says;
    if (post == says->post)
        return judgment;
    return proof_by(k, RULE_CONSEQ, says->side, PROOFS(judgment, proof_chain(k, says->post, post, facts)),
                    TERMS(says->pre, post));
}

const Proof *proof_framed(Kernel *k, const Proof *judgment, const Term *frame)
{
    if (term_is(frame, OP_TRUE))
        return judgment;
    return proof_by(k, RULE_FRAME, judgment->says->side, PROOFS(judgment), TERMS(frame));
}

const Proof *proof_substituted(Kernel *k, const Proof *judgment, Terms variables, Terms values)
{
    if (!variables.count)
        return judgment;
    return proof_by(k, RULE_SUBST, judgment->says->side, PROOFS(judgment),
                    TERMS(term_list(k, OP_LIST, variables), term_list(k, OP_LIST, values)));
}
