/* Statements. .rel has `break`, `continue` and `return`. A `goto` or a `switch` sets the local own'jump to the number
 * of a label, and all is skipped until that label sets it back to zero. */
#include "prover/import/translate/translate.h"

/* The loop or switch that a `break` leaves. */
struct Target {
    Target *outer;
    const Node *node;
    const Scope *scope;
    Label *end;  /* of a switch */
    Flow broken; /* at the `break`s of a loop */
};

static bool holds(const Node *node, unsigned position)
{
    return node->first <= position && position <= node->last;
}

/* ---- Jumps */

static Expr jump(Body *b)
{
    return own_local(b, "jump", NULL, 0);
}

static Label *label_of(Body *b, const char *key, unsigned position)
{
    if (!table_get(b->labels, key))
        table_set(b->labels, key, NEW(Label, key, position, .flow = {true, table_new()}));
    return table_get(b->labels, key);
}

static Label *label_at(Body *b, const Node *node)
{
    return label_of(b, node->kind == N_LABEL ? node->text : decimal(node->first), node->first);
}

void labels_find(Body *b, const Node *node)
{
    if (node->kind == N_LABEL && label_at(b, node)->position != node->first)
        refuse(b, "two labels named %s", node->text);
    EACH(const Node, part, node->children)
        labels_find(b, part);
}

/* The number to jump to it by. */
static Expr aim_at(Body *b, Label *label)
{
    if (label->is_passed)
        refuse(b, "a goto backwards");
    if (b->enclosing && !holds(b->enclosing, label->position))
        refuse(b, "a jump out of a statement expression");
    label->number = label->number ? label->number : ++b->jumps;
    label->flow = flow_join(label->flow, b->flow);
    table_set(b->pending, label->key, label);
    return number(label->number);
}

static void jump_to(Body *b, Label *label)
{
    assign(b, jump(b).text, aim_at(b, label));
    b->flow.is_dead = true;
}

static void arrive(Body *b, Label *label)
{
    label->is_passed = true;
    if (!g_tree_remove(b->pending, label->key))
        return;
    const Expr is_here =
        g_tree_nnodes(b->pending) ? operate(jump(b), "==", number(label->number)) : truth(true);
    assign(b, jump(b).text, chosen(is_here, number(0), jump(b)));
    b->flow = flow_join(b->flow, label->flow);
}

/* Whether a jump that is under way ends inside the node. */
static Expr is_entered(Body *b, const Node *node)
{
    const GPtrArray *labels = table_values(b->pending);
    Expr any = truth(false);
    EACH(const Label, label, labels)
        if (holds(node, label->position))
            any = operate(any, "||", operate(jump(b), "==", number(label->number)));
    return any;
}

static void mark_passed(Body *b, const Node *node)
{
    if (node->kind == N_LABEL)
        label_at(b, node)->is_passed = true;
    EACH(const Node, part, node->children)
        mark_passed(b, part);
}

/* Skips each statement that a jump under way would pass over. */
static void sequence(Body *b, const Node *const *nodes, guint count)
{
    for (guint i = 0; i < count;) {
        Table *outer = b->pending;
        const bool is_target = !is_exactly(is_entered(b, nodes[i]), 0);
        if (b->flow.is_dead && !is_target) {
            mark_passed(b, nodes[i++]);
        } else if (is_target || !g_tree_nnodes(outer)) {
            statement(b, nodes[i++]);
        } else {
            emit(b, "if %s == 0 {", jump(b).text);
            do {
                b->pending = table_new();
                statement(b, nodes[i++]);
                const bool jumps = g_tree_nnodes(b->pending) > 0;
                table_merge(outer, b->pending);
                b->pending = outer;
                if (jumps || b->flow.is_dead)
                    break;
            } while (i < count && is_exactly(is_entered(b, nodes[i]), 0));
            emit(b, "}");
        }
    }
}

static void substatement(Body *b, const Node *node, guint index)
{
    sequence(b, (const Node *const *)node->children->pdata + index, 1);
}

/* ---- Conditionals */

static Expr test_in(Body *b, const Node *node)
{
    if (!b->enclosing)
        g_array_set_size(b->accesses, 0);
    return test_of(b, value_of(b, node));
}

/* The first branch has a jump into the second. So that comes after the `if`, and the first ends by jumping over it. */
static void fall_into_else(Body *b, const Node *node, Expr test, Flow before, const Table *pending)
{
    Label *end = label_of(b, text("%u end", node->first), node->first);
    const GPtrArray *labels = table_values(pending);
    assign(b, jump(b).text, chosen(operate(jump(b), "==", number(0)), aim_at(b, end), jump(b)));
    if (!is_constant(test))
        emit(b, "}");
    EACH(const Label, label, labels)
        if (!holds(child(node, 1), label->position))
            table_set(b->pending, label->key, label);
    b->flow = flow_copy(before);
    substatement(b, node, 2);
    arrive(b, end);
}

static void conditional(Body *b, const Node *node)
{
    const bool is_jumping = g_tree_nnodes(b->pending) > 0;
    const guint mark = b->lines->len;
    Expr test = b->flow.is_dead ? truth(false) : test_in(b, child(node, 0));
    if (is_jumping)
        test = operate(only_if(b, operate(jump(b), "==", number(0)), "&&", mark, test), "||",
                       is_entered(b, child(node, 1)));
    leak(b, "branch", test, number(0));
    Table *pending = b->pending, *left_over = table_new();
    const Flow before = b->flow;
    Flow after = {true, table_new()};
    for (guint branch = 1; branch <= 2; branch++) {
        const guint start = b->lines->len;
        if (!is_constant(test))
            emit(b, "%s", branch == 1 ? text("if %s {", test.text) : "} else {");
        b->flow = flow_copy(before);
        b->flow.is_dead |= is_exactly(test, branch == 2);
        b->pending = table_new();
        const GPtrArray *labels = table_values(pending);
        EACH(const Label, label, labels)
            if (holds(child(node, 1), label->position) == (branch == 1))
                table_set(b->pending, label->key, label);
        substatement(b, node, branch);
        if (branch == 1 && !is_exactly(is_entered(b, child(node, 2)), 0)) {
            fall_into_else(b, node, test, before, pending);
            return;
        }
        table_merge(left_over, b->pending);
        after = flow_join(after, b->flow);
        if (branch == 2 && !is_constant(test) && b->lines->len == start + 1)
            lines_take(b, start);
    }
    if (!is_constant(test))
        emit(b, "}");
    b->pending = left_over;
    b->flow = after;
}

/* Adds the cases inside the node to the choice of a label. Cases that stand together have the first one's. */
static void find_cases(Body *b, const Node *node, const Node *group, Value value, GPtrArray *tests,
                       const Node **otherwise)
{
    if (node->kind == N_CASE) {
        group = group ? group : node;
        if (node->children->len == 1) {
            *otherwise = group;
        } else {
            const Expr low = convert(b, value_of(b, child(node, 0)), value.type).it,
                       high = convert(b, value_of(b, child(node, 1)), value.type).it;
            const Expr test = low.low == high.low ? operate(value.it, "==", low)
                                                  : operate(operate(low, "<=", value.it), "&&",
                                                            operate(value.it, "<=", high));
            list_add(tests, NEW(Value, .it = test, .at = aim_at(b, label_at(b, group))));
        }
    }
    for (guint i = 0; node->kind != N_SWITCH && i < node->children->len; i++)
        find_cases(b, child(node, i), node->kind == N_CASE ? group : NULL, value, tests, otherwise);
}

static void selection(Body *b, const Node *node)
{
    Target target = {b->target, node, .end = label_of(b, text("%u end", node->first), node->first)};
    Value value = value_of(b, child(node, 0));
    value = value.it.level < AT_ATOM || value.it.can_fault ? value_saved(b, value) : value;
    GPtrArray *tests = list_new();
    const Node *otherwise = NULL;
    find_cases(b, child(node, 1), NULL, value, tests, &otherwise);
    Expr choice = aim_at(b, otherwise ? label_at(b, otherwise) : target.end);
    for (guint i = tests->len; i-- > 0;)
        choice = chosen(((const Value *)tests->pdata[i])->it, ((const Value *)tests->pdata[i])->at, choice);
    assign(b, jump(b).text, choice);
    leak(b, "branch", jump(b), number(0));
    b->flow.is_dead = true;
    b->target = &target;
    substatement(b, node, 1);
    b->target = target.outer;
    arrive(b, target.end);
}

/* ---- Loops */

static void leave_unless(Body *b, Expr test)
{
    leak(b, "branch", test, number(0));
    if (!is_exactly(test, 1))
        emit(b, "if %s { break; }", logical_not(test).text);
}

void loop_while(Body *b, guint mark, Expr test)
{
    const GPtrArray *lines = lines_take(b, mark);
    if (lines_are_checks(lines)) {
        emit(b, "while %s {", lines_and(lines, test).text);
        leak(b, "branch", truth(true), atom("0", NULL));
        return;
    }
    emit(b, "while true {");
    lines_emit(b, lines);
    leave_unless(b, test);
}

void loop_end(Body *b)
{
    emit(b, "}");
    leak(b, "branch", truth(false), atom("0", NULL));
}

/* What comes between the end of the body, or a `continue`, and the top of the loop. */
static void end_iteration(Body *b, Target *target)
{
    const Spot outer = b->spot;
    Table *pending = b->pending; /* a jump under way has left the loop by now */
    b->pending = table_new();
    statement(b, child(target->node, 2));
    if (target->node->number) {
        b->spot = child(target->node, 0)->spot;
        const Expr test = test_in(b, child(target->node, 0));
        leave_unless(b, test);
        if (!is_exactly(test, 1))
            target->broken = flow_join(target->broken, b->flow);
    }
    b->pending = pending;
    b->spot = outer;
}

static bool has_own_jump(const Node *node)
{
    bool has = node->kind == N_BREAK || node->kind == N_CONTINUE;
    for (guint i = 0; node->kind != N_LOOP && i < node->children->len; i++)
        has |= has_own_jump(child(node, i));
    return has;
}

static void loop(Body *b, const Node *node)
{
    Target target = {b->target, node, b->scope, .broken = {true, table_new()}};
    if (node->number && child(node, 0)->kind == N_NUMBER && !child(node, 0)->number &&
        !child(node, 0)->real && !has_own_jump(child(node, 1))) { /* do ... while (0) */
        substatement(b, node, 1);
        return;
    }
    const guint mark = b->lines->len;
    const Expr test = node->number ? truth(true) : test_in(b, child(node, 0));
    loop_while(b, mark, test);
    if (!is_exactly(test, 1))
        target.broken = flow_copy(b->flow);
    b->target = &target;
    substatement(b, node, 1);
    b->target = target.outer;
    if (g_tree_nnodes(b->pending))
        emit(b, "if %s != 0 { break; }", jump(b).text);
    if (!b->flow.is_dead)
        end_iteration(b, &target);
    loop_end(b);
    b->flow = target.broken;
}

static void leave(Body *b, const Node *node)
{
    Target *target = b->target;
    while (target && target->end && node->kind == N_CONTINUE)
        target = target->outer;
    if (!target || (b->enclosing && !holds(b->enclosing, target->node->first)))
        refuse(b, "a jump out of a statement expression");
    if (target->end) {
        jump_to(b, target->end);
        return;
    }
    scope_leave(b, target->scope);
    if (node->kind == N_CONTINUE)
        end_iteration(b, target);
    else
        target->broken = flow_join(target->broken, b->flow);
    emit(b, node->kind == N_BREAK ? "break;" : "continue;");
    b->flow.is_dead = true;
}

/* ---- All kinds */

static void give_back(Body *b, const Node *node)
{
    if (b->enclosing)
        refuse(b, "a jump out of a statement expression");
    if (node->children->len && b->result.type->kind == T_VOID)
        evaluate(b, child(node, 0));
    else if (node->children->len)
        store(b, b->result, convert(b, value_of(b, child(node, 0)), b->result.type));
    else if (b->result.type->kind != T_VOID)
        refuse(b, "a return without a value");
    if (b->routine->function->never_returns)
        check(b, truth(false), FAULT_NO_RETURN);
    scope_leave(b, NULL);
    emit(b, "return;");
    b->flow.is_dead = true;
}

Value block_value(Body *b, const Node *node)
{
    const Node *block = child(node, 0), *outer = b->enclosing;
    const bool has_value = node->type->kind != T_VOID;
    const guint count = block->children->len - has_value;
    Table *pending = b->pending;
    Value value = {.type = node->type};
    b->enclosing = node;
    b->pending = table_new();
    scope_open(b, block->locals);
    sequence(b, (const Node *const *)block->children->pdata, count);
    if (has_value && (child(block, count)->kind > N_BLOCK_VALUE || g_tree_nnodes(b->pending)))
        refuse(b, "a label at the end of a statement expression");
    if (has_value)
        value = value_saved(b, value_of(b, child(block, count)));
    scope_close(b);
    b->enclosing = outer;
    b->pending = pending;
    return value;
}

void statement(Body *b, const Node *node)
{
    const Spot outer = b->spot;
    b->spot = node->spot.file ? node->spot : outer;
    if (!b->enclosing)
        g_array_set_size(b->accesses, 0);
    if (node->kind != N_BLOCK && node->kind != N_IF && node->kind != N_LABEL && node->kind != N_CASE &&
        g_tree_nnodes(b->pending))
        refuse(b, "a jump into a loop or a switch");
    switch (node->kind) {
    case N_BLOCK:
        scope_open(b, node->locals);
        sequence(b, (const Node *const *)node->children->pdata, node->children->len);
        scope_close(b);
        break;
    case N_DECLARE:
        if (node->children->len)
            initialize(b, *(Place *)g_hash_table_lookup(b->places, node->symbol), child(node, 0));
        break;
    case N_IF: conditional(b, node); break;
    case N_LOOP: loop(b, node); break;
    case N_SWITCH: selection(b, node); break;
    case N_CASE:
    case N_LABEL:
        arrive(b, label_at(b, node));
        substatement(b, node, node->children->len - 1);
        break;
    case N_GOTO:
        if (!table_get(b->labels, node->text))
            refuse(b, "this goto");
        jump_to(b, table_get(b->labels, node->text));
        break;
    case N_BREAK:
    case N_CONTINUE: leave(b, node); break;
    case N_RETURN: give_back(b, node); break;
    default: evaluate_fully(b, node);
    }
    b->spot = outer;
}
