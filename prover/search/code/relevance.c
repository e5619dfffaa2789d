#include "prover/search/code/code.h"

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

static bool may_fault(const Term *term)
{
    int64_t last = 0;
    if (operations[term->head.op].fault)
        return !is_small_number(term->child[term->count - 1], &last) ||
               !operation_admits(term->head.op, SMALL(last));
    if (term_is(term, OP_ASSIGN))
        return !type_includes(term->child[0]->type, term->child[1]->type);
    if (term_is(term, OP_UPDATE))
        return !type_includes(term->type->element, term->child[2]->type);
    return term_is(term, OP_CELL) || term_is(term, OP_FIELD) || term_is(term, OP_LENGTH) ||
           term_is(term, OP_NARROW);
}

bool term_may_fault(const Term *term)
{
    return term_has_such(term, may_fault);
}

/* A sum does not fault for the sake of a summand that cannot, but a test may keep its neighbour from faulting. */
static void need_for_safety(Slice *slice, const Term *value)
{
    if (!term_may_fault(value))
        return;
    if (term_is_any(value, ARITHMETIC) && !operations[value->head.op].fault && !may_fault(value))
        for (size_t i = 0; i < value->count; i++)
            need_for_safety(slice, value->child[i]);
    else
        need(slice, value);
}

static void slice_block(Slice *slice, const Block *block)
{
    for (guint i = 0; block && i < block->len; i++) {
        const Stmt *stmt = stmt_at(block, i);
        const Term *variable = stmt_sets(stmt, OP_ASSIGN);
        if (variable) {
            GPtrArray *values = g_hash_table_lookup(slice->sources, variable);
            if (!values)
                g_hash_table_insert(slice->sources, (void *)variable, values = g_ptr_array_new());
            g_ptr_array_add(values, (void *)stmt->command->child[1]);
            (may_fault(stmt->command) ? need : need_for_safety)(slice, stmt->command->child[1]);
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
    for (guint i = 0; i < s->claim->invariants->len; i++)
        need(&slice, g_array_index(s->claim->invariants, Located, i).term);
    FOR_EACH(clause, proc->clauses.ensures)
        need(&slice, clause);
    const Terms results = claim->kind == DECLARE_THEOREM && !is_called(s, proc) ? NO_TERMS : proc->results;
    FOR_EACH(result, results)
        need(&slice, result);
    const Terms assigned = routine_facts(s, unlinked_routine(s, proc))->assigned;
    FOR_EACH(variable, assigned)
        if (is_global(variable))
            need(&slice, variable);
    while (pending->len)
        term_walk(g_ptr_array_steal_index(pending, pending->len - 1), note_needed, &slice);
    return slice.needed;
}

bool variable_matters(Search *s, const Term *routine, const Term *variable)
{
    const Declaration *proc = routine_proc(routine);
    if (is_global(variable) || is_region(variable))
        return true;
    GHashTable *needed = memo_get(&s->needed, KEY(proc));
    if (!needed)
        needed = memo_put(s, &s->needed, KEY(proc), needed_in(s, proc));
    return g_hash_table_contains(needed, variable);
}
