/* Contracts for routines that have none: a summary of the body, or for a recursion, guesses that hold. */
#include "prover/derive/spec.h"

static Spec bare_spec(Prover *prover, Side side, const Term *left, const Term *right, bool total)
{
    Kernel *k = prover->k;
    Spec spec = {.side = side,
                 .run = {left, right ? right : term_constant(k, OP_SKIP)},
                 .proc = {routine_proc(left), right ? routine_proc(right) : NULL},
                 .pre = term_constant(k, OP_TRUE),
                 .post = term_constant(k, OP_TRUE),
                 .total = total};
    spec.effects = effects_touched(prover, &spec);
    return spec;
}

Spec *spec_summary(Attempt *attempt, const Term *routine, bool total)
{
    Prover *prover = attempt->prover;
    Kernel *k = prover->k;
    const RoutineInfo *info = routine_info(prover, routine);
    const bool is_simple = !info->has_loop && !info->has_recursion,
               guesses = attempt->tactic.guesses && !is_simple;
    bool is_new;
    attempt->wanted.guesses |= !is_simple;
    Spec *spec = spec_at(prover, TERM(k, OP_LIST, routine, term_number(k, 2U * total + guesses)), &is_new);
    if (!is_new && spec->status != SPEC_NEW)
        return spec;
    *spec = bare_spec(prover, LEFT, routine, NULL, total);
    const Code code = {routine_unit(prover, routine)->body, false};
    Job job = {spec, run_code, &code, false, false};
    spec->pre = effects_infer(prover, attempt->planner, &job, true);
    spec->post = NULL;
    Attempt own = {.prover = prover, .planner = attempt->planner, .tactic = {.guesses = guesses}};
    spec_settle(prover, spec, spec_link(k, spec, job_try(&own, &job)));
    return spec;
}

/* ---- Recursion */

static const Term *kept(Kernel *k, const Term *guesses, const bool *keeps)
{
    const Term *all = term_constant(k, OP_TRUE);
    for (size_t i = 0; i < guesses->count; i++)
        all = keeps[i] ? term_and(k, all, guesses->child[i]) : all;
    return all;
}

static void restate(Kernel *k, Spec *spec)
{
    const Inference *inference = spec->inference;
    const Terms written = effect_written(k, spec->effects);
    spec->post = kept(k, inference->ensures, inference->keeps_post);
    if ((spec->post->has & HAS_REFPERM) && terms_contain(k, written, state_alloc(k, LEFT)) &&
        terms_contain(k, written, state_alloc(k, RIGHT)))
        spec->post = later(k, spec->post);
    spec->pre = with_first_values(k, kept(k, inference->requires, inference->keeps_pre), inference->ensures);
}

static void strike_out(const Path *path, Inference *inference, Terms formulas, bool *keeps)
{
    bool *before = memcpy(scratch_allocate(path->k, formulas.count), keeps, formulas.count);
    path_sift(path, formulas, keeps);
    inference->shrank |= memcmp(before, keeps, formulas.count) != 0;
}

static Terms at_calls(const Path *path, const Term *formulas, const Term *const calls[2], Side side)
{
    return term_children(path_at_ghost(path, at_call(path, formulas, calls, side)));
}

void inference_check_call(const Path *path, Spec *spec, const Term *const calls[2], Side side)
{
    if (spec->inference && spec->inference->is_tentative && path->activation->attempt->mode != SURVEY)
        strike_out(path, spec->inference, at_calls(path, spec->inference->requires, calls, side),
                   spec->inference->keeps_pre);
}

typedef struct {
    Code code;
    Inference *inference;
} Testing;

static void run_and_test(Path *path, const void *data)
{
    const Testing *testing = data;
    run_code(path, &testing->code);
    strike_out(path, testing->inference, term_children(path_at_ghost(path, testing->inference->ensures)),
               testing->inference->keeps_post);
}

static const Proof *infer_with(Prover *prover, Planner *planner, Spec *spec, Code code, Tactic tactic)
{
    Inference *inference = spec->inference;
    const Testing testing = {code, inference};
    const Proof *body;
    memset(inference->keeps_pre, true, inference->requires->count);
    memset(inference->keeps_post, true, inference->ensures->count);
    inference->is_tentative = inference->requires->count || inference->ensures->count;
    for (bool certified = false; !certified;) {
        certified = !inference->is_tentative;
        Attempt attempt = {
            .prover = prover, .planner = planner, .tactic = tactic, .mode = certified ? CERTIFY : SKETCH};
        inference->shrank = false;
        restate(prover->k, spec);
        spec_open(prover, spec);
        body = job_try(&attempt, certified ? &(Job){spec, run_code, &code, false, false}
                                           : &(Job){spec, run_and_test, &testing, false, false});
        spec_close(prover, spec);
        if (!body)
            return NULL;
        inference->is_tentative = inference->shrank;
    }
    return spec_link(prover->k, spec, body);
}

typedef struct {
    const Spec *spec;
    Guess guess;
    bool is_post;
    const Term *meaning;
} Reading;

static void read_clause(Kernel *k, void *data)
{
    Reading *r = data;
    const Scope scope = {
        .proc = {r->spec->proc[LEFT], r->spec->proc[RIGHT]}, .results = r->is_post, .old = r->is_post};
    const Term *clause = meaning(k, &scope, r->spec->side == BOTH ? r->guess.side : LEFT, r->guess.formula);
    r->meaning = r->is_post ? on_last_state(k, r->spec, clause) : clause;
}

static Terms clauses_of(Kernel *k, const Spec *spec, const GArray *guesses, bool is_post)
{
    Terms clauses = {0};
    for (unsigned i = 0; guesses && i < guesses->len; i++) {
        Reading reading = {spec, g_array_index(guesses, Guess, i), is_post, NULL};
        if (kernel_try(k, read_clause, &reading))
            terms_push(k, &clauses, reading.meaning);
    }
    return clauses;
}

static const Term *true_at_calls(const Path *path, Terms guesses, const Term *const calls[2], Side side)
{
    Kernel *k = path->k;
    bool *holds = memset(scratch_allocate(k, guesses.count), true, guesses.count);
    Terms true_ones = {0};
    path_sift(path, at_calls(path, term_list(k, OP_LIST, guesses), calls, side), holds);
    for (size_t i = 0; i < guesses.count; i++)
        if (holds[i])
            terms_push(k, &true_ones, guesses.items[i]);
    return term_list(k, OP_LIST, true_ones);
}

static void infer(Attempt *attempt, Spec *spec, Terms measures)
{
    Prover *prover = attempt->prover;
    const Code code = spec->side == BOTH
                          ? (Code){planner_pair(attempt->planner, spec->run[LEFT], spec->run[RIGHT]), true}
                          : (Code){routine_unit(prover, spec->run[LEFT])->body, false};
    const Tactic tactic = {.guesses = attempt->tactic.guesses,
                           .inlining = attempt->tactic.inlining && spec->side == BOTH};
    const Proof *proof = NULL;
    spec->inference->is_tentative = false;
    if (!spec->total)
        effects_infer(prover, attempt->planner, &(Job){spec, run_code, &code, false, false}, false);
    for (size_t i = 0; !proof && code.block && i < (spec->total ? measures.count : 1); i++) {
        spec->measure = spec->total ? measures.items[i] : NULL;
        proof = infer_with(prover, attempt->planner, spec, code, tactic);
    }
    if (!spec->failure.obligation.what)
        spec->failure.obligation =
            (Obligation){"this recursion needs a `decreases` clause to show that it ends",
                         routine_unit(prover, spec->run[LEFT])->place, FOR_TERMINATION};
    spec_settle(prover, spec, proof);
}

Spec *spec_inferred(const Path *path, const Term *const calls[2], Side side)
{
    Attempt *attempt = path->activation->attempt;
    Prover *prover = attempt->prover;
    Kernel *k = prover->k;
    const Term *left = call_routine(calls[side == RIGHT]),
               *right = side == BOTH ? call_routine(calls[RIGHT]) : NULL;
    const Spec bare = bare_spec(prover, right ? BOTH : LEFT, left, right, path->activation->total);
    const bool guesses = attempt->tactic.guesses && attempt->mode != SURVEY;
    const ContractGuesses guessed =
        guesses ? planner_contract(attempt->planner, (Site){{left, right}, bare.side}) : (ContractGuesses){0};
    const Term *requires = true_at_calls(path, clauses_of(k, &bare, guessed.requires, false), calls, side);
    const Term *ensures = term_list(k, OP_LIST, clauses_of(k, &bare, guessed.ensures, true));
    const Term *manner = term_number(k, 4U * bare.total + 2U * guesses + (attempt->tactic.inlining && right));
    bool is_new;
    attempt->wanted.guesses = true;
    Spec *spec = spec_at(prover, TERM(k, OP_LIST, bare.run[LEFT], bare.run[RIGHT], requires, ensures, manner),
                         &is_new);
    if (!is_new && spec->status != SPEC_NEW)
        return spec;
    *spec = bare;
    spec->inference = kernel_allocate(k, sizeof *spec->inference);
    *spec->inference = (Inference){
        requires, ensures, kernel_allocate(k, requires->count), kernel_allocate(k, ensures->count),
        false,    false};
    const Term *written = routine_unit(prover, left)->measure.term;
    infer(attempt, spec,
          written ? TERMS(meaning(k, &(Scope){.open = true}, LEFT, written))
                  : clauses_of(k, &bare, guessed.measures, false));
    return spec;
}
