/* From a precondition to a path, and from the end of the path to a judgment that meets the contract. */
#include "prover/derive/spec.h"

enum { LONG_BLOCK = 24 };

void run_code(Path *path, const void *data)
{
    const Code *code = data;
    path->activation->is_long = is_long_block(code->block);
    execute(path, *code);
}

static size_t block_size(const Block *block)
{
    size_t size = 0;
    for (unsigned i = 0; block && i < block->len; i++) {
        const Stmt *stmt = block->pdata[i];
        size += 1 + block_size(stmt->body) + block_size(stmt->otherwise);
    }
    return size;
}

bool is_long_block(const Block *block)
{
    return block_size(block) > LONG_BLOCK;
}

void variables_of_side(Prover *prover, Terms *variables, const Declaration *proc, const Term *routine,
                       Side side)
{
    Kernel *k = prover->k;
    const Term *body = routine ? routine_info(prover, routine)->body : NULL;
    FOR_EACH(name, proc->parameters)
        terms_push(k, variables, state_variable(k, name, side));
    FOR_EACH(name, body ? term_children(body->child[0]) : NO_TERMS)
        terms_push(k, variables, state_variable(k, name, side));
    FOR_EACH(global, k->globals)
        terms_push(k, variables, state_on(k, global, side));
    FOR_EACH(map, k->heap)
        terms_push(k, variables, state_on(k, map, side));
    terms_push(k, variables, state_alloc(k, side));
}

static bool has_later(const Term *formula)
{
    if (!(formula->has & HAS_REFPERM))
        return false;
    FOR_EACH(part, term_children(formula))
        if (has_later(part))
            return true;
    return formula_is_later(formula);
}

static bool is_parameter(const Spec *spec, const Term *variable)
{
    FOR_EACH(name, spec->proc[variable->head.side]->parameters)
        if (name->head.name == variable->head.name)
            return true;
    return false;
}

/* The variables that start with unknown values are added to `unknown`. */
static Activation activation_for(Attempt *attempt, const Job *job, Terms *unknown)
{
    Kernel *k = attempt->prover->k;
    const Spec *spec = job->spec;
    Activation activation = {
        .attempt = attempt,
        .k = k,
        .total = spec->total && spec->side != BOTH,
        .scope = {.proc = {spec->proc[LEFT], spec->proc[RIGHT]}, .old = true, .open = true}};
    /* A ghost that grows is harmless unless the postcondition speaks of the first refperm alone. */
    activation.grows =
        !spec->post || !(spec->post->has & HAS_REFPERM) || has_later(spec->post) || attempt->tactic.pairs;
    FOR_SIDES(side) {
        activation.routine[side] = side_runs(spec->side, side) ? spec->run[side] : NULL;
        if (spec->proc[side])
            variables_of_side(attempt->prover, &activation.variables, spec->proc[side],
                              activation.routine[side], side);
        activation.own_hints[side] =
            spec->proc[side] && (job->own_hints || !declaration_is_claim(spec->proc[side]));
    }
    if (spec->post)
        conjuncts_add(k, &activation.landmarks, term_and(k, spec->pre, spec->post));
    for (Side side = LEFT; spec->proc[LEFT] && spec->proc[RIGHT] && side != BOTH; side++)
        terms_push(k, &activation.variables, state_refperm(k, side));
    FOR_EACH(variable, activation.variables) {
        const bool is_zero = !job->is_outside && state_is_local(variable) && !is_parameter(spec, variable);
        terms_push(k, &activation.entry_values,
                   is_zero ? term_zero(k, variable->type) : state_entry(k, variable));
        if (!is_zero)
            terms_push(k, unknown, variable);
    }
    return activation;
}

/* A location that may be touched although the contract's effects leave it out; Mask removes it at the end. */
typedef struct {
    Terms reads;          /* variables */
    Terms writes, bounds; /* variables, and for each field map the rigid region within which it may change */
} Masks;

static void allow(const Path *start, const Spec *spec, const Term *touched, Masks *masks)
{
    Kernel *k = start->k;
    Activation *activation = start->activation;
    const Op mode = touched->head.op;
    const Term *variable = effect_variable(k, touched), *first = state_entry(k, variable);
    const Term *region = effect_region(k, effect_entries(k, spec->effects), mode, variable);
    const bool is_map = state_is(variable, STATE_FIELD),
               is_limited = !region || (is_map && !term_is(region, OP_EVERYTHING));
    if (is_limited && is_map)
        region = TERM(k, OP_UNION, region ? path_value(start, region) : term_constant(k, OP_SET),
                      region_fresh(k, state_entry(k, state_alloc(k, variable->head.side))));
    if (is_limited && mode == OP_WRITES && activation->attempt->tactic.restores) {
        terms_push(k, &masks->writes, variable);
        terms_push(k, &masks->bounds, is_map ? region : first);
        terms_push(k, &activation->restored,
                   is_map ? unchanged_outside(k, first, variable, region) : TERM(k, OP_EQ, variable, first));
        region = term_constant(k, OP_EVERYTHING);
    } else if (!region && mode == OP_READS && state_is(variable, STATE_VARIABLE) &&
               command_use(k, spec->run[variable->head.side], state_name(k, variable)) != USE_MAY_READ) {
        terms_push(k, &masks->reads, variable);
        region = term_constant(k, OP_EVERYTHING);
    }
    if (region)
        terms_push(k, &activation->allowed, effect_entry(k, mode, variable, region));
}

static Masks allow_effects(const Path *start, const Spec *spec)
{
    Kernel *k = start->k;
    Masks masks = {0};
    FOR_SIDES(side) {
        const Term *routine = start->activation->routine[side];
        FOR_EACH(touched,
                 routine ? term_children(routine_info(start->activation->attempt->prover, routine)->touches)
                         : NO_TERMS)
            allow(start, spec, effect_on(k, touched->head.op, state_on(k, touched, side)), &masks);
    }
    return masks;
}

static void demand_post(Demand *demand, const Spec *spec, const Unit *unit)
{
    const Path *path = demand->path;
    Kernel *k = path->k;
    Terms wanted = {0};
    conjuncts_add(k, &wanted, spec->post);
    for (unsigned i = 0; unit && i < unit->ensures->len; i++) {
        const Located *clause = &g_array_index(unit->ensures, Located, i);
        Terms conjuncts = {0};
        conjuncts_add(k, &conjuncts,
                      on_last_state(k, spec, meaning(k, &path->activation->scope, spec->side, clause->term)));
        FOR_EACH(conjunct, conjuncts)
            if (terms_contain(k, wanted, conjunct))
                demand_add(demand, conjunct, (Obligation){"postcondition", clause->place, FOR_CORRECTNESS});
    }
    FOR_EACH(restored, path->activation->restored)
        demand_add(demand, restored,
                   (Obligation){"what `writes` leaves out is unchanged", unit ? unit->writes : (Place){0},
                                FOR_WRITES});
}

static size_t size_of(Kernel *k, const Term *term, uint32_t stamp)
{
    size_t size = term_visit(k, term, stamp);
    for (size_t i = 0; size && i < term->count; i++)
        size += size_of(k, term->child[i], stamp);
    return size;
}

/* What the path knows of the results and of what was written. A summary that calls others could double in size at
 * each level, so integers are collected first, and one that is still too large says nothing. */
static const Term *summarise(Path *path, const Spec *spec, const Proof **lemma)
{
    enum { MAX_SUMMARY_SIZE = 3000 };
    Kernel *k = path->k;
    const Terms written = effect_written(k, spec->effects);
    const Term *outputs = term_constant(k, OP_TRUE);
    FOR_EACH(variable, path->activation->variables) {
        if (state_is_local(variable) ? !names_find(k, spec->proc[LEFT]->results, variable->head.name)
                                     : !terms_contain(k, written, variable))
            continue;
        const Term *value = path_value(path, variable);
        const Term *collected = value->type->kind == TYPE_INT ? polynomial_normal_form(k, value) : value;
        if (size_of(k, collected, stamp_new(k)) + 2 < size_of(k, value, stamp_new(k)))
            path_rebind(path, variable, collected);
        outputs = term_and(k, outputs, TERM(k, OP_EQ, variable, path_value(path, variable)));
    }
    const Term *known = term_and(k, path->since, outputs);
    *lemma = NULL;
    if (term_is(outputs, OP_TRUE) || size_of(k, known, stamp_new(k)) > MAX_SUMMARY_SIZE)
        return term_constant(k, OP_TRUE);
    return path_postcondition(path, known, lemma);
}

static const Proof *apply_masks(const Path *start, const Proof *judgment, const Masks *masks)
{
    Kernel *k = start->k;
    const Side side = judgment->says->side;
    FOR_EACH(variable, masks->reads)
        judgment = proof_by(k, RULE_MASK, side, PROOFS(judgment), TERMS(variable));
    for (size_t i = 0; i < masks->writes.count; i++) {
        const Term *variable = masks->writes.items[i];
        const Proof *unchanged =
            proof_chain(k, judgment->says->post, start->activation->restored.items[i], NO_PROOFS);
        Terms arguments = TERMS(variable, state_entry(k, variable), masks->bounds.items[i]);
        arguments.count -= !state_is(variable, STATE_FIELD);
        judgment = proof_by(k, RULE_MASK, side, PROOFS(judgment, unchanged), arguments);
    }
    return judgment;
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

const Proof *close_bodies(Attempt *attempt, const Proof *judgment, const Term *const run[2], const Term *pre,
                          Place place)
{
    Kernel *k = attempt->prover->k;
    const Side about = judgment->says->side;
    const Term *commands[2];
    Terms blocks = {0};
    FOR_SIDES(side) {
        const Term *body =
            term_is(run[side], OP_ROUTINE) ? routine_info(attempt->prover, run[side])->body : NULL;
        commands[side] = body ? body->child[1] : run[side];
        if (side_runs(about, side))
            terms_push(k, &blocks, body ? body->child[0] : term_constant(k, OP_SKIP));
    }
    judgment = about == BOTH ? proof_unrewritten(k, judgment, commands[LEFT], commands[RIGHT]) : judgment;
    if (!judgment)
        attempt_fail(attempt,
                     (Obligation){"the proof is not a biprogram of the two bodies", place, FOR_HINT});
    return proof_from(k, proof_by(k, RULE_VAR, about, PROOFS(judgment), blocks), pre, NO_PROOFS);
}

static const Term *at_level(Kernel *k, const Spec *spec, const Term *pre)
{
    if (!spec->measure)
        return pre;
    return term_and(k, pre,
                    TERM(k, OP_EQ, spec->measure,
                         term_make(k, (Head){.op = OP_LEVEL, .annotation = spec->measure->type}, NO_TERMS)));
}

const Proof *job_derive(Attempt *attempt, const Job *job)
{
    Kernel *k = attempt->prover->k;
    const Spec *spec = job->spec;
    const Unit *unit = spec->claim ? program_unit(attempt->prover->program, spec->claim) : NULL;
    const Place place = (unit ? unit : routine_unit(attempt->prover, spec->run[spec->side == RIGHT]))->place;
    Terms unknown = {0};
    Activation activation = activation_for(attempt, job, &unknown);
    Path start = path_start(&activation, spec->side);
    const Opening opening = path_open(&start, at_level(k, spec, spec->pre), unknown, NAME_BY_ENTRY);
    const Masks masks = allow_effects(&start, spec);
    if (attempt->survey)
        attempt->survey->first_facts = start.facts.count;

    Path path = path_fork(&start, spec->side, NULL, 0);
    path_share(&path, 0);
    job->run(&path, job->data);

    const Proof *lemma, *judgment;
    const Term *post = spec->post;
    if (post) {
        Demand demand = {.path = &path};
        const Term *with_restored = term_and(k, post, term_and_all(k, activation.restored));
        demand_post(&demand, spec, unit);
        judgment = path_close(
            &path, with_restored,
            demand_conclude(&demand, with_restored, (Obligation){"postcondition", place, FOR_CORRECTNESS}));
    } else {
        post = summarise(&path, spec, &lemma);
        judgment = path_close(&path, post, lemma);
    }
    const Term *pre = at_level(k, spec, spec->post ? spec->pre : with_first_values(k, spec->pre, post));
    judgment = with_contract_effects(&start, apply_masks(&start, judgment, &masks), spec, post, place);
    judgment = from_precondition(&start, judgment, &opening, pre);
    return job->is_outside ? proof_from(k, judgment, pre, NO_PROOFS)
                           : close_bodies(attempt, judgment, spec->run, pre, place);
}
