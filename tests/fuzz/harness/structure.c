/* The rules that keep the commands. Their side conditions are often left to chance, for the kernel to check. */
#include "tests/fuzz/harness/derive.h"

static const Term *some_of(Model *m, Terms terms)
{
    REQUIRE(m->k, terms.count, "there is nothing to choose from");
    return pick(m, terms);
}

static const Term *some_logical(Model *m, const Judgment *j)
{
    return some_of(m, term_variables(m->k, TERM(m->k, OP_LIST, j->pre, j->effects), HAS_LOGICAL));
}

/* A formula that is likely to depend on what the command writes. */
static const Term *about_writes(Model *m, const Judgment *j)
{
    const Term *variable = some_of(m, effect_written(m->k, j->effects));
    if (state_is(variable, STATE_FIELD)) {
        const Term *object = random_core(m, m->types[1 + below(m, REFS - 1)], 0);
        const Term *others =
            TERM(m->k, OP_DIFFERENCE, term_constant(m->k, OP_EVERYTHING), TERM(m->k, OP_SET, object));
        return unchanged_outside(m->k, state_entry(m->k, variable), variable, others);
    }
    if (state_is(variable, STATE_ALLOC))
        return TERM(m->k, OP_IFF, TERM(m->k, OP_IN, random_logical(m, m->types[1]), variable),
                    term_constant(m->k, chance(m, 50) ? OP_TRUE : OP_FALSE));
    return TERM(m->k, OP_EQ, variable, state_entry(m->k, variable));
}

static const Proof *with_other_effects(Deriver *d, const Proof *proof)
{
    Model *m = &d->model;
    Kernel *k = m->k;
    const Judgment *j = proof->says;
    const Terms entries = effect_entries(k, j->effects);
    Terms changed = {0};
    FOR_EACH(entry, entries) {
        if (state_is(entry, STATE_FIELD) && chance(m, 60))
            entry = term_make(k, entry->head, TERMS(random_core(m, type_basic(k, TYPE_REGION), below(m, 2))));
        if (chance(m, state_is(entry, STATE_FIELD) ? 75 : 95))
            terms_push(k, &changed, entry);
    }
    terms_push(k, &changed, random_effect(m));
    const Term *effects = term_list(k, OP_EFFECTS, changed);
    return by(d, RULE_CONSEQ, j->side, PROOFS(proof),
              TERMS(term_and(k, j->pre, effect_within(k, j->effects, effects)), j->post, effects));
}

static const Proof *masked(Deriver *d, const Proof *proof)
{
    Model *m = &d->model;
    Kernel *k = m->k;
    const Side side = proof->says->side;
    const Term *entry = some_of(m, effect_entries(k, proof->says->effects)),
               *variable = effect_variable(k, entry);
    if (term_is(entry, OP_READS))
        return by(d, RULE_MASK, side, PROOFS(proof), TERMS(variable));
    const Term *first = state_entry(k, variable), *region = random_logical(m, type_basic(k, TYPE_REGION));
    const bool is_map = state_is(variable, STATE_FIELD);
    const Term *kept =
        is_map ? unchanged_outside(k, first, variable, region) : TERM(k, OP_EQ, variable, first);
    proof = derive(d, side, proof->says->run[LEFT], proof->says->run[RIGHT], kept);
    return by(d, RULE_MASK, side, PROOFS(proof),
              is_map ? TERMS(variable, first, region) : TERMS(variable, first));
}

const Proof *by_local_equivalence(Deriver *d, const Proof *proof)
{
    Kernel *k = d->model.k;
    const Term *effects = proof->says->effects;
    const Proof *alone = chance(&d->model, 50) ? NULL
                                               : derive(d, LEFT, proof->says->run[LEFT],
                                                        term_constant(k, OP_SKIP), term_constant(k, OP_TRUE));
    const Terms written = effect_written(k, alone ? effect_union(k, effects, alone->says->effects) : effects);
    Terms first[2] = {{0}, {0}};
    FOR_EACH(variable, written)
        if (variable->head.side == LEFT &&
            !(term_is(proof->says->run[LEFT], OP_ROUTINE) && state_is_local(variable)))
            FOR_SIDES(side)
                terms_push(k, &first[side], state_entry(k, state_on(k, variable, side)));
    return by(d, RULE_R_LOC_EQ, BOTH, PROOFS(proof, alone),
              TERMS(term_list(k, OP_LIST, first[LEFT]), term_list(k, OP_LIST, first[RIGHT])));
}

static const Proof *woven(Deriver *d, const Proof *proof)
{
    Kernel *k = d->model.k;
    const Term *const *run = proof->says->run, *skip = term_constant(k, OP_SKIP),
                      *truth = term_constant(k, OP_TRUE);
    const Term *biprogram =
        TERM(k, OP_BI_SEQ, TERM(k, OP_SPLIT, skip, run[RIGHT]), TERM(k, OP_SPLIT, run[LEFT], skip));
    if (chance(&d->model, 30))
        return by(d, RULE_R_WEAVE, BOTH, PROOFS(proof), TERMS(biprogram));
    return by(d, RULE_R_WEAVE, BOTH,
              PROOFS(proof, chance(&d->model, 40) ? NULL : derive(d, LEFT, run[LEFT], skip, truth),
                     derive(d, RIGHT, skip, run[RIGHT], truth)),
              TERMS(biprogram));
}

const Proof *excused(Deriver *d, const Proof *proof)
{
    Kernel *k = d->model.k;
    const Judgment *j = proof->says;
    const unsigned sides = excuses(d, j->side);
    const Term *safe[2];
    FOR_SIDES(side)
        safe[side] = sides >> side & 1 ? command_safe(k, side, j->run[side]) : term_constant(k, OP_TRUE);
    const Term *pre = term_implies(k, term_and(k, safe[LEFT], safe[RIGHT]), j->pre);
    if (pre == j->pre)
        return proof;
    const Proof *lemma = implication(d, term_and_all(k, TERMS(pre, safe[LEFT], safe[RIGHT])), j->pre);
    return by_excusing(d, RULE_CONSEQ, j->side, sides, PROOFS(proof, lemma), TERMS(pre, j->post));
}

const Proof *closed(Deriver *d, const Proof *proof)
{
    Kernel *k = d->model.k;
    const Judgment *j = proof->says;
    const Terms variables = term_variables(k, j->pre, HAS_LOGICAL);
    Terms unused = {0};
    FOR_EACH(variable, variables)
        if (!term_mentions(k, TERM(k, OP_LIST, j->post, j->effects), TERMS(variable)))
            terms_push(k, &unused, variable);
    return unused.count ? by(d, RULE_EXISTS, j->side, PROOFS(proof), TERMS(term_list(k, OP_LIST, unused)))
                        : proof;
}

const Proof *restated(Deriver *d, const Proof *proof)
{
    Model *m = &d->model;
    Kernel *k = m->k;
    const Judgment *j = proof->says;
    const Term *variable;
    switch (below(m, j->side == BOTH ? 14 : 10)) {
    case 0: return by(d, RULE_FRAME, j->side, PROOFS(proof), TERMS(random_formula(m, 2)));
    case 1: return by(d, RULE_FRAME, j->side, PROOFS(proof), TERMS(about_writes(m, j)));
    case 2:
    case 3: return with_other_effects(d, proof);
    case 4:
        return by(d, RULE_CONJ, j->side, PROOFS(proof, derive(d, j->side, j->run[LEFT], j->run[RIGHT], NULL)),
                  NO_TERMS);
    case 5:
        return by(d, RULE_DISJ, j->side,
                  PROOFS(proof, derive(d, j->side, j->run[LEFT], j->run[RIGHT], j->post)), NO_TERMS);
    case 6: return by(d, RULE_EXISTS, j->side, PROOFS(proof), TERMS(TERM(k, OP_LIST, some_logical(m, j))));
    case 7:
        variable = some_logical(m, j);
        return by(d, RULE_SUBST, j->side, PROOFS(proof),
                  TERMS(TERM(k, OP_LIST, variable), TERM(k, OP_LIST,
                                                         ONE_OF(m, random_logical(m, variable->type),
                                                                random_core(m, variable->type, 0)))));
    case 8:
    case 9: return masked(d, proof);
    case 10: return by(d, RULE_R_LATER, BOTH, PROOFS(proof), NO_TERMS);
    case 11: return woven(d, proof);
    default: return by_local_equivalence(d, proof);
    }
}
