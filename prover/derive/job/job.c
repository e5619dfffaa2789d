#include "prover/derive/job/job.h"

#include "prover/derive/path/bodies.h"
#include "prover/derive/path/mask.h"

enum { MAX_DROPPED = 4 };

/* The variables that start with unknown values are added to `unknown`. */
static Activation activation_for(Attempt *attempt, const Job *job, Terms *unknown)
{
    Kernel *k = attempt->prover->k;
    const Spec *spec = job->spec;
    Activation activation = {
        .marks = spec->marks,
        .scope = {.proc = {spec->proc[LEFT], spec->proc[RIGHT]}, .old = true, .open = true}};
    if (spec->side == BOTH && spec->marks.total) /* otherwise each side is shown to end afterwards */
        activation.marks = (Marks){.total = spec->ends_in_step, .excused = spec->marks.excused};
    /* A ghost that grows is harmless unless the postcondition speaks of the first refperm alone. */
    activation.grows = !spec_keeps_refperm(spec) || (attempt->methods & WITH_PAIRS);
    FOR_SIDES_OF(side, spec->side)
        activation.routine[side] = spec_routine(spec, side);
    FOR_SIDES(side) {
        if (spec->proc[side])
            variables_of_side(attempt->prover, &activation.variables, spec->proc[side],
                              activation.routine[side], side);
        activation.own_hints[side] =
            spec->proc[side] && (job->own_hints || !declaration_is_claim(spec->proc[side]));
    }
    if (spec->post)
        conjuncts_add(k, &activation.landmarks, term_and(k, spec->pre, spec->post));
    if (spec->proc[LEFT] && spec->proc[RIGHT])
        FOR_SIDES(side)
            terms_push(k, &activation.variables, state_refperm(k, side));
    FOR_EACH(variable, activation.variables) {
        const bool is_zero = !job->is_outside && state_is_local(variable) &&
                             spec->run[variable->head.side] == spec_routine(spec, variable->head.side) &&
                             !names_find(k, spec->proc[variable->head.side]->parameters, variable->head.name);
        terms_push(k, &activation.entry_values,
                   is_zero ? term_zero(k, variable->type) : state_entry(k, variable));
        if (!is_zero)
            terms_push(k, unknown, variable);
    }
    return activation;
}

static void demand_post(Demand *demand, const Spec *spec)
{
    const Path *path = demand->path;
    const Unit *unit = spec->unit;
    Kernel *k = path->k;
    const Terms wanted = conjuncts_of(k, spec->post);
    for (unsigned i = 0; unit && i < unit->ensures->len; i++) {
        const Located *clause = &g_array_index(unit->ensures, Located, i);
        const Terms conjuncts = conjuncts_of(
            k, on_last_state(k, spec, meaning(k, &path->activation->scope, spec->side, clause->term)));
        FOR_EACH(conjunct, conjuncts)
            if (terms_contain(k, wanted, conjunct))
                demand_add(demand, conjunct, (Obligation){"postcondition", clause->place, FOR_CORRECTNESS});
    }
    FOR_EACH(restored, path->activation->restored)
        demand_add(demand, restored,
                   (Obligation){"what `writes` leaves out is unchanged", unit ? unit->writes : (Place){0},
                                FOR_WRITES});
}

/* `assertion ==> (granted ==> post)`. */
static const Proof *post_where_granted(const Path *path, const Spec *spec, Obligation obligation)
{
    Kernel *k = path->k;
    Path granting = path_fork(path, path->side, NULL, 0);
    path_add_fact(&granting, path_value(path, spec->granted));
    Demand demand = {.path = &granting};
    demand_post(&demand, spec);
    demand_add(&demand, spec->post, obligation);
    const Term *assertion = path_assertion(path);
    const Proof *lemma = proof_chain(k, term_and(k, assertion, spec->granted), spec->post, demand.lemmas);
    return proof_lemma(k, lemma_name(k, obligation), (Theory){0}, PROOFS(lemma),
                       term_implies(k, assertion, term_implies(k, spec->granted, spec->post)));
}

/* From the rigid regions that the path used to those of the contract, which are read in the first state. */
static const Proof *with_contract_effects(const Path *start, const Proof *judgment, const Spec *spec,
                                          const Term *post, Place place)
{
    Kernel *k = start->k;
    const Judgment *says = judgment->says;
    const Terms entries = effect_entries(k, says->effects);
    Terms kept = effect_entries(k, spec->effects);
    FOR_EACH(entry, entries)
        if (state_is_local(entry))
            terms_push(k, &kept, entry);
    const Term *effects = term_list(k, OP_EFFECTS, kept), *assertion = path_assertion(start);
    const Term *needed = term_and(k, says->pre, effect_within(k, says->effects, effects));
    const Proof *lemma =
        demand_conclude(&(Demand){.path = start}, needed,
                        (Obligation){"the effects are those of the contract", place, FOR_FRAME});
    return proof_by(k, RULE_CONSEQ, says->side,
                    PROOFS(judgment, lemma, proof_chain(k, says->post, post, NO_PROOFS)),
                    TERMS(assertion, post, effects));
}

/* Removes the names of first values, but for those that the contract has. */
static const Proof *from_precondition(const Path *start, const Proof *judgment, const Opening *opening,
                                      const Term *pre)
{
    Kernel *k = start->k;
    const Activation *activation = start->activation;
    const Terms kept = term_variables(k, pre, HAS_LOGICAL);
    Opening rest = {.facts = opening->facts};
    const Term *known = term_constant(k, OP_TRUE);
    for (size_t i = 0; i < opening->variables.count; i++)
        if (!terms_contain(k, kept, opening->variables.items[i])) {
            terms_push(k, &rest.variables, opening->variables.items[i]);
            terms_push(k, &rest.witnesses, opening->witnesses.items[i]);
        }
    for (size_t i = 0; i < activation->variables.count; i++) {
        const Term *value = activation->entry_values.items[i];
        if (!term_is(value, OP_ENTRY) || terms_contain(k, kept, value))
            known = term_and(k, known, TERM(k, OP_EQ, activation->variables.items[i], value));
    }
    const Term *first = term_and(k, known, pre);
    const Proof *lemma = opening_lemma(k, first, path_assertion(start), &rest);
    if (rest.variables.count)
        judgment = proof_by(k, RULE_EXISTS, judgment->says->side, PROOFS(judgment),
                            TERMS(term_list(k, OP_LIST, rest.variables)));
    return proof_from(k, judgment, first, PROOFS(lemma));
}

static const Term *at_level(Kernel *k, const Spec *spec, const Term *pre)
{
    if (!spec->measure)
        return pre;
    return term_and(
        k, pre,
        TERM(k, OP_EQ, spec->measure,
             term_make(k, (Head){.op = OP_LEVEL, .annotation = spec->measure->type->sort}, NO_TERMS)));
}

const Proof *job_derive(Attempt *attempt, const Job *job)
{
    Kernel *k = attempt->prover->k;
    const Spec *spec = job->spec;
    const Place place =
        (spec->unit ? spec->unit
                    : routine_unit(attempt->prover, spec_routine(spec, spec->side == RIGHT ? RIGHT : LEFT)))
            ->place;
    Terms unknown = {0};
    attempt->offered = spec->unit && spec->side == BOTH ? spec->unit->invariants : attempt->offered;
    Activation activation = activation_for(attempt, job, &unknown);
    Path start = path_start(attempt, &activation, spec->side);
    const Opening opening = path_open(&start, at_level(k, spec, spec->pre), unknown, NAME_BY_ENTRY);
    const Masks masks = masks_allow(&start, spec);
    if (attempt->survey)
        attempt->survey->first_facts = start.facts.count;

    Path path = path_fork(&start, spec->side, NULL, 0);
    path_share(&path, 0);
    execute_body(&path, job->code);
    if (job->then)
        job->then(&path, job->data);

    const Proof *lemma, *judgment;
    const Term *post = spec->post;
    const Obligation last = {"postcondition", place, FOR_CORRECTNESS};
    if (spec->granted) {
        post = term_implies(k, spec->granted, post);
        judgment = path_close(&path, post, post_where_granted(&path, spec, last));
    } else if (post) {
        Demand demand = {.path = &path};
        const Term *with_restored = term_and(k, post, term_and_all(k, activation.restored));
        demand_post(&demand, spec);
        judgment = path_close(&path, with_restored, demand_conclude(&demand, with_restored, last));
    } else {
        post = job->conclude(&path, spec, &lemma);
        judgment = path_close(&path, post, lemma);
    }
    if (attempt->mode == CERTIFY && !marks_met(activation.marks, marks_of_judgment(judgment->says)))
        attempt_fail(attempt,
                     (Obligation){"what it rests on says less about faults or about ending than it does",
                                  place, FOR_HINT});
    const Term *pre = at_level(k, spec, spec->post ? spec->pre : with_first_values(k, spec->pre, post));
    if (masks.reads.count && !job->is_outside) /* a test that a rewrite has added may use the variable */
        judgment = bodies_as_written(&path, judgment, spec->run, place);
    judgment = with_contract_effects(&start, masks_apply(&start, judgment, &masks), spec, post, place);
    judgment = from_precondition(&start, judgment, &opening, pre);
    return job->is_outside ? proof_from(k, judgment, pre, NO_PROOFS)
                           : bodies_close(&path, judgment, spec->run, pre, place);
}

typedef struct {
    Attempt attempt;
    const Job *job;
    const Proof *proof;
} Trial;

static void run_trial(Kernel *k, void *data)
{
    (void)k;
    Trial *trial = data;
    trial->proof = job_derive(&trial->attempt, trial->job);
}

/* A guess that cannot be certified is no reason to give up the plan. */
const Proof *job_try(const Attempt *fresh, const Job *job)
{
    Prover *prover = fresh->prover;
    const Term *dropped[MAX_DROPPED];
    for (size_t count = 0;; count++) {
        const Allocation *mark = prover->k->scratch;
        g_autoptr(GHashTable) refuted = g_hash_table_new(NULL, NULL);
        Trial trial = {*fresh, job, NULL};
        trial.attempt.refuted = refuted;
        trial.attempt.dropped = (Terms){dropped, count, 0};
        const bool derived = prover_try(prover, run_trial, &trial);
        scratch_release(prover->k, mark);
        if (derived)
            return trial.proof;
        if (!prover->failure.guess || count == MAX_DROPPED)
            break;
        dropped[count] = prover->failure.guess;
    }
    prover->failure.guess = NULL;
    failure_keep(&job->spec->failure, &prover->failure);
    return NULL;
}
