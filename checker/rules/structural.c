/* The rules that keep the commands and change what is said of them. */
#include "checker/rules/inference.h"

/*                 C : P ~> Q [e]
 *  -------------------------------------------- Frame(R), rFrame(R)
 *  C : P && R && (e frames R) ~> Q && R [e]                         */
Judgment rule_frame(Kernel *k, Inference *in)
{
    Judgment j = premise_on(k, in, 0, in->side);
    const Term *frame = argument_core(k, in, 0, TYPE_BOOL);
    j.pre = term_and(k, term_and(k, j.pre, frame), effect_frames(k, j.effects, frame));
    conjoin(k, &j.post, frame);
    return j;
}

/*  C : P' ~> Q' [e']    P ==> P' && e' <= e    Q' ==> Q
 *  ---------------------------------------------------- Conseq(P, Q, e), rConseq(P, Q, e); e is e' if left out
 *                    C : P ~> Q [e]
 *  The first lemma may also assume that C does not fault at once on a side that the step excuses. */
Judgment rule_conseq(Kernel *k, Inference *in)
{
    const Judgment body = premise_on(k, in, 0, in->side);
    const Term *needed = body.pre;
    Judgment j = body;
    j.pre = argument_core(k, in, 0, TYPE_BOOL);
    j.post = argument_core(k, in, 1, TYPE_BOOL);
    if (in->step->arguments.count > 2) {
        j.effects = argument_core(k, in, 2, TYPE_EFFECT);
        conjoin(k, &needed, effect_within(k, body.effects, j.effects));
    }
    const Term *given = j.pre;
    FOR_SIDES(side) {
        if (!(in->step->excused >> side & 1))
            continue;
        conjoin(k, &given, command_safe(k, side, j.run[side]));
        const Term *first = command_first(j.run[side]);
        const Declaration *proc = term_is(first, OP_INVOKE) ? first->child[0]->head.name->callable : NULL;
        if (proc && !proc->body && proc->clauses.requires.count) /* that it faults is taken on trust */
            terms_push(k, &in->assumptions, proc->assumption);
    }
    use_lemma(k, in, given, needed, "the premise's precondition, and that its effects are allowed");
    use_lemma(k, in, body.post, j.post, "the new postcondition");
    return j;
}

static Judgment twin_of(Kernel *k, Inference *in, const Judgment *first)
{
    const Judgment second = premise_on(k, in, 1, in->side);
    REQUIRE(k, first->run[LEFT] == second.run[LEFT] && first->run[RIGHT] == second.run[RIGHT],
            "the premises are about different commands");
    return second;
}

/*  C : P1 ~> Q1 [e1]    C : P2 ~> Q2 [e2]
 *  -------------------------------------- Conj, rConj; total if either is
 *     C : P1 && P2 ~> Q1 && Q2 [e1]       */
Judgment rule_conj(Kernel *k, Inference *in)
{
    Judgment j = premise_on(k, in, 0, in->side);
    const Judgment other = twin_of(k, in, &j);
    conjoin(k, &j.pre, other.pre);
    conjoin(k, &j.post, other.post);
    j.total = j.total || other.total;
    j.follows = j.follows || other.follows;
    return j;
}

/*  C : P1 ~> Q [e1]    C : P2 ~> Q [e2]
 *  ------------------------------------ Disj, rDisj; total if both are
 *     C : P1 || P2 ~> Q [e1, e2]        */
Judgment rule_disj(Kernel *k, Inference *in)
{
    Judgment j = premise_on(k, in, 0, in->side);
    const Judgment other = twin_of(k, in, &j);
    REQUIRE(k, j.post == other.post, "the premises end in different postconditions");
    j.pre = TERM(k, OP_OR, j.pre, other.pre);
    add_effects(k, &j, other.effects);
    j.total = j.total && other.total;
    j.follows = j.follows && other.follows;
    return j;
}

static Terms variables_outside_commands(Kernel *k, Inference *in, const Judgment *j)
{
    const Terms variables = logical_variables(k, argument_list(k, in, 0));
    FOR_SIDES(side)
        REQUIRE(k, !term_mentions(k, j->run[side], variables), "a command mentions the variable");
    return variables;
}

/*  C : P ~> Q [e]    v is not in C, Q or e
 *  --------------------------------------- Exists([v...]), rExists([v...])
 *        C : (some v. P) ~> Q [e]          */
Judgment rule_exists(Kernel *k, Inference *in)
{
    Judgment j = premise_on(k, in, 0, in->side);
    const Terms variables = variables_outside_commands(k, in, &j);
    REQUIRE(k, !term_mentions(k, j.post, variables), "the postcondition mentions the variable");
    REQUIRE(k, !term_mentions(k, j.effects, variables), "the effects mention the variable");
    j.pre = term_quantify(k, OP_SOME, variables, j.pre);
    return j;
}

/*  C : P ~> Q [e]    v is not in C    t is rigid
 *  --------------------------------------------- Subst([v...], [t...]), rSubst
 *        C : P[t/v] ~> Q[t/v] [e[t/v]]           */
Judgment rule_subst(Kernel *k, Inference *in)
{
    Judgment j = premise_on(k, in, 0, in->side);
    const Terms variables = variables_outside_commands(k, in, &j), values = argument_list(k, in, 1);
    FOR_EACH(value, values)
        rigid(k, value);
    j.pre = term_substitute(k, j.pre, variables, values);
    j.post = term_substitute(k, j.post, variables, values);
    j.effects = term_substitute(k, j.effects, variables, values);
    return j;
}

/*  Mask(x), rMask(x) drop `rd x` when the command is certain to assign x before any use of it.
 *
 *  C : P ~> Q [e, wr x]    Q ==> x == t    t is rigid
 *  -------------------------------------------------- Mask(x, t)
 *           C : P && x == t ~> Q [e]
 *  Mask(f, t, G), for a field map and a rigid G, leaves wr G`f if Q implies that f is t outside G. */
Judgment rule_mask(Kernel *k, Inference *in)
{
    Judgment j = premise_on(k, in, 0, in->side);
    const Term *variable = argument_of(k, in, 0, OP_STATE);
    const bool is_read = in->step->arguments.count == 1, is_map = state_is(variable, STATE_FIELD);
    Terms kept = {0};
    FOR_EACH(entry, effect_entries(k, j.effects))
        if (!term_is(entry, is_read ? OP_READS : OP_WRITES) || effect_variable(k, entry) != variable)
            terms_push(k, &kept, entry);
    if (is_read) {
        const Term *command = j.run[variable->head.side];
        REQUIRE(k,
                state_is(variable, STATE_VARIABLE) &&
                    command_use(k, command, state_name(k, variable)) != USE_MAY_READ,
                "the variable is not certain to be assigned before it is used");
    } else {
        const Term *before = rigid(k, argument(k, in, 1)), *unchanged = TERM(k, OP_EQ, variable, before);
        conjoin(k, &j.pre, unchanged);
        if (is_map) {
            const Term *region = rigid(k, argument_core(k, in, 2, TYPE_REGION));
            unchanged = unchanged_outside(k, before, variable, region);
            terms_push(k, &kept, effect_entry(k, OP_WRITES, variable, region));
        }
        use_lemma(k, in, j.post, unchanged, "that the value is unchanged");
    }
    j.effects = term_list(k, OP_EFFECTS, kept);
    return j;
}

static const Term *mirrored(Kernel *k, const Term *term)
{
    const Terms variables = term_variables(k, term, HAS_STATE);
    Terms opposites = {0};
    FOR_EACH(variable, variables)
        terms_push(k, &opposites, state_on(k, variable, !variable->head.side));
    return term_substitute(k, term, variables, opposites);
}

/*  A unary judgment holds with the two sides exchanged.  Mirror */
Judgment rule_mirror(Kernel *k, Inference *in)
{
    const Judgment other = premise_on(k, in, 0, !in->side);
    Judgment j = judgment_about(k, in->side, other.run[RIGHT], other.run[LEFT]);
    j.pre = mirrored(k, other.pre);
    j.post = mirrored(k, other.post);
    j.total = other.total;
    in->excused = (other.excused & 1) << 1 | other.excused >> 1;
    Terms opposites = {0};
    FOR_EACH(e, effect_entries(k, mirrored(k, other.effects)))
        terms_push(k, &opposites, effect_entry(k, e->head.op, state_on(k, e, !e->head.side), e->child[0]));
    j.effects = term_list(k, OP_EFFECTS, opposites);
    return j;
}
