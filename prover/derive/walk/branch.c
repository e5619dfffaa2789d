/* Conditionals and case splits. */
#include "prover/derive/base/rewrite.h"
#include "prover/derive/path/checkpoint.h"
#include "prover/derive/walk/tests.h"

typedef struct {
    const Term *condition;
    Code code[2]; /* of each side: the same, unless the sides take different branches */
} Choice;

static bool is_crossed(const Choice *choice)
{
    return choice->code[LEFT].block != choice->code[RIGHT].block;
}

/* Asking costs a query, which is worth it where a loop or a call could not be proved without the answer. */
static bool is_dead(const Path *path, const Choice *choice, const Term *const commands[2], bool always_ask)
{
    const Term *falsity = term_constant(path->k, OP_FALSE);
    FOR_SIDES(side)
        if (command_contains(commands[side], OP_WHILE) || command_contains(commands[side], OP_INVOKE))
            return path_holds(path, falsity);
    const bool is_trivial =
        term_is(choice->condition, OP_NOT) && term_is(choice->condition->child[0], OP_TRUE);
    const bool branches_again =
        command_contains(commands[LEFT], OP_IF) || command_contains(commands[RIGHT], OP_IF);
    return ((always_ask && (branches_again || !path->activation->is_long)) || is_trivial) &&
           path_holds_nearby(path, falsity);
}

Path branch_start(const Path *path, const Term *condition, const Stmt *stmt, unsigned number)
{
    Kernel *k = path->k;
    Path fork = path_fork(path, path->side, stmt, number);
    fork.facts.capacity = 0; /* the join needs the facts of all branches at once */
    path_advance(&fork, term_and(k, path_assertion(path), condition), condition, NO_TERMS, NAME_CHANGED);
    return fork;
}

static void run_branch(const Path *path, Branch *branch, const Choice *choice, const Stmt *stmt,
                       unsigned number, bool always_ask)
{
    Kernel *k = path->k;
    Path *fork = &branch->path;
    const Term *skip = term_constant(k, OP_SKIP), *commands[2] = {skip, skip},
               *falsity = term_constant(k, OP_FALSE);
    *fork = branch_start(path, choice->condition, stmt, number);
    FOR_SIDES_OF(side, path->side)
        commands[side] = code_command(path, choice->code[side], side);
    if (is_dead(fork, choice, commands, always_ask)) {
        const Terms arguments =
            path->side == BOTH ? TERMS(commands[LEFT], commands[RIGHT]) : TERMS(commands[path->side]);
        path_step(fork, &(Demand){.path = fork}, proof_by(k, RULE_ABSURD, path->side, NO_PROOFS, arguments),
                  (Obligation){"branch not taken", stmt->place, FOR_CORRECTNESS});
        branch->absurd = path_close(fork, falsity, NULL);
    } else if (is_crossed(choice)) {
        execute_split(fork, choice->code[LEFT], choice->code[RIGHT], stmt);
    } else {
        execute(fork, choice->code[LEFT]);
    }
}

/* A command from which the rewrites lead to both. */
static const Term *common_original(Kernel *k, const Term *first, const Term *second)
{
    if (command_leads_to(k, first, second))
        return first;
    return command_leads_to(k, second, first) ? second : command_unrewritten(k, first, NULL);
}

/* Each branch of a side is in two of the four premises, which may have rewritten it in different ways. */
static void agree_on_branches(const Path *path, const Stmt *stmt, const Proof *proofs[MAX_BRANCHES])
{
    const Term *left[2], *right[2];
    for (size_t i = 0; i < 2; i++) {
        left[i] =
            common_original(path->k, proofs[2 * i]->says->run[LEFT], proofs[2 * i + 1]->says->run[LEFT]);
        right[i] = common_original(path->k, proofs[i]->says->run[RIGHT], proofs[i + 2]->says->run[RIGHT]);
    }
    for (size_t b = 0; b < MAX_BRANCHES; b++) {
        if (proofs[b]->says->run[LEFT] != left[b / 2] || proofs[b]->says->run[RIGHT] != right[b % 2])
            proofs[b] = proof_unrewritten(path->prover, path->activation->marks.excused, proofs[b],
                                          left[b / 2], right[b % 2]);
        if (!proofs[b])
            attempt_fail(path->attempt, (Obligation){"the branches are not aligned as the same commands",
                                                     stmt->place, FOR_HINT});
    }
}

/* A long block can afford a full query only where a loop, call or allocation gains from the answer. */
static bool keeps_step(const Path *path, const Stmt *stmt, const Term *agreement)
{
    const Term *command = stmt_command(path, stmt, LEFT);
    const bool gains = command_contains(command, OP_WHILE) || command_contains(command, OP_INVOKE) ||
                       command_contains(command, OP_NEW);
    return gains || !path->activation->is_long ? path_holds(path, agreement)
                                               : path_holds_nearby(path, agreement);
}

void execute_if(Path *path, const Stmt *stmt)
{
    Kernel *k = path->k;
    Demand demand = {.path = path};
    const Tests tests = tests_of(path, stmt);
    const Term *skip = term_constant(k, OP_SKIP);
    path_excuse(path, (const Term *[]){TERM(k, OP_IF, stmt_test(stmt, LEFT), skip, skip),
                                       TERM(k, OP_IF, stmt_test(stmt, RIGHT), skip, skip)});
    const Terms arguments = terms_join(k, TERMS(path_assertion(path)), tests.sources);
    tests_evaluate(&demand, &tests, stmt->place);
    const Obligation agreement = {"the tests agree", stmt->place, FOR_ALIGNMENT};
    const bool in_step = path->side != BOTH || keeps_step(path, stmt, tests_agree(k, &tests));
    if (in_step)
        demand_add(&demand, tests_agree(k, &tests), agreement);

    const size_t count = in_step ? 2 : MAX_BRANCHES;
    Branch branches[MAX_BRANCHES] = {0};
    for (unsigned b = 0; b < count; b++) {
        const bool taken[2] = {b < count / 2, b % 2 == 0};
        const Block *crossed = taken[LEFT] != taken[RIGHT] ? stmt->sides[taken[LEFT] ? LEFT : RIGHT] : NULL;
        Choice choice = {.condition = tests_outcome(k, &tests, taken[LEFT], taken[RIGHT])};
        FOR_SIDES(side)
            choice.code[side] = stmt_code(stmt, crossed       ? crossed
                                                : taken[side] ? stmt->body
                                                              : stmt->otherwise);
        run_branch(path, &branches[b], &choice, stmt, 2U * taken[LEFT] + taken[RIGHT],
                   !in_step || (path->attempt->methods & WITH_EXHAUSTION));
    }
    const Path after = join_branches(path, branches, count);
    const Proof *proofs[MAX_BRANCHES];
    for (size_t b = 0; b < count; b++)
        proofs[b] = branches[b].proof;
    if (!in_step)
        agree_on_branches(path, stmt, proofs);
    path_step(path, &demand,
              proof_by(k, in_step ? RULE_IF : RULE_R_IF4, path->side, (Proofs){proofs, count, 0}, arguments),
              agreement);
    const Terms before = path->values;
    path_adopt(path, &after);
    if (path->side == BOTH)
        path_merge_joined(path, before);
}

void cases_join(Path *path, const Term *formula, Branch branches[2], const Stmt *stmt)
{
    Kernel *k = path->k;
    const Term *original[2];
    const Path after = join_branches(path, branches, 2);
    FOR_SIDES(side)
        original[side] =
            common_original(k, branches[0].proof->says->run[side], branches[1].proof->says->run[side]);
    const Proof *first = proof_unrewritten(path->prover, path->activation->marks.excused, branches[0].proof,
                                           original[LEFT], original[RIGHT]);
    const Proof *second = proof_unrewritten(path->prover, path->activation->marks.excused, branches[1].proof,
                                            original[LEFT], original[RIGHT]);
    if (!first || !second)
        attempt_fail(path->attempt, (Obligation){"the two cases are not biprograms of the same commands",
                                                 stmt->place, FOR_HINT});
    const Proof *either = proof_by(k, RULE_R_DISJ, BOTH, PROOFS(first, second), NO_TERMS);

    /* One lemma, true of any two formulas, splits the assertion. */
    const Term *a = logical_new(k, "anything", LEFT, 0, formula->type),
               *b = logical_new(k, "anything", LEFT, 1, formula->type);
    const Term *split =
        TERM(k, OP_IMPLIES, a, TERM(k, OP_OR, TERM(k, OP_AND, a, b), TERM(k, OP_AND, a, TERM(k, OP_NOT, b))));
    const Proof *general = proof_law(k, "one of the cases holds", (Theory){0}, TERMS(a, b), split);
    path_add_step(path, proof_from(k, either, path_assertion(path),
                                   PROOFS(proof_instance(k, general, TERMS(path_assertion(path), formula)))));
    path_adopt(path, &after);
}

void execute_cases(Path *path, const Stmt *stmt)
{
    const Term *formula = path_at_ghost(path, path_hint(path, BOTH, stmt->formula));
    Branch branches[2] = {0};
    for (unsigned b = 0; b < 2; b++) {
        const Code code = stmt_code(stmt, b ? stmt->otherwise : stmt->body);
        run_branch(path, &branches[b], &(Choice){b ? TERM(path->k, OP_NOT, formula) : formula, {code, code}},
                   stmt, b, true);
    }
    cases_join(path, formula, branches, stmt);
}
