#include "prover/derive/walk/ahead.h"

#include "prover/derive/walk/tests.h"

enum { MAX_COMMANDS = 64, MAX_DEPTH = 24 };

static const GArray no_invariants;

/* An expression that means this core term; NULL if none does. */
static const Term *expression_for(Kernel *k, const Term *term)
{
    if (term_is(term, OP_STATE))
        return state_is(term, STATE_VARIABLE) ? state_name(k, term) : NULL;
    Head head = term->head;
    Terms operands = term_children(term), parts = {0};
    const Term *map = term_is(term, OP_GET) ? term->child[0] : NULL;
    if (term_is(term, OP_APPLY) && head.name->callable->executable && !head.name->callable->state.count) {
        head.op = OP_CALL;
    } else if (map && term_is(map, OP_STATE) && term->type->kind != TYPE_CELLS) {
        head = (Head){.op = OP_FIELD, .name = map->head.name};
        operands = (Terms){operands.items + 1, 1, 0};
    } else if (map && term_is(map, OP_GET) && term_is(map->child[0], OP_STATE)) {
        head = (Head){.op = OP_CELL};
        operands = terms_copy(k, TERMS(map->child[1], term->child[1]));
    } else if ((operators[head.op].has & (HAS_CORE | HAS_LOGICAL)) || term->type->kind == TYPE_REGION) {
        return NULL;
    }
    FOR_EACH(operand, operands) {
        const Term *part = expression_for(k, operand);
        if (!part)
            return NULL;
        terms_push(k, &parts, part);
    }
    return term_make(k, head, parts);
}

typedef struct {
    const Path *path;
    unsigned commands;
} Seer;

/* That the command does not fault at first, as far as an expression can say so before the assignments that have
 * given the variables these values. */
static const Term *goes_well(Seer *seer, const Term *command, Terms variables, Terms values)
{
    Kernel *k = seer->path->k;
    const Term *first = command_first(command), *rest = command_rest(k, command),
               *anything = term_constant(k, OP_TRUE);
    if (term_is(first, OP_SKIP) || seer->commands++ > MAX_COMMANDS)
        return anything;
    const Term *needed = term_substitute(k, command_safe(k, LEFT, first), variables, values);
    const Term *safe = needed->depth <= MAX_DEPTH ? expression_for(k, needed) : NULL;
    if (!safe)
        return anything;
    if (term_is(first, OP_IF)) {
        const Term *meant =
            term_substitute(k, path_expression(seer->path, LEFT, first->child[0]), variables, values);
        const Term *test = meant->depth <= MAX_DEPTH ? expression_for(k, meant) : NULL, *branches[2];
        for (size_t i = 0; i < 2; i++)
            branches[i] =
                test ? goes_well(seer, command_sequence(k, first->child[1 + i], rest), variables, values)
                     : anything;
        return term_and(k, safe,
                        branches[0] == branches[1] ? branches[0]
                                                   : TERM(k, OP_ITE, test, branches[0], branches[1]));
    }
    if (!term_is(first, OP_ASSIGN) || !term_is(first->child[0], OP_NAME))
        return safe;
    const Term *target = state_variable(k, first->child[0], LEFT);
    const Term *value =
        term_substitute(k, path_expression(seer->path, LEFT, first->child[1]), variables, values);
    Terms others = {0}, theirs = {0};
    for (size_t i = 0; i <= variables.count; i++)
        if (i == variables.count || variables.items[i] != target) {
            terms_push(k, &others, i < variables.count ? variables.items[i] : target);
            terms_push(k, &theirs, i < variables.count ? values.items[i] : value);
        }
    return term_and(k, safe, goes_well(seer, rest, others, theirs));
}

const Stmt *trap_for(const Path *path, const Stmt *loop)
{
    Kernel *k = path->k;
    const Term *body = code_command(path, stmt_code(loop, loop->body), LEFT);
    const Term *well = goes_well(&(Seer){path, 0}, body, NO_TERMS, NO_TERMS);
    if (term_is(well, OP_TRUE))
        return NULL;
    const Stmt trap = {
        .kind = STMT_BI_WHILE,
        .place = loop->place,
        .test = {TERM(k, OP_AND, stmt_test(loop, LEFT), TERM(k, OP_NOT, well)), term_constant(k, OP_FALSE)},
        .body = loop->body,
        .invariants = (GArray *)&no_invariants};
    return block_holding(k, trap)->pdata[0];
}

Block *trap_after(Kernel *k, const Block *block, const Stmt *trap)
{
    Stmt split = {.kind = STMT_SPLIT, .place = trap->place, .sides = {block_holding(k, *trap)}};
    split.sides[RIGHT] = block_slice_of(k, split.sides[LEFT], 0, 0);
    return block_with(k, block, split);
}

bool stmt_is_trap(const Stmt *loop)
{
    return loop->invariants == &no_invariants;
}

/* From the fork's start to `false`. Nothing in it needs a guess, since all that follows the fault is impossible. */
static const Proof *never_ends(Path *body, const Stmt *trap)
{
    Attempt *attempt = body->attempt;
    const Term *falsity = term_constant(body->k, OP_FALSE);
    const Attempt before = *attempt;
    attempt->methods = 0;
    attempt->unsettled = NULL;
    execute(body, stmt_code(trap, trap->body));
    attempt->methods = before.methods;
    attempt->unsettled = before.unsettled;
    attempt->loops = before.loops;
    const Obligation faults = {"the next iteration faults", trap->place, FOR_CORRECTNESS};
    return path_close(body, falsity, demand_conclude(&(Demand){.path = body}, falsity, faults));
}

void execute_trap(Path *path, const Stmt *trap)
{
    Kernel *k = path->k;
    const Tests tests = tests_of(path, trap);
    const Term *before = path_assertion(path), *safe = tests_safe(path, &tests, 1U << LEFT);
    const Term *tested = term_and(k, before, safe);
    Path body = branch_start(path, term_and(k, safe, tests.meaning[LEFT]), trap, 0);
    const Proof *round = proof_to(k, never_ends(&body, trap), before, PROOFS(lemma_from_false(k, before)));
    round = proof_from(k, round, term_and(k, tested, tests.meaning[LEFT]), NO_PROOFS);

    const Path head = branch_start(path, safe, trap, 1);
    Demand demand = {.path = &head};
    const Term *footprint = tests_evaluate(&demand, &tests, trap->place),
               *effects = effects_widen(&demand, footprint, trap->place);
    const Proof *covered = proof_chain(k, tested, effect_within(k, footprint, effects), demand.lemmas);
    const Proof *proof = proof_excusing(k, RULE_WHILE, LEFT, 1U << LEFT, PROOFS(round, covered),
                                        TERMS(before, effects, tests.sources.items[0]));
    path_add_step(path, proof);
    path_advance(path, proof->says->post, term_and(k, safe, tests_outcome(k, &tests, false, false)), NO_TERMS,
                 NAME_CHANGED);
}
