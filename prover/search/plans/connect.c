#include "prover/search/plans/connect.h"

static bool is_aligned_new(const Stmt *split)
{
    FOR_SIDES(side)
        if (split->sides[side]->len != 1 || !stmt_is(split->sides[side]->pdata[0], OP_NEW))
            return false;
    return true;
}

/* The statements of a side that run apart from the other's, or NULL. */
static const Block *loose_part(const Stmt *stmt, Side side)
{
    return stmt->kind == STMT_SPLIT && !stmt->body && !is_aligned_new(stmt) ? stmt->sides[side] : NULL;
}

static const Term *new_variable(const Stmt *stmt)
{
    return stmt_is(stmt, OP_NEW) && term_is(stmt->command->child[0], OP_NAME) ? stmt->command->child[0]
                                                                              : NULL;
}

static size_t count_of_type(Terms variables, const Type *type)
{
    size_t count = 0;
    FOR_EACH(variable, variables)
        count += variable->type == type;
    return count;
}

static bool belong_together(const Terms loose[2], const Term *left, const Term *right)
{
    return left == right || (left->type == right->type && count_of_type(loose[LEFT], left->type) == 1 &&
                             count_of_type(loose[RIGHT], left->type) == 1);
}

static Terms without(Search *s, Terms variables, Terms gone)
{
    Terms rest = {0};
    FOR_EACH(variable, variables)
        if (!list_has(gone, variable))
            list_push(s, &rest, variable);
    return rest;
}

/* The variables that hold an unpaired new object after the statement. */
static Terms waiting_after(Search *s, Terms waiting, const Stmt *stmt, Side side, const Term *routine)
{
    const Block *part = loose_part(stmt, side);
    if (!part)
        return without(s, waiting, command_facts(s, command_of(s, stmt, side), routine)->assigned);
    for (guint i = 0; i < part->len; i++) {
        waiting = without(s, waiting, stmt_facts(s, part->pdata[i], routine)->assigned);
        list_add(s, &waiting, new_variable(part->pdata[i]));
    }
    return waiting;
}

Block *with_connections(Search *s, Block *biprogram, const Term *const routine[2])
{
    Terms loose[2] = {{0}, {0}}, waiting[2] = {{0}, {0}};
    for (guint i = 0; i < biprogram->len; i++) {
        FOR_SIDES(side) {
            const Block *part = loose_part(biprogram->pdata[i], side);
            for (guint j = 0; part && j < part->len; j++)
                list_add(s, &loose[side], new_variable(part->pdata[j]));
        }
    }
    bool wanted = false;
    FOR_EACH(clause, s->claim->declaration->clauses.ensures)
        wanted = wanted || (loose[LEFT].count && loose[RIGHT].count && term_has_op(clause, OP_LATER));
    if (!wanted)
        return biprogram;
    Block *out = block_of(s, NULL);
    for (guint i = 0; i < biprogram->len; i++) {
        const Stmt *stmt = biprogram->pdata[i];
        g_ptr_array_add(out, (void *)stmt);
        FOR_SIDES(side)
            waiting[side] = waiting_after(s, waiting[side], stmt, side, routine[side]);
        const Terms lefts = waiting[LEFT], rights = waiting[RIGHT];
        FOR_EACH(left, lefts) {
            FOR_EACH(right, rights) {
                if (!belong_together(loose, left, right))
                    continue;
                Stmt *connect = stmt_new(s, STMT_CONNECT, stmt->place);
                connect->test[LEFT] = left;
                connect->test[RIGHT] = right;
                g_ptr_array_add(out, connect);
                FOR_SIDES(side)
                    waiting[side] = without(s, waiting[side], (Terms){&connect->test[side], 1, 0});
            }
        }
    }
    return out;
}
