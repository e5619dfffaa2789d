/* The lines, locals and state variables of the proc that is being written. */
#include "prover/import/translate/translate.h"

/* .rel's own words, and the translation's. */
static const char TAKEN[] =
    "agree align alloc assert axiom bool both class connect datatype decreases else ensures exists false "
    "forall function hypothesis if in int invariant is later left let new nothing null old predicate "
    "proc proof reads relation requires returns rgn right skip terminates then theorem true var while "
    "writes as use fix cases refines unless mem own";

void refuse(Body *b, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const Remark *refusal = NEW(Remark, b->spot, g_strdup_vprintf(format, arguments));
    va_end(arguments);
    g_hash_table_insert(b->job->refusals, (void *)b->routine->function, (void *)refusal);
    b->job->must_restart = true;
    longjmp(*b->escape, 1);
}

void emit(Body *b, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    list_add(b->lines, NEW(Line, g_strdup_vprintf(format, arguments), .spot = b->spot));
    va_end(arguments);
}

void assign(Body *b, const char *target, Expr value)
{
    if (!g_str_equal(target, value.text) || value.can_fault)
        emit(b, "%s := %s;", target, value.text);
}

static Expr faulting(Expr condition, Fault fault)
{
    return narrowed(chosen(condition, number(0), number(-(Wide)fault)), type_integer(1, false));
}

void check(Body *b, Expr condition, Fault fault)
{
    if (is_exactly(condition, 1))
        return;
    if (b->job->is_timing && (fault == FAULT_ASSERT || fault == FAULT_NO_RETURN))
        note(b, ASSUMED,
             "both runs return: whether one aborts, exits or fails an `assert` may depend on the secrets",
             NULL);
    const char *checked = own_local(b, "check", NULL, 0).text;
    list_add(b->lines, NEW(Line, text("%s := %s;", checked, faulting(condition, fault).text), b->spot,
                           condition, fault));
}

GPtrArray *lines_take(Body *b, guint mark)
{
    GPtrArray *lines = list_new();
    for (guint i = mark; i < b->lines->len; i++)
        list_add(lines, b->lines->pdata[i]);
    g_ptr_array_set_size(b->lines, (int)mark);
    return lines;
}

void lines_emit(Body *b, const GPtrArray *lines)
{
    g_ptr_array_extend(b->lines, (GPtrArray *)lines, NULL, NULL);
}

bool lines_are_checks(const GPtrArray *lines)
{
    EACH(const Line, line, lines)
        if (!line->condition.text)
            return false;
    return true;
}

Expr lines_and(const GPtrArray *checks, Expr test)
{
    Expr all = truth(true);
    EACH(const Line, line, checks)
        all = operate(all, "&&", operate(faulting(line->condition, line->fault), "==", number(0)));
    return operate(all, "&&", test);
}

/* A prime and a number keep it apart from every C name, and from the names of members, which have a prime and a letter. */
const char *name_new(Table *taken, const Table *also_taken, const char *wanted)
{
    char *stem = g_strcanon(g_strndup(wanted, 200), G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS, '_');
    unsigned count = GPOINTER_TO_UINT(table_get(taken, stem));
    if (also_taken)
        count = MAX(count, GPOINTER_TO_UINT(table_get(also_taken, stem)));
    count = MAX(count, is_among(stem, TAKEN)) + 1;
    table_set(taken, stem, GUINT_TO_POINTER(count));
    return count == 1 ? stem : text("%s'%u", stem, count);
}

const char *leaf_type(const Leaf *leaf)
{
    const char *type = leaf->type && (leaf->type->kind == T_INTEGER || leaf->type->kind == T_BOOL)
                           ? leaf->type->layout
                           : "int";
    for (unsigned i = 0; i < leaf->depth; i++)
        type = text("map<%s>", type);
    return type;
}

void declare(Body *b, const char *name, const Type *type, unsigned depth)
{
    if (!table_get(b->declared, name))
        list_add(b->routine->locals, NEW(Leaf, name, type, depth));
    table_add(b->declared, name);
}

Expr own_local(Body *b, const char *stem, const Type *type, unsigned depth)
{
    const char *name = text("own'%s", stem);
    declare(b, name, type, depth);
    return atom(name, type);
}

Expr saved(Body *b, Expr e, const Type *type)
{
    if (is_constant(e) || b->is_formula)
        return e;
    Expr local = e;
    local.text = name_new(b->names, b->job->global_names, "t");
    local.level = AT_ATOM;
    local.can_fault = false;
    declare(b, local.text, e.is_truth ? type_bool() : type && type->kind == T_INTEGER ? type : NULL, 0);
    assign(b, local.text, e);
    return local;
}

bool is_excused(const Body *b)
{
    return b->routine->side == OLD || b->routine->is_shared || b->job->excuses_new;
}

void note(Body *b, Reach kind, const char *key, const void *value)
{
    Table *table = b->routine->reach[kind];
    if (table_get(table, key))
        return;
    table_set(table, key, value ? value : key);
    b->job->has_learnt = true;
}

void note_promises(Body *b, const Symbol *function)
{
    if (function->makes_promises && !is_excused(b))
        note(b, ASSUMED,
             text("the new version keeps the promises of %s's attributes and `[static N]` parameters",
                  function->name),
             NULL);
}

Expr state(Body *b, const char *name, const char *type, bool is_write)
{
    if (type && !table_get(b->job->state, name))
        table_set(b->job->state, name, text("%s: %s", name, type));
    note(b, READS, name, NULL);
    if (is_write)
        note(b, WRITES, name, NULL);
    return atom(name, NULL);
}

const char *function_used(Body *b, const char *name, const char *declaration)
{
    if (!table_get(b->job->functions, name))
        table_set(b->job->functions, name, declaration);
    return name;
}

void leak(Body *b, const char *kind, Expr first, Expr second)
{
    if (!b->job->is_timing || b->is_formula || (is_constant(first) && is_constant(second)))
        return;
    function_used(b, kind, text("function %s(trace', a', b': int): int;", kind));
    const Expr trace = state(b, MEM_TRACE, "int", true);
    assign(b, MEM_TRACE, APPLY(kind, NULL, trace, as_number(first), as_number(second)));
}
