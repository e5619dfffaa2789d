/* Proves a theorem with no invariant or contract, where loops and recursions can go round only a few times: the left
 * side is run to its end, and then the right. */
#include "prover/derive/claim/lift.h"
#include "prover/derive/claim/route.h"

enum { MAX_STATEMENTS = 2000 };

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

static Block *lifted(Lifter *l, const Block *block, const Term *routine);

static Stmt lifted_stmt(Lifter *l, const Block *block, guint at, const Term *routine)
{
    Kernel *k = l->prover->k;
    const Stmt *stmt = block->pdata[at];
    Stmt made = lift_alone(k, l->side, block_slice_of(k, block, at, at + 1), stmt->place);
    const Term *command = lift_command(k, block, at, routine);
    if (l->statements++ > MAX_STATEMENTS || !calls_loop(l->prover, command))
        return made;
    if (stmt->kind == STMT_IF)
        return lift_if(k, l->side, stmt, lifted(l, stmt->body, routine), lifted(l, stmt->otherwise, routine));
    const Term *callee = command_first(command)->child[0];
    made.body = lifted(l, routine_unit(l->prover, callee)->body, callee);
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
