/* Assignments, calls, `var` and `return`: the statements that come to atomic commands. */
#include "prover/front/check/lower.h"

static const Term *check_target(Checker *c, const Expr *e)
{
    const Term *target = check_expression(c, e), *stored = target;
    while (term_is(stored, OP_LOOKUP)) {
        stored = stored->child[0];
        e = e->op == OP_CELL ? e->operand[0] : e;
    }
    const Binding *binding = e->op == OP_NAME ? scope_find(c, c->side, e->word.name) : NULL;
    if (binding && binding->role == ROLE_PARAMETER)
        front_fail(c->front, e->place, "a proof cannot assign the parameter '%s', since its proc does not",
                   e->word.name->text);
    if (term_is(stored, OP_LENGTH))
        front_fail(c->front, e->word.place, "the length of an array cannot be changed");
    if (term_is(stored, OP_SELECT))
        front_fail(c->front, e->word.place,
                   "a datatype value cannot be changed; build another with its constructor");
    if (!term_is(stored, OP_NAME) && !term_is(stored, OP_FIELD) && !term_is(stored, OP_CELL))
        front_fail(c->front, e->place, "only a variable, a field or an array cell can be assigned");
    return target;
}

/* The right-hand side of an assignment. It is checked first, as a `var` is not in scope in its own value. */
typedef struct {
    const Declaration *proc; /* that it calls, or NULL */
    const Type *created;     /* by `new`, or NULL */
    Terms operands;          /* the arguments, the length of a new array, or the values */
    const GPtrArray *syntax;
} Value;

static Place place_of(const Value *value, size_t index)
{
    const Expr *e = value->syntax->pdata[index];
    return e->op == OP_NEW ? e->type->base.place : e->place;
}

static size_t value_count(const Value *value)
{
    return value->proc ? value->proc->results.count : value->syntax->len;
}

static const Type *value_type(const Value *value, size_t index)
{
    return value->created ? value->created
                          : (value->proc ? value->proc->results : value->operands).items[index]->type;
}

static Value check_call(Checker *c, const GPtrArray *syntax, const Expr *call)
{
    const Declaration *proc = entry_of_kind(c, SPACE_CALLABLE, call->word, DECLARE_PROC)->declaration;
    return (Value){proc, NULL, check_arguments(c, call, BOTH, proc->parameters), syntax};
}

static bool calls_proc(const Checker *c, const Expr *e)
{
    const Entry *callee = e && e->op == OP_CALL ? entry_find(c, SPACE_CALLABLE, e->word.name) : NULL;
    return callee && callee->syntax->kind == DECLARE_PROC;
}

static Value check_value(Checker *c, const GPtrArray *syntax)
{
    const Expr *only = syntax->len == 1 ? syntax->pdata[0] : NULL;
    Value value = {.syntax = syntax};
    if (calls_proc(c, only))
        return check_call(c, syntax, only);
    if (!only || only->op != OP_NEW) {
        for (guint i = 0; i < syntax->len; i++)
            terms_push(c->k, &value.operands, check_expression(c, syntax->pdata[i]));
        return value;
    }
    value.created = type_resolve(c, only->type);
    if (only->operand[0])
        terms_push(c->k, &value.operands,
                   check_as(c, only->operand[0], type_basic(c->k, TYPE_INT), "the length of an array"));
    else if (value.created->kind != TYPE_CLASS)
        front_fail(c->front, place_of(&value, 0),
                   "'new' needs a class, or an array's length, as in 'new int[n]'");
    return value;
}

static void require_count(const Checker *c, Place place, const Value *value, size_t count)
{
    const size_t given = value_count(value);
    if (value->proc && given != count)
        front_fail(c->front, place_of(value, 0), "'%s' has %zu result%s, not %zu", value->proc->name->text,
                   given, given == 1 ? "" : "s", count);
    if (given != count)
        front_fail(c->front, place, "several targets need a value each, or one call of a proc");
}

/* `m[k] := v` is `m := m[k := v]`. */
static void add_store(const Checker *c, Block *block, Place place, const Term *target, const Term *value)
{
    for (; term_is(target, OP_LOOKUP); target = target->child[0])
        value = TERM(c->k, OP_UPDATE, target->child[0], target->child[1], value);
    block_add(c, block, STMT_ATOMIC, place)->command = TERM(c->k, OP_ASSIGN, target, value);
}

static void add_call(const Checker *c, Block *block, Place place, Terms targets, const Value *value)
{
    const Term *routine = term_make(c->k, (Head){.op = OP_ROUTINE, .name = value->proc->name}, NO_TERMS);
    const Term *target_list = term_list(c->k, OP_LIST, targets);
    block_add(c, block, STMT_ATOMIC, place)->command =
        TERM(c->k, OP_INVOKE, routine, target_list, term_list(c->k, OP_LIST, value->operands));
}

/* All values are those from before any is stored, so one whose target is still to be read waits in a local. */
static void add_stores(Checker *c, Block *block, Place place, Terms targets, Terms values, bool keeps_idle)
{
    Terms waiting = {0};
    for (size_t i = 0; i < targets.count; i++) {
        const Term *target = targets.items[i];
        if (target == values.items[i] && !keeps_idle)
            continue;
        if (term_uses(c, term_list(c->k, OP_LIST, (Terms){values.items + i + 1, values.count - i - 1, 0}),
                      target)) {
            terms_push(c->k, &waiting, target);
            target = local_hidden(c, "saved", (unsigned)waiting.count / 2 + 1, target->type, place);
            terms_push(c->k, &waiting, target);
        }
        add_store(c, block, place, target, values.items[i]);
    }
    for (size_t i = 0; i < waiting.count; i += 2)
        add_store(c, block, place, waiting.items[i], waiting.items[i + 1]);
}

static void assign(Checker *c, const Node *node, Block *block, Terms targets, const Value *value)
{
    const Place place = node->place;
    require_count(c, place, value, targets.count);
    for (size_t i = 0; i < targets.count; i++) {
        const Term *target = targets.items[i];
        if (targets.count > 1 && !term_is(target, OP_NAME))
            front_fail(c->front, place,
                       "several targets must be variables; to swap cells or fields, keep one in a local");
        if (terms_contain(c->k, (Terms){targets.items, i, 0}, target))
            front_fail(c->front, place, "'%s' is a target twice", target->head.name->text);
        const char *what =
            value->proc ? front_text(c->front, "the result '%s' of '%s'",
                                     value->proc->results.items[i]->head.name->text, value->proc->name->text)
                        : "the value assigned";
        type_require(c, place_of(value, value->proc ? 0 : i), what, target->type, value_type(value, i));
    }
    if (value->created) {
        const Head head = {.op = OP_NEW, .annotation = value->created};
        block_add(c, block, STMT_ATOMIC, place)->command =
            term_make(c->k, head, terms_join(c->k, targets, value->operands));
    } else if (!value->proc) {
        add_stores(c, block, place, targets, value->operands, node->kind != NODE_EXIT);
    } else if (targets.count == 1 && term_is(targets.items[0], OP_LOOKUP)) {
        const Term *saved = local_hidden(c, "saved", 1, value_type(value, 0), place);
        add_call(c, block, place, TERMS(saved), value);
        add_store(c, block, place, targets.items[0], saved);
    } else {
        add_call(c, block, place, targets, value);
    }
}

void check_assignment(Checker *c, const Node *node, Block *block)
{
    Terms targets = {0};
    for (guint i = 0; i < node->targets->len; i++)
        terms_push(c->k, &targets, check_target(c, node->targets->pdata[i]));
    const Value value =
        targets.count ? check_value(c, node->values) : check_call(c, node->values, node->values->pdata[0]);
    if (targets.count)
        assign(c, node, block, targets, &value);
    else
        add_call(c, block, node->place, targets, &value);
}

static const Type *type_of_local(const Checker *c, const Binder *binder, const Value *value, size_t index)
{
    if (binder->type.base.name)
        return type_resolve(c, &binder->type);
    const Type *type = value_type(value, index);
    if (type->kind == TYPE_NULL)
        front_fail(c->front, binder->word.place,
                   "null does not say which type '%s' has; write 'var %s: K := null;'",
                   binder->word.name->text, binder->word.name->text);
    return type->kind == TYPE_INT ? type->sort : type;
}

/* Such a zero cannot be written, but a local that is never assigned has it. */
static bool zero_has_map(Kernel *k, const Type *type, unsigned depth)
{
    kernel_spend(k, 1);
    if (type->kind == TYPE_DATA && depth <= MAX_TYPE_DEPTH)
        FOR_EACH(selector, constructor_after(type, NULL)->parameters)
            if (zero_has_map(k, selector->type, depth + 1))
                return true;
    return type->kind == TYPE_TABLE;
}

void check_var(Checker *c, const Node *node, Block *block)
{
    const bool has_value = node->values->len > 0;
    const Value value = check_value(c, node->values);
    if (has_value)
        require_count(c, node->place, &value, node->binders->len);
    Terms locals = {0};
    for (guint i = 0; i < node->binders->len; i++) {
        const Binder *binder = node->binders->pdata[i];
        terms_push(c->k, &locals,
                   local_declare(c, binder->word, type_of_local(c, binder, &value, i), has_value));
    }
    if (has_value) {
        assign(c, node, block, locals, &value);
    } else if (c->depth > 0) {
        FOR_EACH(local, locals)
            add_store(c, block, node->place, local,
                      zero_has_map(c->k, local->type, 0)
                          ? local_hidden(c, "zeros", 1, local->type, node->place)
                          : term_zero(c->k, local->type));
    }
}

void check_exit(Checker *c, const Node *node, Block *block)
{
    if (calls_proc(c, node->value)) {
        const Value call = check_call(c, NULL, node->value);
        add_call(c, block, node->place, NO_TERMS, &call);
        return;
    }
    if (node->exit != EXIT_RETURN && c->loops == 0)
        front_fail(c->front, node->place, "'%s' can stand only in a loop",
                   node->exit == EXIT_BREAK ? "break" : "continue");
    if (node->values->len) {
        const Declaration *proc = checker_proc(c)->declaration;
        const Value value = check_value(c, node->values);
        if (!value.proc && value_count(&value) != proc->results.count)
            front_fail(c->front, node->place, "'%s' has %zu result%s after 'returns', but this gives %zu",
                       proc->name->text, proc->results.count, proc->results.count == 1 ? "" : "s",
                       value_count(&value));
        assign(c, node, block, proc->results, &value);
    }
    const Stmt skip = {.kind = STMT_ATOMIC, .place = node->place, .command = term_constant(c->k, OP_SKIP)};
    draft_add(c, block, (Draft){.stmt = skip, .exit = node->exit});
}
