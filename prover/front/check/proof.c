/* Biprograms. What is written once for both sides is checked on each. */
#include "prover/front/check/check.h"

/* A split opens no scope: a `var` in it lasts, on its side, to the end of the enclosing block. */
static void check_split(Checker *c, const Node *node, Stmt *stmt)
{
    FOR_SIDES(side) {
        stmt->sides[side] = block_new(c);
        for (guint i = 0; i < node->sides[side]->len; i++)
            check_statement(c, node->sides[side]->pdata[i], side, stmt->sides[side]);
    }
}

/* A statement may stand for any number of commands. They are paired from the last, which is the exit of a `return`. */
static void check_synced(Checker *c, const Node *node, Block *block)
{
    Block *commands[2] = {block_new(c), block_new(c)};
    FOR_SIDES(side)
        check_statement(c, node, side, commands[side]);
    for (guint rest = MAX(commands[LEFT]->len, commands[RIGHT]->len); rest > 0; rest--) {
        Stmt *stmt = block_add(c, block, STMT_SPLIT, node->place);
        FOR_SIDES(side) {
            stmt->sides[side] = block_new(c);
            if (rest <= commands[side]->len)
                g_ptr_array_add(stmt->sides[side], commands[side]->pdata[commands[side]->len - rest]);
        }
        stmt->synced =
            block_command(c->k, stmt->sides[LEFT], LEFT) == block_command(c->k, stmt->sides[RIGHT], RIGHT);
    }
}

static void check_tests(Checker *c, const Node *node, Stmt *stmt)
{
    FOR_SIDES(side)
        stmt->test[side] = check_formula(c, node->test[side], IN_TEST, side).term;
}

static void check_if(Checker *c, const Node *node, Stmt *stmt)
{
    check_tests(c, node, stmt);
    stmt->body = check_nested(c, node->body, BOTH);
    stmt->otherwise = check_nested(c, node->otherwise, BOTH);
}

static bool leave_idle(const GPtrArray *nodes, Side idle);

/* Whether one side only skips in this part of a loop of the other. */
static bool leaves_idle(const Node *node, Side idle)
{
    const Expr *test = node->test[idle], *guard = node->guard[!idle];
    if (node->kind == NODE_SPLIT)
        return node->sides[idle]->len == 0;
    if (node->kind == NODE_CONNECT || node->kind == NODE_FIX || node->kind == NODE_CASES ||
        (guard && guard->op != OP_TRUE))
        return false;
    const bool test_is_idle = !test || test == node->test[!idle] || test->op == OP_FALSE ||
                              (test->op == OP_TRUE && node->kind == NODE_IF);
    return test_is_idle && leave_idle(node->body, idle) && leave_idle(node->otherwise, idle) &&
           leave_idle(node->step, idle);
}

static bool leave_idle(const GPtrArray *nodes, Side idle)
{
    for (guint i = 0; nodes && i < nodes->len; i++)
        if (!leaves_idle(nodes->pdata[i], idle))
            return false;
    return true;
}

static void check_while(Checker *c, const Node *node, Stmt *stmt)
{
    FOR_SIDES(idle) {
        if (node->test[idle]->op != OP_FALSE || node->test[!idle]->op == OP_FALSE ||
            c->procs[idle]->has_idle_loop || !leaves_idle(node, idle))
            continue;
        *stmt = (Stmt){.kind = STMT_SPLIT, .place = stmt->place, .sides = {block_new(c), block_new(c)}};
        check_statement(c, node, !idle, stmt->sides[!idle]);
        return;
    }
    if (node->variant)
        front_fail(c->front, node->variant->place,
                   "a loop of both sides has no 'decreases'; write it on the procs' loops");
    check_tests(c, node, stmt);
    FOR_SIDES(side)
        stmt->guard[side] = node->guard[side] ? check_formula(c, node->guard[side], IN_GUARD, BOTH).term
                                              : term_constant(c->k, OP_FALSE);
    stmt->invariants = check_formulas(c, node->invariants, IN_ASSERTION, BOTH);
    stmt->body = check_loop_body(c, node, BOTH);
}

static void check_connect(Checker *c, const Node *node, Stmt *stmt)
{
    FOR_SIDES(side) {
        checker_enter(c, IN_HINT, side);
        stmt->test[side] = check_reference(c, node->test[side], "what is connected");
    }
    type_require_alike(c, node->test[RIGHT]->place, "the references to connect", stmt->test[LEFT]->type,
                       stmt->test[RIGHT]->type);
}

static void check_fix(Checker *c, const Node *node, Stmt *stmt)
{
    const Name *name = node->word.name;
    FOR_SIDES(side)
        variable_check_unused(c, node->word, side);
    checker_enter(c, IN_HINT, BOTH);
    stmt->formula = check_expression(c, node->value);
    const Type *type = stmt->formula->type->sort;
    guint *count = g_hash_table_lookup(c->fixes, name);
    if (!count) {
        count = pool_allocate(c->front->pool, sizeof *count);
        g_hash_table_insert(c->fixes, (void *)name, count);
    }
    stmt->command = term_make(
        c->k, (Head){.op = OP_LOGICAL, .name = name, .number = (*count)++, .annotation = type}, NO_TERMS);
    scope_bind(c, name, stmt->command, ROLE_FIXED, BOTH);
}

/* Each case has the commands of the whole, so it is no deeper in the procs' blocks. */
static void check_cases(Checker *c, const Node *node, Stmt *stmt)
{
    stmt->formula = check_formula(c, node->value, IN_HINT, BOTH).term;
    stmt->body = check_block(c, node->body, BOTH);
    stmt->otherwise = check_block(c, node->otherwise, BOTH);
}

static void check_shared_use(Checker *c, const Node *node, Stmt *stmt)
{
    FOR_SIDES(side)
        stmt->arguments[side] = check_use(c, node, side, stmt);
}

static void check_assert(Checker *c, const Node *node, Stmt *stmt)
{
    stmt->formula = check_formula(c, node->value, IN_ASSERTION, BOTH).term;
}

typedef struct {
    StmtKind kind;
    void (*check)(Checker *c, const Node *node, Stmt *stmt);
} Form;

/* Each of these gives one statement. The other kinds are commands that both sides run. */
static const Form forms[] = {
    [NODE_IF] = {STMT_BI_IF, check_if},          [NODE_WHILE] = {STMT_BI_WHILE, check_while},
    [NODE_ASSERT] = {STMT_ASSERT, check_assert}, [NODE_USE] = {STMT_USE, check_shared_use},
    [NODE_SPLIT] = {STMT_SPLIT, check_split},    [NODE_CONNECT] = {STMT_CONNECT, check_connect},
    [NODE_FIX] = {STMT_FIX, check_fix},          [NODE_CASES] = {STMT_CASES, check_cases}};

void check_bistatement(Checker *c, const Node *node, Block *block)
{
    const Form *form = &forms[node->kind];
    if (form->check)
        form->check(c, node, block_add(c, block, form->kind, node->place));
    else if (node->kind == NODE_BLOCK)
        g_ptr_array_extend(block, check_nested(c, node->body, BOTH), NULL, NULL);
    else
        check_synced(c, node, block);
}
