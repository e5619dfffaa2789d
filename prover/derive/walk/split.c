/* Splits: two lone commands that are alike go together; anything else, one side after the other. */
#include "prover/derive/path/checkpoint.h"
#include "prover/derive/walk/call.h"

void execute_split(Path *path, Code left, Code right, const void *where)
{
    const Terms before = path->values;
    Path first = path_fork(path, LEFT, where, LEFT);
    execute(&first, left);
    const Proof *left_proof = path_seal(&first);
    Path second = path_fork(path, RIGHT, where, RIGHT);
    path_adopt(&second, &first);
    execute(&second, right);
    path_add_step(path,
                  proof_by(path->k, RULE_R_EMB, BOTH, PROOFS(left_proof, path_seal(&second)), NO_TERMS));
    path_adopt(path, &second);
    if (path->activation->is_long)
        path_merge_values(path, before);
    else if (path->side == BOTH)
        path_merge_joined(path, before);
}

/* The one command of a side, if that is all there is; lowering may have put stores after it. */
static const Term *lone_command(const Path *path, const Stmt *split, Side side)
{
    const Block *block = split->sides[side];
    const Stmt *only = block->len == 1 ? block->pdata[0] : NULL;
    return only && only->kind == STMT_ATOMIC ? stmt_command(path, only, side) : NULL;
}

static void execute_stores(Path *path, const Term *const lone[2], const Stmt *split)
{
    Code stores[2] = {{0}, {0}};
    FOR_SIDES(side)
        if (lone[side] && term_is(lone[side], OP_SEQ))
            stores[side].block = block_running(path->k, lone[side]->child[1], split->place);
    if (stores[LEFT].block || stores[RIGHT].block)
        execute_split(path, stores[LEFT], stores[RIGHT], split);
}

/* False, with nothing done, if there is nothing to gain from taking the two together. */
static bool execute_alike(Path *path, const Term *const commands[2], Place place)
{
    const Head *left = &commands[LEFT]->head, *right = &commands[RIGHT]->head;
    if (left->op != right->op || left->annotation != right->annotation)
        return false;
    if (left->op != OP_NEW)
        return (left->op == OP_INVOKE || left->op == OP_ROUTINE) &&
               execute_aligned_calls(path, commands, place);
    if (path->activation->grows)
        execute_aligned_new(path, commands, place);
    return path->activation->grows;
}

/* A lone call, and a block that starts with a loop. False, with nothing done, for any other split. */
static bool execute_tail(Path *path, const Stmt *split, const Term *const lone[2])
{
    const Side looping = lone[LEFT] ? RIGHT : LEFT;
    const Block *tail = split->sides[looping];
    const Term *commands[2] = {NULL, NULL}, *calls[2] = {NULL, NULL};
    if (!(path->attempt->methods & WITH_TAILS) || !lone[!looping] || !tail->len ||
        ((const Stmt *)tail->pdata[0])->kind != STMT_WHILE)
        return false;
    const Term *call = calls[!looping] = commands[!looping] = command_first(lone[!looping]);
    if (!term_is(call, OP_INVOKE) || !routine_info(path->prover, call->child[0])->recursive)
        return false;
    commands[looping] = code_command(path, (Code){tail, false}, looping);
    path_excuse(path, calls);
    Spec *spec = path->prover->callees->against_loop(path, tail, looping, commands);
    const Proof *judgment = judgment_of_spec(path, spec, commands, BOTH);
    if (!judgment)
        prover_fail(path->prover, spec->failure);
    call_apply(path, judgment, commands, POST_PARTIAL, call->child[0]->head.name->text, split->place);
    return true;
}

void execute_pair(Path *path, const Stmt *split)
{
    const Code code[2] = {{split->sides[LEFT], false}, {split->sides[RIGHT], false}};
    const Term *lone[2], *first[2];
    FOR_SIDES(side) {
        lone[side] = lone_command(path, split, side);
        first[side] = lone[side] ? command_first(lone[side]) : NULL;
        if (split->body && !(first[side] && term_is(first[side], OP_INVOKE))) { /* it stands as it is */
            lone[side] = NULL;
            first[side] = code_command(path, code[side], side);
        }
    }
    if (split->body) {
        execute_inlined(path, first, split->body, split->place);
        execute_stores(path, lone, split);
    } else if ((first[LEFT] && first[RIGHT] && execute_alike(path, first, split->place)) ||
               execute_tail(path, split, lone)) {
        execute_stores(path, lone, split);
    } else if (!execute_crossing(path, split)) {
        execute_split(path, code[LEFT], code[RIGHT], split);
    }
}
