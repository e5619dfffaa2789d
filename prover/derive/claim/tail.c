/* Proves a theorem about a loop and a recursion. An iteration goes with a body, and what is left of the loop with the
 * recursive call, under a contract that relates the two. */
#include "prover/derive/claim/lift.h"
#include "prover/derive/claim/route.h"
#include "prover/derive/job/infer.h"

typedef struct {
    Prover *prover;
    Kernel *k;
    Side looping;
    const Term *routine[2];
    const Block *tail; /* the loop, and the rest of its block */
    Place place;
} Pairing;

static bool calls_recursion(Prover *prover, const Term *command)
{
    if (term_is(command, OP_INVOKE))
        return routine_info(prover, command->child[0])->recursive;
    FOR_EACH(part, term_is(command, OP_SEQ) || term_is(command, OP_IF) ? term_children(command) : NO_TERMS)
        if (calls_recursion(prover, part))
            return true;
    return false;
}

static Block *with_alone(const Pairing *p, const Block *plan, Side side, const Block *block, guint from,
                         guint to)
{
    return block_with(p->k, plan, lift_alone(p->k, side, block_slice_of(p->k, block, from, to), p->place));
}

static Block *with_iteration(const Pairing *p, const Block *plan)
{
    const Block *once = block_holding(p->k, loop_once(p->k, p->tail->pdata[0]));
    return with_alone(p, plan, p->looping, once, 0, 1);
}

/* The recursive side's block, beside the tail. If `owes`, an iteration has to come before the call. */
static Block *toward_call(const Pairing *p, const Block *plan, const Block *block, bool owes)
{
    Kernel *k = p->k;
    const Side side = (Side)!p->looping;
    guint at = 0;
    while (at < block->len && !calls_recursion(p->prover, lift_command(k, block, at, p->routine[side])))
        at++;
    Stmt made = lift_alone(k, p->looping, p->tail, p->place);
    if (at == block->len) {
        made.sides[side] = block_slice_of(k, block, 0, at);
        return block_with(k, plan, made);
    }
    const Stmt *stmt = block->pdata[at];
    plan = with_alone(p, plan, side, block, 0, at);
    if (stmt->kind == STMT_IF) {
        made = lift_if(k, side, stmt, toward_call(p, NULL, stmt->body, owes),
                       toward_call(p, NULL, stmt->otherwise, owes));
    } else {
        plan = owes ? with_iteration(p, plan) : plan;
        made.sides[side] = block_slice_of(k, block, at, at + 1);
    }
    return with_alone(p, block_with(k, plan, made), side, block, at + 1, block->len);
}

/* The tail beside a routine's body. The left side goes first, since its faults may excuse the right one's. */
static Block *beside_body(Pairing p, const Block *plan, const Term *routine)
{
    const bool iterates = routine_info(p.prover, routine)->recursive;
    p.routine[!p.looping] = routine;
    return toward_call(&p, iterates && p.looping == LEFT ? with_iteration(&p, plan) : plan,
                       routine_unit(p.prover, routine)->body, iterates && p.looping == RIGHT);
}

static Block *toward_loop(Pairing p, const Block *block)
{
    Kernel *k = p.k;
    const Side side = p.looping;
    guint at = 0;
    while (at < block->len && !command_contains(lift_command(k, block, at, p.routine[side]), OP_WHILE))
        at++;
    const Block *plan = with_alone(&p, NULL, side, block, 0, at),
                *other = routine_unit(p.prover, p.routine[!side])->body;
    if (at == block->len)
        return with_alone(&p, plan, (Side)!side, other, 0, other->len);
    const Stmt *stmt = block->pdata[at];
    p.tail = block_slice_of(k, block, at, block->len);
    p.place = stmt->place;
    if (stmt->kind == STMT_WHILE)
        return beside_body(p, plan, p.routine[!side]);
    plan = block_with(k, plan,
                      lift_if(k, side, stmt, toward_loop(p, stmt->body), toward_loop(p, stmt->otherwise)));
    return with_alone(&p, plan, side, block, at + 1, block->len);
}

Spec *spec_against_loop(const Path *path, const Block *tail, Side looping, const Term *const commands[2])
{
    const Term *callee = commands[!looping]->child[0];
    Pairing p = {path->prover, path->k, looping, .tail = tail,
                 .place = ((const Stmt *)tail->pdata[0])->place};
    p.routine[looping] = path->activation->routine[looping];
    return spec_of_tail(path, commands, looping, (Code){beside_body(p, NULL, callee), true});
}

Side looping_side(Prover *prover, const Spec *spec)
{
    FOR_SIDES(side)
        if (command_contains(routine_command(prover, spec->run[side]), OP_WHILE) &&
            !routine_info(prover, spec->run[side])->has_recursion &&
            calls_recursion(prover, routine_command(prover, spec->run[!side])))
            return side;
    return BOTH;
}

static void run_both(Path *path, const void *data)
{
    const Spec *spec = data;
    const Pairing p = {
        path->prover, path->k,          looping_side(path->prover, spec), {spec->run[LEFT], spec->run[RIGHT]},
        NULL,         spec->unit->place};
    path->attempt->standing = conjuncts_of(path->k, term_and(path->k, spec->pre, spec->post));
    execute_body(path, (Code){toward_loop(p, routine_unit(path->prover, spec->run[p.looping])->body), true});
}

const Proof *by_tails(const Tactics *tactics)
{
    Spec *spec = tactics->spec;
    const Failure before = spec->failure;
    Attempt attempt = tactics_attempt(tactics);
    attempt.methods |= WITH_EXHAUSTION | WITH_INLINING | WITH_TAILS;
    const Proof *proof = job_try(&attempt, &(Job){.spec = spec, .then = run_both, .data = spec});
    spec->failure = before;
    return spec_link(tactics->prover->k, spec, proof);
}
