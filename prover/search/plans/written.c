/* Completes a proof that the user has written. */
#include "prover/search/plans/weaver.h"

/* The unary statements of one side of a biprogram. */
static Block *projection(Search *s, const Block *block, Side side)
{
    Block *out = block_of(s, NULL);
    for (guint i = 0; block && i < block->len; i++) {
        const Stmt *stmt = stmt_at(block, i);
        if (stmt->kind == STMT_SPLIT) {
            block_append(out, stmt->sides[side]);
        } else if (stmt->kind == STMT_CASES) {
            block_append(out, projection(s, stmt->body, side));
        } else if (stmt->kind == STMT_BI_IF || stmt->kind == STMT_BI_WHILE) {
            Stmt *made = stmt_new(s, stmt->kind == STMT_BI_IF ? STMT_IF : STMT_WHILE, stmt->place);
            made->test[LEFT] = stmt->test[side];
            made->body = projection(s, stmt->body, side);
            made->otherwise = stmt->otherwise ? projection(s, stmt->otherwise, side) : NULL;
            block_push(out, made);
        }
    }
    return out;
}

static bool has_written_invariant(const Block *block)
{
    for (guint i = 0; block && i < block->len; i++) {
        const Stmt *stmt = stmt_at(block, i);
        if ((stmt->invariants && stmt->invariants->len) || has_written_invariant(stmt->body) ||
            has_written_invariant(stmt->otherwise))
            return true;
    }
    return false;
}

static bool is_open(Weaver w, const Stmt *split)
{
    FOR_SIDES(side)
        if (!has_substance(w, side, split->sides[side]) || has_written_invariant(split->sides[side]))
            return false;
    return true;
}

Block *completed(Weaver w, const Block *proof)
{
    Search *s = w.s;
    Block *out = block_of(s, NULL);
    for (guint i = 0; i < proof->len; i++) {
        const Stmt *stmt = stmt_at(proof, i);
        const unsigned fixes = w.plan->fixes;
        w.plan->fixes += stmt->kind == STMT_FIX;
        if (stmt->kind == STMT_SPLIT && is_open(w, stmt)) {
            block_append(out, weave(w, stmt->sides[LEFT], stmt->sides[RIGHT]));
            continue;
        }
        Stmt *copy = stmt_copy(s, stmt);
        copy->body = stmt->body ? completed(w, stmt->body) : NULL;
        copy->otherwise = stmt->otherwise ? completed(w, stmt->otherwise) : NULL;
        if (stmt->kind == STMT_BI_IF) {
            const bool has_fix = w.plan->fixes > fixes;
            copy->sides[LEFT] =
                crossed(w, projection(s, stmt->body, LEFT), projection(s, stmt->otherwise, RIGHT), has_fix);
            copy->sides[RIGHT] =
                crossed(w, projection(s, stmt->otherwise, LEFT), projection(s, stmt->body, RIGHT), has_fix);
        }
        block_push(out, copy);
    }
    return out;
}
