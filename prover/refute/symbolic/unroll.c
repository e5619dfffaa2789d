/* Commands. Both branches of a test are encoded and then merged, and a path that outruns the bounds is dropped. */
#include "prover/operators/random.h"
#include "prover/refute/symbolic/symbolic.h"
#include "prover/run/opaque/opaque.h"
#include "prover/run/verdict.h"

enum { MAX_CERTAIN_ITERATIONS = 300 };

typedef struct Caller {
    const Declaration *proc;
    const struct Caller *next;
} Caller;

typedef struct {
    Symbolic *s;
    Side side;
    SideState *state;
    const Caller *callers;
} Unroller;

static void run_block(const Unroller *u, const Block *block);

static Context in_command(const Unroller *u)
{
    return sym_context(u->s, u->side, IN_COMMAND);
}

static Z3_ast slot_value(const Unroller *u, uint32_t slot)
{
    return memory_get(u->state->heap, u->state->now, slot);
}

static void write_slot(const Unroller *u, uint32_t slot, Z3_ast when, Z3_ast value)
{
    Symbolic *s = u->s;
    const Heap *heap = u->state->heap;
    memory_set(s, u->state, slot, sym_ite(s, when, value, slot_value(u, slot)));
    if (heap->readable && slot != ALLOC_SLOT && slot < heap->first_slots)
        memory_set(s, u->state, heap->first_slots + slot,
                   sym_and(s, slot_value(u, heap->first_slots + slot), sym_not(s, when)));
}

static void store(const Unroller *u, const Term *target, const Type *from, Z3_ast value)
{
    Symbolic *s = u->s;
    const Heap *heap = u->state->heap;
    const Context c = in_command(u);
    uint32_t slot = 0;
    value = sym_checked(s, c, target->type, from, value);
    if (term_is(target, OP_NAME)) {
        if (sym_variable(s, c, target, &slot))
            write_slot(u, slot, s->yes, value);
        return;
    }
    Z3_ast reference = sym_term(s, c, target->child[0]);
    Z3_ast index = term_is(target, OP_CELL) ? sym_term(s, c, target->child[1]) : NULL;
    sym_fault(s, c, sym_has(s, reference, 0));
    for (uint32_t id = 1; id < heap->count; id++) {
        Z3_ast here = sym_reaches(s, u->side, target, reference, id, &slot);
        if (here == s->no)
            continue;
        if (index)
            sym_fault(s, c, sym_and(s, here, sym_not(s, sym_in_range(s, &heap->objects[id], index))));
        write_slot(u, slot, here,
                   index ? Z3_mk_store(s->z, sym_read(s, c, slot, here), index, value) : value);
    }
}

static uint32_t allocate(const Unroller *u, const Type *type, Z3_ast length)
{
    Symbolic *s = u->s;
    const uint32_t object = heap_add_object(s, u->state->heap, type, length);
    if (object)
        write_slot(u, ALLOC_SLOT, s->yes,
                   sym_binary(s, OP_UNION, slot_value(u, ALLOC_SLOT), sym_bits(s, 1U << object)));
    else
        s->path = s->no;
    return object;
}

/* When each slot of the present objects and globals is in the list. */
static Z3_ast *listed_slots(const Unroller *u, Context c, const Term *list)
{
    Symbolic *s = u->s;
    const Heap *heap = u->state->heap;
    Z3_ast *listed = ARENA_NEW(&s->arena, Z3_ast, heap->initial->len);
    for (uint32_t slot = 0; slot < heap->initial->len; slot++)
        listed[slot] = s->no;
    for (size_t i = 0; list && i < list->count; i++) {
        const Term *entry = list->child[i];
        uint32_t from = ALLOC_SLOT, to;
        if (!term_is(entry, OP_IMAGE)) {
            if (term_is(entry, OP_ALLOC) || sym_variable(s, c, entry, &from))
                listed[from] = s->yes;
            continue;
        }
        Z3_ast region = sym_term(s, c, entry->child[0]);
        for (uint32_t id = 1; id < heap->count; id++) {
            const Record shape = object_shape(s, heap, id);
            Z3_ast *slots = listed + heap->objects[id].base;
            for (bool has = record_span(&shape, entry->head.name, &from, &to); has && from < to; from++)
                slots[from] = sym_or(s, slots[from], sym_has(s, region, id));
        }
    }
    return listed;
}

/* A plain output is a function of the plain arguments, and of what is read. */
static Z3_ast any_output(const Unroller *u, const Term *name, size_t place, const GPtrArray *inputs)
{
    if (!type_is_plain(name->type) || !inputs)
        return heap_any_value(u->s, u->state->heap, slot_value(u, ALLOC_SLOT), name->type);
    const uint64_t function = mix(u->s->m->roles[u->state->proc->index].seed, place);
    return sym_typed(u->s, name->type,
                     sym_apply(u->s, function, (const Z3_ast *)inputs->pdata, inputs->len, name->type));
}

/* NULL if the proc reads the heap. */
static GPtrArray *plain_inputs(const Unroller *u)
{
    g_autoptr(GPtrArray) inputs = g_ptr_array_new();
    for (size_t i = 0; opaque_input(u->state->proc, i); i++) {
        const Term *input = opaque_input(u->state->proc, i);
        if (!term_is(input, OP_NAME))
            return NULL;
        if (type_is_plain(input->type))
            g_ptr_array_add(inputs, sym_term(u->s, sym_context(u->s, u->side, IN_FORMULA), input));
    }
    return g_steal_pointer(&inputs);
}

static void assume_hypotheses(Symbolic *s, const Invocation *right)
{
    const SideState saved = s->states[LEFT];
    const Context c = sym_context(s, BOTH, IN_FORMULA);
    Context entry = c;
    entry.old = true;
    for (const Declaration *d = NULL; next_declaration(s->m, DECLARE_HYPOTHESIS, &d);)
        for (guint i = 0; i < s->invocations->len; i++) {
            const Invocation *left = &g_array_index(s->invocations, Invocation, i);
            if (left->side != LEFT || left->proc->name != d->sides[LEFT]->head.name ||
                right->proc->name != d->sides[RIGHT]->head.name)
                continue;
            s->states[LEFT] = left->state;
            Z3_ast applies = sym_and(s, left->path, sym_all(s, entry, d->clauses.requires));
            s->path = sym_and(s, s->path, sym_implies(s, applies, sym_all(s, c, d->clauses.ensures)));
        }
    s->states[LEFT] = saved;
}

static void run_contract(const Unroller *u)
{
    Symbolic *s = u->s;
    SideState *state = u->state;
    Heap *heap = state->heap;
    const Clauses *clauses = &state->proc->clauses;
    const Context c = sym_context(s, u->side, IN_FORMULA);
    const Memory entry = state->entry;
    state->entry = memory_copy(s, state->now);
    sym_fault(s, in_command(u), sym_not(s, sym_all(s, c, clauses->requires)));
    const Z3_ast *read = listed_slots(u, c, clauses->reads[LEFT]),
                 *written = listed_slots(u, c, clauses->writes[LEFT]);
    for (uint32_t slot = 0; heap->readable && slot < heap->first_slots; slot++)
        sym_read(s, in_command(u), slot, read[slot]);

    g_autoptr(GPtrArray) inputs = plain_inputs(u);
    const uint32_t before = heap->count;
    FOR_EACH(result, state->proc->results)
        if (written[ALLOC_SLOT] == s->yes && type_is_reference(result->type))
            allocate(u, result->type, sym_fresh(s, s->integer));
    for (uint32_t id = 0; id < heap->count; id++) {
        const Record shape = object_shape(s, heap, id);
        for (uint32_t i = 0, slot = heap->objects[id].base; i < shape.count; i++, slot++) {
            Z3_ast when = id < before ? written[slot] : s->yes;
            if (when != s->no)
                write_slot(u, slot, when,
                           id == 0 ? any_output(u, shape.names[i], i, inputs)
                                   : heap_any_slot(s, heap, slot_value(u, ALLOC_SLOT), id, i));
        }
    }
    for (size_t i = 0; i < state->proc->results.count; i++)
        write_slot(u, state->frame + (uint32_t)(state->proc->parameters.count + i), s->yes,
                   any_output(u, state->proc->results.items[i], s->m->globals.count + i, inputs));
    s->path = sym_and(s, s->path, sym_all(s, c, clauses->ensures));

    Invocation invocation = {state->proc, u->side, s->path, *state};
    invocation.state.now = memory_copy(s, state->now);
    if (u->side == RIGHT)
        assume_hypotheses(s, &invocation);
    g_array_append_val(s->invocations, invocation);
    state->entry = entry;
}

static void run_proc(const Unroller *u)
{
    const Declaration *proc = u->state->proc;
    uint32_t depth = 0;
    for (const Caller *caller = u->callers; caller; caller = caller->next)
        depth += caller->proc == proc;
    Unroller inner = *u;
    inner.callers = &(Caller){proc, u->callers};
    if (depth > u->s->bounds.depth)
        u->s->path = u->s->no;
    else if (proc->body)
        run_block(&inner, program_unit(u->s->m->program, proc)->body);
    else
        run_contract(u);
}

static void invoke(const Unroller *u, const Term *command)
{
    Symbolic *s = u->s;
    const Term *targets = command->child[1], *arguments = command->child[2];
    const SideState caller = *u->state;
    const Declaration *callee = linked_proc(s->m, u->side, routine_proc(command->child[0]));
    Z3_ast *values = ARENA_NEW(&s->arena, Z3_ast, arguments->count);
    for (size_t i = 0; i < arguments->count; i++)
        values[i] = sym_checked(s, in_command(u), callee->parameters.items[i]->type,
                                arguments->child[i]->type, sym_term(s, in_command(u), arguments->child[i]));
    frame_enter(s, u->state, callee);
    const uint32_t frame = u->state->frame;
    for (size_t i = 0; i < arguments->count; i++)
        u->state->heap->initial->pdata[frame + i] = values[i];
    run_proc(u);
    u->state->proc = caller.proc;
    u->state->frame = caller.frame;
    for (size_t i = 0; i < targets->count; i++)
        store(u, targets->child[i], callee->results.items[i]->type,
              slot_value(u, frame + (uint32_t)(arguments->count + i)));
    /* The frame is dead, so no merge need look at it again. */
    for (size_t slot = frame; slot < u->state->now.count && slot < frame + arguments->count + targets->count;
         slot++)
        u->state->now.slots[slot] = NULL;
}

static void run_atomic(const Unroller *u, const Term *command)
{
    Symbolic *s = u->s;
    if (term_is(command, OP_INVOKE)) {
        invoke(u, command);
        return;
    }
    Z3_ast value = command->count > 1 ? sym_term(s, in_command(u), command->child[1]) : sym_number(s, 0);
    if (term_is(command, OP_NEW)) {
        sym_fault(s, in_command(u), sym_binary(s, OP_LT, value, sym_number(s, 0)));
        value = sym_bits(s, 1U << allocate(u, command->head.annotation, value));
    }
    store(u, command->child[0], command->child[term_is(command, OP_ASSIGN)]->type, value);
}

/* A loop is a conditional that holds its body and then the loop again. */
static void run_branching(const Unroller *u, const Stmt *stmt, uint32_t iterations)
{
    Symbolic *s = u->s;
    const bool loop = stmt->kind == STMT_WHILE;
    Z3_ast test = sym_term(s, in_command(u), stmt->test[LEFT]);
    for (uint32_t i = 0; loop && test == s->yes && i < MAX_CERTAIN_ITERATIONS && symbolic_spend(s, 1); i++) {
        run_block(u, stmt->body);
        test = sym_term(s, in_command(u), stmt->test[LEFT]);
    }
    Z3_ast before = s->path;
    const Memory untouched = memory_copy(s, u->state->now);
    s->path = loop && iterations == s->bounds.depth ? s->no : sym_and(s, before, test);
    run_block(u, stmt->body);
    s->nesting++;
    if (loop && s->path != s->no && symbolic_spend(s, 1))
        run_branching(u, stmt, iterations + 1);
    s->nesting--;

    Z3_ast path = s->path, other = sym_and(s, before, sym_not(s, test));
    const Memory taken = u->state->now;
    u->state->now = untouched;
    s->path = other;
    if (!loop)
        run_block(u, stmt->otherwise);
    if (path != s->no)
        u->state->now =
            s->path == s->no ? taken : memory_merge(s, u->state->heap, test, taken, u->state->now);
    s->path = path == sym_and(s, before, test) && s->path == other ? before : sym_or(s, path, s->path);
}

static void run_block(const Unroller *u, const Block *block)
{
    u->s->nesting++;
    for (guint i = 0; i < block->len && u->s->path != u->s->no && symbolic_spend(u->s, 4); i++) {
        const Stmt *stmt = g_ptr_array_index(block, i);
        if (stmt->kind == STMT_ATOMIC)
            run_atomic(u, stmt->command);
        else if (stmt->kind == STMT_IF || stmt->kind == STMT_WHILE)
            run_branching(u, stmt, 0);
    }
    u->s->nesting--;
}

void unroll_command(Symbolic *s, Side side, const Term *command)
{
    run_atomic(&(Unroller){s, side, &s->states[side], NULL}, command);
}

Z3_ast unroll_side(Symbolic *s, Side side, const Declaration *claim)
{
    const Clauses *clauses = &claim->clauses;
    const Unroller u = {s, side, &s->states[side], NULL};
    Heap *heap = u.state->heap;
    const Z3_ast *writable = listed_slots(&u, sym_context(s, side, IN_FORMULA), clauses->writes[side]);
    if (clauses->reads[side]) {
        heap->readable = listed_slots(&u, sym_context(s, side, IN_FORMULA), clauses->reads[side]);
        listed_slots(&u, sym_context(s, side, IN_FOOTPRINT), clauses->reads[side]);
    }
    s->path = s->yes;
    s->faulted = s->no;
    run_proc(&u);
    for (uint32_t slot = 0; clauses->writes[side] && slot < heap->first_slots; slot++) {
        Z3_ast kept = sym_equal(s, slot_value(&u, slot), memory_get(heap, (Memory){0}, slot));
        s->broken = sym_or(s, s->broken, sym_not(s, sym_or(s, kept, writable[slot])));
    }
    if (claim_excuses(claim, side))
        return sym_and(s, s->path, sym_not(s, s->faulted));
    /* A run that goes on beyond the bounds may be endless, which the interpreter can see. */
    if (s->bounds.unfinished && (side == RIGHT || clauses->terminates))
        s->faulted = sym_or(s, s->faulted, sym_not(s, s->path));
    s->broken = sym_or(s, s->broken, s->faulted);
    return sym_or(s, s->path, s->faulted);
}
