/* The life of a spec, the tactics and plans tried for it, and recursion. */
#include "prover/derive/spec.h"

enum { THOROUGH_PLANS = 1, PLANS_BEFORE_THOROUGH_REFUTATION = 3 };

Spec *spec_at(Prover *prover, const Term *key, bool *is_new)
{
    Spec *spec = g_hash_table_lookup(prover->specs, key);
    *is_new = !spec;
    if (!spec) {
        spec = kernel_allocate(prover->k, sizeof *spec);
        g_hash_table_insert(prover->specs, (void *)key, spec);
    }
    return spec;
}

Spec *spec_declared(Prover *prover, const Declaration *declaration, const Term *left, const Term *right,
                    bool total)
{
    Kernel *k = prover->k;
    bool is_new;
    total = total || declaration->clauses.terminates;
    const Term *number = term_number(k, (uint32_t)declaration->index),
               *totality = term_constant(k, total ? OP_TRUE : OP_FALSE);
    Spec *spec = spec_at(prover, TERM(k, OP_LIST, number, left, totality), &is_new);
    if (!is_new)
        return spec;
    const Term *contract = contract_of(k, declaration);
    *spec = (Spec){.side = right ? BOTH : LEFT,
                   .run = {left, right ? right : term_constant(k, OP_SKIP)},
                   .proc = {routine_proc(left), right ? routine_proc(right) : NULL},
                   .claim = declaration,
                   .pre = contract->child[CONTRACT_PRE],
                   .post = contract->child[CONTRACT_POST],
                   .total = total};
    spec->effects = effects_touched(prover, spec);
    return spec;
}

const Term *spec_contract(Kernel *k, const Spec *spec, bool total)
{
    const Term *measure = spec->measure ? TERM(k, OP_LIST, spec->measure) : term_constant(k, OP_LIST);
    const Term *post = spec->post ? spec->post : term_constant(k, OP_TRUE);
    return term_make(k, (Head){.op = OP_CONTRACT, .number = total},
                     TERMS(spec->run[LEFT], spec->run[RIGHT], spec->pre, post, spec->effects, measure));
}

typedef struct {
    Attempt *attempt;
    const Job *job;
    const Proof *proof;
} Trial;

static void run_trial(Kernel *k, void *data)
{
    (void)k;
    Trial *trial = data;
    trial->proof = job_derive(trial->attempt, trial->job);
}

static const Proof *try_once(Attempt *attempt, const Job *job)
{
    Kernel *k = attempt->prover->k;
    const Allocation *mark = k->scratch;
    Trial trial = {attempt, job, NULL};
    attempt->refuted = g_hash_table_new(NULL, NULL);
    if (!prover_try(attempt->prover, run_trial, &trial))
        failure_keep(&job->spec->failure, &attempt->prover->failure);
    g_clear_pointer(&attempt->refuted, g_hash_table_destroy);
    scratch_release(k, mark);
    return trial.proof;
}

/* A guess that cannot be certified is no reason to give up the plan. */
const Proof *job_try(Attempt *attempt, const Job *job)
{
    Attempt fresh = *attempt;
    const Failure before = job->spec->failure;
    const Proof *proof = try_once(attempt, job);
    for (size_t i = 0; !proof && attempt->proving && i < MAX_DROPPED; i++) {
        fresh.dropped[i] = attempt->proving;
        *attempt = fresh;
        job->spec->failure = before;
        proof = try_once(attempt, job);
    }
    return proof;
}

/* Adds one thing that the failed attempt wanted, the cheapest first. False if there is none left. */
static bool escalate(Tactic *tactic, Tactic wanted)
{
    bool *const options[] = {&tactic->guesses, &tactic->pairs, &tactic->inlining, &tactic->thorough,
                             &tactic->restores};
    const bool is_wanted[] = {wanted.guesses, wanted.pairs, wanted.inlining, wanted.thorough,
                              wanted.restores};
    for (size_t i = 0; i < G_N_ELEMENTS(options); i++)
        if (is_wanted[i] && !*options[i])
            return *options[i] = true;
    return false;
}

const Proof *job_solve(Prover *prover, Planner *planner, const Job *job, Tactic first)
{
    for (Tactic tactic = first;;) {
        Attempt attempt = {.prover = prover, .planner = planner, .tactic = tactic};
        const Proof *proof = job_try(&attempt, job);
        attempt.wanted.inlining &= !job->is_outside;
        attempt.wanted.thorough = false;
        if (proof || !escalate(&tactic, attempt.wanted))
            return proof;
    }
}

void spec_open(Prover *prover, Spec *spec)
{
    spec->status = SPEC_OPEN;
    spec->was_assumed = false;
    g_ptr_array_add(prover->open_specs, spec);
}

/* What was proved under the assumption of an open contract has to be proved again once that is no longer open. */
void spec_close(Prover *prover, Spec *spec)
{
    spec->status = SPEC_NEW;
    g_ptr_array_remove(prover->open_specs, spec);
    for (unsigned i = 0; spec->was_assumed && i < prover->provisional->len; i++)
        ((Spec *)prover->provisional->pdata[i])->status = SPEC_NEW;
    if (spec->was_assumed)
        g_ptr_array_set_size(prover->provisional, 0);
}

void spec_settle(Prover *prover, Spec *spec, const Proof *proof)
{
    spec->proof = proof;
    spec->status = proof ? SPEC_PROVED : SPEC_FAILED;
    FOR_EACH(assumption, proof ? term_children(proof->says->assumptions) : NO_TERMS)
        if (term_is(assumption, OP_CONTRACT) && routine_proc(assumption->child[LEFT])->body) {
            g_ptr_array_add(prover->provisional, spec);
            return;
        }
}

const Proof *spec_link(Kernel *k, const Spec *spec, const Proof *body)
{
    if (!body)
        return NULL;
    Spec proved = *spec;
    proved.pre = spec->post ? spec->pre : body->says->pre;
    proved.post = body->says->post;
    const bool total = spec->measure || (body->says->total && !spec->was_assumed);
    return proof_by(k, RULE_LINK, spec->side, PROOFS(body), TERMS(spec_contract(k, &proved, total)));
}

bool spec_refute(Prover *prover, Spec *spec, RefuteEffort effort)
{
    /* Under links, or with termination added, it is no longer the claim that the refuter knows. */
    if (!spec->claim ||
        (spec->side != BOTH && (spec->run[LEFT]->count || !declaration_is_claim(spec->claim))))
        return false;
    g_autoptr(GString) report = g_string_new(NULL);
    prover->listener->progress(prover->listener->data, prover->claim, "looking for a counterexample");
    if (!refute_claim(prover->program, program_unit(prover->program, spec->claim), effort, report))
        return false;
    spec->refutation = memcpy(kernel_allocate(prover->k, report->len + 1), report->str, report->len);
    return true;
}

static void infer_for_callers(Prover *prover, Planner *planner, Job *job)
{
    Spec *spec = job->spec;
    FOR_SIDES(side)
        if (spec->proc[side] && !g_hash_table_contains(prover->called, spec->proc[side]))
            return;
    if (spec->status == SPEC_NEW) {
        spec->effects = effects_touched(prover, spec);
        effects_infer(prover, planner, job, false);
    }
}

/* Finds out which guesses a derivation can do without. Its proof stays as it is. */
static void shorten_suggestion(Prover *prover, Planner *planner, const Job *job, Tactic tactic)
{
    const Spec before = *job->spec;
    prover->listener->progress(prover->listener->data, prover->claim, "shortening the suggestion");
    for (bool succeeded = true; planner_withhold(planner, succeeded);) {
        spec_open(prover, job->spec);
        succeeded = job_try(&(Attempt){.prover = prover, .planner = planner, .tactic = tactic}, job) != NULL;
        spec_close(prover, job->spec);
    }
    *job->spec = before;
}

/* One plan, with each tactic. A quick look for a counterexample comes before anything is guessed. */
static const Proof *follow_plan(Prover *prover, Planner *planner, Job *job, unsigned number)
{
    Spec *spec = job->spec;
    const Unit *unit = program_unit(prover->program, spec->claim);
    Tactic tactic = {.guesses = number > 0, .thorough = !number && (unit->proof || unit->body)};
    const bool is_open = spec->status == SPEC_OPEN; /* as one of a group */
    const Proof *proof = NULL;
    infer_for_callers(prover, planner, job);
    for (bool more = true, is_first = !number; more; is_first = false) {
        Attempt attempt = {
            .prover = prover, .planner = planner, .untested = is_first ? spec : NULL, .tactic = tactic};
        if (!is_open)
            spec_open(prover, spec);
        proof = job_try(&attempt, job);
        if (!is_open)
            spec_close(prover, spec);
        attempt.wanted.thorough &= number < THOROUGH_PLANS;
        if (proof && tactic.guesses && !is_open && prover->listener->suggests)
            shorten_suggestion(prover, planner, job, tactic);
        if (proof && tactic.guesses)
            spec->suggestion = planner_suggestion(planner);
        more = !proof && !spec->refutation &&
               !(attempt.untested && spec_refute(prover, spec, REFUTE_QUICK)) &&
               escalate(&tactic, attempt.wanted);
    }
    return proof;
}

const Proof *spec_search(Prover *prover, Planner *planner, Spec *spec)
{
    const Proof *proof = NULL;
    /* Further plans for a written proof only add guesses, and it is likelier that the claim is false. */
    const unsigned before_refutation =
        program_unit(prover->program, spec->claim)->proof ? 1 : PLANS_BEFORE_THOROUGH_REFUTATION;
    unsigned number = 0;
    for (const Block *plan; !proof && !spec->refutation; number++) {
        if (number == before_refutation && spec_refute(prover, spec, REFUTE_THOROUGH))
            return NULL;
        prover->listener->progress(prover->listener->data, prover->claim,
                                   number ? text_format(prover->k, "trying plan %u", number + 1) : "proving");
        if (!(plan = planner_next(planner)))
            break;
        const Code code = {plan, spec->side == BOTH};
        proof = follow_plan(
            prover, planner,
            &(Job){spec, run_code, &code, false, spec->side != BOTH && !spec->run[LEFT]->count}, number);
    }
    if (!proof && !spec->refutation && number < before_refutation)
        spec_refute(prover, spec, REFUTE_THOROUGH);
    if (proof && !spec->suggestion && spec->side == BOTH &&
        !program_unit(prover->program, spec->claim)->proof)
        spec->suggestion = planner_suggestion(planner);
    if (spec->suggestion)
        spec->suggestion = memcpy(kernel_allocate(prover->k, strlen(spec->suggestion) + 1), spec->suggestion,
                                  strlen(spec->suggestion) + 1);
    return proof;
}

/* ---- Recursion that ends. The contracts of a cycle are proved together, by induction on their measures. */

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
        Spec *member = spec_declared(prover, routine_proc(other), other, NULL, true);
        if (member->status != SPEC_NEW)
            continue;
        member->measure = measure_meaning(k, member, measure);
        g_ptr_array_add(group, member);
    }
    return group;
}

static const Proof *search_body(Prover *prover, Spec *spec)
{
    Planner *planner = planner_new(prover->program, program_unit(prover->program, spec->claim));
    const Proof *body = spec_search(prover, planner, spec);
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
            terms_push(k, &contracts, spec_contract(k, members[(i + j) % group->len], true));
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
            spec_prove(prover, spec_declared(prover, routine_proc(other), other, NULL, true));
    }
}

static void prove_total_recursion(Prover *prover, Planner *planner, Spec *spec)
{
    const Unit *unit = program_unit(prover->program, spec->claim);
    prove_other_inductions(prover, spec, unit->measure.term);
    const GArray *guesses =
        unit->measure.term ? NULL : planner_contract(planner, (Site){{spec->run[LEFT]}, LEFT}).measures;
    const unsigned count = unit->measure.term ? 1 : guesses ? guesses->len : 0;
    for (unsigned i = 0; i < count && spec->status != SPEC_PROVED && !spec->refutation; i++) {
        spec->status = SPEC_NEW;
        spec->measure = measure_meaning(
            prover->k, spec, guesses ? g_array_index(guesses, Guess, i).formula : unit->measure.term);
        prove_cycle(prover, spec);
    }
    if (!count) {
        spec->failure =
            (Failure){.obligation = {"this recursion needs a `decreases` clause to show that it ends",
                                     unit->place, FOR_TERMINATION}};
        spec_settle(prover, spec, NULL);
    }
}

void spec_prove(Prover *prover, Spec *spec)
{
    if (spec->status != SPEC_NEW)
        return;
    Planner *planner = planner_new(prover->program, program_unit(prover->program, spec->claim));
    if (spec->side == BOTH)
        spec_settle(prover, spec, theorem_prove(prover, planner, spec));
    else if (spec->total && routine_info(prover, spec->run[LEFT])->recursive)
        prove_total_recursion(prover, planner, spec);
    else
        spec_settle(prover, spec, spec_link(prover->k, spec, spec_search(prover, planner, spec)));
    planner_free(planner);
}
