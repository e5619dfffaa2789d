/* Blocks, and the hints that stand in them. */
#include "prover/derive/base/rewrite.h"
#include "prover/derive/path/checkpoint.h"
#include "prover/derive/path/lemma.h"
#include "prover/derive/path/narrow.h"
#include "prover/derive/walk/execute.h"

enum { LONG_BLOCK = 24, CHECKPOINT_DISTANCE = 12, PARTS_OF_A_STRETCH = 8 };

static bool is_unary(const Stmt *stmt)
{
    return stmt->kind == STMT_ATOMIC || stmt->kind == STMT_IF || stmt->kind == STMT_WHILE;
}

Code stmt_code(const Stmt *stmt, const Block *block)
{
    return (Code){block, !is_unary(stmt)};
}

Block *block_holding(Kernel *k, Stmt stmt)
{
    Block *block = scratch_allocate(k, sizeof *block);
    block->pdata = scratch_allocate(k, sizeof(void *));
    block->pdata[block->len++] = memcpy(scratch_allocate(k, sizeof stmt), &stmt, sizeof stmt);
    return block;
}

Block *block_slice_of(Kernel *k, const Block *block, unsigned from, unsigned to)
{
    Block *part = scratch_allocate(k, sizeof *part);
    *part = (Block){from < to ? block->pdata + from : NULL, to - from};
    return part;
}

Block *block_with(Kernel *k, const Block *block, Stmt stmt)
{
    const guint length = block ? block->len : 0;
    Block *longer = scratch_allocate(k, sizeof *longer);
    *longer = (Block){scratch_allocate(k, (length + 1) * sizeof(void *)), length + 1};
    for (guint i = 0; i < length; i++)
        longer->pdata[i] = block->pdata[i];
    longer->pdata[length] = block_holding(k, stmt)->pdata[0];
    return longer;
}

Block *block_running(Kernel *k, const Term *command, Place place)
{
    return block_holding(k, (Stmt){.kind = STMT_ATOMIC, .place = place, .command = command});
}

const Term *code_command(const Path *path, Code code, Side side)
{
    Kernel *k = path->k;
    Terms temporaries = {0};
    if (!code.block)
        return term_constant(k, OP_SKIP);
    return command_lower(k, block_command(k, code.block, code.is_biprogram ? side : LEFT),
                         path->activation->routine[side], &temporaries);
}

const Term *stmt_command(const Path *path, const Stmt *stmt, Side side)
{
    const Block alone = {(void *[]){(void *)stmt}, 1};
    return code_command(path, stmt_code(stmt, &alone), side);
}

static void execute_assertion(Path *path, const Stmt *stmt)
{
    const Term *formula = path_at_ghost(path, path_hint(path, path->side, stmt->formula));
    const bool must_hold = path->side == BOTH || path->activation->own_hints[path->side];
    if (must_hold || path_holds(path, formula))
        path_establish(path, formula, (Obligation){"assertion", stmt->place, FOR_CORRECTNESS});
}

static void execute_from(Path *path, Code code, unsigned first);

/* Exists needs commands without the variable, so the rewrites that mention it are undone within its scope. */
static void execute_fix(Path *path, Code code, unsigned at)
{
    Kernel *k = path->k;
    const Stmt *fix = code.block->pdata[at];
    const Term *variable = fix->command, *value = path_value(path, path_hint(path, BOTH, fix->formula));
    Path named = path_fork(path, path->side, fix, 0);
    path_name(&named, variable, value);
    Path rest = path_fork(&named, path->side, fix, 1);
    execute_from(&rest, code, at + 1);
    rest.opened = terms_join(k, rest.opened, named.opened); /* so that the postcondition binds it too */
    const Proof *judgment = path_seal(&rest);
    const Term *const *run = judgment->says->run;
    if (path->side == BOTH)
        judgment = proof_unrewritten(path->prover, path->activation->marks.excused, judgment,
                                     command_unrewritten(k, run[LEFT], variable),
                                     command_unrewritten(k, run[RIGHT], variable));
    if (!judgment ||
        term_mentions(k, TERM(k, OP_SPLIT, judgment->says->run[LEFT], judgment->says->run[RIGHT]),
                      TERMS(variable)))
        attempt_fail(
            path->attempt,
            (Obligation){
                "a fixed value may stand only in the tests that a rewrite adds, where both sides run",
                fix->place, FOR_HINT});
    path_add_step(&named, judgment);
    path_add_step(path, path_close(&named, judgment->says->post, NULL));
    rest.since = term_and(k, named.since, rest.since);
    path_adopt(path, &rest);
}

static void execute_stmt(Path *path, const Stmt *stmt, bool in_biprogram)
{
    const bool is_projected = in_biprogram && path->side != BOTH;
    switch (stmt->kind) {
    case STMT_ATOMIC: execute_command(path, stmt_command(path, stmt, path->side), stmt->place); break;
    case STMT_IF:
    case STMT_BI_IF: execute_if(path, stmt); break;
    case STMT_WHILE:
    case STMT_BI_WHILE: execute_loop(path, stmt); break;
    case STMT_SPLIT:
        if (is_projected)
            execute(path, (Code){stmt->sides[path->side], false});
        else
            execute_pair(path, stmt);
        break;
    case STMT_CASES:
        if (is_projected)
            execute(path, stmt_code(stmt, stmt->body));
        else
            execute_cases(path, stmt);
        break;
    case STMT_USE:
        FOR_SIDES_OF(side, path->side)
            path_use(path, stmt, side, stmt->arguments[in_biprogram ? side : LEFT]);
        break;
    /* A hint about both sides says nothing of an iteration or branch that one side takes alone. */
    case STMT_CONNECT:
        if (!is_projected)
            execute_connect(path, stmt);
        break;
    case STMT_ASSERT:
        if (!is_projected)
            execute_assertion(path, stmt);
        break;
    case STMT_FIX: break; /* it takes the rest of its block with it: see execute_from */
    }
}

static void execute_each(Path *path, Code code, unsigned first, unsigned end)
{
    for (unsigned at = first; at < end; at++) {
        const Stmt *stmt = code.block->pdata[at];
        execute_stmt(path, stmt, code.is_biprogram);
        if (path->activation->is_long && (at + 1) % CHECKPOINT_DISTANCE == 0 &&
            at + CHECKPOINT_DISTANCE < code.block->len)
            path_checkpoint(path, stmt->place);
    }
}

/* Statements `first` up to `end`, in parts that are stretches themselves, each in as narrow a view as will do. */
static void execute_stretch(Path *path, Code code, unsigned first, unsigned end)
{
    if (end - first <= CHECKPOINT_DISTANCE) {
        execute_each(path, code, first, end);
        return;
    }
    unsigned step = CHECKPOINT_DISTANCE;
    while (step * PARTS_OF_A_STRETCH < end - first)
        step *= PARTS_OF_A_STRETCH;
    for (unsigned at = first; at < end; at += step) {
        const Block part = {code.block->pdata + at, MIN(step, end - at)};
        Path *narrow = path_narrow(path, &part);
        execute_stretch(narrow ? narrow : path, code, at, at + part.len);
        if (narrow)
            path_widen(path, narrow);
    }
}

static void execute_from(Path *path, Code code, unsigned first)
{
    const unsigned count = code.block ? code.block->len : 0;
    unsigned end = first;
    while (end < count && ((const Stmt *)code.block->pdata[end])->kind != STMT_FIX)
        end++;
    execute_stretch(path, code, first, end);
    if (end < count)
        execute_fix(path, code, end);
}

void execute_plainly(Path *path, Code code)
{
    execute_from(path, code, 0);
}

void execute(Path *path, Code code)
{
    const bool may_be_doomed = path->side == BOTH && (path->attempt->methods & WITH_DOOM) &&
                               path->attempt->mode == CERTIFY && code.block;
    (may_be_doomed ? execute_excused : execute_plainly)(path, code);
}

void execute_body(Path *path, Code code)
{
    path->activation->is_long = block_size(code.block) > LONG_BLOCK;
    execute(path, code);
}
