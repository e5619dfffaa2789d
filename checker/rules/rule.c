#include "checker/rules/families.h"

struct Theorem {
    Judgment judgment;
};

typedef enum { VALIDITY, UNARY, RELATIONAL } Logic;
enum { MANY = INT32_MAX };

static const struct {
    const char *name;
    RuleFunction *function;
    Logic logic;
    size_t most_premises, most_arguments;
} rules[RULE_COUNT] = {
    [RULE_LEMMA] = {"Lemma", rule_lemma, VALIDITY, MANY, 1},
    [RULE_CHAIN] = {"Chain", rule_chain, VALIDITY, MANY, 2},
    [RULE_AXIOM] = {"Axiom", rule_axiom, VALIDITY, 0, 1},
    [RULE_WELL_FORMED] = {"WellFormed", rule_well_formed, VALIDITY, 0, 1},
    [RULE_INSTANTIATE] = {"Instantiate", rule_instantiate, VALIDITY, 0, 2},
    [RULE_SKOLEMISE] = {"Skolemise", rule_skolemise, VALIDITY, 0, 1},
    [RULE_GENERALISE] = {"Generalise", rule_generalise, VALIDITY, 1, 1},
    [RULE_CONGRUENCE] = {"Congruence", rule_congruence, VALIDITY, 0, 4},
    [RULE_TABULATE] = {"Tabulate", rule_tabulate, VALIDITY, 0, 2},
    [RULE_DEFINE] = {"Define", rule_define, VALIDITY, 1, 1},
    [RULE_UNFOLD] = {"Unfold", rule_unfold, VALIDITY, 0, 1},
    [RULE_INDUCTION] = {"Induction", rule_induction, VALIDITY, 1, 3},

    [RULE_SKIP] = {"Skip", rule_skip, UNARY, 0, 1},
    [RULE_ABSURD] = {"Absurd", rule_absurd, UNARY, 0, 1},
    [RULE_ASSIGN] = {"Assign", rule_assign, UNARY, 0, 2},
    [RULE_FIELD_UPD] = {"FieldUpd", rule_field_upd, UNARY, 0, 2},
    [RULE_ALLOC] = {"Alloc", rule_alloc, UNARY, 0, 2},
    [RULE_SEQ] = {"Seq", rule_seq, UNARY, 2, 0},
    [RULE_IF] = {"If", rule_if, UNARY, 2, 2},
    [RULE_WHILE] = {"While", rule_while, UNARY, 2, 5},
    [RULE_VAR] = {"Var", rule_var, UNARY, 1, 1},
    [RULE_CALL] = {"Call", rule_call, UNARY, 1, 2},
    [RULE_HYPOTHESIS] = {"Hypothesis", rule_hypothesis, UNARY, 0, 1},
    [RULE_LINK] = {"Link", rule_link, UNARY, MANY, MANY},
    [RULE_FRAME] = {"Frame", rule_frame, UNARY, 1, 1},
    [RULE_CONSEQ] = {"Conseq", rule_conseq, UNARY, 3, 3},
    [RULE_CONJ] = {"Conj", rule_conj, UNARY, 2, 0},
    [RULE_DISJ] = {"Disj", rule_disj, UNARY, 2, 0},
    [RULE_EXISTS] = {"Exists", rule_exists, UNARY, 1, 1},
    [RULE_MASK] = {"Mask", rule_mask, UNARY, 2, 3},
    [RULE_SUBST] = {"Subst", rule_subst, UNARY, 1, 2},
    [RULE_MIRROR] = {"Mirror", rule_mirror, UNARY, 1, 0},

    [RULE_R_EMB] = {"rEmb", rule_r_emb, RELATIONAL, 2, 0},
    [RULE_R_ABSURD] = {"rAbsurd", rule_absurd, RELATIONAL, 0, 2},
    [RULE_R_SEQ] = {"rSeq", rule_seq, RELATIONAL, 2, 0},
    [RULE_R_IF] = {"rIf", rule_if, RELATIONAL, 2, 3},
    [RULE_R_IF4] = {"rIf4", rule_r_if4, RELATIONAL, 4, 3},
    [RULE_R_WH] = {"rWh", rule_r_wh, RELATIONAL, 4, 6},
    [RULE_R_WEAVE] = {"rWeave", rule_r_weave, RELATIONAL, 3, 1},
    [RULE_R_EQU] = {"rEqu", rule_r_equ, RELATIONAL, 1, 1},
    [RULE_R_CONSEQ] = {"rConseq", rule_conseq, RELATIONAL, 3, 3},
    [RULE_R_FRAME] = {"rFrame", rule_frame, RELATIONAL, 1, 1},
    [RULE_R_LATER] = {"rLater", rule_r_later, RELATIONAL, 1, 0},
    [RULE_R_ALLOC] = {"rAlloc", rule_r_alloc, RELATIONAL, 0, 4},
    [RULE_R_VAR] = {"rVar", rule_var, RELATIONAL, 1, 2},
    [RULE_R_CALL] = {"rCall", rule_call, RELATIONAL, 1, 3},
    [RULE_R_LINK] = {"rLink", rule_link, RELATIONAL, MANY, MANY},
    [RULE_R_CONJ] = {"rConj", rule_conj, RELATIONAL, 2, 0},
    [RULE_R_DISJ] = {"rDisj", rule_disj, RELATIONAL, 2, 0},
    [RULE_R_EXISTS] = {"rExists", rule_exists, RELATIONAL, 1, 1},
    [RULE_R_MASK] = {"rMask", rule_mask, RELATIONAL, 2, 3},
    [RULE_R_SUBST] = {"rSubst", rule_subst, RELATIONAL, 1, 2},
    [RULE_R_LOC_EQ] = {"rLocEq", rule_r_loc_eq, RELATIONAL, 1, 2},
    [RULE_R_TRANS] = {"rTrans", rule_r_trans, RELATIONAL, 3, 3},
};

const char *rule_name(Rule rule)
{
    return rule > 0 && rule < RULE_COUNT ? rules[rule].name : "?";
}

const Judgment *theorem_says(const Theorem *theorem)
{
    return &theorem->judgment;
}

const Theorem *rule_apply(Kernel *k, const Step *step)
{
    const Rule rule = step->rule;
    REQUIRE(k, k->sealed && rule > 0 && rule < RULE_COUNT, "an unknown rule");
    REQUIRE(k,
            step->premise_count <= rules[rule].most_premises &&
                step->arguments.count <= rules[rule].most_arguments,
            "too many premises or arguments");
    REQUIRE(k, step->side == LEFT || (step->side == RIGHT && rules[rule].logic == UNARY),
            "only a unary rule has a side");
    REQUIRE(k,
            rule == RULE_LEMMA ? step->name && *step->name
                               : !step->name && !step->theory.nonlinear && !step->theory.quantified,
            "a lemma, and no other step, has a name and a theory");
    FOR_EACH(given, step->arguments)
        REQUIRE(k, !given->loose && !(given->has & HAS_FRESH),
                "an argument has a variable that nothing binds");

    const Allocation *mark = k->scratch;
    Step sided = *step;
    sided.side = rules[rule].logic == RELATIONAL ? BOTH : step->side;
    Judgment conclusion = rules[rule].function(k, &sided);
    if (!conclusion.assumptions)
        conclusion.assumptions = term_list(k, OP_LIST, inherited_assumptions(k, step));
    scratch_release(k, mark);

    Theorem *theorem = kernel_allocate(k, sizeof *theorem);
    theorem->judgment = conclusion;
    return theorem;
}
