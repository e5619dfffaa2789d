#include "prover/derive/base/routine.h"

typedef struct {
    RoutineInfo info;
    const Term *own_touches, *callees; /* OP_LISTs, of its body alone */
    size_t own_calls;
    bool own_loop;
} Node;

const Unit *routine_unit(const Prover *prover, const Term *routine)
{
    return program_unit(prover->program, routine_proc(routine));
}

bool command_contains(const Term *command, Op op)
{
    if (term_is(command, op))
        return true;
    FOR_EACH(part, term_children(command))
        if (part->type->kind == TYPE_COMMAND && command_contains(part, op))
            return true;
    return false;
}

static Terms distinct(Kernel *k, Terms terms)
{
    const uint32_t stamp = stamp_new(k);
    Terms kept = {0};
    FOR_EACH(term, terms)
        if (term_visit(k, term, stamp))
            terms_push(k, &kept, term);
    return kept;
}

static void scan_reads(Kernel *k, const Term *expression, Terms *entries)
{
    footprint_add(k, entries, meaning(k, &(Scope){.open = true}, LEFT, expression), LEFT, FOOTPRINT_COARSE);
}

static void scan_target(Kernel *k, const Term *target, Terms *entries)
{
    if (term_is(target, OP_NAME)) {
        terms_push(k, entries, effect_on(k, OP_WRITES, state_variable(k, target, LEFT)));
        return;
    }
    const bool is_field = term_is(target, OP_FIELD);
    scan_reads(k, is_field ? target->child[0] : target, entries);
    terms_push(k, entries,
               effect_on(k, OP_WRITES,
                         is_field ? state_field(k, target->head.name, LEFT)
                                  : state_elems(k, target->child[0]->type, LEFT)));
}

static void scan(Kernel *k, const Term *command, Terms *entries, Terms *callees)
{
    size_t first = 0;
    if (term_is(command, OP_INVOKE)) {
        terms_push(k, callees, command->child[0]);
        FOR_EACH(target, term_children(command->child[1]))
            scan_target(k, target, entries);
        FOR_EACH(argument, term_children(command->child[2]))
            scan_reads(k, argument, entries);
        return;
    }
    if (term_is(command, OP_ASSIGN) || term_is(command, OP_NEW))
        scan_target(k, command->child[first++], entries);
    if (term_is(command, OP_NEW))
        terms_push(k, entries, effect_on(k, OP_WRITES, state_alloc(k, LEFT)));
    for (size_t i = first; i < command->count; i++)
        if (type_is_value(command->child[i]->type))
            scan_reads(k, command->child[i], entries);
        else
            scan(k, command->child[i], entries, callees);
}

/* Each as a whole, and without the locals. */
static Terms touches_of(Kernel *k, Terms entries)
{
    Terms touches = {0};
    FOR_EACH(entry, entries)
        if (!state_is_local(entry))
            terms_push(k, &touches, effect_on(k, entry->head.op, effect_variable(k, entry)));
    return distinct(k, touches);
}

Terms command_touches(Kernel *k, const Term *command)
{
    Terms entries = {0}, callees = {0};
    scan(k, command, &entries, &callees);
    return touches_of(k, entries);
}

static Node *node_of(Prover *prover, const Term *routine)
{
    Kernel *k = prover->k;
    Node *node = g_hash_table_lookup(prover->routines, routine);
    if (node)
        return node;
    node = kernel_allocate(k, sizeof *node);
    Terms entries = {0}, callees = {0};
    if (routine_proc(routine)->body) {
        node->info.body = routine_body(k, routine);
        node->own_loop = command_contains(node->info.body, OP_WHILE);
        scan(k, node->info.body->child[1], &entries, &callees);
    } else {
        entries = effect_entries(k, routine_proc(routine)->assumption->child[CONTRACT_EFFECTS]);
    }
    node->own_touches = term_list(k, OP_LIST, touches_of(k, entries));
    node->own_calls = callees.count;
    node->callees = term_list(k, OP_LIST, distinct(k, callees));
    g_hash_table_insert(prover->routines, (void *)routine, node);
    return node;
}

/* Whether a call of `routine` can lead to a cycle. `on_way` maps a routine to whether it is being entered. */
static bool visit(Prover *prover, const Term *routine, GHashTable *on_way, Terms *reached)
{
    void *entering;
    if (g_hash_table_lookup_extended(on_way, routine, NULL, &entering))
        return entering;
    bool cycle = false;
    g_hash_table_insert(on_way, (void *)routine, on_way);
    terms_push(prover->k, reached, routine);
    FOR_EACH(callee, term_children(node_of(prover, routine)->callees))
        cycle |= visit(prover, callee, on_way, reached);
    g_hash_table_insert(on_way, (void *)routine, NULL);
    return cycle;
}

const RoutineInfo *routine_info(Prover *prover, const Term *routine)
{
    Kernel *k = prover->k;
    Node *node = node_of(prover, routine);
    RoutineInfo *info = &node->info;
    if (info->touches)
        return info;
    const Allocation *mark = k->scratch;
    Terms reached = {0}, touches = {0};
    GHashTable *on_way = g_hash_table_new(NULL, NULL);
    info->has_recursion = visit(prover, routine, on_way, &reached);
    g_hash_table_destroy(on_way);
    FOR_EACH(other, reached) {
        const Node *found = node_of(prover, other);
        info->calls += found->own_calls;
        info->has_loop |= found->own_loop;
        info->recursive |= terms_contain(k, term_children(found->callees), routine);
        FOR_EACH(entry, term_children(found->own_touches))
            terms_push(k, &touches, entry);
    }
    info->calls_itself = terms_contain(k, term_children(node->callees), routine);
    info->reaches = term_list(k, OP_LIST, reached);
    info->touches = term_list(k, OP_LIST, distinct(k, touches));
    scratch_release(k, mark);
    return info;
}

const Term *routine_command(Prover *prover, const Term *routine)
{
    return term_is(routine, OP_ROUTINE) ? routine_info(prover, routine)->body->child[1] : routine;
}

Terms command_written(Prover *prover, const Term *command, Side side)
{
    Kernel *k = prover->k;
    Terms entries = {0}, callees = {0}, written = {0};
    scan(k, command, &entries, &callees);
    FOR_EACH(callee, callees)
        FOR_EACH(entry, term_children(routine_info(prover, callee)->touches))
            terms_push(k, &entries, entry);
    const Terms left = effect_written(k, term_list(k, OP_EFFECTS, entries));
    FOR_EACH(variable, left)
        terms_push(k, &written, state_on(k, variable, side));
    return written;
}

void variables_of_side(Prover *prover, Terms *variables, const Declaration *proc, const Term *routine,
                       Side side)
{
    Kernel *k = prover->k;
    const Term *body = routine ? routine_info(prover, routine)->body : NULL;
    FOR_EACH(name, proc->parameters)
        terms_push(k, variables, state_variable(k, name, side));
    FOR_EACH(name, body ? term_children(body->child[0]) : NO_TERMS)
        terms_push(k, variables, state_variable(k, name, side));
    FOR_EACH(global, k->globals)
        terms_push(k, variables, state_on(k, global, side));
    FOR_EACH(map, k->heap)
        terms_push(k, variables, state_on(k, map, side));
    terms_push(k, variables, state_alloc(k, side));
}

bool block_connects(const Block *block)
{
    for (unsigned i = 0; block && i < block->len; i++) {
        const Stmt *stmt = block->pdata[i];
        if (stmt->kind == STMT_CONNECT || block_connects(stmt->body) || block_connects(stmt->otherwise))
            return true;
    }
    return false;
}
