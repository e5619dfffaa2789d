/* Loads and stores. A variable whose address is not taken is a .rel variable for each leaf. All else is in memory,
 * where each kind of scalar has a map from blocks and byte offsets. */
#include "prover/import/translate/translate.h"

enum { MAX_CELLS = 4096, MAX_UNROLLED = 8 };

/* ---- The parts of a type */

void type_require(Body *b, const Type *type)
{
    if (type->kind == T_REFUSED)
        refuse(b, "%s", type->name);
}

/* A C name may have characters that a .rel name cannot, and an anonymous member has only a number. */
const char *member_name(const char *name, const Field *field)
{
    const bool is_plain = !g_ascii_isdigit(*field->name) && strlen(field->name) < 200 &&
                          !field->name[strspn(field->name, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_")];
    return is_plain ? text("%s'%s", name, field->name) : text("%s''%s", name, decimal(field->offset));
}

static void add_leaves(Body *b, GPtrArray *leaves, const char *name, const Type *type, unsigned depth)
{
    type_require(b, type);
    if (leaves->len > MAX_CELLS || depth > MAX_DIMENSIONS)
        refuse(b, "a variable with so many members or dimensions");
    if (type->kind == T_ARRAY) {
        add_leaves(b, leaves, name, type->element, depth + 1);
    } else if (type->kind == T_STRUCT) {
        EACH(const Field, field, type->fields)
            add_leaves(b, leaves, member_name(name, field), field->type, depth);
    } else if (type->kind == T_POINTER) {
        list_add(leaves, NEW(Leaf, name, NULL, depth));
        list_add(leaves, NEW(Leaf, text("%s'at", name), NULL, depth));
    } else if (type->kind != T_VOID) {
        list_add(leaves, NEW(Leaf, name, type, depth));
    }
}

GPtrArray *type_leaves(Body *b, const char *name, const Type *type)
{
    GPtrArray *leaves = list_new();
    add_leaves(b, leaves, name, type, 0);
    return leaves;
}

static void add_cells(Body *b, GPtrArray *cells, int64_t offset, const Type *type)
{
    type_require(b, type);
    if (cells->len > MAX_CELLS)
        refuse(b, "a copy of a struct with more than %d scalars", MAX_CELLS);
    if (type->kind == T_ARRAY) {
        for (int64_t i = 0; i < type->length && type->element->size > 0; i++)
            add_cells(b, cells, offset + i * type->element->size, type->element);
    } else if (type->kind == T_STRUCT) {
        EACH(const Field, field, type->fields)
            add_cells(b, cells, offset + field->offset, field->type);
    } else {
        list_add(cells, NEW(Cell, offset, .type = type));
    }
}

GPtrArray *type_cells(Body *b, const Type *type)
{
    GPtrArray *cells = list_new();
    add_cells(b, cells, 0, type);
    return cells;
}

const char *memory_kind(const Type *scalar)
{
    return scalar->layout + (scalar->kind == T_INTEGER); /* of an integer, the width alone */
}

const char *memory_name(const Type *held)
{
    return held->kind == T_POINTER ? MEM_BLOCK : text("mem'%s", held->layout);
}

Table *type_memories(const Type *type)
{
    Table *kinds = table_new();
    type = type_innermost(type);
    if (type_is_scalar(type))
        table_set(kinds, memory_kind(type), type);
    for (guint i = 0; type->fields && i < type->fields->len; i++)
        table_merge(kinds, type_memories(((const Field *)type->fields->pdata[i])->type));
    return kinds;
}

/* Integers of one width share a memory, which has the signedness of the first that was met. */
static Leaf memory_of(Body *b, const Type *scalar, bool is_write)
{
    const char *kind = memory_kind(scalar);
    if (!table_get(b->job->memories, kind))
        table_set(b->job->memories, kind, scalar);
    const Type *held = table_get(b->job->memories, kind);
    const Leaf memory = {memory_name(held), held, 2};
    state(b, memory.name, leaf_type(&memory), is_write);
    if (scalar->kind == T_POINTER)
        state(b, MEM_OFFSET, leaf_type(&memory), is_write);
    return memory;
}

GPtrArray *memories_of(Body *b, const Type *type)
{
    const GPtrArray *scalars = table_values(type ? type_memories(type) : b->job->memories);
    GPtrArray *memories = list_new();
    EACH(const Type, scalar, scalars) {
        const Leaf memory = memory_of(b, scalar, true);
        list_add(memories, keep_copy(&memory, sizeof memory));
        if (scalar->kind == T_POINTER)
            list_add(memories, NEW(Leaf, MEM_OFFSET, scalar, 2));
    }
    return memories;
}

/* A map comes from a local that is never assigned. */
Expr zeros(Body *b, const Type *type, unsigned depth)
{
    if (depth)
        return own_local(b, text("zeros'%s'%u", leaf_type(&(Leaf){.type = type}), depth), type, depth);
    return type && type->kind == T_BOOL ? truth(false) : number(0);
}

/* ---- Places */

Place place_of_variable(const char *name, const Type *type)
{
    return (Place){type, name, .at = number(0), .is_inside = true};
}

Place place_new_local(Body *b, const char *name, const Type *type)
{
    const Place place = place_of_variable(name_new(b->names, b->job->global_names, name), type);
    const GPtrArray *leaves = type_leaves(b, place.name, type);
    EACH(const Leaf, leaf, leaves)
        declare(b, leaf->name, leaf->type, leaf->depth);
    return place;
}

Place place_pointed(Value pointer, const Type *type)
{
    return (Place){type, .block = pointer.it, .at = pointer.at};
}

Place place_member(Place place, const Field *field)
{
    const GPtrArray *fields = place.type->fields;
    const Field *last = fields->pdata[fields->len - 1];
    const bool ends_short = !place.is_inside && last->type->kind == T_ARRAY && last->type->length <= 1;
    if (!place.is_inside && !place.struct_size) {
        place.struct_at = place.at;
        place.struct_size = ends_short ? last->offset : place.type->size;
    }
    place.is_short = ends_short && field == last;
    place.name = place.name ? member_name(place.name, field) : NULL;
    place.at = operate(place.at, "+", number(field->offset));
    place.type = field->type;
    return place;
}

Place place_element(Body *b, Place place, Expr index)
{
    index = as_number(index);
    if (place.type->element->size < 0)
        refuse(b, "a variable-length array");
    if (place.type->length < 0 || place.is_short) {
        place.is_inside = false;
        place.struct_size = 0;
    } else {
        check(b,
              operate(operate(number(0), "<=", index), "&&", operate(index, "<", number(place.type->length))),
              FAULT_INDEX);
    }
    if (place.name && !place.is_inside)
        refuse(b, "an array whose length is not known");
    if (place.name)
        place.indices[place.depth++] = index;
    place.type = place.type->element;
    place.at = operate(place.at, "+", operate(number(place.type->size), "*", index));
    place.is_short = false;
    return place;
}

Place place_part(Body *b, Place place, int64_t offset, const Type *type)
{
    if (place.type->kind == T_ARRAY) {
        const int64_t size = MAX(place.type->element->size, 1);
        return place_part(b, place_element(b, place, number(offset / size)), offset % size, type);
    }
    for (guint i = 0; place.type->kind == T_STRUCT && !g_str_equal(place.type->layout, type->layout) &&
                      i < place.type->fields->len;
         i++) {
        const Field *field = place.type->fields->pdata[i];
        if (offset >= field->offset && offset < field->offset + field->type->size)
            return place_part(b, place_member(place, field), offset - field->offset, type);
    }
    return place;
}

static Expr pinned(Body *b, Expr e, const Place *target)
{
    const bool may_change =
        !target->name ? strstr(e.text, "mem'") != NULL
        : target->type->kind == T_STRUCT
            ? strstr(e.text, text("%s'", target->name)) != NULL
            : mentions(e.text, target->name) || mentions(e.text, text("%s'at", target->name));
    return may_change ? saved(b, e, NULL) : e;
}

Place place_pinned(Body *b, Place place, const Place *target)
{
    for (unsigned i = 0; i < place.depth; i++)
        place.indices[i] = pinned(b, place.indices[i], target);
    if (place.block.text)
        place.block = pinned(b, place.block, target);
    if (place.struct_size)
        place.struct_at = pinned(b, place.struct_at, target);
    place.at = pinned(b, place.at, target);
    return place;
}

Value place_address(Body *b, Place place)
{
    if (place.owner) { /* what this pass makes of it does not matter */
        table_add(b->job->in_memory, place.owner->key);
        b->job->must_restart = true;
        place.block = number(1);
    } else if (place.name) {
        refuse(b, "the address of a temporary struct");
    }
    if (place.constant) {
        note(b, OBJECTS, place.constant->key, place.constant);
        place.block = number(object_block(b->job, place.constant));
    }
    return (Value){type_pointer(place.type), place.block, .at = place.at};
}

/* ---- Accesses */

void check_access(Body *b, Value pointer, Expr bytes, bool is_write)
{
    const char *name = is_write ? "writable" : "readable";
    function_used(b, name,
                  text("predicate %s(block', at', bytes', size': int) = block' %s 0 && 0 <= at' && at' + "
                       "bytes' <= size';",
                       name, is_write ? ">" : "!="));
    const Expr size = indexed(state(b, MEM_SIZE, "map<i64>", false), pointer.it, NULL);
    check(b, APPLY(name, type_bool(), pointer.it, pointer.at, bytes, size),
          is_write ? FAULT_WRITE : FAULT_READ);
}

/* The cell of one of the place's maps, or its variable of that name. */
static Expr cell_of(Place place, const char *name, const Type *type)
{
    if (!place.name)
        return indexed(indexed(atom(name, NULL), place.block, NULL), place.at, type);
    Expr e = atom(name, type);
    for (unsigned i = 0; i < place.depth; i++)
        e = indexed(e, place.indices[i], type);
    return e;
}

/* Checks and notes an access to a scalar. Returns the variable or memory that holds it. */
static Leaf access_to(Body *b, Place place, bool is_write)
{
    const Leaf holder =
        place.name ? (Leaf){place.name, place.type, place.depth} : memory_of(b, place.type, is_write);
    if (place.name && place.is_global) {
        state(b, place.name, NULL, is_write);
        if (place.type->kind == T_POINTER)
            state(b, text("%s'at", place.name), NULL, is_write);
    }
    if (!place.is_inside) {
        const Value start = {.it = place.block, .at = place.struct_size ? place.struct_at : place.at};
        check_access(b, start, number(place.struct_size ? place.struct_size : place.type->size), is_write);
        note(b, POINTED, holder.name, place.type);
    }
    leak(b, "address", place.name ? number(0) : place.block, place.at);
    order_note(b, holder.name, is_write, &place);
    return holder;
}

static const char *offsets_of(Leaf holder, Place place)
{
    return place.name ? text("%s'at", holder.name) : MEM_OFFSET;
}

static Expr is_local_block(Place place)
{
    return operate(place.block, ">=", number(FIRST_LOCAL_BLOCK));
}

static bool has_flag(const Body *b, const char *leaf)
{
    return g_tree_nnodes(b->routine->flagged) && table_get(b->declared, text("%s'set", leaf));
}

/* Whether a scalar has been set. */
static Expr is_set(Body *b, Place place)
{
    if (place.name && table_get(b->flow.unset, place.name)) {
        b->job->has_learnt |= !table_get(b->routine->flagged, place.name);
        table_add(b->routine->flagged, place.name);
        return cell_of(place, text("%s'set", place.name), type_bool());
    }
    if (place.name || place.is_global || !table_get(b->job->state, MEM_WRITTEN) || b->is_formula)
        return truth(true);
    return operate(logical_not(is_local_block(place)), "||",
                   cell_of(place, state(b, MEM_WRITTEN, NULL, false).text, type_bool()));
}

static void mark_set(Body *b, Place place)
{
    if (place.name && has_flag(b, place.name))
        assign(b, cell_of(place, text("%s'set", place.name), NULL).text, truth(true));
    if (place.name && !place.depth)
        g_tree_remove(b->flow.unset, place.name);
    if (place.name || place.is_global || !table_get(b->job->state, MEM_WRITTEN))
        return;
    const Expr flag = cell_of(place, state(b, MEM_WRITTEN, NULL, true).text, type_bool());
    assign(b, flag.text, operate(is_local_block(place), "||", flag));
}

static Value load_scalar(Body *b, Place place, Fault if_unset)
{
    if (place.constant)
        return constant_load(b, place);
    const Leaf holder = access_to(b, place, false);
    const Expr set = is_set(b, place), cell = cell_of(place, holder.name, holder.type);
    check(b, set, if_unset);
    if (if_unset == FAULT_COPY_UNSET && !is_constant(set) && is_excused(b))
        note(b, ASSUMED, "a local is copied whole only when all of it has been set", NULL);
    if (place.type->kind == T_POINTER)
        return (Value){place.type, cell, .at = cell_of(place, offsets_of(holder, place), NULL)};
    return (Value){place.type, .it = place.type->kind == T_INTEGER ? wrapped(cell, place.type) : cell};
}

Value load(Body *b, Place place)
{
    type_require(b, place.type);
    if (type_is_scalar(place.type))
        return load_scalar(b, place, FAULT_UNSET);
    return (Value){place.type, .object = keep_copy(&place, sizeof place)};
}

void copy(Body *b, Place to, Place from)
{
    const GPtrArray *cells = type_cells(b, to.type);
    if (cells->len > 1) {
        from = place_pinned(b, from, &to);
        to = place_pinned(b, to, &to);
    }
    EACH(const Cell, cell, cells) {
        const Place part = place_part(b, to, cell->offset, cell->type);
        const Value value = load_scalar(b, place_part(b, from, cell->offset, cell->type), FAULT_COPY_UNSET);
        store(b, part,
              value.type->kind == T_INTEGER ? integer(part.type, wrapped(value.it, part.type)) : value);
    }
}

void store(Body *b, Place place, Value value)
{
    type_require(b, place.type);
    if (place.type->kind == T_STRUCT) {
        copy(b, place, *value.object);
        return;
    }
    if (place.constant) {
        check(b, truth(false), FAULT_WRITE);
        return;
    }
    const bool is_tracked =
        place.name ? has_flag(b, place.name) : table_get(b->job->state, MEM_WRITTEN) != NULL;
    if (is_tracked || place.type->kind == T_POINTER)
        place = place_pinned(b, place, &place);
    const Leaf holder = access_to(b, place, true);
    const char *target = cell_of(place, holder.name, NULL).text;
    if (place.type->kind == T_POINTER) {
        const bool is_stale = mentions(value.at.text, holder.name) && !g_str_equal(target, value.it.text);
        const Expr at = is_stale ? saved(b, value.at, NULL) : value.at;
        assign(b, target, value.it);
        assign(b, cell_of(place, offsets_of(holder, place), NULL).text, at);
    } else if (place.type->kind == T_BOOL) {
        assign(b, target, as_truth(value.it));
    } else {
        assign(b, target,
               place.type->kind == T_INTEGER ? wrapped(as_number(value.it), holder.type) : value.it);
    }
    mark_set(b, place);
}

void store_bytes(Body *b, Place place, Expr byte)
{
    const Type *type = place.type;
    type_require(b, type);
    if (type->kind == T_STRUCT) {
        EACH(const Field, field, type->fields)
            store_bytes(b, place_member(place, field), byte);
    } else if (type->kind == T_ARRAY && type->length <= MAX_UNROLLED) {
        for (int64_t i = 0; i < type->length; i++)
            store_bytes(b, place_element(b, place, number(i)), byte);
    } else if (type->kind == T_ARRAY) {
        Expr i = atom(place_new_local(b, "t", type_integer(8, true)).name, NULL);
        emit(b, "for %s := 0; %s < %s; %s++ {", i.text, i.text, decimal(type->length), i.text);
        i.low = 0;
        i.high = type->length - 1;
        store_bytes(b, place_element(b, place, i), byte);
        emit(b, "}");
    } else if (type->kind == T_INTEGER || is_exactly(byte, 0)) {
        const Expr repeated = operate(byte, "*", number((((Wide)1 << 8 * type->size) - 1) / UINT8_MAX));
        store(b, place, convert(b, integer(type_integer(8, false), repeated), type));
    } else {
        refuse(b, "memset of a %s to anything but zero", type->name);
    }
}

void store_zeros(Body *b, Place place)
{
    const GPtrArray *leaves = place.name ? type_leaves(b, place.name, place.type) : list_new();
    if (!place.name)
        store_bytes(b, place, number(0));
    EACH(const Leaf, leaf, leaves) {
        assign(b, leaf->name, zeros(b, leaf->type, leaf->depth));
        if (place.is_global)
            state(b, leaf->name, NULL, true);
        if (has_flag(b, leaf->name) && leaf->depth)
            refuse(b, "a jump past the initializer of an array");
        if (has_flag(b, leaf->name))
            assign(b, text("%s'set", leaf->name), truth(true));
        g_tree_remove(b->flow.unset, leaf->name);
    }
}
