/* The rules that conclude facts. Only Lemma involves the solver; the others hand it the instances, witnesses and
 * definitions that it would otherwise have to search for. */
#include "checker/rules/inference.h"

static Judgment fact(const Term *formula)
{
    return (Judgment){.fact = formula};
}

static Terms core_values(Kernel *k, Terms values)
{
    FOR_EACH(value, values)
        core_value(k, value);
    return values;
}

/*  P1 ... Pn    the solver confirms P1 && ... && Pn ==> Q
 *  ------------------------------------------------------ Lemma(Q)
 *                            Q                                     */
Judgment rule_lemma(Kernel *k, Inference *in)
{
    const Term *conclusion = argument_core(k, in, 0, TYPE_BOOL), *given = term_constant(k, OP_TRUE);
    for (size_t i = 0; i < in->step->premise_count; i++)
        conjoin(k, &given, premise_fact(k, in, i));
    Lemma *lemma = kernel_allocate(k, sizeof *lemma);
    const char *name = name_intern(k, in->step->name)->text;
    *lemma = (Lemma){name, term_implies(k, given, conclusion), in->step->theory, k->lemmas};
    k->lemmas = lemma;
    if (k->on_lemma)
        k->on_lemma(k, k->listener);
    return fact(conclusion);
}

/* Finds the conjuncts `x == t`, with x a state variable and t rigid: the first for each x. */
static void find_equations(Kernel *k, const Term *formula, uint32_t stamp, Terms *variables, Terms *values)
{
    if (!(formula->has & HAS_STATE) || !(term_is(formula, OP_AND) || term_is(formula, OP_EQ)) ||
        !term_visit(k, formula, stamp))
        return;
    const Term *a = formula->child[0], *b = formula->child[1];
    if (term_is(formula, OP_AND)) {
        find_equations(k, a, stamp, variables, values);
        find_equations(k, b, stamp, variables, values);
    } else if (term_is(a, OP_STATE) && !(b->has & HAS_STATE) && term_visit(k, a, stamp)) {
        terms_push(k, variables, a);
        terms_push(k, values, b);
    }
}

static void know(Kernel *k, const Term *formula, uint32_t known, size_t depth)
{
    if (term_visit(k, formula, known) && term_is(formula, OP_AND) && depth) {
        know(k, formula->child[0], known, depth - 1);
        know(k, formula->child[1], known, depth - 1);
    }
}

static bool is_evident(Kernel *k, const Term *formula, uint32_t known)
{
    const Term *const *part = formula->child;
    kernel_spend(k, 1);
    if (formula->note.stamp == known)
        return true;
    switch (formula->head.op) {
    case OP_TRUE: return true;
    case OP_EQ: return part[0] == part[1];
    case OP_AND: return is_evident(k, part[0], known) && is_evident(k, part[1], known);
    case OP_OR: return is_evident(k, part[0], known) || is_evident(k, part[1], known);
    default: return false;
    }
}

/* It looks only `depth` deep into the conjunction `start`. */
static bool follows(Kernel *k, const Term *start, Terms facts, const Term *end, size_t depth)
{
    const uint32_t known = stamp_new(k);
    know(k, start, known, depth);
    FOR_EACH(next, facts) {
        know(k, next, known, MAX_TERM_DEPTH);
        if (term_is(next, OP_IMPLIES) && is_evident(k, next->child[0], known))
            know(k, next->child[1], known, MAX_TERM_DEPTH);
    }
    return is_evident(k, end, known);
}

/*  F1 ... Fn    with each x == t of P substituted throughout, Q is evident from the conjuncts of P
 *               and of each Fi, or of its consequent if its antecedent is evident by then
 *  ----------------------------------------------------------------------------------------------- Chain(P, Q)
 *                                              P ==> Q                                             */
Judgment rule_chain(Kernel *k, Inference *in)
{
    const Term *given = argument_core(k, in, 0, TYPE_BOOL), *wanted = argument_core(k, in, 1, TYPE_BOOL);
    Terms variables = {0}, values = {0}, facts = {0};
    find_equations(k, given, stamp_new(k), &variables, &values);
    const Term *start = term_substitute(k, given, variables, values),
               *end = term_substitute(k, wanted, variables, values);
    for (size_t i = 0; i < in->step->premise_count; i++)
        terms_push(k, &facts, term_substitute(k, premise_fact(k, in, i), variables, values));
    /* P grows with the program, and its newest conjuncts mostly suffice: to read it all would take square time. */
    REQUIRE(k, follows(k, start, facts, end, 32) || follows(k, start, facts, end, MAX_TERM_DEPTH),
            "the conclusion is not evident");
    return fact(term_implies(k, given, wanted));
}

/*  A, assuming A. The statement must declare it in the end.  Axiom(A) */
Judgment rule_axiom(Kernel *k, Inference *in)
{
    const Term *axiom = argument_core(k, in, 0, TYPE_BOOL);
    REQUIRE(k, !(axiom->has & (HAS_STATE | HAS_LOGICAL | HAS_LEVEL)), "an axiom has a free variable");
    terms_push(k, &in->assumptions, axiom);
    return fact(axiom);
}

/*  What holds of the state variable x in every state.  WellFormed(x) */
Judgment rule_well_formed(Kernel *k, Inference *in)
{
    return fact(well_formed(k, argument_of(k, in, 0, OP_STATE)));
}

/*  (all x. P) ==> P[t/x],  or  P[t/x] ==> (some x. P).  Instantiate(the quantified formula, [t...]) */
Judgment rule_instantiate(Kernel *k, Inference *in)
{
    const Term *general = argument_core(k, in, 0, TYPE_BOOL);
    const Term *instance = term_instantiate(k, general, core_values(k, argument_list(k, in, 1)));
    return fact(term_is(general, OP_ALL) ? TERM(k, OP_IMPLIES, general, instance)
                                         : TERM(k, OP_IMPLIES, instance, general));
}

/*  P[w/x] ==> (all x. P),  or  (some x. P) ==> P[w/x],  w being the formula's own witness.  Skolemise(formula)
 *  A witness is a term that names its formula, so there is no freshness to check. */
Judgment rule_skolemise(Kernel *k, Inference *in)
{
    const Term *general = argument_core(k, in, 0, TYPE_BOOL);
    const Term *instance = term_instantiate(k, general, TERMS(TERM(k, OP_WITNESS, general)));
    return fact(term_is(general, OP_ALL) ? TERM(k, OP_IMPLIES, instance, general)
                                         : TERM(k, OP_IMPLIES, general, instance));
}

/*      P
 *  --------- Generalise([v...])
 *  all v. P                     */
Judgment rule_generalise(Kernel *k, Inference *in)
{
    const Terms variables = logical_variables(k, argument_list(k, in, 0));
    return fact(term_quantify(k, OP_ALL, variables, premise_fact(k, in, 0)));
}

/*  a == b ==> t[a/v] == t[b/v], also where the solver sees t as opaque.  Congruence(t, [v...], [a...], [b...]) */
Judgment rule_congruence(Kernel *k, Inference *in)
{
    const Term *template = core_value(k, argument(k, in, 0)), *equal = term_constant(k, OP_TRUE);
    const Terms variables = argument_list(k, in, 1);
    const Terms a = core_values(k, argument_list(k, in, 2)), b = core_values(k, argument_list(k, in, 3));
    const Term *with_a = term_substitute(k, template, variables, a),
               *with_b = term_substitute(k, template, variables, b);
    for (size_t i = 0; i < variables.count; i++)
        conjoin(k, &equal, TERM(k, OP_EQ, a.items[i], b.items[i]));
    return fact(term_implies(k, equal, TERM(k, OP_EQ, with_a, with_b)));
}

/*  some m. all o. m[o] == t.  Tabulate(o, t) */
Judgment rule_tabulate(Kernel *k, Inference *in)
{
    const Term *key = argument_of(k, in, 0, OP_LOGICAL), *value = core_value(k, argument(k, in, 1));
    const Term *map = term_fresh(k, type_of(k, TYPE_MAP, value->type));
    return fact(term_bind(k, OP_SOME, map,
                          term_bind(k, OP_ALL, key, TERM(k, OP_EQ, TERM(k, OP_GET, map, key), value))));
}

/*  f's measure decreases at each call of itself
 *  -------------------------------------------- Define(a call of f)
 *         all x. f(x) == its body                                   */
Judgment rule_define(Kernel *k, Inference *in)
{
    const Term *call = argument_of(k, in, 0, OP_APPLY);
    const Declaration *function = call->head.name->callable;
    REQUIRE(k, function->definition, "the function has no definition");
    use_lemma(k, in, term_constant(k, OP_TRUE), condition_decreases(k, function),
              "that the measure decreases");
    call = term_make(k, call->head, function->formals);
    return fact(term_quantify(k, OP_ALL, function->formals, TERM(k, OP_EQ, call, function->definition)));
}

/*  P == its definition, for membership, equality of regions and proper parts.  Unfold(P) */
Judgment rule_unfold(Kernel *k, Inference *in)
{
    const Term *formula = argument_core(k, in, 0, TYPE_BOOL), *definition = built_in_definition(k, formula);
    REQUIRE(k, definition, "the formula has no built-in definition");
    return fact(TERM(k, OP_EQ, formula, definition));
}

/*  (all y. m[y/v] precedes m ==> P[y/v]) ==> P
 *  ------------------------------------------- Induction([v...], m, P)
 *                   all v. P                                           */
Judgment rule_induction(Kernel *k, Inference *in)
{
    const Terms variables = logical_variables(k, argument_list(k, in, 0));
    const Term *measure = core_value(k, argument(k, in, 1)), *claim = argument_core(k, in, 2, TYPE_BOOL);
    const Term *step = TERM(k, OP_IMPLIES, induction_hypothesis(k, variables, measure, claim), claim);
    REQUIRE(k, premise_fact(k, in, 0) == step, "the premise is not the step of this induction");
    return fact(term_quantify(k, OP_ALL, variables, claim));
}
