/* Lowers a proof that has exits: each side on its own, just as its proc was, and then the two are woven again. */
#include "prover/front/check/lower.h"

/* The exits in a biprogram, or only those that lead out of it. */
static unsigned exits_in(const Block *block, bool all)
{
    unsigned exits = 0;
    for (guint i = 0; block && i < block->len; i++) {
        const Draft *s = block->pdata[i];
        const bool is_loop = s->stmt.kind == STMT_WHILE || s->stmt.kind == STMT_BI_WHILE;
        exits |= s->exit | (exits_in(s->stmt.body, all) & (is_loop && !all ? EXIT_RETURN : ~0U)) |
                 exits_in(s->stmt.otherwise, all);
        FOR_SIDES(side)
            exits |= exits_in(s->stmt.sides[side], all);
    }
    return exits;
}

static bool is_aligned(const Stmt *split)
{
    FOR_SIDES(side) {
        const Stmt *only = split->sides[side]->len == 1 ? split->sides[side]->pdata[0] : NULL;
        if (!only || only->kind != STMT_ATOMIC ||
            !(term_is(only->command, OP_INVOKE) || term_is(only->command, OP_NEW)))
            return false;
    }
    return true;
}

/* Appends a copy of the side c->side. Each hint of both sides stays, and an empty split marks where one ended. */
static Block *project(Checker *c, const Block *block, bool in_split, Block *out)
{
    for (guint i = 0; i < block->len; i++) {
        const Draft *from = block->pdata[i];
        const StmtKind kind = from->stmt.kind;
        const guint start = out->len;
        if (kind == STMT_SPLIT)
            project(c, from->stmt.sides[c->side], true, out);
        Draft *s = draft_add(c, out, *from);
        Stmt *stmt = &s->stmt;
        s->origin = in_split ? NULL : &from->stmt;
        if (kind == STMT_SPLIT) {
            stmt->sides[LEFT] = stmt->sides[RIGHT] = block_new(c);
            draft_at(out, start)->origin =
                start + 1 == out->len || is_aligned(&from->stmt) ? s->origin : NULL;
            for (guint j = start; j < out->len; j++)
                draft_at(out, j)->is_step = from->is_step;
        } else if (kind == STMT_CASES) {
            if (exits_in(stmt->body, false) | exits_in(stmt->otherwise, false))
                front_fail(c->front, stmt->place,
                           "an exit can leave a 'cases' only at the top level of a proof, before any other "
                           "'return'");
        } else if (stmt->body) {
            stmt->kind = stmt->otherwise ? STMT_IF : STMT_WHILE;
            stmt->test[LEFT] = stmt_test(&from->stmt, c->side);
            stmt->body = project(c, stmt->body, in_split, block_new(c));
            stmt->otherwise = stmt->otherwise ? project(c, stmt->otherwise, in_split, block_new(c)) : NULL;
            stmt->invariants = kind == STMT_BI_WHILE ? NULL : stmt->invariants;
        }
    }
    return out;
}

/* The first thing in it that only both sides together can do; NULL if there is none. */
static const Stmt *anchor_of(Kernel *k, const Block *block)
{
    const Stmt *anchor = NULL;
    for (guint i = 0; !anchor && i < block->len; i++) {
        const Draft *s = block->pdata[i];
        kernel_spend(k, 1);
        if (s->stmt.kind == STMT_IF) {
            anchor = anchor_of(k, s->stmt.body);
            anchor = anchor ? anchor : anchor_of(k, s->stmt.otherwise);
        } else if (s->stmt.kind != STMT_SPLIT) {
            anchor = s->origin;
        }
    }
    return anchor;
}

/* An `if` that the proof does not share is shared only for the sake of what is in it. */
static bool are_pair(Kernel *k, const Draft *left, const Draft *right)
{
    kernel_spend(k, 1);
    if (left->stmt.kind != right->stmt.kind || left->stmt.kind == STMT_ATOMIC)
        return false;
    if (left->origin && left->origin == right->origin)
        return true;
    if (left->stmt.kind != STMT_IF)
        return false;
    const Stmt *yes = anchor_of(k, left->stmt.body), *no = anchor_of(k, left->stmt.otherwise);
    return (yes || no) && yes == anchor_of(k, right->stmt.body) && no == anchor_of(k, right->stmt.otherwise);
}

/* Statements that one side has to run alone. */
static Block *alone(const Checker *c, const Block *block, guint from, guint to)
{
    Block *out = block_new(c);
    for (guint i = from; i < to; i++) {
        Draft *s = block->pdata[i];
        Stmt *stmt = &s->stmt;
        if (stmt->kind == STMT_SPLIT)
            continue;
        if (s->origin && stmt->kind != STMT_IF && stmt->kind != STMT_ATOMIC)
            front_fail(c->front, stmt->place,
                       "the two sides exit at different points, so they cannot do this together; "
                       "put it in a split, or write the proof for the commands that --statement shows");
        stmt->body = stmt->body ? alone(c, stmt->body, 0, stmt->body->len) : NULL;
        stmt->otherwise = stmt->otherwise ? alone(c, stmt->otherwise, 0, stmt->otherwise->len) : NULL;
        g_ptr_array_add(out, s);
    }
    return out;
}

static void add_split(const Checker *c, Block *out, Block *left, Block *right)
{
    if (left->len + right->len == 0)
        return;
    const Stmt *first = (left->len ? left : right)->pdata[0];
    Stmt *split = block_add(c, out, STMT_SPLIT, first->place);
    split->sides[LEFT] = left;
    split->sides[RIGHT] = right;
    split->synced = left->len == 1 && right->len == 1 && first->kind == STMT_ATOMIC &&
                    first->command == draft_at(right, 0)->stmt.command;
}

static Block *weave(Checker *c, const Block *left, const Block *right);

static void add_pair(Checker *c, Block *out, const Draft *left, const Draft *right)
{
    const StmtKind kind = left->stmt.kind;
    if (kind == STMT_SPLIT)
        return;
    Draft *s = draft_add(c, out, (Draft){.stmt = left->stmt});
    Stmt *stmt = &s->stmt;
    if (kind == STMT_CASES) {
        stmt->body = lower_proof(c, stmt->body);
        stmt->otherwise = lower_proof(c, stmt->otherwise);
    } else if (stmt->body) {
        stmt->kind = kind == STMT_IF ? STMT_BI_IF : STMT_BI_WHILE;
        stmt->test[RIGHT] = right->stmt.test[LEFT];
        stmt->body = weave(c, left->stmt.body, right->stmt.body);
        stmt->otherwise = kind == STMT_IF ? weave(c, left->stmt.otherwise, right->stmt.otherwise) : NULL;
    }
    if (kind == STMT_WHILE) {
        stmt->invariants = left->origin->invariants;
        loop_adapt_hints(c, s, (const Draft *const[]){left, right});
    }
}

static Block *weave(Checker *c, const Block *left, const Block *right)
{
    Block *out = block_new(c);
    guint done[2] = {0, 0};
    for (guint i = 0; i < left->len; i++) {
        guint j = draft_at(left, i)->stmt.kind == STMT_ATOMIC ? right->len : done[RIGHT];
        while (j < right->len && !are_pair(c->k, left->pdata[i], right->pdata[j]))
            j++;
        if (j == right->len)
            continue;
        add_split(c, out, alone(c, left, done[LEFT], i), alone(c, right, done[RIGHT], j));
        add_pair(c, out, left->pdata[i], right->pdata[j]);
        done[LEFT] = i + 1;
        done[RIGHT] = j + 1;
    }
    add_split(c, out, alone(c, left, done[LEFT], left->len), alone(c, right, done[RIGHT], right->len));
    return out;
}

Block *lower_proof(Checker *c, Block *proof)
{
    if (!exits_in(proof, true))
        return proof;
    guint first = 0;
    while (first < proof->len && !exits_in(block_part(c, proof, first, first + 1), false))
        first++;
    if (first < proof->len && draft_at(proof, first)->stmt.kind == STMT_CASES) {
        /* Each case takes in what its `return` would skip. */
        const Block *rest = block_part(c, proof, first + 1, proof->len);
        Block *out = lower_proof(c, block_part(c, proof, 0, first));
        Stmt *cases = &draft_add(c, out, *draft_at(proof, first))->stmt;
        cases->body = lower_proof(c, block_join(c, cases->body, rest));
        cases->otherwise = lower_proof(c, block_join(c, cases->otherwise, rest));
        return out;
    }
    const Block *sides[2];
    FOR_SIDES(side) {
        c->side = side;
        sides[side] = lower_body(c, project(c, proof, false, block_new(c)));
    }
    return weave(c, sides[LEFT], sides[RIGHT]);
}
