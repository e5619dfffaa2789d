/* Recursion that ends. The contracts of a cycle are proved together, by induction on their measures. */
#include "prover/derive/claim/route.h"
#include "prover/derive/job/infer.h"

static const Term *measure_meaning(Kernel *k, const Spec *spec, const Term *source)
{
    return meaning(k, &(Scope){.proc = {spec->proc[LEFT]}, .open = true}, LEFT, source);
}

/* The spec itself, then those of the routines in its cycle that have measures. The others are inlined. */
static GPtrArray *cycle_of(Prover *prover, Spec *spec)
{
    Kernel *k = prover->k;
    GPtrArray *group = g_ptr_array_new();
    g_ptr_array_add(group, spec);
    FOR_EACH(other, term_children(routine_info(prover, spec->run[LEFT])->reaches)) {
        const Term *measure = routine_unit(prover, other)->measure.term;
        if (other == spec->run[LEFT] || !measure || measure->type != spec->measure->type ||
            !terms_contain(k, term_children(routine_info(prover, other)->reaches), spec->run[LEFT]))
            continue;
        Spec *member = spec_of_routine(prover, other, true);
        if (member->status != SPEC_NEW)
            continue;
        member->measure = measure_meaning(k, member, measure);
        g_ptr_array_add(group, member);
    }
    return group;
}

static const Proof *search_body(Prover *prover, Spec *spec)
{
    Planner *planner = planner_new(prover->program, spec->unit);
    Tactics tactics = tactics_start(prover, planner, spec, BY_PLANS);
    const Proof *body = NULL;
    while (!body && tactics_next(&tactics))
        body = plan_follow(&tactics);
    planner_free(planner);
    return body;
}

static void prove_cycle(Prover *prover, Spec *spec)
{
    Kernel *k = prover->k;
    g_autoptr(GPtrArray) group = cycle_of(prover, spec);
    Spec **members = (Spec **)group->pdata;
    Proofs bodies = {0};
    const Spec *failed = NULL;
    for (unsigned i = 0; group->len > 1 && i < group->len; i++)
        spec_open(prover, members[i]);
    for (unsigned i = 0; i < group->len; i++) {
        proofs_push(k, &bodies, search_body(prover, members[i]));
        failed = failed || bodies.items[i] ? failed : members[i];
    }
    for (unsigned i = 0; group->len > 1 && i < group->len; i++)
        spec_close(prover, members[i]);
    for (unsigned i = 0; i < group->len; i++) {
        Proofs premises = {0};
        Terms contracts = {0};
        for (unsigned j = 0; !failed && j < group->len; j++) {
            proofs_push(k, &premises, bodies.items[(i + j) % group->len]);
            terms_push(k, &contracts, spec_contract(k, members[(i + j) % group->len]));
        }
        if (failed && bodies.items[i])
            members[i]->failure = failed->failure;
        spec_settle(prover, members[i], failed ? NULL : proof_by(k, RULE_LINK, LEFT, premises, contracts));
    }
}

/* One induction has measures of one type. So a routine that does not call itself is left to be inlined by those
 * in its cycle that do, if their measures are of another type, and is then proved from their contracts. */
static void prove_other_inductions(Prover *prover, const Spec *spec, const Term *measure)
{
    const RoutineInfo *info = routine_info(prover, spec->run[LEFT]);
    FOR_EACH(other, info->calls_itself ? NO_TERMS : term_children(info->reaches)) {
        const Term *own = routine_unit(prover, other)->measure.term;
        if (own && (!measure || own->type != measure->type) && routine_info(prover, other)->calls_itself)
            prover->callees->declared(prover, spec_of_routine(prover, other, true));
    }
}

const Proof *by_induction(const Tactics *tactics)
{
    Prover *prover = tactics->prover;
    Spec *spec = tactics->spec;
    const Unit *unit = spec->unit;
    prove_other_inductions(prover, spec, unit->measure.term);
    const GArray *guesses =
        unit->measure.term ? NULL
                           : planner_contract(tactics->planner, (Site){{spec->run[LEFT]}, LEFT}).measures;
    const unsigned count = unit->measure.term ? 1 : guesses ? guesses->len : 0;
    for (unsigned i = 0; i < count && spec->status != SPEC_PROVED; i++) {
        spec->status = SPEC_NEW;
        spec->measure = measure_meaning(
            prover->k, spec, guesses ? g_array_index(guesses, Guess, i).formula : unit->measure.term);
        prove_cycle(prover, spec);
    }
    if (!count)
        spec->failure = (Failure){.obligation = recursion_needs_measure(unit->place)};
    return spec->status == SPEC_PROVED ? spec->proof : NULL;
}
