/* Theorems: from the procs' contracts, from effects alone, or by a biprogram; and their termination. */
#include "prover/derive/plan.h"
#include "prover/derive/rewrite.h"

/* A first try at a spec, whose failure is not worth reporting. */
static const Proof *try_quietly(Prover *prover, Planner *planner, Job job)
{
    const Failure before = job.spec->failure;
    const Proof *proof = job_solve(prover, planner, &job, (Tactic){0});
    job.spec->failure = before;
    return proof;
}

static bool has_earlier_theorem(Prover *prover, const Spec *spec)
{
    return prover_theorems(prover, spec->run[LEFT], spec->run[RIGHT])->pdata[0] != spec->claim;
}

static const Proof *by_contracts(Prover *prover, Planner *planner, Spec *spec, Place place)
{
    Kernel *k = prover->k;
    if (!spec->proc[LEFT]->clauses.ensures.count && !spec->proc[RIGHT]->clauses.ensures.count &&
        !has_earlier_theorem(prover, spec) &&
        !(spec->run[LEFT] == spec->run[RIGHT] && spec->proc[LEFT]->clauses.reads[LEFT]))
        return NULL;
    const Stmt split = {
        .kind = STMT_SPLIT,
        .place = place,
        .sides = {block_running(k, spec->run[LEFT], place), block_running(k, spec->run[RIGHT], place)}};
    return try_quietly(prover, planner,
                       (Job){.spec = spec, .code = {block_holding(k, split), true}, .is_outside = true});
}

/* The reads that the precondition's agreements cover. */
static Terms agreed_reads(Kernel *k, const Spec *spec)
{
    const Scope scope = {.open = true};
    Terms reads = {0};
    const Terms conjuncts = conjuncts_of(k, term_and_all(k, spec->claim->clauses.requires));
    FOR_EACH(conjunct, conjuncts)
        if (term_is(conjunct, OP_AGREE) ||
            (term_is(conjunct, OP_SAME) && conjunct->child[0] == conjunct->child[1]))
            FOR_EACH(argument, term_children(conjunct))
                footprint_add(k, &reads, meaning(k, &scope, LEFT, argument), LEFT, FOOTPRINT_COARSE);
    return reads;
}

static bool reads_variable(Kernel *k, const Spec *spec, const Term *name)
{
    return command_use(k, routine_body(k, spec->run[LEFT]), name) == USE_MAY_READ;
}

/* The spec that the body has to meet on each side alone, or NULL if it reads what the two need not agree on. */
static Spec *reading_only_agreed(Prover *prover, const Spec *spec)
{
    Kernel *k = prover->k;
    const Terms agreed = agreed_reads(k, spec);
    Terms entries = {0}, unary = {0};
    FOR_EACH(name, spec->proc[LEFT]->parameters)
        if (reads_variable(k, spec, name) &&
            !effect_region(k, agreed, OP_READS, state_variable(k, name, LEFT)))
            return NULL;
    FOR_EACH(entry, term_children(spec->effects)) {
        const bool is_left_read = term_is(entry, OP_READS) && entry->head.side == LEFT;
        const Term *region = is_left_read ? effect_region(k, agreed, OP_READS, entry) : NULL;
        if (is_left_read && !region && !state_is(entry, STATE_FIELD))
            return NULL;
        if (is_left_read && state_is(entry, STATE_FIELD) && !spec->claim->clauses.reads[LEFT])
            entry = effect_entry(k, OP_READS, effect_variable(k, entry),
                                 region ? region : term_constant(k, OP_SET));
        terms_push(k, &entries, entry);
    }
    const Terms conjuncts = conjuncts_of(k, spec->post);
    FOR_EACH(conjunct, conjuncts)
        if (!(conjunct->has & HAS_REFPERM) &&
            (conjunct->has & (HAS_LEFT | HAS_RIGHT)) != (HAS_LEFT | HAS_RIGHT))
            terms_push(k, &unary, conjunct);
    Spec *apart = kernel_allocate(k, sizeof *apart);
    *apart = *spec;
    apart->post = term_and_all(k, unary);
    apart->effects = term_list(k, OP_EFFECTS, entries);
    return apart;
}

/* The spec, and that no result is an old object: rLocEq relates the fields of new ones. NULL if that adds nothing. */
static Spec *with_new_results(Kernel *k, const Spec *spec)
{
    const Term *alloc = state_alloc(k, LEFT), *post = spec->post;
    if (!terms_contain(k, effect_written(k, spec->effects), alloc))
        return NULL;
    FOR_EACH(name, spec->proc[LEFT]->results)
        if (name->type->tag)
            post = term_and(
                k, post,
                TERM(k, OP_NOT, TERM(k, OP_IN, state_variable(k, name, LEFT), state_entry(k, alloc))));
    if (post == spec->post)
        return NULL;
    Spec *stronger = memcpy(kernel_allocate(k, sizeof *stronger), spec, sizeof *spec);
    stronger->post = post;
    stronger->pre = with_first_values(k, spec->pre, post);
    return stronger;
}

typedef struct {
    const Proof *apart;
    Place place;
} Equivalence;

static void run_equivalence(Path *path, const void *data)
{
    const Equivalence *equivalence = data;
    path_apply(path, &(Demand){.path = path}, with_local_equivalence(path, equivalence->apart), POST_PARTIAL,
               (Obligation){"the states agree on what is read", equivalence->place, FOR_CORRECTNESS});
}

static const Proof *by_effects(Prover *prover, Planner *planner, Spec *spec, Place place)
{
    Kernel *k = prover->k;
    const RoutineInfo *info = routine_info(prover, spec->run[LEFT]);
    Spec *apart = spec->run[LEFT] == spec->run[RIGHT] && (spec->post->has & HAS_RIGHT)
                      ? reading_only_agreed(prover, spec)
                      : NULL;
    if (!apart || (!info->has_loop && !command_contains(info->body, OP_INVOKE) &&
                   !command_contains(info->body, OP_NEW)))
        return NULL;
    Block *body = routine_unit(prover, spec->run[LEFT])->body;
    const Code code = {block_holding(k, (Stmt){.kind = STMT_SPLIT, .place = place, .sides = {body, body}}),
                       true};
    const Proof *proof = NULL;
    for (unsigned round = 0; !proof && apart && round < 2; round++) {
        const Equivalence equivalence = {
            spec_link(k, apart, try_quietly(prover, planner, (Job){.spec = apart, .code = code})), place};
        if (!equivalence.apart)
            return NULL;
        proof = try_quietly(
            prover, planner,
            (Job){.spec = spec, .then = run_equivalence, .data = &equivalence, .is_outside = true});
        apart = with_new_results(k, apart);
    }
    return proof;
}

static bool proof_fits(Kernel *k, Spec *spec)
{
    FOR_SIDES(side) {
        const Term *body = spec->proc[side]->body, *projection = block_command(k, spec->unit->proof, side);
        if (command_leads_to(k, body, projection) ||
            command_leads_to(k, body, command_unrewritten(k, projection, NULL)))
            continue;
        const char *what =
            text_format(k, "the %s side of the proof is not the body of %s, nor a rewriting of it",
                        side == LEFT ? "left" : "right", spec->proc[side]->name->text);
        spec->failure = (Failure){.obligation = {what, spec->unit->proof_place, FOR_HINT},
                                  .note = command_difference(k, body, projection),
                                  .progress = SIZE_MAX};
        return false;
    }
    return true;
}

const Proof *termination_prove(Prover *prover, Planner *planner, Spec *spec, Side side)
{
    Kernel *k = prover->k;

    const Term *routine = spec->run[side];
    Spec ends = {.side = side,
                 .proc = {spec->proc[LEFT], spec->proc[RIGHT]},
                 .pre = spec->pre,
                 .post = term_constant(k, OP_TRUE),
                 .total = true};
    ends.run[side] = routine;
    ends.run[!side] = term_constant(k, OP_SKIP);
    ends.effects = spec_effects(prover, &ends);
    const Proof *proof = NULL;
    prover_announce(prover, "proving termination");
    const Job by_contract = {
        .spec = &ends, .code = {block_running(k, routine, spec->unit->place), false}, .is_outside = true};
    const Job by_body = {.spec = &ends, .code = {routine_unit(prover, routine)->body, false}};
    if (declaration_is_claim(spec->proc[side]) || routine_info(prover, routine)->recursive)
        proof = job_solve(prover, planner, &by_contract, (Tactic){.thorough = true});
    if (!proof)
        proof = spec_link(k, &ends, job_solve(prover, planner, &by_body, (Tactic){.thorough = true}));
    if (!proof)
        spec->failure = ends.failure;
    return proof;
}

static const Proof *ending_apart(Prover *prover, Planner *planner, Spec *spec, const Proof *partial)
{
    Kernel *k = prover->k;
    const Proof *left = termination_prove(prover, planner, spec, LEFT);
    const Proof *right = left ? termination_prove(prover, planner, spec, RIGHT) : NULL;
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
    const Proof *proof = spec_link(prover->k, spec, spec_search(prover, planner, spec));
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
    if (!partial || !spec->total || partial->says->total)
        return partial;
    const Proof *proof = ending_apart(prover, planner, spec, partial);
    const Declaration *hypothesis = proof || spec->unit->via ? NULL : total_hypothesis(prover->k, partial);
    return hypothesis ? ending_in_step(prover, spec, hypothesis) : proof;
}

const Proof *theorem_prove(Prover *prover, Planner *planner, Spec *spec)
{
    const Unit *unit = spec->unit;
    const Proof *proof = NULL;
    if (unit->via) {
        proof = chain_prove(prover, planner, spec);
    } else if (!unit->proof) {
        proof = by_contracts(prover, planner, spec, unit->place);
        proof = proof ? proof : by_effects(prover, planner, spec, unit->place);
    }
    if (!proof && !unit->via && (!unit->proof || proof_fits(prover->k, spec)))
        proof = spec_link(prover->k, spec, spec_search(prover, planner, spec));
    else if (!proof)
        spec_refute(prover, spec, REFUTE_THOROUGH);
    return with_termination(prover, planner, spec, proof);
}
