/* A function as a whole. */
#include "prover/import/translate/translate.h"

enum { MAX_SIZE = 1 << 20 };

bool function_is_unchanged(const Symbol *function)
{
    return function->twin && !function->differs && !function->twin->differs;
}

Routine *routine_new(Job *job, const char *key, const char *prefix, const Symbol *function)
{
    Table *taken = table_get(job->proc_names, prefix);
    if (!taken)
        table_set(job->proc_names, prefix, taken = table_new());
    Routine *routine =
        NEW(Routine, text("%s'%s", prefix, name_new(taken, NULL, function->name)), function,
            .types = list_new(), .parameters = list_new(), .callees = table_new(), .flagged = table_new());
    for (Reach kind = 0; kind < REACH_KINDS; kind++)
        routine->reach[kind] = table_new();
    table_set(job->routines, key, routine);
    return routine;
}

/* The variables of a parameter or of the result, which are not among the locals. */
static Place add_to_signature(Body *b, GPtrArray *leaves, const char *name, const Type *type)
{
    const Place place =
        place_of_variable(name_new(b->names, b->job->global_names, *name ? name : "unnamed"), type);
    g_ptr_array_extend(leaves, type_leaves(b, place.name, type), NULL, NULL);
    return place;
}

static void read_signature(Body *b)
{
    Routine *routine = b->routine;
    const Symbol *function = routine->function;
    if (function->refusal || function->is_variadic)
        refuse(b, "%s", function->refusal ? function->refusal : "the definition of a variadic function");
    EACH(const Symbol, parameter, function->parameters) {
        b->spot = parameter->spot;
        const Place place = add_to_signature(b, routine->parameters, parameter->name, parameter->type);
        g_hash_table_insert(b->places, (void *)parameter, keep_copy(&place, sizeof place));
        list_add(routine->types, parameter->type);
        list_add(routine->names, place.name);
    }
    b->spot = function->spot;
    b->result = add_to_signature(b, routine->results, "result", function->type);
}

/* A precondition holds only where it can be evaluated. */
static void read_requires(Body *b, const Node *node)
{
    b->spot = node->spot;
    b->is_formula = true;
    const Expr test = test_of(b, value_of(b, node));
    const GPtrArray *checks = lines_take(b, 0);
    if (node->has_effect || !lines_are_checks(checks))
        refuse(b, "a `requires` with an assignment or a call");
    Expr all = truth(true);
    EACH(const Line, line, checks)
        all = operate(all, "&&", line->condition);
    list_add(b->routine->requires, NEW(Line, operate(all, "&&", test).text, .spot = node->spot));
    note(b, ASSUMED, "the `//@ requires` comments", NULL);
    b->is_formula = false;
}

/* Whether `restrict` keeps two parameters apart: one has it, and one of them could be written through. */
static bool are_restricted(const Type *one, const Type *other)
{
    return one->kind == T_POINTER && other->kind == T_POINTER && (one->is_restrict || other->is_restrict) &&
           !(one->element->is_const && other->element->is_const);
}

Expr restrict_promise(const Routine *routine)
{
    const GPtrArray *objects = table_values(routine->reach[OBJECTS]);
    Expr all = truth(true);
    for (guint i = 0; i < routine->types->len; i++) {
        const Type *type = routine->types->pdata[i];
        const Expr one = atom(routine->names->pdata[i], NULL);
        for (guint j = i + 1; j < routine->types->len; j++)
            if (are_restricted(type, routine->types->pdata[j]))
                all = operate(all, "&&",
                              operate(operate(one, "!=", atom(routine->names->pdata[j], NULL)), "||",
                                      operate(one, "==", number(0))));
        EACH(const Object, object, objects)
            if (type->is_restrict && object->block > 0)
                all = operate(all, "&&", operate(one, "!=", number(object->block)));
    }
    return all;
}

static void translate(Body *b)
{
    Routine *routine = b->routine;
    const Symbol *function = routine->function;
    read_signature(b);
    EACH(const Node, node, function->requires)
        read_requires(b, node);
    b->spot = function->spot;
    if (function_has_restrict(function) && !is_excused(b)) {
        check(b, restrict_promise(routine), FAULT_RESTRICT);
        note(b, ASSUMED, "what a `restrict` parameter points to is reached through no stored pointer", NULL);
    }
    note_promises(b, function);
    if (b->job->files[OLD]->has_pragma || b->job->files[NEW]->has_pragma)
        note(b, ASSUMED, "pragmas and `optimize` attributes do not change the arithmetic", NULL);
    labels_find(b, function->definition);
    scope_open(b, function->parameters);
    statement(b, function->definition);
    if (g_tree_nnodes(b->pending)) /* one has not met its label */
        refuse(b, "this combination of jumps");
    if (!b->flow.is_dead && function->never_returns)
        check(b, truth(false), FAULT_NO_RETURN);
    if (!b->flow.is_dead && function->type->kind != T_VOID && !g_str_equal(function->name, "main")) {
        b->job->has_learnt |= !routine->may_fall_off;
        routine->may_fall_off = true;
        check(b, truth(false), FAULT_NO_RESULT);
    }
    scope_close(b);
}

static bool attempt(Job *job, Routine *routine, void (*write)(Body *b))
{
    jmp_buf escape;
    GPtrArray **lists[] = {&routine->types,  &routine->names, &routine->parameters, &routine->results,
                           &routine->locals, &routine->lines, &routine->requires};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        *lists[i] = list_new();
    routine->pass = job->pass;
    routine->size = 0;
    Body *b = NEW(Body, job, routine, &escape, routine->function->spot, routine->lines,
                  g_hash_table_new(NULL, NULL), table_new(), table_new(), .flow = {false, table_new()},
                  .accesses = g_array_new(FALSE, FALSE, sizeof(Access)), .labels = table_new(),
                  .pending = table_new());
    if (setjmp(escape))
        return false;
    write(b);
    const GPtrArray *callees = table_values(routine->callees);
    unsigned size = routine->lines->len;
    EACH(const Routine, callee, callees)
        size = MIN(size + callee->size, MAX_SIZE);
    routine->size = size;
    return true;
}

Routine *routine_of(Job *job, const Symbol *function, int side)
{
    /* Only the new version's `restrict` is checked, so a function that has it, or calls one that has, is not shared. */
    const bool is_shared =
        job->files[OLD] == job->files[NEW] || (function_is_unchanged(function) && !function->meets_restrict);
    const char *prefix = is_shared     ? "both"
                         : side == OLD ? "old"
                                       : "new",
               *key = text("%s %s", prefix, function->key);
    if (g_hash_table_contains(job->refusals, function))
        return NULL;
    Routine *routine = table_get(job->routines, key);
    if (!routine) {
        routine = routine_new(job, key, prefix, function);
        routine->side = side;
        routine->is_shared = is_shared;
    }
    if (routine->pass != job->pass)
        attempt(job, routine, translate);
    void *refusal = g_hash_table_lookup(job->refusals, routine->function); /* which may be its twin */
    if (refusal)
        g_hash_table_insert(job->refusals, (void *)function, refusal);
    return refusal ? NULL : routine;
}

static void write_start(Body *b)
{
    const Symbol *function = b->routine->function;
    b->result = add_to_signature(b, b->routine->results, "result", function->type);
    EACH(const Symbol, symbol, b->job->files[OLD]->in_order) {
        const Object *object = table_get(b->job->objects, symbol->key);
        if (object && !symbol->is_function)
            initialize(b, place_of_global(b, symbol), symbol->definition);
    }
    Node *call = NEW(Node, N_CALL, function->spot, function->type, list_new(), .symbol = (Symbol *)function);
    Node *give = NEW(Node, N_RETURN, function->spot, type_void(), .children = list_new());
    list_add(give->children, call);
    statement(b, give);
}

Routine *routine_starting(Job *job, const Symbol *function)
{
    Routine *routine = table_get(job->routines, "start");
    routine = routine ? routine : routine_new(job, "start", "start", function);
    return attempt(job, routine, write_start) ? routine : NULL;
}
