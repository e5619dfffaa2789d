/* Proves a theorem with no invariant or contract, where loops and recursions can go round only a few times: the left
 * side is run to its end, and then the right. */
#include "prover/derive/claim/route.h"
#include "prover/derive/walk/execute.h"

enum { MAX_STATEMENTS = 2000 };

/* Only a judgment about both sides can peel a loop. So the way to a loop in a callee is taken by both, with
 * nothing to do on the other side. */
typedef struct {
    Prover *prover;
    Side side;
    size_t statements;
} Lifter;

static bool calls_loop(Prover *prover, const Term *command)
{
    if (term_is(command, OP_INVOKE))
        return routine_info(prover, command->child[0])->has_loop &&
               !routine_info(prover, command->child[0])->recursive;
    const Terms parts =
        term_is(command, OP_SEQ) || term_is(command, OP_IF) ? term_children(command) : NO_TERMS;
    FOR_EACH(part, parts)
        if (calls_loop(prover, part))
            return true;
    return false;
}

static Stmt alone(const Lifter *l, Block *block, Place place)
{
    Stmt split = {.kind = STMT_SPLIT, .place = place};
    split.sides[l->side] = block;
    split.sides[!l->side] = block_slice_of(l->prover->k, block, 0, 0);
    return split;
}

static Block *lifted(Lifter *l, const Block *block, const Term *routine);

static Stmt lifted_stmt(Lifter *l, const Block *block, guint at, const Term *routine)
{
    Kernel *k = l->prover->k;
    const Stmt *stmt = block->pdata[at];
    Stmt made = alone(l, block_slice_of(k, block, at, at + 1), stmt->place);
    const Term *command = command_lower(k, block_command(k, made.sides[l->side], LEFT), routine, &(Terms){0});
    if (l->statements++ > MAX_STATEMENTS || !calls_loop(l->prover, command))
        return made;
    if (stmt->kind == STMT_ATOMIC) {
        const Term *callee = command_first(command)->child[0];
        made.body = lifted(l, routine_unit(l->prover, callee)->body, callee);
        return made;
    }
    made = (Stmt){.kind = STMT_BI_IF,
                  .place = stmt->place,
                  .body = lifted(l, stmt->body, routine),
                  .otherwise = block_holding(k, alone(l, stmt->otherwise, stmt->place))};
    made.test[l->side] = stmt_test(stmt, l->side);
    made.test[!l->side] = term_constant(k, OP_TRUE);
    made.sides[!l->side] = lifted(l, stmt->otherwise, routine);
    return made;
}

static Block *lifted(Lifter *l, const Block *block, const Term *routine)
{
    Kernel *k = l->prover->k;
    Block *plan = block_slice_of(k, block, 0, 0);
    plan->pdata = scratch_allocate(k, block->len * sizeof(void *));
    for (; plan->len < block->len; plan->len++)
        plan->pdata[plan->len] = block_holding(k, lifted_stmt(l, block, plan->len, routine))->pdata[0];
    return plan;
}

static void run_both(Path *path, const void *data)
{
    const Spec *spec = data;
    FOR_SIDES(side) {
        Lifter lifter = {path->prover, side, 0};
        const Block *body = routine_unit(path->prover, spec->run[side])->body;
        execute_body(path, (Code){lifted(&lifter, body, spec->run[side]), true});
    }
}

const Proof *by_exhaustion(const Tactics *tactics)
{
    Spec *spec = tactics->spec;
    const Failure before = spec->failure;
    Attempt attempt = tactics_attempt(tactics);
    attempt.methods |= WITH_EXHAUSTION | WITH_INLINING;
    const Proof *proof = job_try(&attempt, &(Job){.spec = spec, .then = run_both, .data = spec});
    spec->failure = before;
    return spec_link(tactics->prover->k, spec, proof);
}
