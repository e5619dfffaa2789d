#include "prover/search/code/scene.h"

#include <string.h>

enum { RECENT = 5, RECENT_TESTS = 2, MAX_START_DEPTH = 4 };

/* A walk through the code in order. */
typedef struct {
    Search *s;
    Memo *found;
    const Term *routine[2];
    GHashTable *last[2]; /* the value last assigned to a variable, or the variable if that is unknown */
    const Term *recent[2][RECENT];
    const Term *tested[2][RECENT_TESTS];
    Terms outer[2], fixed;
    const Sequel *sequel; /* of the present statement */
} Tour;

static void tour_block(Tour *tour, const Block *block, Side side);

static void note_assignment(Tour *tour, Side side, const Term *variable, const Term *value)
{
    const Term **recent = tour->recent[side];
    size_t at = 0;
    while (at < RECENT - 1 && recent[at] != variable)
        at++;
    memmove(recent + 1, recent, at * sizeof *recent);
    recent[0] = variable;
    g_hash_table_insert(tour->last[side], (void *)variable, (void *)value);
}

static void note_unknown(Tour *tour, Side side, const Facts *facts)
{
    FOR_EACH(variable, facts->assigned)
        note_assignment(tour, side, variable, variable);
}

static const Term *value_before(const Tour *tour, Side side, const Term *variable)
{
    const Term *value = g_hash_table_lookup(tour->last[side], variable);
    if (value)
        return value;
    value = is_global(variable) ? TERM(tour->s->k, OP_OLD, variable) : zero_of(tour->s, variable->type);
    return value ? value : variable;
}

/* The value with the variables that were just assigned replaced, as the loop may change those. */
static const Term *resolved(const Tour *tour, Side side, const Term *value)
{
    Terms from = {0}, to = {0};
    for (size_t i = 0; i < RECENT && tour->recent[side][i]; i++) {
        const Term *variable = tour->recent[side][i], *known = value_before(tour, side, variable);
        if (known != variable && is_int(variable) && term_has(value, variable)) {
            list_push(tour->s, &from, variable);
            list_push(tour->s, &to, known);
        }
    }
    const Term *result = from.count ? replaced_all(tour->s, value, from, to) : NULL;
    return result && result->depth <= MAX_START_DEPTH ? result : value;
}

static void tour_loop(Tour *tour, const Stmt *loop, Side side)
{
    Search *s = tour->s;
    Surroundings *around = SEARCH_NEW(s, Surroundings, 1);
    const Terms outer[2] = {tour->outer[LEFT], tour->outer[RIGHT]};
    const View *views[2] = {NULL, NULL};
    around->fixed = tour->fixed;
    around->sequel = tour->sequel;
    FOR_SIDES(each) {
        around->routine[each] = tour->routine[each];
        list_add_all(s, &around->nearby[each], list_first(outer[each], MAX_KEPT / 2));
        for (size_t i = 0; i < RECENT; i++)
            list_add(s, &around->nearby[each], tour->recent[each][i]);
        for (size_t i = 0; i < RECENT_TESTS; i++)
            list_add(s, &around->tested[each], tour->tested[each][i]);
    }
    FOR_SIDES_OF(each, side) {
        const View *view = views[each] = view_of(s, command_of(s, loop, each), tour->routine[each]);
        FOR_EACH(variable, view->carried) {
            const Term *start = value_before(tour, each, variable);
            list_push(s, &around->starts[each], facts_change(view->facts, start) ? variable : start);
        }
        note_unknown(tour, each, view->facts);
        tour->outer[each] = NO_TERMS;
        list_add_all(s, &tour->outer[each], list_first(view->carried, MAX_KEPT));
        list_add_all(s, &tour->outer[each], list_first(outer[each], MAX_KEPT));
    }
    memo_put(s, tour->found, KEY(loop), around);
    Sequel *again = SEARCH_NEW(s, Sequel, 1);
    *again = (Sequel){.next = tour->sequel, .loop = loop};
    tour->sequel = again;
    tour_block(tour, loop->body, side);
    FOR_SIDES_OF(each, side) {
        tour->outer[each] = outer[each];
        note_unknown(tour, each, views[each]->facts);
    }
}

static void tour_split(Tour *tour, const Stmt *split)
{
    Tour inside = *tour;
    inside.sequel = NULL;
    FOR_SIDES(side) {
        if (!split->body || !lone_command(split->sides[side], OP_INVOKE))
            continue;
        inside.routine[side] =
            callee_of(tour->s, lone_command(split->sides[side], OP_INVOKE), tour->routine[side]);
        inside.last[side] = pool_table(tour->s->pool);
        inside.outer[side] = NO_TERMS;
        memset(inside.recent[side], 0, sizeof inside.recent[side]);
        memset(inside.tested[side], 0, sizeof inside.tested[side]);
    }
    if (split->body)
        tour_block(&inside, split->body, BOTH);
    FOR_SIDES(side)
        if (!split->body || lone_command(split->sides[side], OP_INVOKE))
            tour_block(tour, split->sides[side], side);
}

/* What is known of a variable after a conditional, given its values after the two branches. */
static const Term *joined(const Tour *tour, const Term *test, const Term *variable, const Term *a,
                          const Term *b)
{
    if (a == b)
        return a;
    const bool known = test && is_int(variable) && a != variable && b != variable;
    return known && MAX(a->depth, b->depth) < MAX_START_DEPTH ? TERM(tour->s->k, OP_ITE, test, a, b)
                                                              : variable;
}

static Terms values_now(const Tour *tour, Side side, Terms variables)
{
    Terms values = {0};
    FOR_EACH(variable, variables)
        list_push(tour->s, &values, value_before(tour, side, variable));
    return values;
}

/* Each branch starts from the values before the conditional. */
static void tour_branches(Tour *tour, const Stmt *stmt, Side side)
{
    const Block *const branches[] = {stmt->body, stmt->otherwise, stmt->sides[LEFT], stmt->sides[RIGHT]};
    Terms assigned[2] = {{0}, {0}}, before[2] = {{0}, {0}}, after[G_N_ELEMENTS(branches)][2];
    const Term *tests[2] = {NULL, NULL};
    FOR_SIDES_OF(each, side) {
        assigned[each] =
            command_facts(tour->s, command_of(tour->s, stmt, each), tour->routine[each])->assigned;
        before[each] = values_now(tour, each, assigned[each]);
        tests[each] =
            stmt_test(stmt, each) ? without_conversions(tour->s, stmt_test(stmt, each), false) : NULL;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(branches); i++) {
        if (!branches[i])
            continue;
        FOR_SIDES(each)
            for (size_t j = 0; j < before[each].count; j++)
                g_hash_table_insert(tour->last[each], (void *)assigned[each].items[j],
                                    (void *)before[each].items[j]);
        tour_block(tour, branches[i], side);
        FOR_SIDES(each)
            after[i][each] = values_now(tour, each, assigned[each]);
    }
    FOR_SIDES(each) {
        for (size_t j = 0; j < assigned[each].count; j++) {
            const Term *variable = assigned[each].items[j];
            note_assignment(
                tour, each, variable,
                joined(tour, tests[each], variable, after[0][each].items[j], after[1][each].items[j]));
        }
        if (tests[each] && !term_is(tests[each], OP_TRUE)) {
            memmove(tour->tested[each] + 1, tour->tested[each], (RECENT_TESTS - 1) * sizeof(const Term *));
            tour->tested[each][0] = tests[each];
        }
    }
}

static void tour_block(Tour *tour, const Block *block, Side side)
{
    const Terms fixed = tour->fixed;
    const Sequel *outer = tour->sequel;
    Sequel *sequels = SEARCH_NEW(tour->s, Sequel, block->len);
    for (guint i = 0; i < block->len; i++) {
        const Stmt *stmt = stmt_at(block, i);
        sequels[i] = (Sequel){block, i + 1, outer, NULL};
        tour->sequel = &sequels[i];
        Terms more = {0};
        switch (stmt->kind) {
        case STMT_ATOMIC:
            if (stmt_sets(stmt, OP_ASSIGN))
                note_assignment(
                    tour, side, stmt->command->child[0],
                    resolved(tour, side, without_conversions(tour->s, stmt->command->child[1], false)));
            else
                note_unknown(tour, side, stmt_facts(tour->s, stmt, tour->routine[side]));
            break;
        case STMT_WHILE:
        case STMT_BI_WHILE: tour_loop(tour, stmt, side); break;
        case STMT_IF:
        case STMT_BI_IF:
        case STMT_CASES: tour_branches(tour, stmt, side); break;
        case STMT_SPLIT: tour_split(tour, stmt); break;
        case STMT_FIX:
            list_add(tour->s, &more, stmt->command);
            list_add_all(tour->s, &more, list_first(tour->fixed, RECENT));
            tour->fixed = more;
            break;
        default: break;
        }
    }
    tour->fixed = fixed;
    tour->sequel = outer;
}

void surroundings_find(Search *s, Memo *found, const Block *block, const Term *const routine[2], Side side)
{
    g_autoptr(GHashTable) left = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) right = g_hash_table_new(NULL, NULL);
    Tour tour = {.s = s, .found = found, .routine = {routine[LEFT], routine[RIGHT]}, .last = {left, right}};
    static const Sequel end = {0};
    tour.sequel = &end;
    tour_block(&tour, block, side);
}

static void find_alone(Search *s, Side side, const Term *routine, const Block *block)
{
    const Term *routines[2] = {NULL, NULL};
    routines[side] = routine;
    if (block)
        surroundings_find(s, &s->alone[side], block, routines, side);
}

const Surroundings *surroundings_alone(Search *s, const Stmt *loop, Side side)
{
    if (!s->toured[side]) {
        s->toured[side] = true;
        const Term *routine = claim_routine(s, side);
        find_alone(s, side, routine, routine_block(s, routine));
        FOR_EACH(callee, routine_facts(s, routine)->callees)
            find_alone(s, side, linked_routine(s, side, routine_proc(callee)), routine_block(s, callee));
    }
    return memo_get(&s->alone[side], KEY(loop));
}

const Surroundings *surroundings_within(Search *s, const Stmt *loop, Side side, const Term *routine)
{
    if (!surroundings_alone(s, loop, side))
        find_alone(s, side, routine, routine_block(s, routine));
    if (!surroundings_alone(s, loop, side) && loop->kind == STMT_WHILE)
        find_alone(s, side, routine, block_of(s, loop));
    return surroundings_alone(s, loop, side);
}
