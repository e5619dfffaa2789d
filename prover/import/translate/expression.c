/* Expressions: one case for each kind of node. */
#include "prover/import/translate/translate.h"

/* A longer text gets a local, since one that is used twice could otherwise double with each level. */
enum { MAX_TEXT = 300 };

static Place place_of(Body *b, const Node *node);

void discard(Body *b, Value value)
{
    if (value.object && !value.object->is_inside)
        check_access(b, place_address(b, *value.object), number(value.type->size), false);
    if (value.it.can_fault)
        saved(b, value.it, value.type);
    if (value.at.can_fault)
        saved(b, value.at, NULL);
}

Value value_saved(Body *b, Value value)
{
    if (value.object) {
        const Place local = place_new_local(b, "t", value.type);
        copy(b, local, *value.object);
        return load(b, local);
    }
    if (value.it.text)
        value.it = saved(b, value.it, value.type);
    if (value.at.text)
        value.at = saved(b, value.at, NULL);
    return value;
}

/* A struct is read when it is used, so one that has an effect beside it is read at once. */
static Value operand_of(Body *b, const Node *whole, guint index)
{
    const Value value = value_of(b, child(whole, index));
    bool has_neighbour = false;
    for (guint i = 0; value.object && i < whole->children->len; i++)
        has_neighbour |= i != index && child(whole, i)->has_effect;
    return has_neighbour ? value_saved(b, value) : value;
}

/* ---- Lvalues */

static Place place_of_local(Body *b, const Symbol *symbol)
{
    const Place *place = g_hash_table_lookup(b->places, symbol);
    if (!place)
        refuse(b, "this use of %s", symbol->name);
    return *place;
}

/* If it is evaluated again, its initializer can have a pointer to the last value. */
static Place place_of_literal(Body *b, const Node *node)
{
    const Place place = place_of_local(b, node->symbol),
                fresh = place.name ? place : place_new_local(b, "t", place.type);
    initialize(b, fresh, child(node, 0));
    if (!place.name)
        copy(b, place, fresh);
    return place;
}

static Place place_of_index(Body *b, const Node *node)
{
    const guint first = b->accesses->len;
    const Node *array = indexed_array(node);
    const Place base = array ? place_of(b, array) : (Place){0};
    const Value pointer = array ? (Value){0} : value_of(b, child(node, 0));
    const guint middle = b->accesses->len;
    const Expr index = value_of(b, child(node, 1)).it;
    order_check(b, node, first, middle);
    return array ? place_element(b, base, index)
                 : place_pointed(pointer_moved(b, pointer, "+", index), node->type);
}

static Place place_of(Body *b, const Node *node)
{
    if (node->kind != N_REFUSED)
        type_require(b, type_innermost(node->type));
    if (node->type->is_restrict && !is_excused(b) &&
        !g_ptr_array_find(b->routine->function->parameters, node->symbol, NULL))
        note(b, ASSUMED, "the new version keeps the promises of its `restrict` locals, globals and members",
             NULL);
    switch (node->kind) {
    case N_NAME:
        return node->symbol->key ? place_of_global(b, node->symbol) : place_of_local(b, node->symbol);
    case N_STRING: return place_of_string(b, node);
    case N_LITERAL: return place_of_literal(b, node);
    case N_MEMBER: return place_member(place_of(b, child(node, 0)), node->field);
    case N_INDEX: return place_of_index(b, node);
    case N_CONTENTS: return place_pointed(value_of(b, child(node, 0)), node->type);
    default: {
        const Value value = value_of(b, node);
        if (!value.object)
            refuse(b, "this kind of lvalue");
        return *value.object;
    }
    }
}

/* `&a[i]` is `a + i`, which may be just past the end. */
static Value address_of(Body *b, const Node *node)
{
    if (node->kind == N_INDEX)
        return value_of(b, NEW(Node, N_BINARY, node->spot, type_pointer(node->type), node->children,
                               .text = "+", .has_effect = node->has_effect));
    for (const Node *part = node; part->kind == N_MEMBER || (part->kind == N_INDEX && indexed_array(part));
         part = part->kind == N_MEMBER ? child(part, 0) : indexed_array(part))
        if (part->kind == N_MEMBER &&
            (child(part, 0)->type->align < node->type->align || part->field->offset % node->type->align))
            refuse(b, "the address of a packed member, which may be misaligned");
    const Place place = place_of(b, node);
    const Value address = place_address(b, place);
    if (!place.is_inside && node->kind != N_CONTENTS) /* a member has to be inside its object */
        check_pointer(b, address);
    return address;
}

static Value decayed(Body *b, const Node *array)
{
    Value first = address_of(b, array);
    first.type = type_pointer(array->type->element);
    return first;
}

/* ---- Assignments */

static Value assignment(Body *b, const Node *node, bool is_used)
{
    const bool is_step = node->kind == N_STEP;
    const guint first = b->accesses->len;
    Place place = place_of(b, child(node, 0));
    const guint middle = b->accesses->len;
    Value value = is_step ? integer(type_integer(4, true), number(1)) : operand_of(b, node, 1);
    order_check(b, node, first, middle);
    const guint last = b->accesses->len;
    const bool is_plain = place.name && !place.depth && !value.object;
    if (is_used && is_step && node->number && is_plain && b->deferred) {
        list_add(b->deferred, node);
        order_note(b, place.name, true, &place);
        return load(b, place);
    }
    if (is_used || child(node, 0)->has_effect || (!is_step && child(node, 1)->has_effect))
        place = place_pinned(b, place, &place);
    Value before = *node->text ? load(b, place) : value;
    if (is_used && is_step && node->number)
        before = value_saved(b, before);
    value = convert(b, *node->text ? binary(b, before, node->text, value) : value, place.type);
    if (is_used && !is_plain && !(is_step && node->number))
        value = value_saved(b, value);
    store(b, place, value);
    order_check_store(b, node, first, last);
    return !is_used                  ? (Value){.type = type_void()}
           : is_step && node->number ? before
           : is_plain                ? load(b, place)
                                     : value;
}

/* ---- Operators that choose */

Expr only_if(Body *b, Expr left, const char *op, guint mark, Expr right)
{
    const GPtrArray *lines = lines_take(b, mark);
    leak(b, "branch", left, number(0));
    if (lines_are_checks(lines))
        return operate(left, op, lines_and(lines, right));
    const Expr result = atom(place_new_local(b, "t", type_bool()).name, type_bool());
    assign(b, result.text, left);
    emit(b, "if %s {", (*op == '&' ? result : logical_not(result)).text);
    lines_emit(b, lines);
    assign(b, result.text, right);
    emit(b, "}");
    return result;
}

static Value logical(Body *b, const Node *node)
{
    const Expr left = test_of(b, value_of(b, child(node, 0)));
    if (is_exactly(left, node->text[0] == '|'))
        return integer(node->type, left);
    const Flow before = flow_copy(b->flow);
    const guint mark = b->lines->len;
    const Expr right = test_of(b, value_of(b, child(node, 1)));
    b->flow = flow_join(before, b->flow);
    return integer(node->type, only_if(b, left, node->text, mark, right));
}

static Value choice(Body *b, const Node *node)
{
    const Expr test = test_of(b, value_of(b, child(node, 0)));
    if (is_constant(test))
        return convert(b, value_of(b, child(node, test.low ? 1 : 2)), node->type);
    leak(b, "branch", test, number(0));
    const Flow before = b->flow;
    Flow after[2];
    Value values[2];
    GPtrArray *lines[2];
    for (guint i = 0, mark = b->lines->len; i < 2; i++) {
        b->flow = flow_copy(before);
        values[i] = convert(b, value_of(b, child(node, i + 1)), node->type);
        lines[i] = lines_take(b, mark);
        after[i] = b->flow;
    }
    if (type_is_scalar(node->type) && lines_are_checks(lines[0]) && lines_are_checks(lines[1])) {
        b->flow = flow_join(after[0], after[1]);
        for (guint i = 0; i < 2; i++)
            EACH(const Line, line, lines[i])
                check(b, operate(i ? test : logical_not(test), "||", line->condition), line->fault);
        return (Value){node->type, chosen(test, values[0].it, values[1].it),
                       .at = values[0].at.text ? chosen(test, values[0].at, values[1].at) : values[0].at};
    }
    const Place result = place_new_local(b, "t", node->type);
    for (guint i = 0; i < 2; i++) {
        emit(b, "%s", i ? "} else {" : text("if %s {", test.text));
        lines_emit(b, lines[i]);
        b->flow = after[i];
        if (node->type->kind != T_VOID)
            store(b, result, values[i]);
    }
    emit(b, "}");
    b->flow = flow_join(after[0], after[1]);
    return load(b, result);
}

/* ---- All kinds */

static Value value_of_kind(Body *b, const Node *node)
{
    switch (node->kind) {
    case N_REFUSED: refuse(b, "%s", node->text);
    case N_NUMBER:
        return node->type->kind == T_FLOAT ? real_constant(node->type, node->real)
                                           : integer(node->type, number(node->number));
    case N_STRING:
    case N_NAME:
    case N_LITERAL:
    case N_MEMBER:
    case N_INDEX:
    case N_CONTENTS: return node->type->kind == T_ARRAY ? decayed(b, node) : load(b, place_of(b, node));
    case N_ADDRESS: return address_of(b, child(node, 0));
    case N_CAST:
        if (node->type->kind != T_VOID)
            return convert(b, value_of(b, child(node, 0)), node->type);
        evaluate(b, child(node, 0));
        return (Value){.type = node->type};
    case N_UNARY: return unary(b, node->text, value_of(b, child(node, 0)));
    case N_BINARY: {
        const guint first = b->accesses->len;
        const Value left = value_of(b, child(node, 0));
        const guint middle = b->accesses->len;
        const Value right = value_of(b, child(node, 1));
        order_check(b, node, first, middle);
        return binary(b, left, node->text, right);
    }
    case N_LOGICAL: return logical(b, node);
    case N_CHOICE: return choice(b, node);
    case N_COMMA: evaluate(b, child(node, 0)); return value_of(b, child(node, 1));
    case N_ASSIGN:
    case N_STEP: return assignment(b, node, true);
    case N_CALL: return call(b, node, true);
    case N_BLOCK_VALUE: return block_value(b, node);
    default: refuse(b, "an initializer in this place");
    }
}

static Spot enter(Body *b, const Node *node)
{
    const Spot outer = b->spot;
    b->spot = node->spot.file ? node->spot : outer;
    if (node->kind != N_REFUSED && node->type->kind == T_REFUSED && node->kind == N_CAST)
        value_of(b, child(node, 0)); /* which may have more to say */
    if (node->kind != N_REFUSED)
        type_require(b, node->type);
    return outer;
}

Value value_of(Body *b, const Node *node)
{
    const Spot outer = enter(b, node);
    const guint first = b->accesses->len;
    Value value = value_of_kind(b, node);
    if (is_sequence_point(node))
        order_sequence(b, first);
    if (value.it.text && strlen(value.it.text) + (value.at.text ? strlen(value.at.text) : 0) > MAX_TEXT &&
        !value.it.is_truth)
        value = value_saved(b, value);
    b->spot = outer;
    return value;
}

void evaluate(Body *b, const Node *node)
{
    const Spot outer = enter(b, node);
    const guint first = b->accesses->len;
    if (node->kind == N_ASSIGN || node->kind == N_STEP) {
        assignment(b, node, false);
    } else if (node->kind == N_CALL) {
        discard(b, call(b, node, false));
    } else if (node->kind == N_COMMA) {
        evaluate(b, child(node, 0));
        evaluate(b, child(node, 1));
    } else {
        discard(b, value_of(b, node));
    }
    if (is_sequence_point(node))
        order_sequence(b, first);
    b->spot = outer;
}

/* With no sequence point in the way, `i++` can wait until the end, and needs no local for its first value. */
void evaluate_fully(Body *b, const Node *node)
{
    if (node->kind == N_COMMA) {
        evaluate_fully(b, child(node, 0));
        evaluate_fully(b, child(node, 1));
        return;
    }
    const GPtrArray *steps = b->deferred = node->has_sequence || b->enclosing ? NULL : list_new();
    evaluate(b, node);
    b->deferred = NULL;
    for (guint i = 0; steps && i < steps->len; i++)
        evaluate(b, steps->pdata[i]);
}
