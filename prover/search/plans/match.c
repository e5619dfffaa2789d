/* Pairs the similar statements of two blocks, in order, in time linear in their length. */
#include "prover/search/plans/weaver.h"

/* Long blocks are matched only within this distance of the diagonal. */
enum { BAND = 64 };

enum { MAX_CALLEES = 8 };

enum {
    WORTH_LOOPS = 20000,
    WORTH_HIDDEN_LOOPS = 15000, /* one of them is within a conditional or a callee */
    WORTH_CALLS = 2000,
    WORTH_HIDDEN_CALLS = 1200,
    WORTH_ALLOCATIONS = 600,
    WORTH_CONDITIONALS = 50,
    WORTH_ASSIGNMENTS = 10
};

typedef struct {
    const Stmt *stmt;
    const Facts *facts;
    const Term *callee; /* of a call */
    bool recursive;     /* it calls a recursive routine */
    bool spoken_for;    /* it allocates to a target that the other side allocates to as well */
} Item;

static Item *items_of(Search *s, const Block *block, const Term *routine)
{
    Item *items = g_new(Item, block->len);
    for (guint i = 0; i < block->len; i++) {
        const Stmt *stmt = stmt_at(block, i);
        items[i] = (Item){.stmt = stmt, .facts = stmt_facts(s, stmt, routine)};
        if (stmt_is(stmt, OP_INVOKE))
            items[i].callee = callee_of(s, stmt->command, routine);
        const Terms callees =
            list_first(items[i].facts->callees, items[i].facts->meets_twice ? MAX_CALLEES : 0);
        FOR_EACH(callee, callees)
            items[i].recursive |= routine_is_recursive(s, callee);
    }
    return items;
}

static void note_namesakes(Item *items, guint count, const Block *other)
{
    g_autoptr(GHashTable) targets = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < other->len; i++)
        if (stmt_is(stmt_at(other, i), OP_NEW))
            g_hash_table_add(targets, (void *)stmt_at(other, i)->command->child[0]);
    for (Item *item = items; item < items + count; item++)
        item->spoken_for =
            stmt_is(item->stmt, OP_NEW) && g_hash_table_contains(targets, item->stmt->command->child[0]);
}

static int worth_of_calls(Search *s, const Item *a, const Item *b)
{
    if (a->callee->head.name == b->callee->head.name || routines_are_related(s, a->callee, b->callee))
        return a->facts->loops && b->facts->loops ? WORTH_LOOPS + WORTH_CALLS : 2 * WORTH_CALLS;
    if (a->facts->loops && b->facts->loops)
        return WORTH_LOOPS;
    if (!routine_proc(a->callee)->body || !routine_proc(b->callee)->body)
        return 0;
    const bool alike = (a->recursive && b->recursive) || (a->facts->allocates && b->facts->allocates) ||
                       (a->facts->opaque && b->facts->opaque);
    return alike ? WORTH_CALLS : 0;
}

/* Whether both hold something that is better aligned, if only by entering one of them. */
static int worth_of_contents(const Item *a, const Item *b)
{
    if (a->facts->loops && b->facts->loops)
        return WORTH_HIDDEN_LOOPS;
    if (a->stmt->kind == STMT_WHILE || b->stmt->kind == STMT_WHILE)
        return 0;
    if ((a->recursive && b->recursive) || (a->facts->opaque && b->facts->opaque))
        return WORTH_HIDDEN_CALLS;
    return a->facts->allocates && b->facts->allocates ? WORTH_ALLOCATIONS / 2 : 0;
}

static int worth_of_kinds(Search *s, const Item *a, const Item *b)
{
    const Stmt *left = a->stmt, *right = b->stmt;
    if (a->callee && b->callee)
        return worth_of_calls(s, a, b);
    if (left->kind == STMT_WHILE && right->kind == STMT_WHILE)
        return WORTH_LOOPS;
    if (left->kind == STMT_IF && right->kind == STMT_IF)
        return worth_of_contents(a, b) * 4 / 3 +
               WORTH_CONDITIONALS * (1 + (left->test[LEFT] == right->test[LEFT]));
    if (stmt_is(left, OP_NEW) && stmt_is(right, OP_NEW))
        return left->command->head.annotation == right->command->head.annotation &&
                       (left->command->child[0] == right->command->child[0] || !a->spoken_for ||
                        !b->spoken_for)
                   ? WORTH_ALLOCATIONS
                   : 0;
    if (stmt_is(left, OP_ASSIGN) && stmt_is(right, OP_ASSIGN))
        return left->command->child[0] == right->command->child[0] ? WORTH_ASSIGNMENTS : 0;
    return worth_of_contents(a, b);
}

bool may_pair(Weaver w, const Stmt *left, const Stmt *right)
{
    const Joint joint = {.pair.stmt = {left, right}};
    if (w.plan->style == STYLE_SEQUENTIAL && stmt_facts(w.s, left, w.routine[LEFT])->loops &&
        !pair_is_of(&joint.pair, STMT_IF))
        return false;
    return !loop_is_spent(w.s, left) && !loop_is_spent(w.s, right) &&
           !chosen(w.plan, &joint, ASPECT_PAIRING, 0);
}

/* Similarity decides between pairs of one kind, but does not outweigh a loop or a call. */
static int worth(Weaver w, const Item *a, const Item *b)
{
    const int base = worth_of_kinds(w.s, a, b);
    return base && may_pair(w, a->stmt, b->stmt)
               ? base + facts_similarity(a->facts, b->facts) * MIN(base, 200) / 100
               : 0;
}

/* The best worth of the blocks from each pair of places on, for the pairs within the band. */
typedef struct {
    guint rows, columns, width;
    int64_t *best;
} Grid;

static guint first_column(const Grid *grid, guint row)
{
    const guint middle = (guint)((uint64_t)row * grid->columns / grid->rows);
    return MIN(middle - MIN(middle, grid->width / 2), grid->columns - grid->width);
}

static int64_t *cell(const Grid *grid, guint row, guint column)
{
    const guint first = first_column(grid, row);
    column = MAX(column, first);
    return row < grid->rows && column < first + grid->width
               ? &grid->best[(size_t)row * grid->width + column - first]
               : NULL;
}

static int64_t best_from(const Grid *grid, guint row, guint column)
{
    const int64_t *best = cell(grid, row, column);
    return best ? *best : 0;
}

const GArray *match_blocks(Weaver w, const Block *left_block, const Block *right_block)
{
    Search *s = w.s;
    GArray *matches = pool_array(s->pool, sizeof(Match));
    Grid grid = {.rows = left_block->len, .columns = right_block->len};
    if (!grid.rows || !grid.columns)
        return matches;
    grid.width = MIN(grid.columns, 2 * (BAND + grid.columns / grid.rows));
    g_autofree int64_t *best = grid.best = g_new0(int64_t, (size_t)grid.rows * grid.width);
    g_autofree Item *left = items_of(s, left_block, w.routine[LEFT]);
    g_autofree Item *right = items_of(s, right_block, w.routine[RIGHT]);
    note_namesakes(left, grid.rows, right_block);
    note_namesakes(right, grid.columns, left_block);

    for (guint i = grid.rows; i-- > 0;) {
        const guint first = first_column(&grid, i);
        for (guint j = first + grid.width; j-- > first;) {
            const int gain = worth(w, &left[i], &right[j]);
            const int64_t skipping = MAX(best_from(&grid, i + 1, j), best_from(&grid, i, j + 1));
            best[(size_t)i * grid.width + j - first] = MAX(skipping, gain + best_from(&grid, i + 1, j + 1));
        }
    }
    for (guint i = 0, j = 0; i < grid.rows && j < grid.columns;) {
        j = MAX(j, first_column(&grid, i));
        const int64_t here = best_from(&grid, i, j);
        const int gain = worth(w, &left[i], &right[j]);
        if (gain && here == gain + best_from(&grid, i + 1, j + 1)) {
            const Match match = {{i++, j++}};
            g_array_append_val(matches, match);
        } else if (here == best_from(&grid, i + 1, j)) {
            i++;
        } else {
            j++;
        }
    }
    return matches;
}
