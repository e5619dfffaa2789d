/* The functions of the C library and the compiler that are modelled. Each is written out where it is called, with the
 * same loads and stores as C's own, so that it has their checks and their part in a trace. */
#include "prover/import/translate/translate.h"

typedef struct {
    const char *name;
    guint arguments;
    Fault fault; /* if it has no translation */
    Value (*translate)(Body *b, const Value *x, const Node *node);
} Model;

static const char *name_of(const Node *node)
{
    const char *name = node->symbol->name;
    return g_str_has_prefix(name, "__builtin_") ? name + strlen("__builtin_") : name;
}

static Value plus_bytes(Value pointer, Expr bytes)
{
    pointer.at = operate(pointer.at, "+", bytes);
    return pointer;
}

/* Its accesses are a call's, as far as the order of evaluation goes. */
static void as_one_call(Body *b, guint first)
{
    for (guint i = first; i < b->accesses->len; i++)
        g_array_index(b->accesses, Access, i).place = NULL;
}

/* Opens a loop over the offsets of the elements, upwards or downwards. */
static Expr loop_over(Body *b, Expr bytes, const Type *type, bool is_downwards)
{
    if (is_exactly(bytes, type->size)) {
        emit(b, "{");
        return number(0);
    }
    const Expr at = own_local(b, "at", NULL, 0);
    leak(b, "branch", bytes, number(0));
    if (is_downwards)
        emit(b, "for %s := %s; %s >= 0; %s -= %s {", at.text, operate(bytes, "-", number(type->size)).text,
             at.text, at.text, decimal(type->size));
    else
        emit(b, "for %s := 0; %s < %s; %s += %s {", at.text, at.text, bytes.text, at.text,
             decimal(type->size));
    return at;
}

static void fill(Body *b, Value to, Expr bytes, const Type *type, Expr byte)
{
    store_bytes(b, place_pointed(plus_bytes(to, loop_over(b, bytes, type, false)), type), byte);
    emit(b, "}");
}

/* ---- The heap */

static void clear_block(Body *b, Expr block)
{
    const GPtrArray *memories = memories_of(b, NULL);
    EACH(const Leaf, memory, memories) {
        assign(b, indexed(atom(memory->name, NULL), block, NULL).text, zeros(b, memory->type, 1));
        order_note(b, memory->name, true, NULL);
    }
}

static Expr size_of(Body *b, Expr block)
{
    order_note(b, MEM_SIZE, true, NULL);
    return indexed(state(b, MEM_SIZE, "map<i64>", true), block, NULL);
}

static Expr is_from_heap(Body *b, Expr block)
{
    return indexed(state(b, MEM_HEAP, "map<bool>", true), block, type_bool());
}

static bool is_modelled(const Type *type)
{
    bool is = type_innermost(type)->kind > T_VOID && type->size >= 0;
    for (guint i = 0; is && type_innermost(type)->fields && i < type_innermost(type)->fields->len; i++)
        is = is_modelled(((const Field *)type_innermost(type)->fields->pdata[i])->type);
    return is;
}

/* Whether calloc's arguments make a whole number of elements. */
static bool is_array_of(const Value *x, const Type *type)
{
    return type && type->size > 0 && (is_exactly(x[0].it, type->size) || is_exactly(x[1].it, type->size)) &&
           is_modelled(type);
}

/* The first state says which calls fail, and what each new block holds. */
static Value allocate(Body *b, const Value *x, const Node *node)
{
    const bool clears = node->children->len == 2;
    const Expr bytes = clears ? operate(x[0].it, "*", x[1].it) : as_number(x[0].it),
               next = state(b, MEM_NEXT, "int", true);
    const Expr block = atom(place_new_local(b, "t", type_integer(8, true)).name, NULL);
    const Expr is_free =
        operate(operate(operate(number(0), "<", next), "&&", operate(next, "<", number(FIRST_LOCAL_BLOCK))),
                "&&", operate(size_of(b, next), "<", number(0)));
    const Expr size = saved(b, bytes, NULL);
    leak(b, "address", size, number(0));
    assign(b, block.text,
           chosen(operate(is_free, "&&", operate(size, "<=", number(INT64_MAX))), next, number(0)));
    assign(b, MEM_NEXT, operate(next, "+", number(1)));
    emit(b, "if %s != 0 {", block.text);
    assign(b, size_of(b, block).text, size);
    assign(b, is_from_heap(b, block).text, truth(true));
    if (clears) /* the zeros have to show, even if the code never looks at them */
        memories_of(b, node->cast_to && g_tree_nnodes(type_memories(node->cast_to)) ? node->cast_to
                                                                                    : type_integer(1, false));
    if (clears && is_array_of(x, node->cast_to)) /* as memset would, so that the two can be compared */
        fill(b, (Value){node->type, block, .at = number(0)}, size, type_innermost(node->cast_to), number(0));
    else if (clears)
        clear_block(b, block);
    emit(b, "}");
    return (Value){node->type, block, number(0), .is_fresh = true};
}

/* What a dead block held is wiped, so that it is not compared. */
static Value release(Body *b, const Value *x, const Node *node)
{
    const Value pointer = {x[0].type, saved(b, x[0].it, NULL), .at = x[0].at};
    leak(b, "address", pointer.it, pointer.at);
    emit(b, "if %s {", test_of(b, pointer).text);
    const Expr is_start =
        operate(operate(number(0), "<", pointer.it), "&&", operate(pointer.at, "==", number(0)));
    check(b, operate(is_start, "&&", is_from_heap(b, pointer.it)), FAULT_FREE);
    assign(b, size_of(b, pointer.it).text, number(0));
    assign(b, is_from_heap(b, pointer.it).text, truth(false));
    clear_block(b, pointer.it);
    emit(b, "}");
    return (Value){.type = node->type};
}

/* ---- Bytes */

/* The type of the elements that the pointers stand for. */
static const Type *element_of(Body *b, const Value *pointers, guint count, const Node *node)
{
    const Type *type = type_void();
    for (guint i = 0; i < count; i++)
        if (type->kind == T_VOID)
            type = type_innermost(pointers[i].type->element);
    type = type->kind == T_VOID ? type_integer(1, false) : type;
    type_require(b, type);
    if (type->size <= 0)
        refuse(b, "%s on a type of no known size", name_of(node));
    for (guint i = 0; i < count; i++) {
        const Type *own = type_innermost(pointers[i].type->element);
        if (own->kind != T_VOID && (own->size != type->size || !types_agree(own, type)))
            refuse(b, "%s between %s and %s, which is punning", name_of(node), type->name, own->name);
        if (!pointers[i].is_fresh)
            reinterpret(b, own, type);
    }
    return type;
}

static Expr bytes_of(Body *b, Value count, const Type *type, const Node *node)
{
    const Expr bytes = saved(b, as_number(count.it), count.type);
    const Expr is_whole =
        type->size == 1 ? truth(true) : operate(operate(bytes, "%", number(type->size)), "==", number(0));
    if (is_exactly(is_whole, 0))
        refuse(b, "%s on a part of %s, which is punning", name_of(node), type->name);
    if (!is_constant(is_whole) && is_excused(b))
        note(b, ASSUMED, "memcpy, memmove and memset are given whole elements", NULL);
    check(b, is_whole, FAULT_PART);
    return bytes;
}

static void copy_elements(Body *b, Value to, Value from, Expr bytes, const Type *type, bool is_downwards)
{
    const Expr at = loop_over(b, bytes, type, is_downwards);
    copy(b, place_pointed(plus_bytes(to, at), type), place_pointed(plus_bytes(from, at), type));
    emit(b, "}");
}

static Value as_result(Body *b, Value pointer, const Node *node)
{
    if (node->number) /* it is used */
        reinterpret(b, pointer.type->element, type_void());
    pointer.type = node->type;
    return pointer;
}

static Value copy_bytes(Body *b, const Value *x, const Node *node)
{
    const Type *type = element_of(b, x, 2, node);
    const Value to = value_saved(b, x[0]), from = value_saved(b, x[1]);
    const Expr bytes = bytes_of(b, x[2], type, node), is_one_block = operate(to.it, "==", from.it);
    check_access(b, to, bytes, false);
    check_access(b, from, bytes, false);
    if (g_str_equal(name_of(node), "memcpy")) {
        const Expr is_apart = operate(operate(plus_bytes(to, bytes).at, "<=", from.at), "||",
                                      operate(plus_bytes(from, bytes).at, "<=", to.at));
        check(b, operate(logical_not(is_one_block), "||", is_apart), FAULT_OVERLAP);
        copy_elements(b, to, from, bytes, type, false);
        return as_result(b, to, node);
    }
    emit(b, "if %s {", operate(is_one_block, "&&", operate(from.at, "<", to.at)).text);
    copy_elements(b, to, from, bytes, type, true);
    emit(b, "} else {");
    copy_elements(b, to, from, bytes, type, false);
    emit(b, "}");
    return as_result(b, to, node);
}

static Value set_bytes(Body *b, const Value *x, const Node *node)
{
    const Type *type = element_of(b, x, 1, node);
    const Value to = value_saved(b, x[0]);
    const Expr byte = saved(b, wrapped(as_number(x[1].it), type_integer(1, false)), NULL),
               bytes = bytes_of(b, x[2], type, node);
    check_access(b, to, bytes, false);
    fill(b, to, bytes, type, byte);
    return as_result(b, to, node);
}

/* Counts the offsets at which the test, which `goes_on` makes, is true. */
static Expr scan(Body *b, const Value *x, Expr (*goes_on)(Body *b, const Value *x, Expr at))
{
    const Expr at = atom(place_new_local(b, "t", type_integer(8, false)).name, type_integer(8, false));
    assign(b, at.text, number(0));
    const guint mark = b->lines->len;
    loop_while(b, mark, goes_on(b, x, at));
    assign(b, at.text, operate(at, "+", number(1)));
    loop_end(b);
    return at;
}

static Expr byte_at(Body *b, Value pointer, Expr at)
{
    return load(b, place_pointed(plus_bytes(pointer, at), type_integer(1, false))).it;
}

static Expr is_not_end(Body *b, const Value *x, Expr at)
{
    return as_truth(load(b, place_pointed(plus_bytes(x[0], at), x[0].type->element)).it);
}

static Value string_length(Body *b, const Value *x, const Node *node)
{
    if (x[0].type->element->kind != T_INTEGER || x[0].type->element->size != 1)
        refuse(b, "this call of strlen");
    return integer(node->type, scan(b, x, is_not_end));
}

static Expr bytes_agree(Body *b, const Value *x, Expr at)
{
    const Expr is_inside = operate(at, "<", x[2].it);
    const guint mark = b->lines->len;
    const Expr first = byte_at(b, x[0], at), agree = operate(first, "==", byte_at(b, x[1], at));
    return only_if(b, is_inside, "&&", mark, agree);
}

/* C fixes only the sign of the result. */
static Value compare_bytes(Body *b, const Value *x, const Node *node)
{
    const Type *type = element_of(b, x, 2, node);
    if (type->kind != T_INTEGER || type->size != 1)
        refuse(b, "memcmp on %s, which is punning", type->name);
    check_access(b, x[0], as_number(x[2].it), false);
    check_access(b, x[1], as_number(x[2].it), false);
    const Expr at = scan(b, x, bytes_agree);
    const Place result = place_new_local(b, "t", node->type);
    assign(b, result.name, number(0));
    emit(b, "if %s {", operate(at, "<", x[2].it).text);
    const Expr first = byte_at(b, x[0], at), second = byte_at(b, x[1], at);
    const char *name = function_used(b, "memcmp'size", "function memcmp'size(a', b': int): int;");
    emit(b, "%s := if %s then -1 - %s(%s, %s) %% 255 else 1 + %s(%s, %s) %% 255;", result.name,
         operate(first, "<", second).text, name, first.text, second.text, name, first.text, second.text);
    emit(b, "}");
    return load(b, result);
}

/* ---- The rest */

static Value absolute(Body *b G_GNUC_UNUSED, const Value *x, const Node *node)
{
    return integer(
        node->type,
        narrowed(chosen(operate(x[0].it, "<", number(0)), negated(x[0].it), as_number(x[0].it)), node->type));
}

static Value first_argument(Body *b, const Value *x, const Node *node G_GNUC_UNUSED)
{
    discard(b, x[1]);
    return x[0];
}

static const Model MODELS[] = {
    {"malloc", 1, .translate = allocate},        {"calloc", 2, .translate = allocate},
    {"free", 1, .translate = release},           {"memcpy", 3, .translate = copy_bytes},
    {"memmove", 3, .translate = copy_bytes},     {"memset", 3, .translate = set_bytes},
    {"memcmp", 3, .translate = compare_bytes},   {"strlen", 1, .translate = string_length},
    {"abs", 1, .translate = absolute},           {"labs", 1, .translate = absolute},
    {"llabs", 1, .translate = absolute},         {"expect", 2, .translate = first_argument},
    {"abort", 0, .fault = FAULT_NO_RETURN},      {"trap", 0, .fault = FAULT_NO_RETURN},
    {"__assert_fail", 0, .fault = FAULT_ASSERT}, {"unreachable", 0, .fault = FAULT_UNREACHABLE},
};

/* A file that declares one of these names otherwise than the library does means something else by it. */
static bool is_the_librarys(const Node *node, const Model *model)
{
    static const char *const shapes[][2] = {
        {"malloc calloc", "pii"}, {"free", "vp"},   {"memcpy memmove", "pppi"},      {"memset", "ppii"},
        {"memcmp", "ippi"},       {"strlen", "ip"}, {"abs labs llabs expect", "iii"}};
    if (node->children->len != model->arguments ||
        (is_among(model->name, "expect trap unreachable") && name_of(node) == node->symbol->name))
        return false;
    for (size_t row = 0; row < G_N_ELEMENTS(shapes); row++)
        for (guint i = 0; is_among(model->name, shapes[row][0]) && i <= model->arguments; i++) {
            const TypeKind kind = (i ? child(node, i - 1) : node)->type->kind;
            if (shapes[row][1][i] != (kind == T_POINTER   ? 'p'
                                      : kind == T_INTEGER ? 'i'
                                      : kind == T_VOID    ? 'v'
                                                          : '?'))
                return false;
        }
    return true;
}

bool library_call(Body *b, const Node *node, bool is_used, Value *result)
{
    const char *name = name_of(node);
    const Model *model = MODELS;
    if (node->symbol->is_defined && !node->symbol->is_from_system)
        return false;
    if (real_is_modelled(name) && (node->type->kind == T_FLOAT || name != node->symbol->name)) {
        *result = real_call(b, name, call_arguments(b, node, false), node->children->len, node->type);
        return true;
    }
    while (model < MODELS + G_N_ELEMENTS(MODELS) && !g_str_equal(model->name, name))
        model++;
    if (model == MODELS + G_N_ELEMENTS(MODELS) || !is_the_librarys(node, model))
        return false;
    const Value *arguments = call_arguments(b, node, true);
    const guint first = b->accesses->len;
    Node marked = *node;
    marked.number = is_used;
    if (model->translate)
        *result = model->translate(b, arguments, &marked);
    else
        check(b, truth(false), model->fault);
    b->flow.is_dead |= !model->translate;
    as_one_call(b, first);
    return true;
}
