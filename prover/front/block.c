/* The command that a block of statements stands for. */
#include "prover/front/program.h"

const Term *stmt_test(const Stmt *stmt, Side side)
{
    return stmt->test[stmt->kind == STMT_BI_IF || stmt->kind == STMT_BI_WHILE ? side : LEFT];
}

/* The block's command, then `rest`. Building from the end keeps it linear. */
static const Term *prepend_block(Kernel *k, const Block *block, Side side, const Term *rest)
{
    for (guint i = block->len; i > 0; i--) {
        const Stmt *stmt = block->pdata[i - 1];
        const Term *test = stmt_test(stmt, side);
        switch (stmt->kind) {
        case STMT_ATOMIC: rest = command_sequence(k, stmt->command, rest); break;
        case STMT_IF:
        case STMT_BI_IF: {
            const Term *body = block_command(k, stmt->body, side);
            rest = command_sequence(k, TERM(k, OP_IF, test, body, block_command(k, stmt->otherwise, side)),
                                    rest);
            break;
        }
        case STMT_WHILE:
        case STMT_BI_WHILE:
            rest = command_sequence(k, TERM(k, OP_WHILE, test, block_command(k, stmt->body, side)), rest);
            break;
        case STMT_SPLIT: rest = prepend_block(k, stmt->sides[side], side, rest); break;
        case STMT_CASES: rest = prepend_block(k, stmt->body, side, rest); break;
        case STMT_CONNECT:
        case STMT_FIX:
        case STMT_ASSERT:
        case STMT_USE: break;
        }
    }
    return rest;
}

const Term *block_command(Kernel *k, const Block *block, Side side)
{
    return prepend_block(k, block, side, term_constant(k, OP_SKIP));
}

size_t block_size(const Block *block)
{
    size_t size = 0;
    for (guint i = 0; block && i < block->len; i++) {
        const Stmt *stmt = block->pdata[i];
        size += 1 + block_size(stmt->body) + block_size(stmt->otherwise);
    }
    return size;
}
