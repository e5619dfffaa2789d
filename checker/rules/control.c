/* Sequences, conditionals and loops. */
#include "checker/rules/families.h"

/*  C1 : P ~> R [e1]    C2 : R ~> Q [e2]    e2 is immune to e1
 *  ---------------------------------------------------------- Seq, rSeq
 *                  C1; C2 : P ~> Q [e1, e2]
 *  Effects do not limit what happens to new objects, so those that C1 allocates need no clause here. */
Judgment rule_seq(Kernel *k, const Step *step)
{
    const Judgment *first = premise_on(k, step, 0, step->side), *second = premise_on(k, step, 1, step->side);
    Judgment j = judgment_after(k, step->side, first, second);
    j.biprogram = step->side == BOTH ? TERM(k, OP_BI_SEQ, first->biprogram, second->biprogram) : NULL;
    return j;
}

/* The tests of a conditional or loop. A side that does not run has none. */
typedef struct {
    const Term *source[2], *value[2];
    Judgment evaluation; /* what evaluating them needs and reads */
} Tests;

static Tests tests_from(Kernel *k, const Step *step, size_t first)
{
    Tests tests = {.evaluation = judgment_about(k, LEFT, term_constant(k, OP_SKIP), NULL)};
    FOR_SIDES(side)
        if (runs_on(step->side, side)) {
            tests.source[side] = argument(k, step, first++);
            REQUIRE(k, tests.source[side]->type->kind == TYPE_BOOL, "a test is no formula");
            tests.value[side] = evaluate(k, &tests.evaluation, side, tests.source[side]);
        }
    return tests;
}

/* The tests come out this way. */
static const Term *outcome(Kernel *k, const Tests *tests, bool left, bool right)
{
    const Term *all = term_constant(k, OP_TRUE);
    FOR_SIDES(side)
        if (tests->value[side])
            all = term_and(k, all,
                           (side == LEFT ? left : right) ? tests->value[side]
                                                         : TERM(k, OP_NOT, tests->value[side]));
    return all;
}

/* The conditional whose branches are those of premises `then` and `otherwise`, before any case is added. */
static Judgment conditional(Kernel *k, const Step *step, const Tests *tests, const Judgment *then,
                            const Judgment *otherwise)
{
    const Term *run[2] = {NULL, NULL};
    FOR_SIDES(side)
        if (tests->source[side])
            run[side] = TERM(k, OP_IF, tests->source[side], then->run[side], otherwise->run[side]);
    Judgment j = judgment_about(k, step->side, run[LEFT], run[RIGHT]);
    j.pre = term_and(k, argument_core(k, step, 0, TYPE_BOOL), tests->evaluation.pre);
    j.post = then->post;
    j.effects = tests->evaluation.effects;
    return j;
}

static void add_case(Kernel *k, const Step *step, Judgment *j, const Judgment *branch, const Term *condition)
{
    REQUIRE(k, branch->pre == term_and(k, argument(k, step, 0), condition),
            "a branch does not start from the outcome of its tests");
    REQUIRE(k, branch->post == j->post, "the branches end in different postconditions");
    j->effects = effect_union(k, j->effects, branch->effects);
    j->total = j->total && branch->total;
}

/*  C : P && E ~> Q [e1]    D : P && !E ~> Q [e2]
 *  ------------------------------------------------------------- If(P, E), rIf(P, E, E')
 *  if E {C} else {D} : P && safe(E) ~> Q [footprint(E), e1, e2]
 *  In rIf both tests hold or both fail in the premises, and the precondition also has E == E'. */
Judgment rule_if(Kernel *k, const Step *step)
{
    const Judgment *then = premise_on(k, step, 0, step->side),
                   *otherwise = premise_on(k, step, 1, step->side);
    const Tests tests = tests_from(k, step, 1);
    Judgment j = conditional(k, step, &tests, then, otherwise);
    add_case(k, step, &j, then, outcome(k, &tests, true, true));
    add_case(k, step, &j, otherwise, outcome(k, &tests, false, false));
    if (step->side == BOTH) {
        j.pre = term_and(k, j.pre, TERM(k, OP_EQ, tests.value[LEFT], tests.value[RIGHT]));
        j.biprogram =
            TERM(k, OP_BI_IF, tests.source[LEFT], tests.source[RIGHT], then->biprogram, otherwise->biprogram);
    }
    return j;
}

/*  (C | C'), (C | D'), (D | C') and (D | D'), each from P and its outcome of the tests to Q
 *  ---------------------------------------------------------------------------------------- rIf4(P, E, E')
 *  (if E {C} else {D} | if E' {C'} else {D'}) : P && safe(E) && safe(E') ~> Q               */
Judgment rule_r_if4(Kernel *k, const Step *step)
{
    const Tests tests = tests_from(k, step, 1);
    Judgment j = conditional(k, step, &tests, premise_on(k, step, 0, BOTH), premise_on(k, step, 3, BOTH));
    for (size_t i = 0; i < 4; i++) {
        const Judgment *branch = premise_on(k, step, i, BOTH);
        const bool left = i < 2, right = i % 2 == 0;
        REQUIRE(k,
                branch->run[LEFT] == j.run[LEFT]->child[left ? 1 : 2] &&
                    branch->run[RIGHT] == j.run[RIGHT]->child[right ? 1 : 2],
                "premise %zu is about other branches", i + 1);
        add_case(k, step, &j, branch, outcome(k, &tests, left, right));
    }
    return j;
}

/* The loop around `body`, with the invariant and the effects that cover its tests as the first two arguments. */
static Judgment loop(Kernel *k, const Step *step, const Tests *tests, const Judgment *body)
{
    const Term *run[2] = {NULL, NULL};
    FOR_SIDES(side)
        if (tests->source[side])
            run[side] = TERM(k, OP_WHILE, tests->source[side], body->run[side]);
    Judgment j = judgment_about(k, step->side, run[LEFT], run[RIGHT]);
    j.pre = argument_core(k, step, 0, TYPE_BOOL);
    j.post = term_and(k, j.pre, outcome(k, tests, false, false));
    j.effects = argument_core(k, step, 1, TYPE_EFFECT);
    j.total = false;
    return j;
}

static void add_iteration(Kernel *k, Judgment *j, const Judgment *body, const Term *before, const Term *after)
{
    REQUIRE(k, body->pre == term_and(k, j->pre, before),
            "an iteration does not start from the invariant and its tests");
    REQUIRE(k, body->post == term_and(k, j->pre, after), "an iteration does not end in the invariant");
    j->effects = effect_union(k, j->effects, body->effects);
}

/* The last premise shows that the invariant makes the tests safe, covers their reads, and implies `also`. */
static void finish_loop(Kernel *k, const Step *step, size_t next, const Judgment *j, const Tests *tests,
                        const Term *also)
{
    const Term *covered = effect_within(k, tests->evaluation.effects, argument(k, step, 1));
    use_lemma(k, step, &next, j->pre, term_and(k, term_and(k, tests->evaluation.pre, covered), also),
              "what the tests need");
    no_more_premises(k, step, next);
    REQUIRE(k, effect_is_immune(k, j->effects, j->effects),
            "the loop's effects are not immune to themselves");
}

/*  C : I && E ~> I [e1]    I ==> safe(E) && footprint(E) <= e    e, e1 is immune to itself
 *  --------------------------------------------------------------------------------------- While(I, e, E)
 *                         while E {C} : I ~> I && !E [e, e1]
 *  While(I, e, E, V, v) is total: a total C takes I && (E && V == v) to I && V precedes v, with v new. */
Judgment rule_while(Kernel *k, const Step *step)
{
    const Judgment *body = premise_on(k, step, 0, step->side);
    const Tests tests = tests_from(k, step, 2);
    const Term *before = outcome(k, &tests, true, true), *truth = term_constant(k, OP_TRUE), *after = truth;
    Judgment j = loop(k, step, &tests, body);
    if (step->arguments.count > 3) {
        const Term *variant = core_value(k, argument(k, step, 3)),
                   *first = argument_of(k, step, 4, OP_LOGICAL);
        REQUIRE(k,
                !term_mentions(k, TERM(k, OP_LIST, j.pre, variant, j.run[step->side], body->effects),
                               TERMS(first)),
                "the name of the variant's value is not new");
        REQUIRE(k, body->total, "the loop's body is not total");
        before = term_and(k, before, TERM(k, OP_EQ, variant, first));
        after = precedes(k, variant, first);
        j.total = true;
    }
    add_iteration(k, &j, body, before, after);
    finish_loop(k, step, 1, &j, &tests, truth);
    return j;
}

/*  CC : I && E && E' && !G && !G' ~> I      left of CC : I && E && G ~> I, unless G is `false`
 *  right of CC : I && E' && G' && !(E && G) ~> I, unless G' is `false`
 *  I ==> safe tests && their footprints <= e && (E == E' || E && G || E' && G')    the effects are immune
 *  ------------------------------------------------------------------------------ rWh(I, e, E, E', G, G')
 *  while E | E' align G | G' {CC} : I ~> I && !E && !E' [e and the effects of the premises]               */
Judgment rule_r_wh(Kernel *k, const Step *step)
{
    const Judgment *body = premise_on(k, step, 0, BOTH);
    const Tests tests = tests_from(k, step, 2);
    const Term *truth = term_constant(k, OP_TRUE), *together = outcome(k, &tests, true, true),
               *not_left = truth;
    const Term *covered = TERM(k, OP_EQ, tests.value[LEFT], tests.value[RIGHT]), *guard[2];
    Judgment j = loop(k, step, &tests, body);
    size_t next = 1;
    FOR_SIDES(side) {
        guard[side] = argument_core(k, step, 4 + side, TYPE_BOOL);
        REQUIRE(k, !(guard[side]->has & HAS_REFPERM), "an alignment guard mentions the refperm");
        if (term_is(guard[side], OP_FALSE))
            continue;
        const Judgment *alone = premise_on(k, step, next++, side);
        const Term *ready = TERM(k, OP_AND, tests.value[side], guard[side]);
        REQUIRE(k, alone->run[side] == body->run[side], "a one-sided iteration runs another body");
        add_iteration(k, &j, alone, term_and(k, ready, not_left), truth);
        not_left = TERM(k, OP_NOT, ready);
        together = term_and(k, together, TERM(k, OP_NOT, guard[side]));
        covered = TERM(k, OP_OR, covered, ready);
    }
    add_iteration(k, &j, body, together, truth);
    finish_loop(k, step, next, &j, &tests, covered);
    j.biprogram = TERM(k, OP_BI_WHILE, tests.source[LEFT], tests.source[RIGHT], guard[LEFT], guard[RIGHT],
                       body->biprogram);
    return j;
}
