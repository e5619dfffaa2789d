/* Initializers, and the objects that last for the whole program: globals, static locals and string literals. */
#include "prover/import/translate/translate.h"

enum { MAX_CONSTANT_CELLS = 1 << 16 };

/* ---- Initializers, flattened to a Cell for each expression */

/* Where an initializer list has got to, in an array or struct that may have no braces of its own. */
typedef struct {
    const Type *type;
    int64_t offset, index;
} Position;

static bool is_aggregate(const Type *type)
{
    return type->kind == T_ARRAY || type->kind == T_STRUCT;
}

static bool is_used_up(Position p)
{
    return p.index >= (p.type->kind == T_ARRAY    ? p.type->length
                       : p.type->kind == T_STRUCT ? p.type->fields->len
                                                  : 1);
}

static Position entered(Body *b, Position p)
{
    type_require(b, p.type);
    if (is_used_up(p))
        refuse(b, "an initializer for which its object has no room");
    if (p.type->kind == T_ARRAY)
        return (Position){p.type->element, p.offset + p.index * p.type->element->size, 0};
    const Field *field = p.type->kind == T_STRUCT ? p.type->fields->pdata[p.index] : NULL;
    return field ? (Position){field->type, p.offset + field->offset, 0} : p;
}

#define TOP(stack) g_array_index(stack, Position, (stack)->len - 1)

static bool has_member(const Field *field, const char *name)
{
    bool has = g_str_equal(field->name, name);
    for (guint i = 0; g_ascii_isdigit(*field->name) && field->type->fields && i < field->type->fields->len;
         i++)
        has |= has_member(field->type->fields->pdata[i], name);
    return has;
}

/* Moves to the member or element, through any anonymous members on the way. */
static void designate(Body *b, GArray *stack, const Node *designator)
{
    Position *p = &TOP(stack);
    type_require(b, p->type);
    if (p->type->kind == T_ARRAY) {
        const Expr index = value_of(b, designator).it;
        if (!is_constant(index))
            refuse(b, "this designator");
        p->index = (int64_t)index.low;
        return;
    }
    p->index = 0;
    while (!is_used_up(*p) && !has_member(p->type->fields->pdata[p->index], designator->text))
        p->index++;
    const Position inner = entered(b, *p);
    if (!g_str_equal(((const Field *)p->type->fields->pdata[p->index])->name, designator->text))
        designate(b, g_array_append_val(stack, inner), designator);
}

static void follow_designators(Body *b, GArray *stack, const Node *node)
{
    g_array_set_size(stack, 1);
    for (guint i = 0; i + 1 < node->children->len; i++) {
        if (i > 0)
            g_array_append_vals(stack, (Position[]){entered(b, TOP(stack))}, 1);
        designate(b, stack, child(node, i));
    }
}

static const Node *string_in(const Node *node)
{
    return node->kind == N_STRING                  ? node
           : node->kind == N_CAST && !node->number ? string_in(child(node, 0))
                                                   : NULL;
}

/* Whether the initializer is for this whole object, and not just for its first part. */
static bool fills(const Node *node, const Type *type)
{
    if (node->kind == N_LIST || !is_aggregate(type))
        return true;
    if (type->kind == T_ARRAY)
        return type->element->kind == T_INTEGER && string_in(node);
    return g_str_equal(node->type->layout, type->layout);
}

static void flatten(Body *b, GPtrArray *cells, Position whole, const Node *node)
{
    type_require(b, whole.type);
    if (node->kind == N_REFUSED)
        refuse(b, "%s", node->text);
    const bool is_braced_string = node->kind == N_LIST && node->children->len == 1 &&
                                  string_in(child(node, 0)) && fills(child(node, 0), whole.type);
    if (whole.type->kind == T_ARRAY && (is_braced_string || string_in(node))) {
        const Node *string = string_in(is_braced_string ? child(node, 0) : node);
        for (; whole.index < string->children->len && !is_used_up(whole); whole.index++)
            flatten(b, cells, entered(b, whole), child(string, (guint)whole.index));
        return;
    }
    if (node->kind != N_LIST) {
        list_add(cells, NEW(Cell, whole.offset, whole.type, node));
        return;
    }
    GArray *stack = g_array_append_val(g_array_new(FALSE, FALSE, sizeof(Position)), whole);
    int64_t end = 0;
    EACH(const Node, entry, node->children) {
        const Node *value = entry->kind == N_DESIGNATED ? child(entry, entry->children->len - 1) : entry;
        if (value != entry)
            follow_designators(b, stack, entry);
        for (; stack->len > 1 && is_used_up(TOP(stack)); TOP(stack).index++)
            g_array_set_size(stack, stack->len - 1);
        Position part = entered(b, TOP(stack));
        for (; !fills(value, part.type); part = entered(b, part))
            g_array_append_val(stack, part);
        for (guint i = 0; is_aggregate(part.type) && part.offset < end && i < cells->len; i++)
            if ((uint64_t)(((const Cell *)cells->pdata[i])->offset - part.offset) < (uint64_t)part.type->size)
                refuse(b, "an initializer that overrides another");
        flatten(b, cells, part, value);
        end = MAX(end, part.offset + part.type->size);
        TOP(stack).index++;
    }
}

static GPtrArray *cells_of(Body *b, const Type *type, const Node *initializer)
{
    GPtrArray *cells = list_new();
    if (initializer)
        flatten(b, cells, (Position){type, 0, 0}, initializer);
    if (cells->len > MAX_CONSTANT_CELLS)
        refuse(b, "an initializer of more than %d values", MAX_CONSTANT_CELLS);
    return cells;
}

void initialize(Body *b, Place place, const Node *initializer)
{
    const GPtrArray *cells = cells_of(b, place.type, initializer);
    const Cell *only = cells->len == 1 ? cells->pdata[0] : NULL;
    const guint first = b->accesses->len;
    if (!only || !g_str_equal(only->type->layout, place.type->layout))
        store_zeros(b, place);
    g_array_set_size(b->accesses, first);
    EACH(const Cell, cell, cells) {
        const guint middle = b->accesses->len;
        const Value value = convert(b, value_of(b, cell->value), cell->type);
        const guint stored = b->accesses->len;
        store(b, place_part(b, place, cell->offset, cell->type), value);
        for (guint i = b->accesses->len; i-- > stored;) /* nothing else has the new object yet */
            if (g_array_index(b->accesses, Access, i).is_write)
                g_array_remove_index(b->accesses, i);
        order_sequence(b, middle);
        order_check(b, initializer, first, middle);
    }
}

/* ---- Constants */

int64_t object_block(Job *job, Object *object)
{
    if (!object->block)
        object->block = object->cells ? -++job->blocks[1] : ++job->blocks[0];
    return object->block;
}

static void evaluate_constant(Body *b, Object *object, const Node *initializer)
{
    const GPtrArray *cells = cells_of(b, object->type, initializer);
    const guint mark = b->lines->len;
    Table *values = table_new();
    EACH(const Cell, cell, cells) {
        const Value value = convert(b, value_of(b, cell->value), cell->type);
        if (value.object || !is_constant(value.it) || (value.at.text && !is_constant(value.at)))
            refuse(b, "the initializer of %s, which is more than relimport computes", object->name);
        table_set(values, text("%020" G_GINT64_FORMAT, cell->offset), NEW(Entry, cell->offset, value));
    }
    lines_take(b, mark); /* checks of addresses, which clang has computed */
    object->cells = table_values(values);
}

/* The value at offset `at'`, by a binary search. The offset of a pointer is listed one byte after its block. */
static Expr search(const Expr (*pairs)[2], guint count)
{
    const Expr at = atom("at'", NULL);
    if (count > 1)
        return chosen(operate(at, "<", pairs[count / 2][0]), search(pairs, count / 2),
                      search(pairs + count / 2, count - count / 2));
    return count ? pairs[0][1] : number(0);
}

static Expr table_at(Body *b, Object *object, Expr at, const Type *type)
{
    const char *name = text("table'%s", object->name);
    if (!is_constant(at) && table_get(b->job->functions, name))
        return APPLY(name, type, at);
    GArray *pairs = g_array_new(FALSE, FALSE, 2 * sizeof(Expr));
    int64_t end = 0;
    for (guint i = 0; i <= object->cells->len; i++) {
        const Entry *entry = i < object->cells->len ? object->cells->pdata[i] : NULL;
        if (end < (entry ? entry->offset : object->type->size)) /* what is left out is zero */
            g_array_append_vals(pairs, (Expr[]){number(end), number(0)}, 1);
        if (!entry)
            break;
        g_array_append_vals(pairs, (Expr[]){number(entry->offset), as_number(entry->value.it)}, 1);
        if (entry->value.at.text)
            g_array_append_vals(pairs, (Expr[]){number(entry->offset + 1), entry->value.at}, 1);
        end = entry->offset + entry->value.type->size;
    }
    const Expr(*sorted)[2] = (const void *)pairs->data;
    for (guint i = pairs->len; is_constant(at) && i-- > 0;)
        if (sorted[i][0].low <= at.low)
            return sorted[i][1];
    function_used(b, name, text("function %s(at': int): int = %s;", name, search(sorted, pairs->len).text));
    return APPLY(name, type, at);
}

Value constant_load(Body *b, Place place)
{
    const Type *type = place.type->kind == T_BOOL ? NULL : place.type;
    if (!place.is_inside)
        refuse(b, "a constant array whose length is not known");
    leak(b, "address", number(0), place.at);
    Value value = {place.type, .it = table_at(b, place.constant, place.at, type)};
    if (place.type->kind == T_POINTER)
        value.at = table_at(b, place.constant, operate(place.at, "+", number(1)), NULL);
    if (place.type->kind == T_BOOL)
        value.it = as_truth(value.it);
    return value;
}

/* ---- Objects */

static Object *object_new(Body *b, const char *key, const char *name, const Symbol *symbol, const Type *type)
{
    Object *object = NEW(Object, key, name_new(b->job->global_names, NULL, name), symbol, .type = type);
    table_set(b->job->objects, key, object);
    b->job->has_learnt = true;
    return object;
}

/* A constant is translated once, so what its pointers reach is noted for each user here. */
static Place place_of_constant(Body *b, const char *key, const char *name, const Symbol *symbol,
                               const Node *initializer)
{
    Object *object = table_get(b->job->objects, key);
    if (!object) {
        object = object_new(b, key, name, symbol, symbol ? symbol->type : initializer->type);
        object->cells = list_new(); /* it may point to itself */
        object->reaches = table_new();
        Table *own = b->routine->reach[OBJECTS];
        b->routine->reach[OBJECTS] = object->reaches;
        evaluate_constant(b, object, initializer);
        b->routine->reach[OBJECTS] = own;
    }
    const GPtrArray *reached = table_values(object->reaches);
    EACH(const Object, other, reached)
        note(b, OBJECTS, other->key, other);
    return (Place){object->type, .constant = object, .at = number(0), .is_inside = true};
}

Place place_of_string(Body *b, const Node *string)
{
    GPtrArray *codes = list_new();
    EACH(const Node, character, string->children)
        list_add(codes, decimal(character->number));
    return place_of_constant(b, text("\"%s %s", string->type->layout, joined(codes, " ")), "string", NULL,
                             string);
}

bool object_is_exposed(const Object *object)
{
    const Symbol *one = object->symbol, *other = one->twin ? one->twin : one;
    return one->is_external || one->escapes || other->is_external || other->escapes;
}

Place place_of_global(Body *b, const Symbol *symbol)
{
    const Symbol *twin = symbol->twin;
    type_require(b, type_innermost(symbol->type));
    if (symbol->refusal)
        refuse(b, "%s", symbol->refusal);
    if (symbol_is_constant(symbol)) {
        const bool is_own = symbol->differs || (twin && twin->differs);
        return place_of_constant(b, text("%s %d", symbol->key, is_own ? b->routine->side : -1), symbol->name,
                                 symbol, symbol->definition);
    }
    const bool is_paired = twin && !symbol_is_constant(twin);
    if (is_paired && (symbol->differs || twin->differs))
        refuse(b, "the variable %s, whose type or first value differs between the versions", symbol->name);
    Object *object = table_get(b->job->objects, symbol->key);
    object = object ? object : object_new(b, symbol->key, symbol->name, symbol, symbol->type);
    object->is_one_sided = !is_paired && !symbol->is_external && b->job->files[OLD] != b->job->files[NEW];
    note(b, OBJECTS, object->key, object);
    if (table_get(b->job->in_memory, symbol->key) || symbol->type->size < 0)
        return (Place){symbol->type, .block = number(object_block(b->job, object)), .at = number(0),
                       .is_inside = symbol->type->size >= 0, .is_global = true};
    const GPtrArray *leaves = type_leaves(b, object->name, symbol->type);
    EACH(const Leaf, leaf, leaves)
        state(b, leaf->name, leaf_type(leaf), false);
    Place place = place_of_variable(object->name, symbol->type);
    place.is_global = true;
    place.owner = symbol;
    return place;
}
