#include "prover/search/syntax/syntax.h"

bool stmt_is(const Stmt *stmt, Op op)
{
    return stmt->kind == STMT_ATOMIC && term_is(stmt->command, op);
}

const Term *stmt_sets(const Stmt *stmt, Op op)
{
    return stmt_is(stmt, op) && term_is(stmt->command->child[0], OP_NAME) ? stmt->command->child[0] : NULL;
}

const Term *lone_command(const Block *block, Op op)
{
    return block->len == 1 && stmt_is(stmt_at(block, 0), op) ? stmt_at(block, 0)->command : NULL;
}

static bool is_unary(const Stmt *stmt)
{
    return stmt->kind == STMT_IF || stmt->kind == STMT_WHILE;
}

const Term *command_of(Search *s, const Stmt *stmt, Side side)
{
    if (stmt->kind == STMT_ATOMIC)
        return stmt->command;
    /* A biprogram may still be under construction. */
    if (!is_unary(stmt))
        return block_command(s->k, block_of(s, stmt), side);
    const Term *known = memo_get(&s->commands, KEY(stmt));
    return known ? known : memo_put(s, &s->commands, KEY(stmt), block_command(s->k, block_of(s, stmt), side));
}

Stmt *stmt_new(Search *s, StmtKind kind, Place place)
{
    Stmt *stmt = SEARCH_NEW(s, Stmt, 1);
    *stmt = (Stmt){.kind = kind, .place = place};
    if (kind == STMT_WHILE || kind == STMT_BI_WHILE)
        stmt->invariants = pool_array(s->pool, sizeof(Located));
    if (kind == STMT_BI_WHILE)
        stmt->guard[LEFT] = stmt->guard[RIGHT] = term_constant(s->k, OP_FALSE);
    return stmt;
}

Stmt *stmt_copy(Search *s, const Stmt *stmt)
{
    Stmt *copy = SEARCH_NEW(s, Stmt, 1);
    *copy = *stmt;
    return copy;
}

Stmt *split_new(Search *s, Block *left, Block *right)
{
    const Block *placed = left->len ? left : right;
    Stmt *split = stmt_new(s, STMT_SPLIT, placed->len ? stmt_at(placed, 0)->place : s->claim->place);
    split->sides[LEFT] = left;
    split->sides[RIGHT] = right;
    return split;
}

Stmt *if_new(Search *s, const Term *test, Block *body, Place place)
{
    Stmt *made = stmt_new(s, STMT_IF, place);
    made->test[LEFT] = test;
    made->body = body;
    made->otherwise = block_of(s, NULL);
    return made;
}

Block *block_of(Search *s, const Stmt *stmt)
{
    Block *block = pool_list(s->pool);
    if (stmt)
        block_push(block, stmt);
    return block;
}

Block *block_slice(Search *s, const Block *block, guint from, guint to)
{
    Block *slice = pool_list(s->pool);
    for (guint i = from; i < to; i++)
        block_push(slice, stmt_at(block, i));
    return slice;
}

Block *block_from(Search *s, const Block *block, guint from)
{
    return block_slice(s, block, from, block->len);
}

void block_push(Block *block, const Stmt *stmt)
{
    block_insert(block, block->len, stmt);
}

void block_insert(Block *block, guint place, const Stmt *stmt)
{
    g_ptr_array_insert(block, (gint)place, (void *)stmt);
}

void block_append(Block *block, const Block *more)
{
    g_ptr_array_extend(block, (Block *)more, NULL, NULL);
}

guint block_next_loop(const Block *block, guint from)
{
    while (from < block->len && stmt_at(block, from)->kind != STMT_WHILE)
        from++;
    return from;
}

/* The statement that was made before from this origin with the same command, if there is one. */
static const Stmt *interned(Search *s, const Stmt *origin, const Stmt *made)
{
    const Key key = KEY(origin, command_of(s, made, LEFT));
    const Stmt *known = memo_get(&s->rewritten, key);
    return known ? known : memo_put(s, &s->rewritten, key, made);
}

static const Stmt *loop_like(Search *s, const Stmt *loop, const Term *test, Block *body)
{
    Stmt *made = stmt_new(s, STMT_WHILE, loop->place);
    made->test[LEFT] = test;
    made->body = body;
    made->variant = loop->variant;
    return made;
}

const Stmt *loop_with(Search *s, const Stmt *loop, const Term *test, Block *body)
{
    return interned(s, loop, loop_like(s, loop, test, body));
}

const Stmt *loop_peeled(Search *s, const Stmt *loop)
{
    return interned(s, loop, if_new(s, loop->test[LEFT], loop->body, loop->place));
}

const Stmt *loop_spent(Search *s, const Stmt *loop)
{
    /* Another origin keeps it apart from a plain copy, which has the same command. */
    const Stmt *spent = interned(s, loop_peeled(s, loop), loop_like(s, loop, loop->test[LEFT], loop->body));
    return memo_put(s, &s->spent, KEY(spent), spent);
}

bool loop_is_spent(const Search *s, const Stmt *loop)
{
    return memo_get(&s->spent, KEY(loop)) != NULL;
}
