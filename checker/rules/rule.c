#include "checker/rules/inference.h"

struct Theorem {
    Judgment judgment;
};

#define ROW(rule, name, function, logic) [rule] = {name, function, logic},
static const struct {
    const char *name;
    RuleFunction *function;
    enum { VALIDITY, UNARY, RELATIONAL } logic;
} rules[RULE_COUNT] = {RULE_TABLE(ROW)};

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
