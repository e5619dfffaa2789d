/* Z3's terms, with constants folded, and their conversion from and to the interpreter's values. */
#include <string.h>

#include "prover/refute/symbolic/symbolic.h"

enum { DIGITS_PER_WORD = 19, GROWTH_OF_VARIABLE = 200, MAX_GROWTH = 1100 };

Z3_sort sym_sort(Symbolic *s, const Type *type)
{
    return type_is_plain(type) ? z3_plain_sort(s->z, s->sorts, type) : s->bits;
}

Z3_ast sym_zero(Symbolic *s, const Type *type)
{
    return type_is_plain(type) ? sym_from_value(s, type, ZERO) : sym_bits(s, type->kind != TYPE_REGION);
}

Z3_ast sym_fresh(Symbolic *s, Z3_sort sort)
{
    s->too_large |= s->linear;
    return Z3_mk_fresh_const(s->z, "v", sort);
}

Z3_ast sym_number(Symbolic *s, int64_t number)
{
    return Z3_mk_int64(s->z, number, s->integer);
}

Z3_ast sym_integer(Symbolic *s, Value value)
{
    g_autofree char *digits = integer_text(value);
    return Z3_mk_numeral(s->z, digits, s->integer);
}

Z3_ast sym_bits(Symbolic *s, uint32_t bits)
{
    return Z3_mk_unsigned_int(s->z, bits, s->bits);
}

Z3_ast sym_not(Symbolic *s, Z3_ast a)
{
    return a == s->yes ? s->no : a == s->no ? s->yes : Z3_mk_not(s->z, a);
}

Z3_ast sym_and(Symbolic *s, Z3_ast a, Z3_ast b)
{
    if (a == s->no || b == s->yes || a == b)
        return a;
    s->work++;
    return a == s->yes || b == s->no ? b : Z3_mk_and(s->z, 2, (Z3_ast[]){a, b});
}

Z3_ast sym_or(Symbolic *s, Z3_ast a, Z3_ast b)
{
    if (a == s->yes || b == s->no || a == b)
        return a;
    s->work++;
    return a == s->no || b == s->yes ? b : Z3_mk_or(s->z, 2, (Z3_ast[]){a, b});
}

Z3_ast sym_implies(Symbolic *s, Z3_ast a, Z3_ast b)
{
    return sym_or(s, sym_not(s, a), b);
}

Z3_ast sym_ite(Symbolic *s, Z3_ast test, Z3_ast a, Z3_ast b)
{
    if (test == s->yes || a == b)
        return a;
    s->work++;
    return test == s->no ? b : Z3_mk_ite(s->z, test, a, b);
}

static bool is_numeral(const Symbolic *s, Z3_ast a)
{
    return Z3_get_ast_kind(s->z, a) == Z3_NUMERAL_AST;
}

Z3_ast sym_equal(Symbolic *s, Z3_ast a, Z3_ast b)
{
    return a == b ? s->yes : is_numeral(s, a) && is_numeral(s, b) ? s->no : Z3_mk_eq(s->z, a, b);
}

Z3_ast sym_has(Symbolic *s, Z3_ast region, uint32_t object)
{
    unsigned bits;
    if (is_numeral(s, region) && Z3_get_numeral_uint(s->z, region, &bits))
        return bits >> object & 1 ? s->yes : s->no;
    return Z3_mk_eq(s->z, Z3_mk_extract(s->z, object, object, region),
                    Z3_mk_int(s->z, 1, Z3_mk_bv_sort(s->z, 1)));
}

/* Z3 gives a bit vector without its sign. */
static Value numeral_value(Symbolic *s, Arena *arena, Z3_ast numeral)
{
    const uint32_t width = Z3_get_sort(s->z, numeral) == s->integer ? s->bounds.width : 0;
    const Value value = integer_parse(arena, Z3_get_numeral_string(s->z, numeral));
    return width && region_has(value, width - 1)
               ? value_apply(arena, OP_SUB, value, integer_power(arena, width))
               : value;
}

/* Folds numerals with the interpreter's operations, which are far quicker than a call of Z3's simplifier. NULL if
 * it cannot. The interpreter has another way to write a reference. */
static Z3_ast fold(Symbolic *s, Op op, const Z3_ast *x, size_t count)
{
    Value values[MAX_OPERANDS] = {0};
    for (size_t i = 0; i < count; i++)
        if (operators[op].operands[i] == 'r' || !is_numeral(s, x[i]))
            return NULL;
    for (size_t i = 0; i < count; i++)
        values[i] = numeral_value(s, &s->arena, x[i]);
    const Value result = operation_value(&s->arena, op, values, count);
    if (!value_known(result) || value_weight(result) > 2)
        return NULL;
    if (operators[op].result == 'g')
        return sym_bits(s, (uint32_t)result.small);
    return operations[op].traits & ARITHMETIC ? sym_integer(s, result) : result.small ? s->yes : s->no;
}

/* How fast a term's value can grow: about its degree, times GROWTH_OF_VARIABLE, plus its constants' words.
 * Repeated squaring would have Z3 compute numbers that fill the memory, so such a product is left unknown. */
static size_t growth(Symbolic *s, Z3_ast a)
{
    size_t total = GPOINTER_TO_SIZE(g_hash_table_lookup(s->growths, a));
    if (total)
        return total;
    if (is_numeral(s, a)) {
        total = 1 + strlen(Z3_get_numeral_string(s->z, a)) / DIGITS_PER_WORD;
    } else if (Z3_is_app(s->z, a) && Z3_get_sort_kind(s->z, Z3_get_sort(s->z, a)) != Z3_BOOL_SORT) {
        Z3_app app = Z3_to_app(s->z, a);
        Z3_decl_kind kind = Z3_get_decl_kind(s->z, Z3_get_app_decl(s->z, app));
        total = kind == Z3_OP_UNINTERPRETED ? GROWTH_OF_VARIABLE : 0;
        for (unsigned i = 0; kind != Z3_OP_UNINTERPRETED && i < Z3_get_app_num_args(s->z, app); i++) {
            const size_t part = growth(s, Z3_get_app_arg(s->z, app, i));
            total = kind == Z3_OP_MUL ? total + part : MAX(total, part);
        }
    }
    g_hash_table_insert(s->growths, a, GSIZE_TO_POINTER(MAX(total, 1)));
    return MAX(total, 1);
}

static bool is_linear(Symbolic *s, unsigned traits, const Z3_ast *x, size_t count)
{
    if (!(traits & SCALES))
        return !(traits & ARITHMETIC) || traits & LINEAR;
    if (traits & COMMUTES)
        return is_numeral(s, x[0]) || is_numeral(s, x[1]);
    return is_numeral(s, x[count - 1]) && x[count - 1] != sym_number(s, 0);
}

Z3_ast sym_operation(Symbolic *s, Op op, const Z3_ast *x, size_t count)
{
    const unsigned traits = operations[op].traits;
    if (traits & COMPARES && traits & COMMUTES)
        return traits & IF_EQUAL ? sym_equal(s, x[0], x[1]) : sym_not(s, sym_equal(s, x[0], x[1]));
    Z3_ast result = fold(s, op, x, count);
    if (result || (result = sym_machine_operation(s, op, x)))
        return result;
    /* Z3's resource limit hardly counts its work on products, so they count for more here. */
    if (!is_linear(s, traits, x, count)) {
        s->work += 200;
        s->too_large |= s->linear;
    }
    if (op != OP_MUL || growth(s, x[0]) + growth(s, x[1]) <= MAX_GROWTH)
        result = z3_operation(s->z, op, x);
    s->too_large |= !result && s->exact;
    return result ? result : sym_fresh(s, s->integer);
}

Z3_ast sym_binary(Symbolic *s, Op op, Z3_ast a, Z3_ast b)
{
    return sym_operation(s, op, (const Z3_ast[]){a, b}, 2);
}

Z3_ast sym_apply(Symbolic *s, uint64_t function, const Z3_ast *arguments, size_t count, const Type *result)
{
    Z3_sort *domain = ARENA_NEW(&s->arena, Z3_sort, count);
    for (size_t i = 0; i < count; i++)
        domain[i] = Z3_get_sort(s->z, arguments[i]);
    g_autofree char *name = g_strdup_printf("f%" G_GUINT64_FORMAT, function);
    Z3_func_decl declared =
        Z3_mk_func_decl(s->z, Z3_mk_string_symbol(s->z, name), (unsigned)count, domain, sym_sort(s, result));
    s->too_large |= s->linear;
    return Z3_mk_app(s->z, declared, (unsigned)count, arguments);
}

Z3_ast sym_from_value(Symbolic *s, const Type *type, Value value)
{
    if (type->kind == TYPE_BOOL)
        return value.small ? s->yes : s->no;
    if (type->kind == TYPE_INT)
        return sym_integer(s, value);
    if (type->kind == TYPE_TABLE) {
        Z3_ast map = Z3_mk_const_array(s->z, s->integer, sym_from_value(s, type->element, map_usual(value)));
        for (Value key = UNKNOWN; map_next(value, &key);)
            map = Z3_mk_store(s->z, map, sym_integer(s, key),
                              sym_from_value(s, type->element, map_at(value, key)));
        return map;
    }
    const Declaration *constructor = data_constructor(type, value);
    const size_t count = constructor->parameters.count;
    Z3_ast *arguments = ARENA_NEW(&s->arena, Z3_ast, count);
    for (size_t i = 0; i < count; i++)
        arguments[i] = sym_from_value(s, constructor->parameters.items[i]->type, data_argument(value, i));
    return Z3_mk_app(s->z, z3_constructor(s->z, s->sorts, constructor), (unsigned)count, arguments);
}

Value sym_to_value(Symbolic *s, const Type *type, Z3_ast constant)
{
    Value value = ZERO;
    if (type->kind == TYPE_BOOL)
        return SMALL(constant == s->yes);
    if (type->kind == TYPE_INT && is_numeral(s, constant))
        value = integer_wrap(&s->m->arena, type, numeral_value(s, &s->m->arena, constant));
    if (type->kind == TYPE_INT || !Z3_is_app(s->z, constant))
        return value_known(value) ? value : ZERO;
    Z3_app app = Z3_to_app(s->z, constant);
    const Op op = z3_operator(Z3_get_decl_kind(s->z, Z3_get_app_decl(s->z, app)));
    if (op == OP_ZEROS)
        value = map_constant(&s->m->arena, sym_to_value(s, type->element, Z3_get_app_arg(s->z, app, 0)));
    if (op == OP_PUT)
        value = map_with(
            &s->m->arena, sym_to_value(s, type, Z3_get_app_arg(s->z, app, 0)),
            sym_to_value(s, type_basic(s->m->program->kernel, TYPE_INT), Z3_get_app_arg(s->z, app, 1)),
            sym_to_value(s, type->element, Z3_get_app_arg(s->z, app, 2)));
    for (const Declaration *c = type->kind == TYPE_DATA ? constructor_after(type, NULL) : NULL; c;
         c = constructor_after(type, c)) {
        if (z3_constructor(s->z, s->sorts, c) != Z3_get_app_decl(s->z, app))
            continue;
        Value *arguments = ARENA_NEW(&s->arena, Value, c->parameters.count);
        for (unsigned i = 0; i < c->parameters.count; i++)
            arguments[i] = sym_to_value(s, c->parameters.items[i]->type, Z3_get_app_arg(s->z, app, i));
        value = data_make(&s->m->arena, c, arguments);
    }
    return value_known(value) ? value : ZERO;
}
