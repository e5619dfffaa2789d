#include "checker/rules/inference.h"

struct Theorem {
    Judgment judgment;
};

static const struct {
    const char *name;
    RuleFunction *function;
    enum { VALIDITY, UNARY, RELATIONAL } logic;
} rules[RULE_COUNT] = {
    [RULE_LEMMA] = {"Lemma", rule_lemma, VALIDITY},
    [RULE_CHAIN] = {"Chain", rule_chain, VALIDITY},
    [RULE_AXIOM] = {"Axiom", rule_axiom, VALIDITY},
    [RULE_WELL_FORMED] = {"WellFormed", rule_well_formed, VALIDITY},
    [RULE_INSTANTIATE] = {"Instantiate", rule_instantiate, VALIDITY},
    [RULE_SKOLEMISE] = {"Skolemise", rule_skolemise, VALIDITY},
    [RULE_GENERALISE] = {"Generalise", rule_generalise, VALIDITY},
    [RULE_CONGRUENCE] = {"Congruence", rule_congruence, VALIDITY},
    [RULE_TABULATE] = {"Tabulate", rule_tabulate, VALIDITY},
    [RULE_DEFINE] = {"Define", rule_define, VALIDITY},
    [RULE_UNFOLD] = {"Unfold", rule_unfold, VALIDITY},
    [RULE_INDUCTION] = {"Induction", rule_induction, VALIDITY},

    [RULE_SKIP] = {"Skip", rule_skip, UNARY},
    [RULE_ABSURD] = {"Absurd", rule_absurd, UNARY},
    [RULE_ASSIGN] = {"Assign", rule_assign, UNARY},
    [RULE_FIELD_UPD] = {"FieldUpd", rule_field_upd, UNARY},
    [RULE_ALLOC] = {"Alloc", rule_alloc, UNARY},
    [RULE_SEQ] = {"Seq", rule_seq, UNARY},
    [RULE_IF] = {"If", rule_if, UNARY},
    [RULE_WHILE] = {"While", rule_while, UNARY},
    [RULE_VAR] = {"Var", rule_var, UNARY},
    [RULE_CALL] = {"Call", rule_call, UNARY},
    [RULE_HYPOTHESIS] = {"Hypothesis", rule_hypothesis, UNARY},
    [RULE_LINK] = {"Link", rule_link, UNARY},
    [RULE_FRAME] = {"Frame", rule_frame, UNARY},
    [RULE_CONSEQ] = {"Conseq", rule_conseq, UNARY},
    [RULE_CONJ] = {"Conj", rule_conj, UNARY},
    [RULE_DISJ] = {"Disj", rule_disj, UNARY},
    [RULE_EXISTS] = {"Exists", rule_exists, UNARY},
    [RULE_MASK] = {"Mask", rule_mask, UNARY},
    [RULE_SUBST] = {"Subst", rule_subst, UNARY},
    [RULE_MIRROR] = {"Mirror", rule_mirror, UNARY},

    [RULE_R_EMB] = {"rEmb", rule_seq, RELATIONAL},
    [RULE_R_ABSURD] = {"rAbsurd", rule_absurd, RELATIONAL},
    [RULE_R_SEQ] = {"rSeq", rule_seq, RELATIONAL},
    [RULE_R_IF] = {"rIf", rule_if, RELATIONAL},
    [RULE_R_IF4] = {"rIf4", rule_if, RELATIONAL},
    [RULE_R_WH] = {"rWh", rule_r_wh, RELATIONAL},
    [RULE_R_WEAVE] = {"rWeave", rule_r_weave, RELATIONAL},
    [RULE_R_EQU] = {"rEqu", rule_r_equ, RELATIONAL},
    [RULE_R_CONSEQ] = {"rConseq", rule_conseq, RELATIONAL},
    [RULE_R_FRAME] = {"rFrame", rule_frame, RELATIONAL},
    [RULE_R_LATER] = {"rLater", rule_r_later, RELATIONAL},
    [RULE_R_ALLOC] = {"rAlloc", rule_alloc, RELATIONAL},
    [RULE_R_VAR] = {"rVar", rule_var, RELATIONAL},
    [RULE_R_CALL] = {"rCall", rule_call, RELATIONAL},
    [RULE_R_LINK] = {"rLink", rule_link, RELATIONAL},
    [RULE_R_CONJ] = {"rConj", rule_conj, RELATIONAL},
    [RULE_R_DISJ] = {"rDisj", rule_disj, RELATIONAL},
    [RULE_R_EXISTS] = {"rExists", rule_exists, RELATIONAL},
    [RULE_R_MASK] = {"rMask", rule_mask, RELATIONAL},
    [RULE_R_SUBST] = {"rSubst", rule_subst, RELATIONAL},
    [RULE_R_LOC_EQ] = {"rLocEq", rule_r_loc_eq, RELATIONAL},
    [RULE_R_TRANS] = {"rTrans", rule_r_trans, RELATIONAL},
};

const char *rule_name(Rule rule)
{
    return rule > 0 && rule < RULE_COUNT ? rules[rule].name : "?";
}

const Judgment *theorem_says(const Theorem *theorem)
{
    return &theorem->judgment;
}

bool step_is_new(const Step *step)
{
    const Rule rule = step->rule;
    const Term **x = step->arguments.items;
    const bool lets_stay = rule == RULE_R_CALL && step->arguments.count == 3 && term_is(x[2], OP_CONTRACT) &&
                           (x[LEFT] == x[2]->child[LEFT] || x[RIGHT] == x[2]->child[RIGHT]);
    return step->theory.bits || step->excused || lets_stay ||
           (rule == RULE_R_WH && step->arguments.count > 6) ||
           (step->premise_count == 2 &&
            (rule == RULE_R_WEAVE || rule == RULE_R_LOC_EQ || rule == RULE_R_TRANS));
}

const Theorem *rule_apply(Kernel *k, const Step *step)
{
    const Rule rule = step->rule;
    REQUIRE(k, k->sealed && rule > 0 && rule < RULE_COUNT, "unknown rule %d", (int)rule);
    REQUIRE(k, step->side == LEFT || (step->side == RIGHT && rules[rule].logic == UNARY),
            "only a unary rule has a side");
    const bool has_arithmetic = step->theory.nonlinear || step->theory.quantified;
    const bool has_either = step->name || has_arithmetic || step->theory.bits;
    REQUIRE(k, rule == RULE_LEMMA ? step->name && *step->name : !has_either,
            "a lemma, and no other step, has a name and a theory");
    REQUIRE(k, !step->theory.bits || !has_arithmetic, "a lemma about bits has another theory too");
    REQUIRE(k, step->excused <= (rules[rule].logic == VALIDITY ? 0 : 3),
            "it excuses a side that it does not have");
    FOR_EACH(given, step->arguments)
        REQUIRE(k, !given->loose && !(given->has & HAS_FRESH),
                "an argument has a variable that nothing binds");

    const Allocation *mark = k->scratch;
    Inference in = {
        .step = step, .side = rules[rule].logic == RELATIONAL ? BOTH : step->side, .excused = step->excused};
    const uint32_t stamp = stamp_new(k);
    for (size_t i = 0; i < step->premise_count; i++) {
        in.excused |= step->premises[i]->judgment.excused;
        FOR_EACH(assumption, term_children(step->premises[i]->judgment.assumptions))
            if (term_visit(k, assumption, stamp))
                terms_push(k, &in.assumptions, assumption);
    }

    Theorem *theorem = kernel_allocate(k, sizeof *theorem);
    Judgment *j = &theorem->judgment;
    *j = rules[rule].function(k, &in);
    j->assumptions = term_list(k, OP_LIST, in.assumptions);
    j->excused = in.excused | step->excused;
    j->follows |= !j->fact && (j->total || term_is(j->run[RIGHT], OP_SKIP));
    REQUIRE(k, in.premises_used == step->premise_count, "it has %zu premises but uses %zu",
            step->premise_count, in.premises_used);
    REQUIRE(k, in.arguments_used == step->arguments.count, "it has %zu arguments but uses %zu",
            step->arguments.count, in.arguments_used);
    scratch_release(k, mark);
    return theorem;
}
