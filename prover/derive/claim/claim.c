#include "prover/derive/claim/claim.h"

#include "prover/derive/claim/route.h"
#include "prover/derive/job/infer.h"

static const Proof *ending_apart(Prover *prover, Planner *planner, Spec *spec, const Proof *partial)
{
    Kernel *k = prover->k;
    const Proof *left = ending_prove(prover, planner, spec, LEFT);
    const Proof *right = left ? ending_prove(prover, planner, spec, RIGHT) : NULL;
    if (!right)
        return NULL;
    const Term *split = TERM(k, OP_SPLIT, spec->run[LEFT], spec->run[RIGHT]);
    return proof_from(k, proof_by(k, RULE_R_WEAVE, BOTH, PROOFS(partial, left, right), TERMS(split)),
                      spec->pre, NO_PROOFS);
}

/* A hypothesis that the proof uses and that says `terminates`, or NULL. */
static const Declaration *total_hypothesis(Kernel *k, const Proof *proof)
{
    for (const Declaration *d = k->declarations; d; d = d->next)
        if (d->kind == DECLARE_HYPOTHESIS && d->clauses.terminates &&
            terms_contain(k, term_children(proof->says->assumptions), d->assumption))
            return d;
    return NULL;
}

/* A hypothesis says nothing of one side alone, so to use its `terminates` the biprogram is followed once more. */
static const Proof *ending_in_step(Prover *prover, Spec *spec, const Declaration *hypothesis)
{
    const Failure apart = spec->failure;
    Planner *planner = planner_new(prover->program, spec->unit);
    spec->ends_in_step = true;
    spec->failure = (Failure){0};
    Tactics tactics = tactics_start(prover, planner, spec, BY_PLANS);
    const Proof *proof = NULL;
    while (!proof && tactics_next(&tactics))
        proof = by_plan(&tactics);
    planner_free(planner);
    if (proof && proof->says->total)
        return proof;
    spec->ends_in_step = false;
    if (!spec->failure.obligation.what)
        spec->failure = apart;
    if (spec->failure.obligation.what == apart.obligation.what) /* interned: the same call is in the way */
        spec->failure.note = text_format(
            prover->k, "the `terminates` of %s serves only aligned calls outside loops and recursions",
            hypothesis->name->text);
    return NULL;
}

static const Proof *with_termination(Prover *prover, Planner *planner, Spec *spec, const Proof *partial)
{
    const Proof *proof = ending_apart(prover, planner, spec, partial);
    const Declaration *hypothesis = proof || spec->unit->via ? NULL : total_hypothesis(prover->k, partial);
    return hypothesis ? ending_in_step(prover, spec, hypothesis) : proof;
}

Tactics claim_tactics(Prover *prover, Planner *planner, Spec *spec)
{
    Routes routes =
        BY_CHAIN | BY_CONTRACTS | BY_EFFECTS | BY_LIKENESS | BY_EXHAUSTION | BY_TAILS | BY_FUSION | BY_PLANS;
    if (spec->side != BOTH && spec->marks.total && routine_info(prover, spec->run[LEFT])->recursive)
        routes = BY_INDUCTION;
    if (spec->unit->proof && !plan_fits(prover->k, spec))
        routes = 0;
    return tactics_start(prover, planner, spec, routes | BY_EARLY_REFUTATION | BY_REFUTATION);
}

static const Proof *by_route(const Tactics *tactics)
{
    switch (tactics->tactic.route) {
    case BY_CHAIN: return by_chain(tactics);
    case BY_INDUCTION: return by_induction(tactics);
    case BY_CONTRACTS: return by_contracts(tactics);
    case BY_EFFECTS: return by_effects(tactics);
    case BY_EXHAUSTION: return by_exhaustion(tactics);
    case BY_TAILS: return by_tails(tactics);
    case BY_FUSION: return by_fusion(tactics);
    case BY_LIKENESS: return by_likeness(tactics);
    case BY_FIRST_PLAN:
    case BY_LATER_PLAN: return by_plan(tactics);
    default: return NULL;
    }
}

const Proof *claim_attempt(const Tactics *tactics, bool *is_last)
{
    Spec *spec = tactics->spec;
    const Proof *proof = by_route(tactics);
    *is_last = proof != NULL;
    if (proof && spec->side == BOTH && spec->marks.total && !proof->says->total)
        return with_termination(tactics->prover, tactics->planner, spec, proof);
    return proof;
}

/* One attempt after another, for a spec that a call needs and that is no claim as it stands, or is in a cycle. */
static void prove_declared(Prover *prover, Spec *spec)
{
    if (spec->status != SPEC_NEW)
        return;
    Planner *planner = planner_new(prover->program, spec->unit);
    Tactics tactics = claim_tactics(prover, planner, spec);
    const Proof *proof = NULL;
    for (bool is_last = false; !is_last && tactics_next(&tactics);)
        proof = claim_attempt(&tactics, &is_last);
    spec_settle(prover, spec, proof);
    planner_free(planner);
}

const Callees claim_callees = {prove_declared, spec_summary, spec_inferred, spec_against_loop};

const Proof *measure_prove(Prover *prover, const Declaration *function)
{
    Kernel *k = prover->k;
    const Obligation obligation = {
        text_format(k, "measure of %s decreases and is not negative", function->name->text),
        program_unit(prover->program, function)->place, FOR_HINT};
    Context context = {.budget = BUDGET_THOROUGH};
    FOR_EACH(variable, function->state) {
        terms_push(k, &context.variables, variable);
        terms_push(k, &context.values, state_entry(k, variable));
    }
    FOR_EACH(name, function->parameters) {
        terms_push(k, &context.values, function->formals.items[context.variables.count]);
        terms_push(k, &context.variables, state_variable(k, name, LEFT));
    }
    return prover_demand(
        prover, &context,
        term_substitute(k, condition_decreases(k, function), context.values, context.variables), obligation);
}

bool axioms_contradict(Prover *prover)
{
    return engine_holds(prover->engine, &(Context){0}, term_constant(prover->k, OP_FALSE));
}

bool claim_is_empty(Prover *prover, const Spec *spec)
{
    Kernel *k = prover->k;
    Context context = {.facts = conjuncts_of(k, spec->pre)};
    const Terms state = term_variables(k, spec->pre, HAS_STATE);
    FOR_EACH(variable, state)
        if (k->object_types || type_is_ranged(variable->type))
            conjuncts_add(k, &context.facts, well_formed(k, variable));
    return spec->claim->clauses.requires.count &&
           engine_holds(prover->engine, &context, term_constant(k, OP_FALSE)) && !axioms_contradict(prover);
}
