/* Loops, of one side or of both. The guesses of a whole nest are pruned to the largest inductive set by sketching it
 * until none fails; then the body is proved once, and Frame carries what the loop does not write around it. */
#include "checker/smt/smt.h"
#include "prover/derive/walk/ahead.h"
#include "prover/derive/walk/invariant.h"
#include "prover/derive/walk/tests.h"

enum { MAX_ITERATIONS = 3 };
/* Forks are numbered by their iterations, or past those. */
enum { HEAD_FORK = 4, ENDING_FORKS, SURVEY_FORKS = 8 };

/* One way to go round: both sides together, or one alone. */
typedef struct {
    Side side;
    const Term *condition;
} Iteration;

typedef struct {
    const Path *path;
    Kernel *k;
    Attempt *attempt;
    const Stmt *stmt, *trap; /* the second may be NULL */
    Tests tests;
    Terms guards;        /* of both sides, or none */
    const Term *assumed; /* that the tests of the excused sides do not fault */
    const Term *cover;   /* the tests agree, or one side may go on alone */
    Iteration iterations[MAX_ITERATIONS];
    size_t iteration_count;
    Terms changed;
    bool grows;

    Invariant invariant;
    Terms formulas; /* of its clauses */
    bool *alive;
    bool polynomials_first;            /* in this round, only those guesses are tested */
    const Term *holds, *frame, *whole; /* the live clauses; what is not written; and the two together */

    Terms variants; /* the candidates, until one is chosen */
    bool *decreases;
    const Term *first_variant;
} Loop;

/* The premises of While or rWh, in their order. */
static void find_iterations(Loop *loop)
{
    Kernel *k = loop->k;
    const Path *path = loop->path;
    Iteration *together = &loop->iterations[loop->iteration_count++];
    *together = (Iteration){path->side, tests_outcome(k, &loop->tests, true, true)};
    loop->cover = tests_agree(k, &loop->tests);
    if (path->side != BOTH)
        return;
    const Term *not_left = term_constant(k, OP_TRUE);
    FOR_SIDES(side) {
        const Term *guard = path_hint(path, BOTH, loop->stmt->guard[side]);
        terms_push(k, &loop->guards, guard);
        if (term_is(guard, OP_FALSE))
            continue;
        const Term *ready = TERM(k, OP_AND, loop->tests.meaning[side], guard);
        loop->iterations[loop->iteration_count++] = (Iteration){side, term_and(k, ready, not_left)};
        not_left = TERM(k, OP_NOT, ready);
        together->condition = term_and(k, together->condition, TERM(k, OP_NOT, guard));
        loop->cover = TERM(k, OP_OR, loop->cover, ready);
    }
}

static void find_changed(Loop *loop)
{
    Kernel *k = loop->k;
    const Path *path = loop->path;
    FOR_SIDES_OF(side, path->side)
        loop->changed = terms_join(k, loop->changed,
                                   command_written(path->prover, stmt_command(path, loop->stmt, side), side));
    const bool both_allocate = terms_contain(k, loop->changed, state_alloc(k, LEFT)) &&
                               terms_contain(k, loop->changed, state_alloc(k, RIGHT));
    loop->grows =
        path->side == BOTH && path->activation->grows && (both_allocate || block_connects(loop->stmt->body));
    loop->frame = path_frame(path, loop->changed);
}

/* Where the refperm grows, the invariant holds for some extension of the ghost that the loop starts with. */
static void assemble(Loop *loop)
{
    Kernel *k = loop->k;
    const Term *all = term_and_all(k, terms_where(k, loop->formulas, loop->alive));
    loop->holds = path_at_ghost(loop->path, loop->grows ? later(k, all) : all);
    loop->whole = term_and(k, loop->holds, loop->frame);
}

/* The invariant, where the tests have been evaluated with this outcome. */
static const Term *after_tests(const Loop *loop, const Term *outcome)
{
    return term_and(loop->k, term_and(loop->k, loop->whole, loop->assumed), outcome);
}

static Path enter(const Loop *loop, Side side, unsigned number, const Term *condition, Opening *opening)
{
    Kernel *k = loop->k;
    Path fork = path_fork(loop->path, side, loop->stmt, number);
    condition = term_and(k, loop->assumed, condition);
    *opening = path_advance(&fork, term_and(k, loop->whole, condition), term_and(k, loop->holds, condition),
                            loop->changed, NAME_CHANGED);
    return fork;
}

static bool is_product(const Term *term)
{
    return term_is(term, OP_MUL) && term_is_nonlinear(term);
}

static bool is_polynomial(const Loop *loop, size_t i)
{
    return loop->alive[i] && loop->invariant.clauses[i].guess.formula &&
           term_has_part(loop->k, loop->formulas.items[i], is_product);
}

/* Drops the guesses that are not seen to hold here. True if it dropped any. */
static bool prune(Loop *loop, const Path *path)
{
    Kernel *k = loop->k;
    Terms formulas = {0};
    bool *holds = scratch_allocate(k, loop->formulas.count), dropped = false;
    for (size_t i = 0; i < loop->formulas.count; i++) {
        const bool waits = loop->polynomials_first && !is_polynomial(loop, i);
        terms_push(k, &formulas,
                   waits ? term_constant(k, OP_TRUE) : path_at_ghost(path, loop->formulas.items[i]));
    }
    for (int is_stronger = 0; is_stronger < 2; is_stronger++) {
        const Clause *clauses = loop->invariant.clauses;
        for (size_t i = 0; i < formulas.count; i++)
            holds[i] =
                loop->alive[i] && !clauses[i].required &&
                (is_stronger ? clauses[i].weaker && loop->alive[clauses[i].weaker - 1] : !clauses[i].weaker);
        path_sift(path, formulas, holds);
        for (size_t i = 0; i < formulas.count; i++)
            if (loop->alive[i] && !holds[i] && !clauses[i].required &&
                (clauses[i].weaker > 0) == is_stronger &&
                !(clauses[i].is_likely && path_proves(path, formulas.items[i]))) {
                loop->alive[i] = false;
                dropped = true;
            }
    }
    return dropped;
}

static void demand_invariant(const Loop *loop, Demand *demand, const char *what, Purpose purpose)
{
    for (size_t i = 0; i < loop->formulas.count; i++) {
        const Clause *clause = &loop->invariant.clauses[i];
        if (!loop->alive[i] || demand_try(demand, path_at_ghost(demand->path, clause->formula),
                                          (Obligation){what, clause->place, purpose}))
            continue;
        Failure failure = loop->path->prover->failure;
        failure.guess = clause->guess.formula;
        prover_fail(loop->path->prover, failure);
    }
    demand_add(demand, loop->holds,
               (Obligation){"the refperm grows by proper pairs", loop->stmt->place, FOR_ALIGNMENT});
}

static void test_variants(Loop *loop, const Path *end, Terms before)
{
    Terms goals = {0};
    for (size_t i = 0; i < before.count; i++) {
        terms_push(loop->k, &goals, precedes(loop->k, loop->variants.items[i], before.items[i]));
        loop->decreases[i] = true;
    }
    path_sift(end, goals, loop->decreases);
}

/* The premise for one iteration. If it is being tested, it takes for granted the guesses that then fail. */
static const Proof *iterate(Loop *loop, unsigned number, bool testing)
{
    Kernel *k = loop->k;
    const Iteration *iteration = &loop->iterations[number];
    const Obligation decrease = {"variant decreases and is not negative", loop->invariant.variant_place,
                                 FOR_TERMINATION};
    const Term *condition = iteration->condition, *progress = term_constant(k, OP_TRUE);
    const bool is_measured = loop->path->side != BOTH || iteration->side == RIGHT;
    const Term *first = is_measured ? loop->first_variant : NULL;
    if (first) {
        condition = term_and(k, condition, TERM(k, OP_EQ, loop->invariant.variant, first));
        progress = precedes(k, loop->invariant.variant, first);
    }
    Opening opening;
    Path body = enter(loop, iteration->side, number + (loop->attempt->mode == SURVEY ? SURVEY_FORKS : 0),
                      condition, &opening);
    path_share(&body, loop->path->facts.count);
    /* Demanded here, so that a failure shows the values before the iteration. */
    if (first && first->type->kind == TYPE_INT)
        path_establish(&body, TERM(k, OP_LE, term_number(k, 0), loop->invariant.variant), decrease);
    Terms before = {0};
    FOR_EACH(variant, loop->variants)
        terms_push(k, &before, path_value(&body, variant));
    const Block *block = loop->trap && iteration->side != RIGHT ? trap_after(k, loop->stmt->body, loop->trap)
                                                                : loop->stmt->body;
    execute(&body, stmt_code(loop->stmt, block));
    if (testing && prune(loop, &body))
        *loop->attempt->unsettled = true;
    else if (testing && is_measured && !loop->polynomials_first)
        test_variants(loop, &body, before);

    static const char *const kept[] = {"invariant kept by the left side alone",
                                       "invariant kept by the right side alone"};
    Demand demand = {.path = &body};
    demand_invariant(loop, &demand, number ? kept[iteration->side] : "invariant kept", FOR_INVARIANT);
    const Term *post = term_and(k, loop->holds, progress);
    const Proof *proof = path_close(&body, post, demand_conclude(&demand, post, decrease));
    proof = proof_by(k, RULE_FRAME, iteration->side, PROOFS(proof), TERMS(loop->frame));
    proof = proof_from(k, proof, after_tests(loop, condition), NO_PROOFS);
    return proof_to(k, proof, term_and(k, loop->whole, progress), NO_PROOFS);
}

static void go_round(Loop *loop, Mode mode, bool testing, const Proof **premises)
{
    const Mode outer = loop->attempt->mode;
    loop->attempt->mode = mode;
    for (unsigned i = 0; i < loop->iteration_count; i++)
        premises[i] = iterate(loop, i, testing);
    loop->attempt->mode = outer;
}

/* Each round also takes each loop inside round once. A false polynomial among the facts makes every other test slow,
 * so those have a round of their own. */
static void settle(Loop *loop)
{
    const Proof *premises[MAX_ITERATIONS];
    for (size_t i = 0; i < loop->formulas.count; i++)
        loop->polynomials_first |= is_polynomial(loop, i);
    for (bool unsettled = true; unsettled; loop->polynomials_first = false) {
        unsettled = loop->polynomials_first;
        loop->attempt->unsettled = &unsettled;
        assemble(loop);
        go_round(loop, SKETCH, true, premises);
        loop->attempt->unsettled = NULL;
    }
}

/* The writes to objects that are known before the loop starts. */
static Terms survey_writes(Loop *loop)
{
    Attempt *attempt = loop->attempt;
    Survey survey = {.serial = attempt->prover->serial}, *outer = attempt->survey;
    bool writes_heap = false;
    FOR_EACH(variable, loop->changed)
        writes_heap |= state_is(variable, STATE_FIELD);
    if (writes_heap && attempt->mode != SURVEY) {
        const Proof *premises[MAX_ITERATIONS];
        attempt->survey = &survey;
        assemble(loop);
        go_round(loop, SURVEY, false, premises);
        attempt->survey = outer;
    }
    return survey.accesses;
}

/* An enclosing loop only ever loses guesses, so what failed here in its last round would fail again. False if
 * there has been such a round. */
static bool collect_clauses(Loop *loop)
{
    Kernel *k = loop->k;
    Attempt *attempt = loop->attempt;
    loop->invariant =
        invariant_collect(loop->path, loop->stmt, loop->changed, survey_writes(loop), loop->grows);
    if (loop->trap)
        invariant_require(k, &loop->invariant,
                          TERM(k, OP_NOT, path_expression(loop->path, LEFT, loop->trap->test[LEFT])),
                          loop->stmt->place);
    const size_t count = loop->invariant.count;
    void *key = GSIZE_TO_POINTER(path_fork(loop->path, BOTH, loop->stmt, (unsigned)count).key);
    loop->alive = attempt->mode == SURVEY ? NULL : g_hash_table_lookup(attempt->refuted, key);
    const bool is_new = !loop->alive;
    if (is_new)
        loop->alive = scratch_allocate(k, count);
    if (attempt->mode != SURVEY)
        g_hash_table_insert(attempt->refuted, key, loop->alive);
    for (size_t i = 0; i < count; i++) {
        terms_push(k, &loop->formulas, loop->invariant.clauses[i].formula);
        loop->alive[i] =
            loop->invariant.clauses[i].required || (attempt->mode != SURVEY && (is_new || loop->alive[i]));
    }
    return is_new;
}

static const GArray *guess_variants(Loop *loop, Side side)
{
    Site site = path_site(loop->path);
    site.side = side;
    const GArray *guesses = planner_variants(loop->attempt->planner, loop->stmt, site);
    for (unsigned i = 0; guesses && i < guesses->len; i++) {
        const Term *variant = path_guess(loop->path, g_array_index(guesses, Guess, i));
        terms_push(loop->k, &loop->variants, variant ? variant : term_number(loop->k, 0));
    }
    loop->decreases = scratch_allocate(loop->k, loop->variants.count);
    return guesses;
}

/* Returns the source of a variant that was guessed. */
static const Term *choose_variant(Loop *loop, const GArray *guesses)
{
    const Term *source = NULL;
    for (size_t i = 0; !loop->invariant.variant && i < loop->variants.count; i++)
        if (loop->decreases[i]) {
            loop->invariant.variant = loop->variants.items[i];
            loop->invariant.variant_place = loop->stmt->place;
            source = g_array_index(guesses, Guess, i).formula;
        }
    if (!loop->invariant.variant)
        attempt_fail(loop->attempt, (Obligation){"no variant was found to show that this loop ends",
                                                 loop->stmt->place, FOR_TERMINATION});
    loop->variants = NO_TERMS;
    loop->first_variant = logical_new(loop->k, "variant_before", LEFT, ++loop->attempt->prover->serial,
                                      loop->invariant.variant->type);
    return source;
}

/* For the suggestion, and for the report of a failure. */
static void note_guesses(const Loop *loop, const Term *variant)
{
    Terms found = {0};
    Guess *used = scratch_allocate(loop->k, loop->formulas.count * sizeof *used);
    for (size_t i = 0; i < loop->formulas.count; i++)
        if (loop->alive[i] && loop->invariant.clauses[i].guess.formula) {
            used[found.count] = loop->invariant.clauses[i].guess;
            const Guess guess = used[found.count];
            const bool needs_side = guess.side != BOTH && loop->path->activation->scope.proc[RIGHT];
            terms_push(loop->k, &found,
                       needs_side ? TERM(loop->k, guess.side == LEFT ? OP_LEFT : OP_RIGHT, guess.formula)
                                  : guess.formula);
        }
    Attempt *attempt = loop->attempt;
    if (attempt->methods & WITH_GUESSES)
        planner_confirm(attempt->planner, loop->stmt, used, found.count, variant);
    Loops *loops = kernel_allocate(loop->k, sizeof *loops);
    *loops = (Loops){loop->stmt->place, term_list(loop->k, OP_LIST, found), attempt->loops};
    attempt->loops = loops;
}

/* `invariant ==> what the tests need`, and in *effects what covers their reads. */
static const Proof *tests_lemma(const Loop *loop, const Term **effects)
{
    Kernel *k = loop->k;
    Opening opening;
    const Path head = enter(loop, loop->path->side, HEAD_FORK, term_constant(k, OP_TRUE), &opening);
    Demand demand = {.path = &head};
    const Term *footprint = tests_evaluate(&demand, &loop->tests, loop->stmt->place),
               *safe = tests_safe(&head, &loop->tests, ~head.activation->marks.excused);
    *effects = effects_widen(&demand, footprint, loop->stmt->place);
    const Term *needed = term_and(k, term_and(k, safe, effect_within(k, footprint, *effects)), loop->cover);
    const char *what = loop->iteration_count > 1 ? "the loop tests agree, or a guard lets one side go on"
                                                 : "the loop tests agree";
    const Proof *named =
        demand_conclude(&demand, needed, (Obligation){what, loop->stmt->place, FOR_ALIGNMENT});
    if (!named)
        return NULL;
    if (opening.variables.count)
        named = proof_instance(k, proof_generalise(k, named, opening.variables), opening.witnesses);
    proofs_push(k, &opening.facts, named);
    const Term *ordered = term_and(k, term_and(k, loop->frame, loop->holds), loop->assumed);
    const Proof *from_ordered = proof_chain(k, ordered, needed, opening.facts);
    return proof_chain(k, after_tests(loop, term_constant(k, OP_TRUE)), needed,
                       (Proofs){&from_ordered, from_ordered != NULL, 0});
}

static const Proof *conclude(const Loop *loop, const Proof **premises, const Term *effects)
{
    Kernel *k = loop->k;
    Terms arguments =
        terms_join(k, TERMS(loop->whole, effects), terms_join(k, loop->tests.sources, loop->guards));
    if (loop->first_variant) {
        terms_push(k, &arguments, loop->invariant.variant);
        terms_push(k, &arguments, loop->first_variant);
    }
    const Side side = loop->path->side;
    const unsigned excused = loop->path->activation->marks.excused & (side == BOTH ? ~0U : 1U << side);
    return proof_excusing(k, RULE_WHILE, side, excused, (Proofs){premises, loop->iteration_count + 1, 0},
                          arguments);
}

/* So that the loops round this one lose what rests on those guesses in the same round. */
static const Proof *without_failed_guesses(Loop *loop, const Proof *sketch)
{
    Kernel *k = loop->k;
    assemble(loop);
    const Term *post = after_tests(loop, tests_outcome(k, &loop->tests, false, false));
    return proof_to(k, sketch, post, PROOFS(lemma_granted(k, post)));
}

/* `ends`, unless it is NULL, has the total judgments about the two projections. */
static void run_loop(Path *path, const Stmt *stmt, const Stmt *trap, const Proof *const ends[2])
{
    Kernel *k = path->k;
    Attempt *attempt = path->attempt;
    Loop loop = {
        .path = path, .k = k, .attempt = attempt, .stmt = stmt, .trap = trap, .tests = tests_of(path, stmt)};
    const Proof *premises[MAX_ITERATIONS + 1]; /* the last is the lemma about the tests */
    const Term *effects, *guessed_variant = NULL;
    loop.assumed = tests_safe(path, &loop.tests, path->activation->marks.excused);
    find_iterations(&loop);
    find_changed(&loop);
    if (attempt->mode == CERTIFY)
        path->prover->announce(
            text_format(k, "finding the invariant of the loop at line %u", stmt->place.line));
    const bool is_new = collect_clauses(&loop);

    /* Of an aligned loop, only the iterations that the right side makes alone have to come to an end. */
    const Side measured = path->side == BOTH ? RIGHT : path->side;
    const bool must_end = attempt->mode == CERTIFY && path_marks(path, measured).total &&
                          loop.iterations[loop.iteration_count - 1].side == measured;
    const GArray *variants = must_end && !loop.invariant.variant && (attempt->methods & WITH_GUESSES)
                                 ? guess_variants(&loop, measured)
                                 : NULL;
    const bool is_inner = attempt->unsettled && attempt->mode == SKETCH;
    bool has_guesses = false;
    if (is_new || attempt->mode != CERTIFY)
        prune(&loop, path);
    for (size_t i = 0; i < loop.formulas.count; i++)
        has_guesses |= loop.alive[i] && !loop.invariant.clauses[i].required;
    if (loop.variants.count || (has_guesses && !is_inner && (is_new || attempt->mode != CERTIFY)))
        settle(&loop);
    if (must_end)
        guessed_variant = choose_variant(&loop, variants);
    if (attempt->mode == CERTIFY)
        note_guesses(&loop, guessed_variant);

    assemble(&loop);
    Demand demand = {.path = path};
    demand_invariant(&loop, &demand, "invariant holds on entry", FOR_ENTRY);
    premises[loop.iteration_count] = tests_lemma(&loop, &effects);
    go_round(&loop, attempt->mode, is_inner, premises);

    const Proof *proof = conclude(&loop, premises, effects);
    if (ends)
        proof = proof_by(k, RULE_R_WEAVE, BOTH, PROOFS(proof, ends[LEFT], ends[RIGHT]),
                         TERMS(proof->says->biprogram));
    if (is_inner)
        proof = without_failed_guesses(&loop, proof);
    path_add_step(path, proof_from(k, proof, path_assertion(path), demand.lemmas));
    const size_t first = path->facts.count;
    path_advance(
        path, proof->says->post,
        term_and(k, term_and(k, loop.holds, loop.assumed), tests_outcome(k, &loop.tests, false, false)),
        loop.changed, NAME_CHANGED);
    path_share(path, first);
}

void execute_trapped(Path *path, const Stmt *stmt, const Stmt *trap)
{
    g_hash_table_remove_all(path->attempt->refuted);
    execute_plainly(path, (Code){trap_after(path->k, NULL, trap), true});
    run_loop(path, stmt, trap, NULL);
}

void execute_loop(Path *path, const Stmt *stmt)
{
    Activation *activation = path->activation;
    if (stmt_is_trap(stmt)) {
        execute_trap(path, stmt);
        return;
    }
    if (path->attempt->methods & WITH_EXHAUSTION)
        execute_peeled(path, stmt);
    if (path->side != BOTH || !activation->marks.total) {
        run_loop(path, stmt, NULL, NULL);
        return;
    }
    /* rWh is never total, so each side has to end alone, and nothing inside the aligned loop need be shown to. */
    const Proof *ends[2];
    FOR_SIDES(side) {
        Path alone = path_fork(path, side, stmt, ENDING_FORKS + side);
        run_loop(&alone, stmt, NULL, NULL);
        ends[side] = path_close(&alone, term_constant(path->k, OP_TRUE), NULL);
    }
    activation->marks.total = false;
    run_loop(path, stmt, NULL, ends);
    activation->marks.total = true;
}
