#include <stdio.h>
#include <stdlib.h>

#include "prover/support/show.h"
#include "tests/fuzz/harness/derive.h"

static void print_part(const char *label, const Term *term)
{
    g_autoptr(GString) text = g_string_new(NULL);
    show_term_within(text, term, 3000);
    printf("    %s %s\n", label, text->str);
}

static void print_step(const Proof *proof)
{
    const Judgment *j = proof->says;
    printf("  %s%s, excusing %u\n", rule_name(proof->step.rule),
           j->total     ? ", total"
           : j->follows ? ", follows"
                        : "",
           j->excused);
    if (j->fact) {
        print_part("fact", j->fact);
        return;
    }
    print_part("left", j->run[LEFT]);
    print_part("right", j->run[RIGHT]);
    print_part("pre", j->pre);
    print_part("post", j->post);
    print_part("effects", j->effects);
}

/* The model's `ext` and `picky` meet their declared contracts. Of other assumptions nothing is known. */
static bool rests_on_the_statement(Kernel *k, const Judgment *j)
{
    FOR_EACH(assumption, term_children(j->assumptions))
        if (assumption != name_intern(k, "ext")->callable->assumption &&
            assumption != name_intern(k, "picky")->callable->assumption)
            return false;
    return true;
}

static void test(Deriver *d, const Proof *proof)
{
    Model *m = &d->model;
    const Judgment *j = proof->says;
    d->tally->accepted[proof->step.rule]++;
    d->pool[d->steps++ % POOL] = proof;
    if (proof->step.rule == RULE_LEMMA || !rests_on_the_statement(m->k, j))
        return;
    const Trial trial = judgment_try(m, j);
    d->tally->tested[proof->step.rule] += trial.trials > 0;
    d->tally->trials += trial.trials;
    d->tally->excused += trial.trials && j->excused;
    d->tally->following += trial.trials && j->follows && !j->total && j->side == BOTH;
    if (!trial.broken)
        return;
    printf("UNSOUND: %s, after this step:\n", trial.broken);
    print_step(proof);
    puts("from these premises:");
    for (size_t i = 0; i < proof->premise_count; i++)
        print_step(proof->premises[i]);
    puts("in these first states:");
    model_print(m, j->fact ? j->fact : TERM(m->k, OP_LIST, j->pre, j->post, j->effects));
    fflush(stdout);
    _Exit(EXIT_FAILURE);
}

typedef struct {
    Deriver *d;
    Rule rule;
    Side side;
    unsigned excused;
    Proofs premises;
    Terms arguments;
    const Proof *proof;
} Application;

static void apply(Kernel *k, void *data)
{
    Application *a = data;
    const Proof *proof;
    if (a->rule == RULE_LEMMA) {
        REQUIRE(k, a->arguments.count == 1, "a lemma has one argument");
        proof = proof_lemma(k, "lemma", (Theory){0}, a->premises, a->arguments.items[0]);
        REQUIRE(k, is_valid(&a->d->model, k->lemmas->formula), "a lemma is not known to be valid");
    } else {
        proof = proof_excusing(k, a->rule, a->side, a->excused, a->premises, a->arguments);
    }
    test(a->d, proof);
    a->proof = proof;
}

/* A term of the same type, changed in one place. */
static const Term *variation(Model *m, const Term *term)
{
    Kernel *k = m->k;
    if (term_is(term, OP_LIST) && term->count && chance(m, 20))
        return term_make(k, term->head, (Terms){term_children(term).items + 1, term->count - 1, 0});
    if (term->count && !term_is(term, OP_ALL) && !term_is(term, OP_SOME) && chance(m, 65)) {
        const Terms children = terms_copy(k, term_children(term));
        const Term **child = &children.items[below(m, (int)children.count)];
        *child = variation(m, *child);
        return term_make(k, term->head, children);
    }
    if (term_is(term, OP_CONTRACT))
        return term_make(k, (Head){.op = OP_CONTRACT, .number = term->head.number ^ 1U << below(m, 4)},
                         term_children(term));
    if (term->type->kind == TYPE_COMMAND)
        return random_command(m, below(m, 2), false);
    if (term->type->kind == TYPE_EFFECT)
        return ONE_OF(m, random_effect(m), term_constant(k, OP_EFFECTS));
    if (term_is(term, OP_STATE) && chance(m, 50))
        return random_state(m);
    REQUIRE(k, type_is_value(term->type), "there is nothing to put in its place");
    if (term->has & HAS_SOURCE && type_is_written(term->type))
        return random_source(m, chance(m, 80) ? IN_COMMAND : IN_FORMULA, term->type, below(m, 2));
    return random_core(m, term->type, below(m, 2));
}

static void apply_spoilt(Kernel *k, void *data)
{
    Application a = *(const Application *)data;
    Deriver *d = a.d;
    Model *m = &d->model;
    const int way = below(m, 12);
    if (way == 10) {
        a.excused ^= 1U << below(m, 2);
    } else if (way == 11 && a.premises.count) {
        a.premises.count--;
    } else if (way < 3 && a.premises.count) {
        Proofs premises = {0};
        const size_t changed = (size_t)below(m, (int)a.premises.count);
        for (size_t i = 0; i < a.premises.count; i++)
            proofs_push(k, &premises, i == changed ? d->pool[below(m, POOL)] : a.premises.items[i]);
        a.premises = premises;
    } else if (way < 8 && a.arguments.count) {
        a.arguments = terms_copy(k, a.arguments);
        const Term **argument = &a.arguments.items[below(m, (int)a.arguments.count)];
        *argument = variation(m, *argument);
    } else if (way < 9) {
        a.side = (a.side + 1 + (Side)below(m, 2)) % 3;
    } else {
        a.rule = 1 + (Rule)below(m, RULE_COUNT - 1);
    }
    d->tally->spoilt++;
    apply(k, &a);
    d->tally->spoilt_accepted++;
}

const Proof *maybe_by(Deriver *d, Rule rule, Side side, unsigned excused, Proofs premises, Terms arguments)
{
    Application a = {d, rule, side, excused, premises, arguments, NULL};
    if (rule != RULE_LEMMA && chance(&d->model, 40))
        kernel_try(d->model.k, apply_spoilt, &a);
    kernel_try(d->model.k, apply, &a);
    return a.proof;
}

const Proof *by(Deriver *d, Rule rule, Side side, Proofs premises, Terms arguments)
{
    return by_excusing(d, rule, side, 0, premises, arguments);
}

unsigned excuses(Deriver *d, Side side)
{
    return chance(&d->model, 10) ? 0 : d->excusing & (side == BOTH ? 3 : 1U << side);
}

const Proof *by_excusing(Deriver *d, Rule rule, Side side, unsigned excused, Proofs premises, Terms arguments)
{
    const Proof *proof = maybe_by(d, rule, side, excused, premises, arguments);
    REQUIRE(d->model.k, proof, "%s", d->model.k->failure);
    return proof;
}

const Proof *implication(Deriver *d, const Term *given, const Term *needed)
{
    if (given == needed || term_is(needed, OP_TRUE))
        return NULL;
    return by(d, RULE_LEMMA, LEFT, NO_PROOFS, TERMS(term_implies(d->model.k, given, needed)));
}

const Proof *starting(Deriver *d, const Proof *proof, const Term *pre)
{
    const Judgment *j = proof->says;
    if (j->pre == pre)
        return proof;
    return by(d, RULE_CONSEQ, j->side, PROOFS(proof, implication(d, pre, j->pre)), TERMS(pre, j->post));
}

/* Framing `Q ==> post` leads from any postcondition Q to any other. */
const Proof *ending(Deriver *d, const Proof *proof, const Term *post)
{
    Kernel *k = d->model.k;
    if (!post || proof->says->post == post)
        return proof;
    const Side side = proof->says->side;
    const Term *step = term_implies(k, proof->says->post, post);
    if (!is_valid(&d->model, step))
        proof = by(d, RULE_FRAME, side, PROOFS(proof), TERMS(step));
    const Judgment *j = proof->says;
    return by(d, RULE_CONSEQ, side, PROOFS(proof, implication(d, j->post, post)), TERMS(j->pre, post));
}

const Term *everywhere(Kernel *k, const Term *effects)
{
    const Terms entries = effect_entries(k, effects);
    Terms wide = {0};
    FOR_EACH(entry, entries)
        terms_push(k, &wide, effect_on(k, entry->head.op, effect_variable(k, entry)));
    return term_list(k, OP_EFFECTS, wide);
}

const Proof *widened(Deriver *d, const Proof *proof)
{
    const Judgment *j = proof->says;
    if (!(j->effects->has & (HAS_STATE | HAS_LOGICAL)))
        return proof;
    return by(d, RULE_CONSEQ, j->side, PROOFS(proof),
              TERMS(j->pre, j->post, everywhere(d->model.k, j->effects)));
}
