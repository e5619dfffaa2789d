/* The relational rules that have no unary twin. */
#include "checker/rules/inference.h"

static bool has_guard(Kernel *k, const Term *biprogram)
{
    kernel_spend(k, 1);
    FOR_EACH(part, term_children(biprogram))
        if (part->type->kind == TYPE_BIPROGRAM && has_guard(k, part))
            return true;
    return term_is(biprogram, OP_BI_WHILE) &&
           !(term_is(biprogram->child[2], OP_FALSE) && term_is(biprogram->child[3], OP_FALSE));
}

/*  DD : P ~> Q [e]    CC has the projections of DD    CC is DD, or its guards are `false`
 *  -------------------------------------------------------------------------------------- rWeave(CC)
 *                                     CC : P ~> Q [e]
 *  Every weaving axiom and congruence keeps the projections. With a total unary judgment about each
 *  projection as further premises, whose preconditions are added to P, the conclusion is total. With one about the
 *  right projection alone, it follows. */
Judgment rule_r_weave(Kernel *k, Inference *in)
{
    Judgment j = premise_on(k, in, 0, BOTH);
    const Term *woven = argument(k, in, 0);
    FOR_SIDES(side) {
        REQUIRE(k, biprogram_project(k, woven, side) == j.run[side],
                "the biprograms have different projections");
        if (in->step->premise_count > (side == LEFT ? 2 : 1)) {
            const Judgment ends = premise_on(k, in, in->premises_used, side);
            REQUIRE(k, ends.total && ends.run[side] == j.run[side],
                    "premise %zu does not show that its side ends", in->premises_used);
            conjoin(k, &j.pre, ends.pre);
            j.total |= in->step->premise_count > 2;
            j.follows = true;
        }
    }
    REQUIRE(k, woven == j.biprogram || !has_guard(k, woven),
            "it brings in an alignment guard that no step has proved");
    j.biprogram = woven;
    return j;
}

/*  (D | D') : P ~> Q [e]    on each side D is C, or C after one rewrite
 *  -------------------------------------------------------------------- rEqu((C | C'))
 *                        (C | C') : P ~> Q [e]
 *  A rewrite adds only the evaluation of tests, and the premise shows that those do not fault. On an excused
 *  side it does not, so a narrowed test needs the lemma safe(E) ==> safe(E && E0). */
Judgment rule_r_equ(Kernel *k, Inference *in)
{
    Judgment j = premise_on(k, in, 0, BOTH);
    j.biprogram = argument_of(k, in, 0, OP_SPLIT);
    FOR_SIDES(side) {
        const Term *original = j.biprogram->child[side], *tests[2] = {NULL, NULL};
        REQUIRE(k, original == j.run[side] || command_rewrites(k, original, j.run[side], tests),
                "the premise is not about a rewriting of the command");
        if (tests[0] && (in->excused >> side & 1))
            use_lemma(k, in, expression_safe(k, side, tests[0], NULL),
                      expression_safe(k, side, tests[1], NULL), "that the added test is safe");
        else if (tests[0] &&
                 side == LEFT) /* beside a right run that does not end, the added test may fault */
            j.follows = false;
        j.run[side] = original;
    }
    return j;
}

/*  CC : P ~> Q [e]    e does not mention the refperm
 *  ------------------------------------------------- rLater
 *           CC : later(P) ~> later(Q) [e]            */
Judgment rule_r_later(Kernel *k, Inference *in)
{
    Judgment j = premise_on(k, in, 0, BOTH);
    REQUIRE(k, !(j.effects->has & HAS_REFPERM), "the effects mention the refperm");
    j.pre = later(k, j.pre);
    j.post = later(k, j.post);
    return j;
}

static const Term *agree_on(Kernel *k, const Term *region, const Term *map)
{
    const Term *o = fresh_reference(k);
    return for_all(k, o, is_location(k, o, region, map), agree_at(k, o, map));
}

/* What two runs in step leave in a left variable that they write, and in its twin. `before` are their first values. */
static const Term *agreement_after(Kernel *k, const Term *command, const Term *variable, Terms before)
{
    const Terms now = TERMS(variable, state_on(k, variable, RIGHT));
    if (state_is(variable, STATE_ALLOC)) {
        const Term *fresh = TERM(k, OP_DIFFERENCE, variable, before.items[LEFT]);
        const Term *all = same(k, fresh, TERM(k, OP_DIFFERENCE, now.items[RIGHT], before.items[RIGHT]));
        FOR_EACH(map, k->heap)
            conjoin(k, &all, agree_on(k, fresh, map));
        return all;
    }
    if (state_is(variable, STATE_FIELD)) {
        const Term *o = fresh_reference(k), *agrees = agree_at(k, o, variable);
        return for_all(k, o, term_substitute(k, agrees, now, before), agrees);
    }
    const Term *agrees = same(k, now.items[LEFT], now.items[RIGHT]);
    if (command_use(k, command, state_name(k, variable)) == USE_ASSIGNS)
        return agrees;
    return TERM(k, OP_IMPLIES, term_substitute(k, agrees, now, before), agrees);
}

/* The second premise of rLocEq. The first says nothing of a left run beside a right one that does not end, so it
 * cannot show what that run reads. Once that is known, the right run is in step, and ends as the left one does,
 * unless the `requires` of a proc without a body tells the two states apart. */
static void keep_in_step(Kernel *k, Inference *in, Judgment *j)
{
    const Judgment alone = premise_on(k, in, 1, LEFT);
    REQUIRE(k, alone.run[LEFT] == j->run[LEFT], "the second premise is about another command");
    conjoin(k, &j->pre, alone.pre);
    add_effects(k, j, alone.effects);
    j->total = alone.total;
    j->follows = true;
    if (!command_meets_requires(k, j->run[LEFT]))
        in->excused &= 1U << LEFT;
}

/*                         (C | C) : P ~> Q [e]
 *  ----------------------------------------------------------------------------- rLocEq([t...], [t'...])
 *  (C | C) : P && the states agree on e's left reads && x == t && x' == t' ~> Q && later(A) [e]
 *  x are the left variables that e writes, in order. A says that the states agree on the new objects, on each
 *  x that is certain to be assigned, and on each x, or field of an object, on which they agreed before.
 *  A routine's own variables are not among x, and A has agreement on its results. */
Judgment rule_r_loc_eq(Kernel *k, Inference *in)
{
    Judgment j = premise_on(k, in, 0, BOTH);
    const Term *command = j.run[LEFT], *after = term_constant(k, OP_TRUE);
    REQUIRE(k, command == j.run[RIGHT], "the two sides are not the same command, with the same links");
    if (in->step->premise_count > 1)
        keep_in_step(k, in, &j);
    const Terms entries = effect_entries(k, j.effects), written = effect_written(k, j.effects);
    FOR_EACH(entry, entries) {
        const Term *x = effect_variable(k, entry), *twin = state_on(k, x, RIGHT);
        if (term_is(entry, OP_READS) && entry->head.side == LEFT)
            conjoin(k, &j.pre, state_is(x, STATE_FIELD) ? agree_on(k, entry->child[0], x) : same(k, x, twin));
    }
    const Terms first[2] = {argument_list(k, in, LEFT), argument_list(k, in, RIGHT)};
    size_t next = 0;
    FOR_EACH(x, written) {
        if (x->head.side != LEFT)
            continue;
        if (term_is(command, OP_ROUTINE) && state_is_local(x)) {
            if (terms_contain(k, command->head.name->callable->results, state_name(k, x)))
                conjoin(k, &after, same(k, x, state_on(k, x, RIGHT)));
            continue;
        }
        const Term *before[2];
        FOR_SIDES(side) {
            REQUIRE(k, next < first[side].count, "a written variable's first value is missing");
            before[side] = rigid(k, first[side].items[next]);
            conjoin(k, &j.pre, TERM(k, OP_EQ, state_on(k, x, side), before[side]));
        }
        conjoin(k, &after, agreement_after(k, command, x, (Terms){before, 2, 0}));
        next++;
    }
    REQUIRE(k, first[LEFT].count == next && first[RIGHT].count == next, "there are too many first values");
    conjoin(k, &j.post, later(k, after));
    return j;
}

/* A middle state: values for some left variables, the others being as they are on the left. */
typedef struct {
    Terms variables, values;
    const Term *identity; /* the refperm between the left state and the middle one */
} Middle;

/* A premise's formula, in which `side` is the middle, as seen from the two outer states. The first premise has
 * the middle on its right, and the identity for its refperm; the second has it on its left, and keeps the refperm. */
static const Term *through(Kernel *k, const Term *formula, Side side, const Middle *middle)
{
    const Terms variables = term_variables(k, formula, side == RIGHT ? HAS_RIGHT | HAS_REFPERM : HAS_LEFT);
    Terms values = {0};
    FOR_EACH(variable, variables) {
        const Term *value =
            term_substitute(k, state_on(k, variable, LEFT), middle->variables, middle->values);
        terms_push(k, &values, state_is(variable, STATE_REFPERM) ? middle->identity : value);
    }
    return term_substitute(k, formula, variables, values);
}

/* Some well-formed middle state meets both postconditions. */
static const Term *composed(Kernel *k, const Term *first, const Term *second, const Term *identity)
{
    const Term *mentioned = TERM(k, OP_LIST, state_alloc(k, LEFT), second,
                                 through(k, first, RIGHT, &(Middle){.identity = identity}));
    Middle last = {term_variables(k, mentioned, HAS_LEFT), {0}, identity};
    FOR_EACH(variable, last.variables) {
        terms_push(k, &last.values, term_fresh(k, variable->type));
        conjoin(k, &second, well_formed(k, variable));
    }
    first = through(k, first, RIGHT, &last);
    return term_quantify(k, OP_SOME, last.values, term_and(k, first, through(k, second, LEFT, &last)));
}

static bool has_body(const Term *command)
{
    return term_is(command, OP_ROUTINE) && command->head.name->callable->body;
}

/* What rTrans needs of the middle state for a run from it to end normally, if the left run ends and is covered. */
static const Term *middle_run(Kernel *k, Inference *in, const Judgment *first)
{
    const bool is_strict = !(first->excused >> RIGHT & 1);
    if (in->step->premise_count < 3) {
        REQUIRE(k, first->follows && is_strict, "the middle command is not shown to end");
        return term_constant(k, OP_TRUE);
    }
    const Judgment ends = premise_on(k, in, 2, LEFT);
    REQUIRE(k, ends.total && ends.run[LEFT] == first->run[RIGHT] && (is_strict || !ends.excused),
            "the middle command is not shown to end");
    return ends.pre;
}

/*  (B | C) : P1 ~> Q1 [e1]    (C | D) : P2 ~> Q2 [e2]    C is total from P3    no routine's contract is assumed
 *  ------------------------------------------------------------------------------- rTrans([x...], [E...], id)
 *  (B | D) : id is the identity on alloc && P1, P2, P3 through M ~> Q1 and Q2 through some middle state
 *  M is the left state after x := E. The effects are the left ones of e1 and the right ones of e2.
 *  The third premise may be left out if the first follows; the left side is then excused. */
Judgment rule_r_trans(Kernel *k, Inference *in)
{
    const Judgment outer[2] = {premise_on(k, in, LEFT, BOTH), premise_on(k, in, RIGHT, BOTH)};
    REQUIRE(k, outer[LEFT].run[RIGHT] == outer[RIGHT].run[LEFT],
            "the premises do not share their middle command");
    const Term *middle_ends = middle_run(k, in, &outer[LEFT]);
    /* Link's induction cuts off deep calls, and a middle run that is cut off relates nothing. */
    FOR_EACH(assumption, in->assumptions)
        FOR_SIDES(side)
            REQUIRE(k, !term_is(assumption, OP_CONTRACT) || !has_body(assumption->child[side]),
                    "a premise rests on a recursive hypothesis that is not discharged");

    const Terms names = argument_list(k, in, 0), sources = argument_list(k, in, 1);
    Middle middle = {.identity = rigid(k, argument(k, in, 2))};
    REQUIRE(k, names.count == sources.count, "the middle state's variables and values differ in number");
    for (size_t i = 0; i < names.count; i++) {
        REQUIRE(k, type_accepts(names.items[i]->type, sources.items[i]->type),
                "a middle variable has a value of the wrong type");
        terms_push(k, &middle.variables, state_variable(k, names.items[i], LEFT));
        terms_push(k, &middle.values,
                   expanded(k, meaning_as_run(k, &(Scope){.open = true}, LEFT, sources.items[i])));
    }
    Judgment j = judgment_about(k, BOTH, outer[LEFT].run[LEFT], outer[RIGHT].run[RIGHT]);
    j.follows = outer[RIGHT].follows;
    in->excused = (outer[LEFT].excused & 1U << LEFT) | (outer[RIGHT].excused & 1U << RIGHT) |
                  (in->step->premise_count < 3 ? 1U << LEFT : 0);
    const Term *o = fresh_reference(k), *null = term_constant(k, OP_NULL);
    const Term *itself = TERM(k, OP_ITE, TERM(k, OP_IN, o, state_alloc(k, LEFT)), o, null);
    j.pre = term_bind(k, OP_ALL, o, TERM(k, OP_EQ, TERM(k, OP_GET, middle.identity, o), itself));
    FOR_SIDES(side) {
        conjoin(k, &j.pre, through(k, outer[side].pre, !side, &middle));
        j.total = j.total && outer[side].total;
        FOR_EACH(entry, effect_entries(k, outer[side].effects))
            if (entry->head.side == side)
                add_effects(k, &j, through(k, entry, !side, &middle));
    }
    conjoin(k, &j.pre, through(k, middle_ends, LEFT, &middle));
    for (size_t i = 0; i < names.count; i++) /* whatever its type, since nothing shows that it is safe */
        conjoin(k, &j.pre, in_range(k, middle.values.items[i], names.items[i]->type));
    j.post = composed(k, outer[LEFT].post, outer[RIGHT].post, middle.identity);
    return j;
}
