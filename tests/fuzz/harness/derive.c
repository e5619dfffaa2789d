/* Follows the structure of the commands, backwards from the postcondition, and picks among the rules that fit. */
#include "tests/fuzz/harness/derive.h"

#include "checker/logic/logic.h"

#define SKIP term_constant(k, OP_SKIP)
#define TRUTH term_constant(k, OP_TRUE)
#define FOR_RUNNING(which, side)                                                                             \
    FOR_SIDES(which)                                                                                         \
        if ((side) == BOTH || (side) == (which))

/* The commands of a goal. A side that does not run has skip. */
typedef struct {
    Side side;
    const Term *run[2], *post;
    unsigned excused; /* the sides whose tests a loop assumes safe */
} Goal;

static const Term *core(Kernel *k, Side side, const Term *expression)
{
    return meaning(k, &(Scope){.open = true}, side, expression);
}

static const Term *part_of(Kernel *k, const Term *command, size_t i)
{
    return term_is(command, OP_SKIP) ? SKIP : command->child[i];
}

static const Proof *derive_on(Deriver *d, Side side, const Term *command, const Term *post)
{
    Kernel *k = d->model.k;
    return derive(d, side, side == LEFT ? command : SKIP, side == LEFT ? SKIP : command, post);
}

/* Their part `i`, for each side that runs. */
static Terms parts(Kernel *k, Terms before, const Goal *goal, size_t i)
{
    Terms all = terms_copy(k, before);
    FOR_RUNNING(side, goal->side)
    terms_push(k, &all, goal->run[side]->child[i]);
    return all;
}

/* Seq or rEmb. The kernel may refuse the first try, for want of immunity. */
static const Proof *joined(Deriver *d, Rule rule, Side side, const Proof *first, const Proof *second)
{
    const Proof *proof = maybe_by(d, rule, side, 0, PROOFS(first, second), NO_TERMS);
    return proof ? proof : by(d, rule, side, PROOFS(first, widened(d, second)), NO_TERMS);
}

static const Proof *by_sequence(Deriver *d, const Goal *goal)
{
    Kernel *k = d->model.k;
    const Term *first[2], *rest[2];
    FOR_SIDES(side) {
        const Term *run = goal->run[side];
        first[side] = term_is(run, OP_SEQ) ? run->child[0] : run;
        rest[side] = term_is(run, OP_SEQ) ? run->child[1] : SKIP;
    }
    const Proof *second = derive(d, goal->side, rest[LEFT], rest[RIGHT], goal->post);
    return joined(d, RULE_SEQ, goal->side,
                  derive(d, goal->side, first[LEFT], first[RIGHT], second->says->pre), second);
}

static const Term *outcome(Kernel *k, const Goal *goal, bool left, bool right)
{
    const Term *all = TRUTH;
    FOR_RUNNING(side, goal->side)
    {
        const Term *test = core(k, side, goal->run[side]->child[0]);
        all = term_and(k, all, (side == LEFT ? left : right) ? test : TERM(k, OP_NOT, test));
    }
    return all;
}

static const Proof *by_cases(Deriver *d, const Goal *goal)
{
    Kernel *k = d->model.k;
    const bool four = goal->side == BOTH && chance(&d->model, 40);
    const Proof *cases[4] = {NULL};
    const Term *pre = TRUTH;
    for (int i = 0; i < 4; i += four ? 1 : 3) {
        cases[i] = derive(d, goal->side, part_of(k, goal->run[LEFT], 1 + i / 2),
                          part_of(k, goal->run[RIGHT], 1 + i % 2), goal->post);
        pre = term_and(k, pre, term_implies(k, outcome(k, goal, i < 2, i % 2 == 0), cases[i]->says->pre));
    }
    for (int i = 0; i < 4; i += four ? 1 : 3)
        cases[i] = starting(d, cases[i], term_and(k, pre, outcome(k, goal, i < 2, i % 2 == 0)));
    return by(d, four ? RULE_R_IF4 : RULE_IF, goal->side, (Proofs){cases, 4, 0},
              parts(k, TERMS(pre), goal, 0));
}

static const Term *guess_invariant(Model *m, const Goal *goal)
{
    Kernel *k = m->k;
    const Term *guess = ONE_OF(m, TRUTH, TRUTH, TRUTH, goal->post, random_formula(m, 1));
    if (goal->side == BOTH && chance(m, 50))
        guess = term_and(k, guess, core(k, BOTH, TERM(k, OP_AGREE, variable_named(m, "x"))));
    return guess;
}

/* What the tests of those sides need. */
static const Term *tests_safe(Kernel *k, const Goal *goal, unsigned sides)
{
    const Term *safe = TRUTH;
    FOR_SIDES_OF(side, goal->side)
        if (sides >> side & 1)
            safe = term_and(k, safe, expression_safe(k, side, goal->run[side]->child[0], NULL));
    return safe;
}

/* Makes an iteration lower a variant, and returns the two arguments for that. */
static Terms with_variant(Deriver *d, Side side, const Term **before, const Term **after)
{
    Model *m = &d->model;
    Kernel *k = m->k;
    const Term *x = core(k, side, variable_named(m, "x")),
               *variant = ONE_OF(m, x, x, x, random_core(m, x->type, 1));
    const Term *name =
        ONE_OF(m, random_logical(m, x->type), logical_new(k, "variant", LEFT, (uint32_t)d->loops, x->type));
    *before = term_and(k, *before, TERM(k, OP_EQ, variant, name));
    *after = precedes(k, variant, name);
    return terms_copy(k, TERMS(variant, name));
}

/* Adds the lemma on the tests, and tries the loop's rule first with the exact effects of the iterations. */
static const Proof *close_loop(Deriver *d, const Goal *goal, Proofs iterations, const Term *invariant,
                               const Term *covered, Terms rest)
{
    Kernel *k = d->model.k;
    Terms reads = {0};
    FOR_SIDES_OF(side, goal->side)
        footprint_add(k, &reads, core(k, side, goal->run[side]->child[0]), side, FOOTPRINT_COARSE);
    const Term *footprint = term_list(k, OP_EFFECTS, reads);
    Terms arguments =
        parts(k, TERMS(invariant, chance(&d->model, 20) ? footprint : everywhere(k, footprint)), goal, 0);
    FOR_EACH(argument, rest)
        terms_push(k, &arguments, argument);
    const size_t count = iterations.count;
    proofs_push(k, &iterations,
                implication(d, term_and(k, invariant, tests_safe(k, goal, goal->excused)),
                            term_and(k, tests_safe(k, goal, ~goal->excused), covered)));
    const Proof *proof = maybe_by(d, RULE_WHILE, goal->side, goal->excused, iterations, arguments);
    for (size_t i = 0; !proof && i < count; i++)
        iterations.items[i] = widened(d, iterations.items[i]);
    return proof ? proof : by_excusing(d, RULE_WHILE, goal->side, goal->excused, iterations, arguments);
}

static const Proof *iteration(Deriver *d, Side side, const Goal *loop, const Term *invariant,
                              const Term *before, const Term *after)
{
    Kernel *k = d->model.k;
    const Term *pre = term_and_all(k, TERMS(invariant, tests_safe(k, loop, loop->excused), before)),
               *post = term_and(k, invariant, after);
    d->loops++;
    const Proof *body = derive(d, side, side == RIGHT ? SKIP : loop->run[LEFT]->child[1],
                               side == LEFT ? SKIP : loop->run[RIGHT]->child[1], post);
    d->loops--;
    return starting(d, body, pre);
}

static const Proof *by_loop(Deriver *d, const Goal *goal)
{
    Model *m = &d->model;
    Kernel *k = m->k;
    const Term *invariant = guess_invariant(m, goal), *before = outcome(k, goal, true, true), *after = TRUTH;
    const Terms rest = chance(m, 50) ? with_variant(d, goal->side, &before, &after) : NO_TERMS;
    const Proof *body = iteration(d, goal->side, goal, invariant, before, after);
    return close_loop(d, goal, PROOFS(body), invariant, TRUTH, rest);
}

static const Proof *by_aligned_loops(Deriver *d, const Goal *goal)
{
    Model *m = &d->model;
    Kernel *k = m->k;
    const Term *invariant = guess_invariant(m, goal), *together = outcome(k, goal, true, true),
               *not_left = TRUTH;
    const Term *tests[2] = {core(k, LEFT, goal->run[LEFT]->child[0]),
                            core(k, RIGHT, goal->run[RIGHT]->child[0])};
    const Term *covered = TERM(k, OP_EQ, tests[LEFT], tests[RIGHT]), *guards[2];
    Proofs iterations = {0};
    Terms variant = {0};
    proofs_push(k, &iterations, NULL);
    FOR_SIDES(side) {
        const Term *alone = TERM(k, OP_NOT, tests[!side]);
        guards[side] =
            ONE_OF(m, term_constant(k, OP_FALSE), TRUTH, alone, TERM(k, OP_OR, alone, random_formula(m, 1)));
        if (term_is(guards[side], OP_FALSE))
            continue;
        const Term *ready = TERM(k, OP_AND, tests[side], guards[side]);
        const Term *before = term_and(k, ready, not_left), *after = TRUTH;
        if (side == RIGHT && chance(m, 40))
            variant = with_variant(d, RIGHT, &before, &after);
        proofs_push(k, &iterations, iteration(d, side, goal, invariant, before, after));
        not_left = TERM(k, OP_NOT, ready);
        together = term_and(k, together, TERM(k, OP_NOT, guards[side]));
        covered = TERM(k, OP_OR, covered, ready);
    }
    iterations.items[0] = iteration(d, BOTH, goal, invariant, together, TRUTH);
    return close_loop(d, goal, iterations, invariant, covered, terms_join(k, (Terms){guards, 2, 0}, variant));
}

static const Proof *by_allocation(Deriver *d, const Goal *goal)
{
    Kernel *k = d->model.k;
    Terms arguments = {0};
    FOR_RUNNING(side, goal->side)
    terms_push(k, &arguments, goal->run[side]);
    FOR_RUNNING(side, goal->side)
    {
        const uint32_t number = (uint32_t)below(&d->model, 4);
        const Term *first[] = {logical_new(k, "heap", side, number, type_basic(k, TYPE_REGION)),
                               logical_new(k, "size", side, number, type_basic(k, TYPE_INT))};
        terms_push(k, &arguments,
                   term_make(k, (Head){.op = OP_LIST}, (Terms){first, goal->run[side]->count, 0}));
    }
    return by(d, RULE_ALLOC, goal->side, NO_PROOFS, arguments);
}

/* A formula that usually has no local but the results, as a caller needs. */
static const Term *callee_post(Model *m, const Goal *callee)
{
    Kernel *k = m->k;
    const Term *post = random_formula(m, 1);
    FOR_RUNNING(side, callee->side)
    {
        const Terms results = callee->run[side]->head.name->callable->results,
                    variables = term_variables(k, post, 1U << side);
        FOR_EACH(variable, variables)
            if (state_is_local(variable) && chance(m, 95))
                post = term_replace(k, post, variable, state_entry(k, variable));
        FOR_EACH(result, results)
            if (chance(m, 60))
                post =
                    term_and(k, post, TERM(k, OP_EQ, core(k, side, result), random_logical(m, result->type)));
    }
    return post;
}

static const Proof *by_call(Deriver *d, const Goal *goal)
{
    Kernel *k = d->model.k;
    const Goal callee = {
        goal->side, {part_of(k, goal->run[LEFT], 0), part_of(k, goal->run[RIGHT], 0)}, NULL, 0};
    Terms arguments = {0};
    FOR_RUNNING(side, goal->side)
    terms_push(k, &arguments, goal->run[side]);
    FOR_EACH(contract, d->assumed)
        if (contract->child[LEFT] == callee.run[LEFT] && contract->child[RIGHT] == callee.run[RIGHT]) {
            terms_push(k, &arguments, contract);
            return by(d, RULE_CALL, goal->side, NO_PROOFS, arguments);
        }
    const Proof *proof = derive(d, goal->side, callee.run[LEFT], callee.run[RIGHT],
                                chance(&d->model, 30) ? NULL : callee_post(&d->model, &callee));
    return by(d, RULE_CALL, goal->side, PROOFS(proof), arguments);
}

static const Proof *derive_bodies(Deriver *d, Side side, const Term *const *run, const Term *post)
{
    Kernel *k = d->model.k;
    return derive(d, side, side == RIGHT ? SKIP : routine_body(k, run[LEFT]),
                  side == LEFT ? SKIP : routine_body(k, run[RIGHT]), post);
}

/* Guesses a contract, true or not, for a recursive proc, or for both of ping and pong. */
static const Proof *by_recursion(Deriver *d, const Goal *goal)
{
    Model *m = &d->model;
    Kernel *k = m->k;
    const Side own = goal->side == RIGHT ? RIGHT : LEFT;
    const Term *x = core(k, own, variable_named(m, "x")), *y = core(k, own, variable_named(m, "y")),
               *zero = term_number(k, 0);
    const Term *pre = ONE_OF(m, TRUTH, TERM(k, OP_LE, zero, x), TERM(k, OP_NE, x, zero));
    const Term *post =
        ONE_OF(m, TRUTH, TERM(k, OP_LE, zero, y), TERM(k, OP_EQ, y, zero), term_constant(k, OP_FALSE));
    const bool total = chance(m, 50), measured = chance(m, total ? 75 : 5);
    const Term *measure = measured ? TERM(k, OP_LIST, x) : term_constant(k, OP_LIST),
               *effects = term_constant(k, OP_EFFECTS);
    FOR_RUNNING(side, goal->side)
    if (chance(m, 80))
        effects = effect_union(k, effects, effect_on(k, OP_WRITES, core(k, side, variable_named(m, "g"))));
    if (goal->side == BOTH)
        pre = term_and(k, pre, core(k, BOTH, TERM(k, OP_AGREE, variable_named(m, "x"))));
    const Head head = {.op = OP_CONTRACT,
                       .number = total + (chance(m, goal->side == BOTH ? 60 : 10) ? CONTRACT_FOLLOWS : 0) +
                                 CONTRACT_EXCUSED * excuses(d, goal->side)};
    Terms contracts = {0};
    terms_push(k, &contracts,
               term_make(k, head, TERMS(goal->run[LEFT], goal->run[RIGHT], pre, post, effects, measure)));
    if (name_is(goal->run[own]->head.name, "ping")) {
        const Term *pong = named(m, OP_ROUTINE, "pong", NO_TERMS);
        terms_push(k, &contracts,
                   term_make(k, head,
                             TERMS(goal->side == RIGHT ? SKIP : pong, goal->side == LEFT ? SKIP : pong, pre,
                                   post, effects, measure)));
    }
    if (measured)
        pre = term_and(
            k, pre, TERM(k, OP_EQ, x, term_make(k, (Head){.op = OP_LEVEL, .annotation = x->type}, NO_TERMS)));
    Proofs bodies = {0};
    d->assumed = contracts;
    d->loops++;
    FOR_EACH(contract, contracts)
        proofs_push(k, &bodies, starting(d, derive_bodies(d, goal->side, contract->child, post), pre));
    d->loops--;
    d->assumed = NO_TERMS;
    return by(d, RULE_LINK, goal->side, bodies, contracts);
}

static const Proof *by_link(Deriver *d, const Goal *goal)
{
    Kernel *k = d->model.k;
    const Name *name = goal->run[goal->side == RIGHT]->head.name;
    if (!name->callable->body) {
        const Proof *assumed = by(d, RULE_HYPOTHESIS, LEFT, NO_PROOFS, TERMS(name->callable->assumption));
        return goal->side == LEFT ? assumed : by(d, RULE_MIRROR, RIGHT, PROOFS(assumed), NO_TERMS);
    }
    if (name->callable->index >= name_intern(k, "down")->callable->index) {
        REQUIRE(k, !d->assumed.count, "a recursive call has no contract");
        return by_recursion(d, goal);
    }
    const Proof *body = derive_bodies(d, goal->side, goal->run, goal->post);
    const Judgment *j = body->says;
    const Term *contract = term_make(
        k,
        (Head){.op = OP_CONTRACT,
               .number = j->total + (j->follows && j->side == BOTH ? CONTRACT_FOLLOWS : 0) +
                         CONTRACT_EXCUSED * (chance(&d->model, 10) ? 0 : j->excused)},
        TERMS(goal->run[LEFT], goal->run[RIGHT], j->pre, j->post, j->effects, term_constant(k, OP_LIST)));
    return by(d, RULE_LINK, goal->side, PROOFS(body), TERMS(contract));
}

/* One of rEqu's rewrites, whose new test may well fault. */
static const Term *rewritten(Model *m, const Term *command)
{
    Kernel *k = m->k;
    if (term_is(command, OP_SEQ))
        return command_sequence(k, command->child[0], rewritten(m, command->child[1]));
    if (term_is(command, OP_IF) && chance(m, 70))
        return TERM(k, OP_IF, command->child[0], command->child[1], rewritten(m, command->child[2]));
    if (!term_is(command, OP_WHILE))
        return ONE_OF(m, command, TERM(k, OP_IF, TRUTH, command, SKIP));
    const Term *test = command->child[0], *body = command->child[1], *x = variable_named(m, "x");
    const Term *narrower =
        TERM(k, OP_WHILE,
             TERM(k, OP_AND, test,
                  ONE_OF(m, random_test(m),
                         TERM(k, OP_LT, term_number(k, 0), TERM(k, OP_DIV, x, variable_named(m, "y"))))),
             body);
    return ONE_OF(m, TERM(k, OP_SEQ, TERM(k, OP_IF, test, body, SKIP), command),
                  TERM(k, OP_SEQ, narrower, command),
                  TERM(k, OP_WHILE, test, command_sequence(k, body, narrower)));
}

static const Proof *by_rewriting(Deriver *d, const Goal *goal)
{
    Model *m = &d->model;
    Kernel *k = m->k;
    const Term *right = goal->run[RIGHT];
    const Proof *proof =
        derive(d, BOTH, rewritten(m, goal->run[LEFT]), ONE_OF(m, right, rewritten(m, right)), goal->post);
    Proofs premises = proofs_join(k, NO_PROOFS, PROOFS(proof));
    FOR_SIDES(side) {
        const Term *tests[2] = {NULL, NULL};
        command_rewrites(k, goal->run[side], proof->says->run[side], tests);
        if (tests[0] && proof->says->excused >> side & 1 && chance(m, 70))
            proofs_push(k, &premises,
                        implication(d, expression_safe(k, side, tests[0], NULL),
                                    expression_safe(k, side, tests[1], NULL)));
    }
    return by(d, RULE_R_EQU, BOTH, premises, TERMS(TERM(k, OP_SPLIT, goal->run[LEFT], right)));
}

/* The middle command does not allocate, since the model could run out of objects for it. */
static const Proof *by_transitivity(Deriver *d, const Goal *goal)
{
    Model *m = &d->model;
    Kernel *k = m->k;
    const Term *middle = random_command(m, below(m, 2), true), *name = random_name(m, random_type(m));
    if (chance(m, 30))
        middle = TERM(k, OP_WHILE, variable_named(m, "b"), SKIP);
    const Term *agreement = core(k, BOTH, TERM(k, OP_AGREE, random_name(m, random_type(m))));
    return by(d, RULE_R_TRANS, BOTH,
              PROOFS(derive(d, BOTH, goal->run[LEFT], middle, ONE_OF(m, agreement, random_formula(m, 1))),
                     derive(d, BOTH, middle, goal->run[RIGHT], agreement),
                     chance(m, 40) ? NULL : derive_on(d, LEFT, middle, TRUTH)),
              TERMS(TERM(k, OP_LIST, name), TERM(k, OP_LIST, random_source(m, IN_COMMAND, name->type, 1)),
                    logical_new(k, "id", LEFT, 0, state_refperm(k, LEFT)->type)));
}

static const Proof *by_shape(Deriver *d, const Goal *goal)
{
    Kernel *k = d->model.k;
    const Term *command = goal->run[goal->side == RIGHT];
    switch (command->head.op) {
    case OP_ASSIGN:
        return by(d, term_is(command->child[0], OP_NAME) ? RULE_ASSIGN : RULE_FIELD_UPD, goal->side,
                  NO_PROOFS, TERMS(command, goal->post));
    case OP_NEW: return by_allocation(d, goal);
    case OP_INVOKE: return by_call(d, goal);
    case OP_ROUTINE: return by_link(d, goal);
    case OP_SEQ: return by_sequence(d, goal);
    case OP_IF: return by_cases(d, goal);
    case OP_WHILE: return goal->side == BOTH ? by_aligned_loops(d, goal) : by_loop(d, goal);
    case OP_BLOCK:
        return by(d, RULE_VAR, goal->side,
                  PROOFS(derive(d, goal->side, part_of(k, goal->run[LEFT], 1),
                                part_of(k, goal->run[RIGHT], 1), goal->post)),
                  parts(k, NO_TERMS, goal, 0));
    default: return by(d, RULE_SKIP, goal->side, NO_PROOFS, TERMS(goal->post));
    }
}

static bool is_bare(const Term *command)
{
    command = term_is(command, OP_INVOKE) ? command->child[0] : command;
    return term_is(command, OP_ROUTINE) && !command->head.name->callable->body;
}

static const Proof *by_some_rule(Deriver *d, const Goal *goal)
{
    Model *m = &d->model;
    const Term *left = goal->run[LEFT], *right = goal->run[RIGHT];
    const bool is_free = !d->loops && !d->assumed.count;
    if (is_free && below(m, 200) == 0)
        return by(d, RULE_ABSURD, goal->side, NO_PROOFS,
                  goal->side == BOTH ? TERMS(left, right) : TERMS(goal->run[goal->side]));
    if (goal->side != BOTH && is_free && chance(m, 4))
        return by(d, RULE_MIRROR, goal->side, PROOFS(derive(d, !goal->side, right, left, NULL)), NO_TERMS);
    if (goal->side != BOTH)
        return by_shape(d, goal);
    if (is_free && chance(m, term_is(left, OP_WHILE) ? 30 : 6))
        return by_rewriting(d, goal);
    if (is_free && chance(m, 4))
        return by_transitivity(d, goal);
    const bool alike = left->head.op == right->head.op && !term_is(left, OP_SKIP) &&
                       !term_is(left, OP_ASSIGN) && !is_bare(left) && !is_bare(right);
    if (alike && (!is_free || chance(m, 85)))
        return by_shape(d, goal);
    if ((term_is(left, OP_SEQ) || term_is(right, OP_SEQ)) && chance(m, 50))
        return by_sequence(d, goal);
    const Proof *second = derive_on(d, RIGHT, right, goal->post);
    return joined(d, RULE_R_EMB, BOTH, derive_on(d, LEFT, left, second->says->pre), second);
}

typedef struct {
    Deriver *d;
    const Proof *proof;
} Restating;

static void restate(Kernel *k, void *data)
{
    (void)k;
    Restating *r = data;
    r->proof = restated(r->d, r->proof);
}

const Proof *derive(Deriver *d, Side side, const Term *left, const Term *right, const Term *post)
{
    Model *m = &d->model;
    REQUIRE(m->k, d->steps < MAX_DERIVATION_STEPS, "the derivation is too long");
    const Proof *proof = by_some_rule(
        d,
        &(Goal){side, {left, right}, post ? post : random_formula(m, 1 + chance(m, 40)), excuses(d, side)});
    proof = excused(d, proof);
    /* A restated judgment is tested, but it would seldom fit in a loop, and is costly to go on with. */
    Restating r = {d, proof};
    const int loops = d->loops;
    const Terms assumed = d->assumed;
    if (!loops && chance(m, 35) && kernel_try(m->k, restate, &r) && chance(m, post ? 15 : 80))
        proof = r.proof;
    d->loops = loops;
    d->assumed = assumed;
    const Proof *ended = ending(d, proof, post);
    return ended != proof && term_is(side == RIGHT ? right : left, OP_NEW) ? closed(d, ended) : ended;
}
