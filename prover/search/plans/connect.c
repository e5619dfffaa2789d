/* Pairs the objects that the two sides allocate at different places. */
#include "prover/search/plans/weaver.h"

/* The statements of a side that run apart from the other's, or NULL. */
static const Block *loose_part(const Stmt *stmt, Side side)
{
    if (stmt->kind != STMT_SPLIT || stmt->body)
        return NULL;
    return lone_command(stmt->sides[LEFT], OP_NEW) && lone_command(stmt->sides[RIGHT], OP_NEW)
               ? NULL
               : stmt->sides[side];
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
        waiting = without(s, waiting, stmt_facts(s, stmt_at(part, i), routine)->assigned);
        list_add(s, &waiting, stmt_sets(stmt_at(part, i), OP_NEW));
    }
    return waiting;
}

static bool refperm_may_grow(const Search *s)
{
    FOR_EACH(clause, s->claim->declaration->clauses.ensures)
        if (term_has_op(clause, OP_LATER))
            return true;
    return false;
}

Block *with_connections(Weaver w, Block *biprogram)
{
    Search *s = w.s;
    Terms loose[2] = {{0}, {0}}, waiting[2] = {{0}, {0}};
    for (guint i = 0; i < biprogram->len; i++) {
        FOR_SIDES(side) {
            const Block *part = loose_part(stmt_at(biprogram, i), side);
            for (guint j = 0; part && j < part->len; j++)
                list_add(s, &loose[side], stmt_sets(stmt_at(part, j), OP_NEW));
        }
    }
    if (!loose[LEFT].count || !loose[RIGHT].count || !refperm_may_grow(s))
        return biprogram;
    Block *out = block_of(s, NULL);
    for (guint i = 0; i < biprogram->len; i++) {
        const Stmt *stmt = stmt_at(biprogram, i);
        block_push(out, stmt);
        FOR_SIDES(side)
            waiting[side] = waiting_after(s, waiting[side], stmt, side, w.routine[side]);
        const Terms lefts = waiting[LEFT], rights = waiting[RIGHT];
        FOR_EACH(left, lefts) {
            FOR_EACH(right, rights) {
                if (!belong_together(loose, left, right))
                    continue;
                Stmt *connect = stmt_new(s, STMT_CONNECT, stmt->place);
                connect->test[LEFT] = left;
                connect->test[RIGHT] = right;
                block_push(out, connect);
                FOR_SIDES(side)
                    waiting[side] = without(s, waiting[side], TERMS(connect->test[side]));
            }
        }
    }
    return out;
}
