/* Blocks, and statements about one state: those of a proc, of a lemma, and of one side of a split. */
#include "prover/front/check/lower.h"

Block *block_new(const Checker *c)
{
    return pool_list(c->front->program->owned);
}

Stmt *block_add(const Checker *c, Block *block, StmtKind kind, Place place)
{
    return &draft_add(c, block, (Draft){.stmt = {.kind = kind, .place = place}})->stmt;
}

GArray *check_formulas(Checker *c, const GPtrArray *formulas, Position position, Side side)
{
    GArray *checked = pool_array(c->front->program->owned, sizeof(Located));
    for (guint i = 0; i < formulas->len; i++) {
        const Located formula = check_formula(c, formulas->pdata[i], position, side);
        g_array_append_val(checked, formula);
    }
    return checked;
}

static bool in_lemma(const Checker *c)
{
    return c->entry->lemma != NULL;
}

Terms check_use(Checker *c, const Node *node, Side side, Stmt *stmt)
{
    checker_enter(c, in_lemma(c) ? IN_DEFINITION : IN_ASSERTION, side);
    const Entry *used = entry_of_kind(c, SPACE_THEOREM, node->value->word, DECL_LEMMA);
    entry_check_order(c, used, node->value->place);
    stmt->lemma = used->lemma;
    const Terms arguments = check_arguments(c, node->value, BOTH, used->lemma->parameters);
    for (size_t i = 0; i < arguments.count; i++)
        arguments.items[i] = mixed_finish(c, arguments.items[i], node->value->place);
    return arguments;
}

Block *check_nested(Checker *c, const GPtrArray *nodes, Side side)
{
    c->depth++;
    Block *block = check_block(c, nodes, side);
    c->depth--;
    return block;
}

Block *check_loop_body(Checker *c, const Node *loop, Side side)
{
    c->loops++;
    Block *body = check_nested(c, loop->body, side);
    c->loops--;
    const Block *step = loop->step ? check_nested(c, loop->step, side) : block_new(c);
    for (guint i = 0; i < step->len; i++)
        draft_at(step, i)->is_step = true;
    return block_join(c, body, step);
}

static void check_if(Checker *c, const Node *node, Side side, Stmt *stmt)
{
    stmt->test[LEFT] = check_formula(c, node->test[side], in_lemma(c) ? IN_DEFINITION : IN_TEST, side).term;
    stmt->body = check_nested(c, node->body, side);
    stmt->otherwise = check_nested(c, node->otherwise, side);
}

static void check_while(Checker *c, const Node *node, Side side, Stmt *stmt)
{
    stmt->test[LEFT] = check_formula(c, node->test[side], IN_TEST, side).term;
    c->entry->has_idle_loop |= term_is(stmt->test[LEFT], OP_FALSE);
    stmt->invariants = check_formulas(c, node->invariants, IN_ASSERTION, side);
    stmt->variant = check_measure(c, node->variant, IN_VARIANT, side);
    stmt->body = check_loop_body(c, node, side);
}

void check_statement(Checker *c, const Node *node, Side side, Block *block)
{
    if (in_lemma(c) && node->kind != NODE_ASSERT && node->kind != NODE_USE && node->kind != NODE_IF)
        front_fail(c->front, node->place, "the body of a lemma can hold only 'assert', 'use' and 'if'");
    checker_enter(c, IN_COMMAND, side);
    switch (node->kind) {
    case NODE_VAR: check_var(c, node, block); break;
    case NODE_ASSIGN: check_assignment(c, node, block); break;
    case NODE_EXIT: check_exit(c, node, block); break;
    case NODE_BLOCK: g_ptr_array_extend(block, check_nested(c, node->body, side), NULL, NULL); break;
    case NODE_IF: check_if(c, node, side, block_add(c, block, STMT_IF, node->place)); break;
    case NODE_WHILE: check_while(c, node, side, block_add(c, block, STMT_WHILE, node->place)); break;
    case NODE_USE: {
        Stmt *stmt = block_add(c, block, STMT_USE, node->place);
        stmt->arguments[LEFT] = check_use(c, node, side, stmt);
        break;
    }
    case NODE_SPLIT: /* in a loop of one side */
        for (guint i = 0; i < node->sides[side]->len; i++)
            check_statement(c, node->sides[side]->pdata[i], side, block);
        break;
    default: /* NODE_ASSERT */
        block_add(c, block, STMT_ASSERT, node->place)->formula =
            check_formula(c, node->value, in_lemma(c) ? IN_DEFINITION : IN_ASSERTION, side).term;
    }
}

Block *check_block(Checker *c, const GPtrArray *nodes, Side side)
{
    Block *block = block_new(c);
    const guint mark = c->bindings->len;
    for (guint i = 0; i < nodes->len; i++) {
        if (side == BOTH)
            check_bistatement(c, nodes->pdata[i], block);
        else
            check_statement(c, nodes->pdata[i], side, block);
    }
    scope_leave(c, mark);
    return block;
}
