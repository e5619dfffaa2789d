/* The contract of a recursion: the greatest set of guesses that its body keeps. */
#include "prover/derive/job/infer.h"
#include "prover/derive/base/likeness.h"
#include "prover/derive/walk/call.h"

static void restate(Kernel *k, Spec *spec)
{
    const Inference *inference = spec->inference;
    const Terms written = effect_written(k, spec->effects);
    spec->post = term_and_all(k, terms_where(k, term_children(inference->ensures), inference->keeps_post));
    if ((spec->post->has & HAS_REFPERM) && terms_contain(k, written, state_alloc(k, LEFT)) &&
        terms_contain(k, written, state_alloc(k, RIGHT)))
        spec->post = later(k, spec->post);
    const Terms requires = terms_where(k, term_children(inference->requires), inference->keeps_pre);
    spec->pre = with_first_values(k, term_and_all(k, requires), inference->ensures);
}

static void test_ensures(Path *path, const void *data)
{
    Inference *inference = ((const Spec *)data)->inference;
    inference_strike_out(path, inference, inference->ensures, inference->keeps_post);
}

static const Proof *infer_with(const Attempt *outer, Spec *spec, Code code, Methods methods)
{
    Prover *prover = outer->prover;
    Inference *inference = spec->inference;

    const Proof *body;
    memset(inference->keeps_pre, true, inference->requires->count);
    memset(inference->keeps_post, true, inference->ensures->count);
    inference->is_tentative = inference->requires->count || inference->ensures->count;
    for (bool certified = false; !certified;) {
        certified = !inference->is_tentative;
        const Attempt attempt = {.prover = prover,
                                 .planner = outer->planner,
                                 .standing = outer->standing,
                                 .offered = outer->offered,
                                 .methods = methods,
                                 .mode = certified ? CERTIFY : SKETCH};
        inference->shrank = false;
        restate(prover->k, spec);
        spec_open(prover, spec);
        body = job_try(
            &attempt,
            &(Job){.spec = spec, .code = code, .then = certified ? NULL : test_ensures, .data = spec});
        spec_close(prover, spec);
        if (!body)
            return NULL;
        inference->is_tentative = inference->shrank;
    }
    return spec_link(prover->k, spec, body);
}

static Terms clauses_of(Kernel *k, const Spec *spec, const GArray *guesses, bool is_post)
{
    const Scope scope = {.proc = {spec->proc[LEFT], spec->proc[RIGHT]}, .results = is_post, .old = is_post};
    Terms clauses = {0};
    for (unsigned i = 0; guesses && i < guesses->len; i++) {
        const Guess guess = g_array_index(guesses, Guess, i);
        const Term *clause = meaning_if_any(k, &scope, spec->side == BOTH ? guess.side : LEFT, guess.formula);
        if (clause)
            terms_push(k, &clauses, is_post ? on_last_state(k, spec, clause) : clause);
    }
    return clauses;
}

/* Those of the likeness's formulas whose only locals are the parameters, or else the results. */
static Terms clauses_by_likeness(const Attempt *attempt, const Spec *spec, bool is_post)
{
    Kernel *k = attempt->prover->k;
    const Terms all = terms_join(k, likeness_formulas(attempt->prover, spec->run[LEFT], spec->run[RIGHT]),
                                 attempt->standing);
    Terms clauses = {0};
    FOR_EACH(formula, all) {
        const Terms variables = term_variables(k, formula, HAS_LEFT | HAS_RIGHT);
        bool fits = !(formula->has & HAS_LOGICAL);
        FOR_EACH(variable, variables) {
            const Declaration *proc = spec->proc[variable->head.side];
            fits &= !state_is_local(variable) ||
                    terms_contain(k, is_post ? proc->results : proc->parameters, state_name(k, variable));
        }
        if (fits)
            terms_include(k, &clauses, formula);
    }
    return clauses;
}

const Term *true_at_calls(const Path *path, Terms guesses, const Term *const calls[2], Side side)
{
    Kernel *k = path->k;
    bool *holds = memset(scratch_allocate(k, guesses.count), true, guesses.count);

    path_sift(path,
              term_children(path_at_ghost(path, at_call(path, term_list(k, OP_LIST, guesses), calls, side))),
              holds);
    return term_list(k, OP_LIST, terms_where(k, guesses, holds));
}

Obligation recursion_needs_measure(Place place)
{
    return (Obligation){"this recursion needs a `decreases` clause to show that it ends", place,
                        FOR_TERMINATION};
}

void contract_infer(const Attempt *attempt, Spec *spec, const Term *requires, const Term *ensures, Code code,
                    Terms measures)
{
    Prover *prover = attempt->prover;
    Kernel *k = prover->k;
    spec->inference = kernel_allocate(k, sizeof *spec->inference);
    *spec->inference = (Inference){.requires = requires,
                                   .ensures = ensures,
                                   .keeps_pre = kernel_allocate(k, requires->count),
                                   .keeps_post = kernel_allocate(k, ensures->count)};
    const Methods methods =
        attempt->methods &
        (spec->side == BOTH ? WITH_GUESSES | WITH_INLINING | WITH_LIKENESS | WITH_EXHAUSTION | WITH_TAILS
                            : WITH_GUESSES);
    const Proof *proof = NULL;

    if (!spec->marks.total && !(methods & WITH_TAILS))
        effects_infer(prover, attempt->planner, &(Job){.spec = spec, .code = code}, false);
    for (size_t i = 0; !proof && code.block && i < (spec->marks.total ? measures.count : 1); i++) {
        spec->measure = spec->marks.total ? measures.items[i] : NULL;
        proof = infer_with(attempt, spec, code, methods);
    }
    if (!spec->failure.obligation.what)
        spec->failure.obligation =
            recursion_needs_measure(routine_unit(prover, spec_routine(spec, LEFT))->place);
    spec_settle(prover, spec, proof);
}

Spec *spec_inferred(const Path *path, const Term *const calls[2], Side side, Marks marks)
{
    Attempt *attempt = path->attempt;
    Prover *prover = attempt->prover;
    Kernel *k = prover->k;
    const Term *left = call_routine(calls[side == RIGHT]),
               *right = side == BOTH ? call_routine(calls[RIGHT]) : NULL;
    const Spec bare = spec_bare(prover, left, right, marks);
    const bool guesses = (attempt->methods & WITH_GUESSES) && attempt->mode != SURVEY;
    const ContractGuesses guessed =
        guesses ? planner_contract(attempt->planner, (Site){{left, right}, bare.side}) : (ContractGuesses){0};
    const bool is_alike = right && (attempt->methods & WITH_LIKENESS);
    const Term *requires = true_at_calls(path,
                                         is_alike ? clauses_by_likeness(attempt, &bare, false)
                                                  : clauses_of(k, &bare, guessed.requires, false),
                                         calls, side);
    const Term *ensures = term_list(k, OP_LIST,
                                    is_alike ? clauses_by_likeness(attempt, &bare, true)
                                             : clauses_of(k, &bare, guessed.ensures, true));
    const Term *manner = term_number(k, 4U * marks_number(marks) + 2U * guesses +
                                            ((attempt->methods & WITH_INLINING) && right));
    Spec *spec =
        spec_at(prover, TERM(k, OP_LIST, bare.run[LEFT], bare.run[RIGHT], requires, ensures, manner));
    if (spec->status != SPEC_NEW)
        return spec;
    *spec = bare;
    const Code code = right ? (Code){pair_plan(attempt, left, right), true}
                            : (Code){routine_unit(prover, left)->body, false};
    const Term *written = routine_unit(prover, left)->measure.term;
    contract_infer(attempt, spec, requires, ensures, code,
                   written ? TERMS(meaning(k, &(Scope){.open = true}, LEFT, written))
                           : clauses_of(k, &bare, guessed.measures, false));
    return spec;
}
