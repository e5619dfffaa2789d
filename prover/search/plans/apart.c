/* Code that runs on one side while the other waits. */
#include "prover/search/plans/weaver.h"

enum { COST_UNROLLED = 4 };

const Block *unrolled(Weaver w, Side side, const Block *block)
{
    Search *s = w.s;
    Block *out = block_of(s, NULL);
    for (guint i = 0; i < block->len; i++) {
        const Stmt *stmt = stmt_at(block, i);
        Joint alone = {0};
        alone.pair.stmt[side] = stmt;
        const unsigned times = stmt->kind == STMT_WHILE ? chosen(w.plan, &alone, ASPECT_UNROLLING, 0) : 0;
        for (unsigned j = 0; j < times; j++)
            block_push(out, loop_peeled(s, stmt));
        block_push(out, times ? loop_spent(s, stmt) : stmt);
        w.plan->cost += times ? COST_UNROLLED + (int)times : 0;
    }
    return out;
}

static bool blocks_are_same(const Block *a, const Block *b)
{
    bool same = a->len == b->len;
    for (guint i = 0; same && i < a->len; i++)
        same = stmt_at(a, i) == stmt_at(b, i);
    return same;
}

static Block *placed(Weaver w, Side side, const Block *block);

/* Each place of a loop in a plan has invariants of its own, so a loop that is placed again is copied. */
static const Stmt *placed_stmt(Weaver w, Side side, const Stmt *stmt)
{
    if (!stmt->body || !stmt_facts(w.s, stmt, w.routine[side])->loops)
        return stmt;
    const bool again = memo_get(&w.plan->placed, KEY(stmt)) != NULL;
    memo_put(w.s, &w.plan->placed, KEY(stmt), stmt);
    Stmt *copy = stmt_copy(w.s, stmt);
    copy->body = placed(w, side, stmt->body);
    copy->otherwise = stmt->otherwise ? placed(w, side, stmt->otherwise) : NULL;
    if (!again && blocks_are_same(copy->body, stmt->body) &&
        (!stmt->otherwise || blocks_are_same(copy->otherwise, stmt->otherwise)))
        return stmt;
    memo_put(w.s, &w.plan->placed, KEY(copy), stmt);
    if (loop_is_spent(w.s, stmt))
        memo_put(w.s, &w.s->spent, KEY(copy), copy);
    return copy;
}

static Block *placed(Weaver w, Side side, const Block *block)
{
    Block *out = block_of(w.s, NULL);
    block = unrolled(w, side, block);
    for (guint i = 0; i < block->len; i++)
        block_push(out, placed_stmt(w, side, stmt_at(block, i)));
    return out;
}

/* A split of two such blocks would count as aligned. */
static bool is_lone_effect(const Block *block)
{
    return lone_command(block, OP_INVOKE) || lone_command(block, OP_NEW);
}

void add_apart(Weaver w, Block *out, const Block *left, const Block *right)
{
    Search *s = w.s;
    if (is_lone_effect(left) && is_lone_effect(right)) {
        add_apart(w, out, left, block_of(s, NULL));
        add_apart(w, out, block_of(s, NULL), right);
    } else if (left->len || right->len) {
        block_push(out, split_new(s, placed(w, LEFT, left), placed(w, RIGHT, right)));
    }
}

Block *apart(Weaver w, const Block *left, const Block *right)
{
    Block *out = block_of(w.s, NULL);
    add_apart(w, out, left, right);
    return out;
}
