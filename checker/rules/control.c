/* Sequences, conditionals and loops. */
#include "checker/rules/inference.h"

/*  C1 : P ~> R [e1]    C2 : R ~> Q [e2]    e2 is immune to e1
 *  ---------------------------------------------------------- Seq, rSeq
 *                  C1; C2 : P ~> Q [e1, e2]
 *  rEmb is the same, for a left judgment and then a right one: it concludes about (C1 | C2).
 *  Effects do not limit what happens to new objects, so those that C1 allocates need no clause here. */
Judgment rule_seq(Kernel *k, Inference *in)
{
    const bool embeds = in->step->rule == RULE_R_EMB;
    const Judgment first = premise_on(k, in, 0, embeds ? LEFT : in->side);
    const Judgment second = premise_on(k, in, 1, embeds ? RIGHT : in->side);
    REQUIRE(k, first.post == second.pre, "the second premise does not start where the first ends");
    REQUIRE(k, effect_is_immune(k, second.effects, first.effects),
            "the second premise's effects are not immune to the first's");
    const Term *left = command_sequence(k, first.run[LEFT], second.run[LEFT]);
    Judgment j = judgment_about(k, in->side, left, command_sequence(k, first.run[RIGHT], second.run[RIGHT]));
    j.biprogram = first.side == BOTH ? TERM(k, OP_BI_SEQ, first.biprogram, second.biprogram) : j.biprogram;
    j.pre = first.pre;
    j.post = second.post;
    j.effects = effect_union(k, first.effects, second.effects);
    j.total = first.total && second.total;
    j.follows = first.follows && second.follows;
    return j;
}

/* The tests of a conditional or loop. A side that does not run has none. */
typedef struct {
    const Term *source[2], *value[2];
    Judgment evaluation; /* what evaluating them needs and reads */
    const Term *assumed; /* what it needs on a side that a loop's step excuses, which is left out there */
} Tests;

static Tests tests_from(Kernel *k, Inference *in, size_t first, unsigned excused)
{
    Tests tests = {.evaluation = judgment_about(k, LEFT, term_constant(k, OP_SKIP), NULL)};
    const Term *needed = tests.assumed = tests.evaluation.pre, *truth = needed;
    FOR_SIDES_OF(side, in->side) {
        tests.source[side] = argument(k, in, first++);
        REQUIRE(k, tests.source[side]->type->kind == TYPE_BOOL, "a test is no formula");
        tests.evaluation.pre = truth;
        tests.value[side] = evaluate(k, &tests.evaluation, side, tests.source[side], NULL);
        conjoin(k, excused >> side & 1 ? &tests.assumed : &needed, tests.evaluation.pre);
    }
    tests.evaluation.pre = needed;
    return tests;
}

/* The tests come out this way. */
static const Term *outcome(Kernel *k, const Tests *tests, const bool holds[2])
{
    const Term *all = term_constant(k, OP_TRUE);
    FOR_SIDES(side)
        if (tests->value[side])
            conjoin(k, &all, holds[side] ? tests->value[side] : TERM(k, OP_NOT, tests->value[side]));
    return all;
}

static const bool ALL_HOLD[2] = {true, true}, NONE_HOLDS[2] = {false, false};
static const bool FOUR_OUTCOMES[4][2] = {{true, true}, {true, false}, {false, true}, {false, false}};

/*  C : P && E ~> Q [e1]    D : P && !E ~> Q [e2]
 *  ------------------------------------------------------------- If(P, E), rIf(P, E, E'), rIf4(P, E, E')
 *  if E {C} else {D} : P && safe(E) ~> Q [footprint(E), e1, e2]
 *  In rIf both tests hold or both fail in the premises, and the precondition also has E == E'.
 *  rIf4 has a premise for each outcome: (C | C'), (C | D'), (D | C') and (D | D'). */
Judgment rule_if(Kernel *k, Inference *in)
{
    const size_t cases = in->step->rule == RULE_R_IF4 ? 4 : 2;
    const Judgment then = premise_on(k, in, 0, in->side), otherwise = premise_on(k, in, cases - 1, in->side);
    const Tests tests = tests_from(k, in, 1, 0);
    const Term *given = argument_core(k, in, 0, TYPE_BOOL), *run[2] = {NULL, NULL};
    FOR_SIDES_OF(side, in->side)
        run[side] = TERM(k, OP_IF, tests.source[side], then.run[side], otherwise.run[side]);
    Judgment j = judgment_about(k, in->side, run[LEFT], run[RIGHT]);
    j.pre = term_and(k, given, tests.evaluation.pre);
    j.post = then.post;
    j.effects = tests.evaluation.effects;
    j.follows = true;
    for (size_t i = 0; i < cases; i++) {
        const Judgment branch = premise_on(k, in, i, in->side);
        const bool *holds = cases == 4 ? FOUR_OUTCOMES[i] : i == 0 ? ALL_HOLD : NONE_HOLDS;
        FOR_SIDES(side)
            REQUIRE(k, branch.run[side] == (holds[side] ? then : otherwise).run[side],
                    "premise %zu is about other branches", i + 1);
        REQUIRE(k, branch.pre == term_and(k, given, outcome(k, &tests, holds)),
                "a branch does not start from the outcome of its tests");
        REQUIRE(k, branch.post == j.post, "the branches end in different postconditions");
        add_effects(k, &j, branch.effects);
        j.total = j.total && branch.total;
        j.follows = j.follows && branch.follows;
    }
    if (in->step->rule == RULE_R_IF) {
        conjoin(k, &j.pre, TERM(k, OP_EQ, tests.value[LEFT], tests.value[RIGHT]));
        j.biprogram =
            TERM(k, OP_BI_IF, tests.source[LEFT], tests.source[RIGHT], then.biprogram, otherwise.biprogram);
    }
    return j;
}

/* The loop around `body`, with the invariant and the effects that cover its tests as the first two arguments. */
static Judgment loop(Kernel *k, Inference *in, const Tests *tests, const Judgment *body)
{
    const Term *run[2] = {NULL, NULL};
    FOR_SIDES_OF(side, in->side)
        run[side] = TERM(k, OP_WHILE, tests->source[side], body->run[side]);
    Judgment j = judgment_about(k, in->side, run[LEFT], run[RIGHT]);
    j.pre = argument_core(k, in, 0, TYPE_BOOL);
    j.post = term_and(k, term_and(k, j.pre, tests->assumed), outcome(k, tests, NONE_HOLDS));
    j.effects = argument_core(k, in, 1, TYPE_EFFECT);
    j.total = false;
    return j;
}

/* With `measured`, the step's next two arguments are a variant, which the iteration lowers, and a name for it. */
static void add_iteration(Kernel *k, Inference *in, Judgment *j, const Tests *tests, const Judgment *body,
                          const Term *before, bool measured)
{
    const Term *after = term_constant(k, OP_TRUE);
    if (measured) {
        const Term *variant = core_value(k, argument(k, in, in->arguments_used));
        const Term *first = argument_of(k, in, in->arguments_used, OP_LOGICAL);
        const Term *rest =
            TERM(k, OP_LIST, j->pre, before, variant, j->run[LEFT], j->run[RIGHT], body->effects);
        REQUIRE(k, !term_mentions(k, rest, TERMS(first)), "the name of the variant's value is not new");
        REQUIRE(k, body->total, "the loop's body is not total");
        conjoin(k, &before, TERM(k, OP_EQ, variant, first));
        after = precedes(k, variant, first);
    }
    REQUIRE(k, body->pre == term_and(k, term_and(k, j->pre, tests->assumed), before),
            "an iteration does not start from the invariant and its tests");
    REQUIRE(k, body->post == term_and(k, j->pre, after), "an iteration does not end in the invariant");
    add_effects(k, j, body->effects);
}

/* The last premise shows that the invariant makes the tests safe, covers their reads, and implies `also`. */
static void finish_loop(Kernel *k, Inference *in, const Judgment *j, const Tests *tests, const Term *also)
{
    const Term *covered = effect_within(k, tests->evaluation.effects, argument(k, in, 1));
    use_lemma(k, in, term_and(k, j->pre, tests->assumed),
              term_and(k, term_and(k, tests->evaluation.pre, covered), also), "what the tests need");
    REQUIRE(k, effect_is_immune(k, j->effects, j->effects),
            "the loop's effects are not immune to themselves");
}

/*  C : I && E ~> I [e1]    I ==> safe(E) && footprint(E) <= e    e, e1 is immune to itself
 *  --------------------------------------------------------------------------------------- While(I, e, E)
 *                         while E {C} : I ~> I && !E [e, e1]
 *  While(I, e, E, V, v) is total: a total C takes I && (E && V == v) to I && V precedes v, with v new.
 *  In both loop rules, a step that excuses a side has I && safe(E) for I, except at the start and after C. */
Judgment rule_while(Kernel *k, Inference *in)
{
    const Judgment body = premise_on(k, in, 0, in->side);
    const Tests tests = tests_from(k, in, 2, in->step->excused);
    Judgment j = loop(k, in, &tests, &body);
    j.total = in->step->arguments.count > 3;
    add_iteration(k, in, &j, &tests, &body, outcome(k, &tests, ALL_HOLD), j.total);
    finish_loop(k, in, &j, &tests, term_constant(k, OP_TRUE));
    return j;
}

/*  CC : I && E && E' && !G && !G' ~> I      left of CC : I && E && G ~> I, unless G is `false`
 *  right of CC : I && E' && G' && !(E && G) ~> I, unless G' is `false`
 *  I ==> safe tests && their footprints <= e && (E == E' || E && G || E' && G')    the effects are immune
 *  ------------------------------------------------------------------------------ rWh(I, e, E, E', G, G')
 *  while E | E' align G | G' {CC} : I ~> I && !E && !E' [e and the effects of the premises]
 *  It follows if CC does, and G' is `false` or two more arguments V, v make the right iteration as in a total While. */
Judgment rule_r_wh(Kernel *k, Inference *in)
{
    const Judgment body = premise_on(k, in, 0, BOTH);
    const Tests tests = tests_from(k, in, 2, in->step->excused);
    const Term *together = outcome(k, &tests, ALL_HOLD), *not_left = term_constant(k, OP_TRUE);
    const bool measured = in->step->arguments.count > 6;
    const Term *covered = TERM(k, OP_EQ, tests.value[LEFT], tests.value[RIGHT]), *guard[2];
    Judgment j = loop(k, in, &tests, &body);
    FOR_SIDES(side) {
        guard[side] = argument_core(k, in, 4 + side, TYPE_BOOL);
        REQUIRE(k, !(guard[side]->has & HAS_REFPERM), "an alignment guard mentions the refperm");
        if (term_is(guard[side], OP_FALSE))
            continue;
        const Judgment alone = premise_on(k, in, in->premises_used, side);
        const Term *ready = TERM(k, OP_AND, tests.value[side], guard[side]);
        REQUIRE(k, alone.run[side] == body.run[side], "a one-sided iteration runs another body");
        add_iteration(k, in, &j, &tests, &alone, term_and(k, ready, not_left), measured && side == RIGHT);
        not_left = TERM(k, OP_NOT, ready);
        conjoin(k, &together, TERM(k, OP_NOT, guard[side]));
        covered = TERM(k, OP_OR, covered, ready);
    }
    add_iteration(k, in, &j, &tests, &body, together, false);
    j.follows = body.follows && (measured || term_is(guard[RIGHT], OP_FALSE));
    finish_loop(k, in, &j, &tests, covered);
    j.biprogram = TERM(k, OP_BI_WHILE, tests.source[LEFT], tests.source[RIGHT], guard[LEFT], guard[RIGHT],
                       body.biprogram);
    return j;
}
