/* Random uses of the rules that conclude facts. */
#include "checker/logic/logic.h"
#include "tests/fuzz/harness/derive.h"

static const Term *quantified(Model *m, const Term *variable)
{
    Kernel *k = m->k;
    const Term *about = TERM(k, OP_EQ, variable, random_core(m, variable->type, 1));
    const Term *body = TERM(k, chance(m, 50) ? OP_AND : OP_IMPLIES, about, random_formula(m, 2));
    return term_bind(k, chance(m, 50) ? OP_ALL : OP_SOME, variable, body);
}

/* Conjunctions and disjunctions over a few shared parts, so that Chain often applies. */
static const Term *combination(Model *m, Terms parts, int depth)
{
    if (depth == 0 || chance(m, 30))
        return pick(m, parts);
    return TERM(m->k,
                chance(m, 70)   ? OP_AND
                : chance(m, 70) ? OP_OR
                                : OP_IMPLIES,
                combination(m, parts, depth - 1), combination(m, parts, depth - 1));
}

static const Proof *by_chain(Deriver *d)
{
    Model *m = &d->model;
    Kernel *k = m->k;
    const Term *x = random_state(m),
               *value = ONE_OF(m, random_logical(m, x->type), random_core(m, x->type, 0));
    const Term *about = TERM(k, OP_EQ, x, random_core(m, x->type, 1));
    const Proof *premise = derive_fact(d);
    const Term *fact = premise->says->fact;
    const Terms parts =
        TERMS(TERM(k, OP_EQ, x, value), about, term_replace(k, about, x, value), random_formula(m, 1),
              fact->count == 2 ? fact->child[0] : fact, fact->count == 2 ? fact->child[1] : fact);
    return by(d, RULE_CHAIN, LEFT, PROOFS(premise),
              TERMS(combination(m, parts, 3), combination(m, parts, 1)));
}

static const Proof *by_induction(Deriver *d, const Term *variable)
{
    Model *m = &d->model;
    Kernel *k = m->k;
    const Term *measure = ONE_OF(m, variable, random_core(m, type_basic(k, TYPE_INT), 1));
    const Term *claim =
        TERM(k, OP_OR, TERM(k, OP_NE, variable, random_core(m, variable->type, 0)), random_formula(m, 1));
    claim = ONE_OF(m, claim, TERM(k, OP_EQ, variable, variable),
                   TERM(k, OP_NE, variable, term_zero(k, variable->type)));
    const Term *step = TERM(k, OP_IMPLIES, induction_hypothesis(k, TERMS(variable), measure, claim), claim);
    return by(d, RULE_INDUCTION, LEFT, PROOFS(by(d, RULE_LEMMA, LEFT, NO_PROOFS, TERMS(step))),
              TERMS(TERM(k, OP_LIST, variable), measure, claim));
}

static const Proof *by_definition(Deriver *d)
{
    static const char *const names[] = {"sum", "peek", "size"};
    Kernel *k = d->model.k;
    const Declaration *f = name_intern(k, names[below(&d->model, G_N_ELEMENTS(names))])->callable;
    return by(d, RULE_DEFINE, LEFT,
              PROOFS(implication(d, term_constant(k, OP_TRUE), condition_decreases(k, f))),
              TERMS(named(&d->model, OP_APPLY, f->name->text, f->formals)));
}

const Proof *derive_fact(Deriver *d)
{
    Model *m = &d->model;
    Kernel *k = m->k;
    const Type *type = chance(m, 90) ? random_type(m) : pick(m, k->heap)->type,
               *region = type_basic(k, TYPE_REGION);
    const Term *variable = random_logical(m, type), *value = random_core(m, type, 1), *formula;
    switch (below(m, 13)) {
    case 0: return by(d, RULE_WELL_FORMED, LEFT, NO_PROOFS, TERMS(random_state(m)));
    case 1:
        return by(d, RULE_INSTANTIATE, LEFT, NO_PROOFS,
                  TERMS(quantified(m, variable), TERM(k, OP_LIST, value)));
    case 2: return by(d, RULE_SKOLEMISE, LEFT, NO_PROOFS, TERMS(quantified(m, variable)));
    case 3: {
        const Proof *premise = derive_fact(d);
        const Terms variables = term_variables(k, premise->says->fact, HAS_LOGICAL | HAS_STATE);
        return by(d, RULE_GENERALISE, LEFT, PROOFS(premise),
                  TERMS(TERM(k, OP_LIST, variables.count && chance(m, 70) ? pick(m, variables) : variable)));
    }
    case 4:
        formula = TERM(k, OP_IFF, TERM(k, OP_EQ, variable, value), random_formula(m, 2));
        return by(d, RULE_CONGRUENCE, LEFT, NO_PROOFS,
                  TERMS(formula, TERM(k, OP_LIST, variable), TERM(k, OP_LIST, random_core(m, type, 1)),
                        TERM(k, OP_LIST, random_core(m, type, 0))));
    case 5:
        return by(d, RULE_TABULATE, LEFT, NO_PROOFS,
                  TERMS(random_logical(m, m->types[1]), random_core(m, m->types[1], 2)));
    case 6: return by_definition(d);
    case 7:
    case 8:
        formula = TERM(k, OP_IN, random_core(m, m->types[1], 0), random_core(m, region, 2));
        return by(d, RULE_UNFOLD, LEFT, NO_PROOFS, TERMS(formula));
    case 9:
        formula = TERM(k, OP_PART, random_logical(m, variable_named(m, "f")->type),
                       random_logical(m, variable_named(m, "w")->type));
        return by(
            d, RULE_UNFOLD, LEFT, NO_PROOFS,
            TERMS(ONE_OF(m, formula, TERM(k, OP_EQ, random_core(m, region, 1), random_core(m, region, 1)))));
    case 10: return by_induction(d, variable);
    default: return by_chain(d);
    }
}
