/* Slots, objects, and the first states of a query. */
#include "prover/refute/symbolic/symbolic.h"

enum { MAX_FIRST_OBJECTS = 14 };

Z3_ast memory_get(const Heap *heap, Memory memory, uint32_t slot)
{
    return slot < memory.count && memory.slots[slot] ? memory.slots[slot]
                                                     : g_ptr_array_index(heap->initial, slot);
}

static Memory widen(Symbolic *s, Memory memory, uint32_t count)
{
    s->work += count / 64;
    return (Memory){
        arena_copy(&s->arena, memory.slots, memory.count * sizeof(Z3_ast), count * sizeof(Z3_ast)), count};
}

void memory_set(Symbolic *s, SideState *state, uint32_t slot, Z3_ast value)
{
    if (slot >= state->now.count)
        state->now = widen(s, state->now, state->heap->initial->len);
    state->now.slots[slot] = value;
}

Memory memory_copy(Symbolic *s, Memory memory)
{
    return widen(s, memory, memory.count);
}

Memory memory_merge(Symbolic *s, const Heap *heap, Z3_ast test, Memory a, Memory b)
{
    Memory merged = widen(s, (Memory){0}, MAX(a.count, b.count));
    for (uint32_t slot = 0; slot < merged.count; slot++)
        merged.slots[slot] = sym_ite(s, test, memory_get(heap, a, slot), memory_get(heap, b, slot));
    return merged;
}

uint32_t heap_add_slot(Heap *heap, Z3_ast initial)
{
    g_ptr_array_add(heap->initial, initial);
    return heap->initial->len - 1;
}

uint32_t sym_fixed_slot(Symbolic *s, const Term *name)
{
    if (!g_hash_table_contains(s->fixed, name))
        g_hash_table_insert(s->fixed, (void *)name,
                            GUINT_TO_POINTER(heap_add_slot(&s->heaps[LEFT], sym_zero(s, name->type))));
    return GPOINTER_TO_UINT(g_hash_table_lookup(s->fixed, name));
}

Record object_shape(const Symbolic *s, const Heap *heap, uint32_t object)
{
    const Type *type = heap->objects[object].type;
    return type ? record_shape(type)
                : (Record){.names = s->m->globals.items, .count = (uint32_t)s->m->globals.count};
}

uint32_t heap_add_object(Symbolic *s, Heap *heap, const Type *type, Z3_ast length)
{
    if (heap->count == REGION_BITS)
        return 0;
    heap->objects[heap->count] = (Object){type, heap->initial->len, length};
    const Record shape = object_shape(s, heap, heap->count);
    for (uint32_t slot = 0; slot < shape.count; slot++) {
        Z3_ast zero = sym_zero(s, slot_type(&shape, slot));
        heap_add_slot(heap, shape.names ? zero : Z3_mk_const_array(s->z, s->integer, zero));
    }
    return heap->count++;
}

Z3_ast heap_any_value(Symbolic *s, const Heap *heap, Z3_ast alloc, const Type *type)
{
    if (type_is_plain(type))
        return sym_typed(s, type, sym_fresh(s, sym_sort(s, type)));
    if (type->kind == TYPE_REGION)
        return sym_binary(s, OP_INTERSECTION, sym_fresh(s, s->bits),
                          sym_binary(s, OP_UNION, alloc, sym_bits(s, 1)));
    Z3_ast value = sym_bits(s, 1);
    for (uint32_t object = 1; object < heap->count; object++)
        if (heap->objects[object].type == type)
            value = sym_ite(s, sym_and(s, sym_has(s, alloc, object), sym_fresh(s, Z3_mk_bool_sort(s->z))),
                            sym_bits(s, 1U << object), value);
    return value;
}

Z3_ast heap_any_slot(Symbolic *s, const Heap *heap, Z3_ast alloc, uint32_t object, uint32_t slot)
{
    const Record shape = object_shape(s, heap, object);
    const Type *type = slot_type(&shape, slot);
    if (shape.names)
        return heap_any_value(s, heap, alloc, type);
    if (type_is_plain(type))
        return sym_fresh(s, Z3_mk_array_sort(s->z, s->integer, sym_sort(s, type)));
    Z3_ast cells = Z3_mk_const_array(s->z, s->integer, sym_zero(s, type));
    for (uint32_t i = 0; i < s->bounds.cells; i++)
        cells = Z3_mk_store(s->z, cells, sym_number(s, i), heap_any_value(s, heap, alloc, type));
    return cells;
}

void frame_enter(Symbolic *s, SideState *state, const Declaration *proc)
{
    const Terms lists[] = {proc->parameters, proc->results, proc->locals};
    state->proc = proc;
    state->frame = state->heap->initial->len;
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        FOR_EACH(name, lists[i]) {
            heap_add_slot(state->heap, sym_zero(s, name->type));
            s->work++;
        }
}

static void begin_side(Symbolic *s, Side side)
{
    Heap *heap = &s->heaps[side];
    g_ptr_array_set_size(heap->initial, 0);
    *heap = (Heap){.initial = heap->initial};
    s->states[side] = (SideState){.heap = heap};
    if (!s->m->proc[side])
        return;

    heap_add_slot(heap, NULL);
    heap_add_object(s, heap, NULL, NULL);
    for (uint32_t i = 0; i < s->bounds.objects; i++)
        for (const Type *const *each = s->m->types; *each && heap->count <= MAX_FIRST_OBJECTS; each++) {
            const Type *type = *each;
            Z3_ast length = sym_fresh(s, s->integer);
            const uint32_t longest =
                type->element && type_is_plain(type->element) ? s->bounds.length : s->bounds.cells;
            s->facts = sym_and(s, s->facts, sym_binary(s, OP_GE, length, sym_number(s, 0)));
            s->facts = sym_and(s, s->facts, sym_binary(s, OP_LE, length, sym_number(s, longest)));
            heap_add_object(s, heap, type, length);
        }
    Z3_ast alloc = sym_bits(s, 0);
    if (heap->count > 1)
        alloc = sym_binary(s, OP_INTERSECTION, sym_fresh(s, s->bits), sym_bits(s, (1U << heap->count) - 2));
    heap->initial->pdata[ALLOC_SLOT] = alloc;
    for (uint32_t object = 0; object < heap->count; object++)
        for (uint32_t slot = 0; slot < object_shape(s, heap, object).count; slot++)
            heap->initial->pdata[heap->objects[object].base + slot] =
                heap_any_slot(s, heap, alloc, object, slot);
    heap->first_count = heap->count;
    heap->first_slots = heap->initial->len;
    for (uint32_t slot = 0; slot < heap->first_slots; slot++)
        heap_add_slot(heap, s->yes);

    SideState *state = &s->states[side];
    frame_enter(s, state, s->m->proc[side]);
    for (size_t i = 0; i < state->proc->parameters.count; i++)
        heap->initial->pdata[state->frame + i] =
            heap_any_value(s, heap, alloc, state->proc->parameters.items[i]->type);
}

void symbolic_begin(Symbolic *s, Bounds bounds)
{
    s->bounds = bounds;
    s->work = 0;
    s->too_large = false;
    s->facts = s->path = s->yes;
    s->faulted = s->broken = s->no;
    g_hash_table_remove_all(s->fixed);
    g_array_set_size(s->applications, 0);
    g_array_set_size(s->invocations, 0);
    FOR_SIDES(side)
        begin_side(s, side);
    /* The two lists of objects are alike, so nothing is lost if partners have the same number. */
    for (uint32_t object = 0; object < REGION_BITS; object++) {
        Z3_ast paired =
            object > 0 && object < s->heaps[RIGHT].count ? sym_fresh(s, Z3_mk_bool_sort(s->z)) : s->no;
        FOR_SIDES(side)
            if (paired != s->no)
                paired = sym_and(s, paired, sym_has(s, s->heaps[side].initial->pdata[ALLOC_SLOT], object));
        s->partner[object] = sym_ite(s, paired, sym_bits(s, 1U << object), sym_bits(s, 0));
    }
}
