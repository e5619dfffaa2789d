/* Statements about one state: those of a proc, of a lemma, and of one side of a split. */
#include "prover/front/check/check.h"

Block *block_new(const Checker *c)
{
    return pool_list(c->front->program->owned);
}

Stmt *block_add(const Checker *c, Block *block, StmtKind kind, Place place)
{
    Stmt *stmt = pool_allocate(c->front->program->owned, sizeof *stmt);
    stmt->kind = kind;
    stmt->place = place;
    g_ptr_array_add(block, stmt);
    return stmt;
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

static const Term *check_target(Checker *c, const Expr *e)
{
    const Term *target = check_expression(c, e);
    if (term_is(target, OP_NAME)) {
        const Binding *binding = scope_find(c, c->side, e->word.name);
        if (binding && binding->role == ROLE_PARAMETER)
            front_fail(c->front, e->place, "cannot assign to the parameter '%s'; copy it to a local first",
                       e->word.name->text);
    } else if (term_is(target, OP_LENGTH)) {
        front_fail(c->front, e->word.place, "the length of an array cannot be changed");
    } else if (term_is(target, OP_SELECT)) {
        front_fail(c->front, e->word.place,
                   "a datatype value cannot be changed; build another with its constructor");
    } else if (!term_is(target, OP_FIELD) && !term_is(target, OP_CELL)) {
        front_fail(c->front, e->place, "only a variable, a field or an array cell can be assigned");
    }
    return target;
}

/* The right-hand side of an assignment. It is checked first, as a `var` is not in scope in its own value. */
typedef struct {
    const Declaration *proc; /* that it calls, or NULL */
    const Type *created;     /* by `new`, or NULL */
    Terms operands;          /* the arguments, the length of a new array, or the value */
    Place place;
} Value;

static Value check_value(Checker *c, const Node *node)
{
    const Expr *e = node->value;
    if (node->created) {
        Value value = {.created = type_resolve(c, node->created), .place = node->created->base.place};
        if (e)
            terms_push(c->k, &value.operands,
                       check_as(c, e, type_basic(c->k, TYPE_INT), "the length of an array"));
        else if (value.created->kind != TYPE_CLASS)
            front_fail(c->front, value.place,
                       "'new' needs a class, or an array's length, as in 'new int[n]'");
        return value;
    }
    Value value = {.place = e->place};
    const bool call_alone = node->targets && node->targets->len == 0;
    const Entry *callee = NULL;
    if (call_alone)
        callee = entry_of_kind(c, SPACE_CALLABLE, e->word, DECLARE_PROC);
    else if (e->op == OP_CALL)
        callee = entry_resolve(c, SPACE_CALLABLE, e->word, "proc or function");
    if (callee && callee->syntax->kind == DECLARE_PROC) {
        value.proc = callee->declaration;
        value.operands = check_arguments(c, e, BOTH, value.proc->parameters);
    } else {
        terms_push(c->k, &value.operands, check_expression(c, e));
    }
    return value;
}

static const Term *invocation(const Checker *c, Place place, Terms targets, const Value *value)
{
    const Declaration *proc = value->proc;
    if (targets.count && targets.count != proc->results.count)
        front_fail(c->front, value->place, "'%s' has %zu result%s, not %zu", proc->name->text,
                   proc->results.count, proc->results.count == 1 ? "" : "s", targets.count);
    for (size_t i = 0; i < targets.count; i++) {
        const Term *target = targets.items[i];
        const Term *result = proc->results.items[i];
        if (targets.count > 1 && !term_is(target, OP_NAME))
            front_fail(c->front, place, "the targets of a call with several results must be variables");
        if (terms_contain(c->k, (Terms){targets.items, i, 0}, target))
            front_fail(c->front, place, "'%s' is a target twice", target->head.name->text);
        if (!type_accepts(target->type, result->type))
            front_fail(c->front, value->place,
                       "the result '%s' of '%s' has type %s, but its target has type %s",
                       result->head.name->text, proc->name->text, type_text(c, result->type),
                       type_text(c, target->type));
    }
    const Term *routine = term_make(c->k, (Head){.op = OP_ROUTINE, .name = proc->name}, NO_TERMS);
    const Term *target_list = term_list(c->k, OP_LIST, targets);
    return TERM(c->k, OP_INVOKE, routine, target_list, term_list(c->k, OP_LIST, value->operands));
}

static const Term *assignment(const Checker *c, Place place, Terms targets, const Value *value)
{
    if (value->proc)
        return invocation(c, place, targets, value);
    if (targets.count != 1)
        front_fail(c->front, place, "only a call of a proc can assign to several targets");
    type_require(c, value->place, "the value assigned", targets.items[0]->type,
                 value->created ? value->created : value->operands.items[0]->type);
    const Head head = {.op = value->created ? OP_NEW : OP_ASSIGN, .annotation = value->created};
    return term_make(c->k, head, terms_join(c->k, targets, value->operands));
}

static void check_assignment(Checker *c, const Node *node, Block *block)
{
    Terms targets = {0};
    for (guint i = 0; i < node->targets->len; i++)
        terms_push(c->k, &targets, check_target(c, node->targets->pdata[i]));
    const Value value = check_value(c, node);
    block_add(c, block, STMT_ATOMIC, node->place)->command = assignment(c, node->place, targets, &value);
}

static void check_var(Checker *c, const Node *node, Block *block)
{
    const bool has_value = node->value || node->created;
    const Value value = has_value ? check_value(c, node) : (Value){0};
    Terms locals = {0};
    for (guint i = 0; i < node->binders->len; i++)
        terms_push(c->k, &locals, local_declare(c, node->binders->pdata[i], has_value));
    if (has_value) {
        block_add(c, block, STMT_ATOMIC, node->place)->command = assignment(c, node->place, locals, &value);
    } else if (c->depth > 0) {
        FOR_EACH(local, locals)
            block_add(c, block, STMT_ATOMIC, node->place)->command =
                TERM(c->k, OP_ASSIGN, local, term_zero(c->k, local->type));
    }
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

static Block *check_nested(Checker *c, const GPtrArray *nodes, Side side)
{
    c->depth++;
    Block *block = check_block(c, nodes, side);
    c->depth--;
    return block;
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
    stmt->body = check_nested(c, node->body, side);
}

/* The body of a loop of one side is written as a biprogram, in which the other side may do nothing. */
static bool leaves_idle(const Node *node, Side idle)
{
    const Expr *test = node->test[idle], *guard = node->guard[!idle];
    switch (node->kind) {
    case NODE_SPLIT: return node->sides[idle]->len == 0;
    case NODE_IF: return test == node->test[!idle] || test->op == OP_TRUE || test->op == OP_FALSE;
    case NODE_WHILE:
        return (test == node->test[!idle] || test->op == OP_FALSE) && (!guard || guard->op == OP_TRUE);
    default: return node->kind != NODE_CONNECT && node->kind != NODE_FIX && node->kind != NODE_CASES;
    }
}

void check_statement(Checker *c, const Node *node, Side side, Block *block)
{
    if (!leaves_idle(node, !side))
        front_fail(
            c->front, node->place,
            "in a loop of one side, the other side only skips: its tests are 'false', this side's 'align' is "
            "'true', and there is no 'connect', 'fix' or 'cases'");
    if (in_lemma(c) && node->kind != NODE_ASSERT && node->kind != NODE_USE && node->kind != NODE_IF)
        front_fail(c->front, node->place, "the body of a lemma can hold only 'assert', 'use' and 'if'");
    checker_enter(c, IN_COMMAND, side);
    switch (node->kind) {
    case NODE_VAR: check_var(c, node, block); break;
    case NODE_ASSIGN: check_assignment(c, node, block); break;
    case NODE_IF: check_if(c, node, side, block_add(c, block, STMT_IF, node->place)); break;
    case NODE_WHILE: check_while(c, node, side, block_add(c, block, STMT_WHILE, node->place)); break;
    case NODE_USE: {
        Stmt *stmt = block_add(c, block, STMT_USE, node->place);
        stmt->arguments[LEFT] = check_use(c, node, side, stmt);
        break;
    }
    case NODE_SPLIT:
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
    for (guint i = 0; i < nodes->len; i++)
        check_statement(c, nodes->pdata[i], side, block);
    scope_leave(c, mark);
    return block;
}
