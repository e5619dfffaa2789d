/* Calls of translated functions and of external ones. */
#include "prover/import/translate/translate.h"

/* What they do depends on the caller's frame, or on more than their arguments and the memory. */
static const char REFUSED[] =
    "setjmp _setjmp sigsetjmp __sigsetjmp longjmp _longjmp siglongjmp __longjmp_chk vfork alloca "
    "getcontext setcontext swapcontext fesetround fesetenv feupdateenv fetestexcept";

Value *call_arguments(Body *b, const Node *node, bool keeps_types)
{
    Value *values = g_new0(Value, node->children->len + 1);
    const guint first = b->accesses->len;
    for (guint i = 0; i < node->children->len; i++) {
        const guint middle = b->accesses->len;
        const Node *argument = child(node, i);
        while (keeps_types && argument->kind == N_CAST && argument->type->kind == T_POINTER &&
               argument->type->element->kind == T_VOID && child(argument, 0)->type->element)
            argument = child(argument, 0);
        values[i] = value_of(b, argument);
        if (values[i].object) /* a copy, in which all but its cells is zero */
            values[i] = value_saved(b, values[i]);
        order_check(b, node, first, middle);
    }
    return values;
}

static void add_argument(Body *b, GPtrArray *texts, Value value)
{
    if (value.object) {
        const GPtrArray *leaves = type_leaves(b, value.object->name, value.type);
        EACH(const Leaf, leaf, leaves)
            list_add(texts, leaf->name);
        return;
    }
    list_add(texts, (value.type->kind == T_BOOL ? as_truth(value.it) : as_number(value.it)).text);
    if (value.at.text)
        list_add(texts, value.at.text);
}

/* One proc for each list of argument types, since a function may be variadic. It may read and write all the state
 * that a caller could, and `mem'world` stands for the rest. */
static Routine *external(Body *b, const Node *node, const Value *arguments)
{
    GPtrArray *types = list_new(), *layouts = list_new();
    for (guint i = 0; i < node->children->len; i++) {
        list_add(types, arguments[i].type);
        list_add(layouts, arguments[i].type->layout);
    }
    const char *key = text("%s(%s) %s", node->symbol->key, joined(layouts, ", "), node->type->layout);
    Routine *routine = table_get(b->job->routines, key);
    if (!routine) {
        routine = routine_new(b->job, key, "extern", node->symbol);
        routine->is_external = true;
        routine->types = types;
        for (guint i = 0; i < types->len; i++)
            g_ptr_array_extend(routine->parameters,
                               type_leaves(b, text("own'argument%u", i + 1), types->pdata[i]), NULL, NULL);
        routine->results = type_leaves(b, "own'result", node->type);
    }
    state(b, MEM_WORLD, "int", true);
    for (GTreeNode *entry = g_tree_node_first(b->job->state); entry; entry = g_tree_node_next(entry))
        for (Reach kind = READS; kind <= WRITES && !is_among(g_tree_node_key(entry), MEM_FRAME " " MEM_TRACE);
             kind++)
            table_add(routine->reach[kind], g_tree_node_key(entry));
    return routine;
}

static void merge_reach(Body *b, Routine *callee)
{
    table_set(b->routine->callees, callee->name, callee);
    for (Reach kind = 0; kind < REACH_KINDS; kind++)
        for (GTreeNode *entry = g_tree_node_first(callee->reach[kind]); entry;
             entry = g_tree_node_next(entry)) {
            note(b, kind, g_tree_node_key(entry), g_tree_node_value(entry));
            if (kind <= WRITES && !is_among(g_tree_node_key(entry), MEM_FRAME " " MEM_TRACE))
                order_note(b, g_tree_node_key(entry), kind == WRITES, NULL);
        }
}

/* NULL for an external function, as which a helper counts too if it is refused but the same in both versions. */
static Routine *translated(Body *b, const Node *node, bool is_used)
{
    const Symbol *function = node->symbol;
    if (function->refusal && (!function->is_defined || strstr(function->refusal, "twice")))
        refuse(b, "%s", function->refusal);
    if (!function->is_defined) {
        if (is_among(function->name, REFUSED) || g_str_has_prefix(function->name, "__builtin_") ||
            g_str_has_prefix(function->name, "__sync_") || strstr(function->name, "__atomic_"))
            refuse(b, "a call of %s", function->name);
        return NULL;
    }
    Routine *callee = routine_of(b->job, function, b->routine->side);
    if (!callee && !function_is_unchanged(function)) {
        const Remark *reason = g_hash_table_lookup(b->job->refusals, function);
        b->spot = reason->spot;
        refuse(b, "%s", reason->text);
    }
    if (callee && node->children->len != function->parameters->len)
        refuse(b, "a call with the wrong number of arguments");
    if (callee && callee->may_fall_off && !is_used)
        refuse(b, "a call that ignores the result of %s, which may end without giving one", function->name);
    return callee;
}

Value call(Body *b, const Node *node, bool is_used)
{
    Value result = {.type = node->type};
    note_promises(b, node->symbol);
    if (library_call(b, node, is_used, &result))
        return result;
    Routine *callee = translated(b, node, is_used);
    const Value *arguments = call_arguments(b, node, !callee);
    GPtrArray *texts = list_new(), *targets = list_new();
    for (guint i = 0; i < node->children->len; i++)
        add_argument(b, texts, callee ? convert(b, arguments[i], callee->types->pdata[i]) : arguments[i]);
    callee = callee ? callee : external(b, node, arguments);
    merge_reach(b, callee);

    const Place place = place_new_local(b, "t", node->type);
    const GPtrArray *leaves = type_leaves(b, place.name, node->type);
    EACH(const Leaf, leaf, leaves)
        list_add(targets, leaf->name);
    emit(b, "%s%s%s(%s);", joined(targets, ", "), targets->len ? " := " : "", callee->name,
         joined(texts, ", "));
    if (node->symbol->never_returns)
        check(b, truth(false), FAULT_NO_RETURN);
    b->flow.is_dead |= node->symbol->never_returns;
    return node->type->kind == T_VOID ? result : load(b, place);
}
