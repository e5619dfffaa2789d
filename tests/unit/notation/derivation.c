#include "tests/unit/notation/notation.h"

#include <check.h>
#include <string.h>

#include "checker/logic/logic.h"

enum { MAX_PREMISES = 16 };
typedef enum { GIVEN_LEFT = LEFT, GIVEN_RIGHT, GIVEN_BOTH, GIVEN_FACT, WEAKEN, BODY, NOT_SPECIAL } Special;

static Special special_for(const char *word)
{
    static const char *const words[] = {"Left", "Right", "Both", "Fact", "Weaken", "Body"};
    Special special = GIVEN_LEFT;
    while (special < NOT_SPECIAL && strcmp(words[special], word) != 0)
        special++;
    return special;
}

static Rule rule_for(const char *word)
{
    Rule rule = RULE_LEMMA;
    while (rule < RULE_COUNT && strcmp(rule_name(rule), word) != 0)
        rule++;
    return rule;
}

bool form_is_derivation(const Notation *n, const Form *form)
{
    const char *word = word_split(n->k, form_expanded(n, form)->word).base;
    return special_for(word) != NOT_SPECIAL || rule_for(word) != RULE_COUNT;
}

static Proof *proof_new(Kernel *k, Rule rule, Side side)
{
    Proof *proof = kernel_allocate(k, sizeof *proof);
    proof->step = (Step){.rule = rule, .side = side, .name = rule == RULE_LEMMA ? "test" : NULL};
    proof->premises = kernel_allocate(k, MAX_PREMISES * sizeof(Proof *));
    return proof;
}

static void add_premise(Proof *proof, const Proof *premise)
{
    if (proof->premise_count == MAX_PREMISES)
        ck_abort_msg("a step has too many premises");
    proof->premises[proof->premise_count++] = premise;
}

static void apply_step(Kernel *k, void *data)
{
    Proof *proof = data;
    const Theorem *premises[MAX_PREMISES];
    for (size_t i = 0; i < proof->premise_count; i++) {
        premises[i] = proof->premises[i]->theorem;
        if (!premises[i])
            return;
    }
    Step step = proof->step;
    step.premises = premises;
    step.premise_count = proof->premise_count;
    proof->theorem = rule_apply(k, &step);
    proof->says = theorem_says(proof->theorem);
}

static const Proof *applied(Notation *n, Proof *proof)
{
    if (n->forging)
        kernel_try(n->k, apply_step, proof);
    else
        apply_step(n->k, proof);
    return proof;
}

/* A real theorem, overwritten. Only a test can do this, and no certificate can record it. */
static const Proof *given(Notation *n, const Form *form, Special kind)
{
    Kernel *k = n->k;
    const Term *first = notation_term(n, form->first, false), *none = term_constant(k, OP_LIST);
    Judgment j = {.fact = first, .assumptions = none};
    const Form *part = form->first->next;
    if (kind != GIVEN_FACT) {
        j = (Judgment){.side = (Side)kind,
                       .biprogram = kind == GIVEN_BOTH ? first : NULL,
                       .pre = notation_term(n, part, false),
                       .post = notation_term(n, part->next, false),
                       .effects = term_constant(k, OP_EFFECTS),
                       .assumptions = none};
        FOR_SIDES(side)
            j.run[side] = j.biprogram      ? biprogram_project(k, first, side)
                          : side == j.side ? first
                                           : term_constant(k, OP_SKIP);
        part = part->next->next;
    }
    for (; part; part = part->next) {
        const Term *list = notation_term(n, &(Form){.bracket = '[', .first = part->first}, false);
        if (part->bracket == '[')
            j.effects = term_list(k, OP_EFFECTS, term_children(list));
        else if (strcmp(part->word, "assuming") == 0)
            j.assumptions = list;
        else if (strcmp(part->word, "total") == 0)
            j.total = true;
        else if (strcmp(part->word, "follows") == 0)
            j.follows = true;
        else if (g_str_has_prefix(part->word, "excused:"))
            j.excused = word_sides(word_split(k, part->word));
        else
            ck_abort_msg("a judgment has no part called %s", part->word);
    }
    j.follows |= j.total || j.run[RIGHT] == term_constant(k, OP_SKIP);
    Proof *proof = proof_new(k, RULE_SKIP, LEFT);
    terms_push(k, &proof->step.arguments, term_constant(k, OP_TRUE));
    apply_step(k, proof);
    *(Judgment *)proof->says = j;
    return proof;
}

static void add_lemma(Notation *n, Proof *proof, const Term *known, const Term *needed, const Form *facts)
{
    if (known == needed || term_is(needed, OP_TRUE))
        return;
    Proof *lemma = proof_new(n->k, RULE_LEMMA, LEFT);
    lemma->step.theory.quantified = true;
    for (; facts; facts = facts->next)
        add_premise(lemma, notation_derivation(n, facts));
    terms_push(n->k, &lemma->step.arguments, term_implies(n->k, known, needed));
    add_premise(proof, applied(n, lemma));
}

static Proof *step_after(Kernel *k, const Proof *premise, Rule unary, Rule relational)
{
    if (!premise->says)
        ck_abort_msg("a tactic follows a refused step: %s", k->failure);
    const Side side = premise->says->side;
    Proof *proof = side == BOTH ? proof_new(k, relational, LEFT) : proof_new(k, unary, side);
    add_premise(proof, premise);
    return proof;
}

static const Proof *weakened(Notation *n, const Proof *premise, const Term *pre, const Term *post,
                             const Term *effects, const Form *facts)
{
    Kernel *k = n->k;
    Proof *proof = step_after(k, premise, RULE_CONSEQ, RULE_R_CONSEQ);
    const Term *needed = premise->says->pre;
    terms_push(k, &proof->step.arguments, pre);
    terms_push(k, &proof->step.arguments, post);
    if (effects) {
        terms_push(k, &proof->step.arguments, effects);
        needed = term_and(k, needed, effect_within(k, premise->says->effects, effects));
    }
    add_lemma(n, proof, pre, needed, facts);
    add_lemma(n, proof, premise->says->post, post, facts);
    return applied(n, proof);
}

static const Proof *body_meeting(Notation *n, const Term *contract, const Proof *inner, const Form *facts)
{
    Kernel *k = n->k;
    Proof *block = step_after(k, inner, RULE_VAR, RULE_R_VAR);
    FOR_SIDES(side)
        if (term_is(contract->child[side], OP_ROUTINE))
            terms_push(k, &block->step.arguments, routine_body(k, contract->child[side])->child[0]);
    applied(n, block);
    const Term *effects = contract->child[CONTRACT_EFFECTS], *pre = contract->child[CONTRACT_PRE];
    const Terms entries = effect_entries(k, block->says->effects);
    FOR_EACH(entry, entries)
        if (state_is_local(entry))
            effects = effect_union(k, effects, entry);
    FOR_EACH(measure, term_children(contract->child[CONTRACT_MEASURE]))
        pre = term_and(k, pre,
                       TERM(k, OP_EQ, measure,
                            term_make(k, (Head){.op = OP_LEVEL, .annotation = measure->type}, NO_TERMS)));
    return weakened(n, block, pre, contract->child[CONTRACT_POST], effects, facts);
}

const Proof *notation_derivation(Notation *n, const Form *form)
{
    form = form_expanded(n, form);
    const Word word = word_split(n->k, form->word);
    const Special special = special_for(word.base);
    const Form *part = form->first;
    if (special == WEAKEN)
        return weakened(n, notation_derivation(n, part), notation_term(n, part->next, false),
                        notation_term(n, part->next->next, false), NULL, part->next->next->next);
    if (special == BODY)
        return body_meeting(n, notation_term(n, part, false), notation_derivation(n, part->next),
                            part->next->next);
    if (special != NOT_SPECIAL)
        return given(n, form, special);

    Proof *proof = proof_new(n->k, rule_for(word.base), word.side);
    proof->step.name = word.name ? word.name : proof->step.name;
    proof->step.excused = word_sides(word);
    proof->step.theory = (Theory){word.number & 1U, word.number & 2U, word.number & 4U};
    for (; part; part = part->next)
        if (form_is_derivation(n, part))
            add_premise(proof, notation_derivation(n, part));
        else
            terms_push(n->k, &proof->step.arguments, notation_term(n, part, false));
    return applied(n, proof);
}
