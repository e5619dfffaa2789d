#include "prover/search/code/relevance.h"

typedef struct {
    Search *s;
    GHashTable *needed;
    GHashTable *sources; /* for a variable that is not yet needed, the values that it is given */
    GPtrArray *pending;  /* terms whose variables are needed */
} Slice;

static void need(Slice *slice, const Term *term)
{
    if (term)
        g_ptr_array_add(slice->pending, (void *)term);
}

static bool may_fault(const Term *term, void *data)
{
    int64_t divisor = 0;
    const bool divides =
        (term_is(term, OP_DIV) || term_is(term, OP_MOD)) && !is_small_number(term->child[1], &divisor);
    *(bool *)data |= divides || term_is(term, OP_CELL) || term_is(term, OP_FIELD) || term_is(term, OP_LENGTH);
    return true;
}

/* A sum does not fault for the sake of a summand that cannot, but a test may keep its neighbour from faulting. */
static void need_for_safety(Slice *slice, const Term *value)
{
    bool faults = false;
    term_walk(value, may_fault, &faults);
    if (faults && value->head.op >= OP_NEG && value->head.op <= OP_MUL)
        for (size_t i = 0; i < value->count; i++)
            need_for_safety(slice, value->child[i]);
    else if (faults)
        need(slice, value);
}

static void slice_block(Slice *slice, const Block *block)
{
    for (guint i = 0; block && i < block->len; i++) {
        const Stmt *stmt = block->pdata[i];
        if (stmt_is(stmt, OP_ASSIGN) && term_is(stmt->command->child[0], OP_NAME)) {
            const Term *variable = stmt->command->child[0];
            GPtrArray *values = g_hash_table_lookup(slice->sources, variable);
            if (!values)
                g_hash_table_insert(slice->sources, (void *)variable, values = g_ptr_array_new());
            g_ptr_array_add(values, (void *)stmt->command->child[1]);
            need_for_safety(slice, stmt->command->child[1]);
        } else {
            need(slice, stmt->command);
        }
        FOR_SIDES(side) {
            need(slice, stmt->test[side]);
            need(slice, stmt->guard[side]);
            FOR_EACH(argument, stmt->arguments[side])
                need(slice, argument);
            slice_block(slice, stmt->sides[side]);
        }
        need(slice, stmt->formula);
        need(slice, stmt->variant.term);
        for (guint j = 0; stmt->invariants && j < stmt->invariants->len; j++)
            need(slice, g_array_index(stmt->invariants, Located, j).term);
        slice_block(slice, stmt->body);
        slice_block(slice, stmt->otherwise);
    }
}

static bool note_needed(const Term *term, void *data)
{
    Slice *slice = data;
    if (term_is(term, OP_NAME) && g_hash_table_add(slice->needed, (void *)term)) {
        GPtrArray *values = g_hash_table_lookup(slice->sources, term);
        if (values)
            g_ptr_array_extend(slice->pending, values, NULL, NULL);
    }
    return true;
}

static bool is_called(Search *s, const Declaration *proc)
{
    const Declaration *claim = s->claim->declaration;
    FOR_SIDES(side)
        FOR_EACH(callee, routine_facts(s, claim->sides[side])->callees)
            if (routine_proc(callee) == proc)
                return true;
    return false;
}

static GHashTable *needed_in(Search *s, const Declaration *proc)
{
    const Declaration *claim = s->claim->declaration;
    g_autoptr(GHashTable) sources =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GPtrArray) pending = g_ptr_array_new();
    Slice slice = {s, pool_table(s->pool), sources, pending};
    slice_block(&slice, program_unit(s->program, proc)->body);
    slice_block(&slice, s->claim->proof);
    FOR_EACH(clause, claim->clauses.ensures)
        need(&slice, clause);
    FOR_EACH(clause, proc->clauses.ensures)
        need(&slice, clause);
    const Terms results = claim->kind == DECLARE_THEOREM && !is_called(s, proc) ? NO_TERMS : proc->results;
    FOR_EACH(result, results)
        need(&slice, result);
    FOR_EACH(variable, command_facts(s, proc->body,
                                     term_make(s->k, (Head){.op = OP_ROUTINE, .name = proc->name}, NO_TERMS))
                           ->assigned)
        if (variable->head.name->global == variable)
            need(&slice, variable);
    while (pending->len)
        term_walk(g_ptr_array_steal_index(pending, pending->len - 1), note_needed, &slice);
    return slice.needed;
}

bool variable_matters(Search *s, const Term *routine, const Term *variable)
{
    const Declaration *proc = routine_proc(routine);
    if (variable->head.name->global == variable || is_region(variable))
        return true;
    GHashTable *needed = g_hash_table_lookup(s->needed, proc);
    if (!needed)
        g_hash_table_insert(s->needed, (void *)proc, needed = needed_in(s, proc));
    return g_hash_table_contains(needed, variable);
}
