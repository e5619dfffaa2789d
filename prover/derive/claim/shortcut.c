/* Theorems that need no biprogram: from the procs' contracts, or from effects alone. */
#include "prover/derive/claim/route.h"

static const Proof *try_quietly(const Tactics *tactics, Job job)
{
    const Failure before = job.spec->failure;
    const Attempt attempt = tactics_attempt(tactics);
    const Proof *proof = job_try(&attempt, &job);
    job.spec->failure = before;
    return proof;
}

const Proof *by_contracts(const Tactics *tactics)
{
    Kernel *k = tactics->prover->k;
    Spec *spec = tactics->spec;
    const Place place = spec->unit->place;
    const Stmt split = {
        .kind = STMT_SPLIT,
        .place = place,
        .sides = {block_running(k, spec->run[LEFT], place), block_running(k, spec->run[RIGHT], place)}};
    return try_quietly(tactics,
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
    path_apply(path, &(Demand){.path = path}, with_local_equivalence(path, equivalence->apart, NULL),
               POST_PARTIAL,
               (Obligation){"the states agree on what is read", equivalence->place, FOR_CORRECTNESS});
}

const Proof *by_effects(const Tactics *tactics)
{
    Prover *prover = tactics->prover;
    Spec *spec = tactics->spec;
    const Place place = spec->unit->place;
    Kernel *k = prover->k;
    const RoutineInfo *info = routine_info(prover, spec->run[LEFT]);
    Spec *apart = spec->post->has & HAS_RIGHT ? reading_only_agreed(prover, spec) : NULL;
    if (!apart || (!info->has_loop && !command_contains(info->body, OP_INVOKE) &&
                   !command_contains(info->body, OP_NEW)))
        return NULL;
    Block *body = routine_unit(prover, spec->run[LEFT])->body;
    const Code code = {block_holding(k, (Stmt){.kind = STMT_SPLIT, .place = place, .sides = {body, body}}),
                       true};
    const Proof *proof = NULL;
    for (unsigned round = 0; !proof && apart && round < 2; round++) {
        const Equivalence equivalence = {
            spec_link(k, apart, try_quietly(tactics, (Job){.spec = apart, .code = code})), place};
        if (!equivalence.apart)
            return NULL;
        proof = try_quietly(
            tactics, (Job){.spec = spec, .then = run_equivalence, .data = &equivalence, .is_outside = true});
        apart = with_new_results(k, apart);
    }
    return proof;
}
