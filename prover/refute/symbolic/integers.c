/* Machine integers. Z3 is poor at bit operators on its integers, so a query that has them takes every integer to be
 * a wide bit vector instead. That may overflow, which at worst proposes a start that the interpreter rejects. */
#include "prover/refute/symbolic/symbolic.h"

static Z3_ast (*const on_vectors[OP_COUNT])(Z3_context, Z3_ast, Z3_ast) = {
    [OP_LT] = Z3_mk_bvslt,         [OP_LE] = Z3_mk_bvsle,          [OP_GT] = Z3_mk_bvsgt,
    [OP_GE] = Z3_mk_bvsge,         [OP_ADD] = Z3_mk_bvadd,         [OP_SUB] = Z3_mk_bvsub,
    [OP_MUL] = Z3_mk_bvmul,        [OP_QUOT] = Z3_mk_bvsdiv,       [OP_REM] = Z3_mk_bvsrem,
    [OP_BIT_AND] = Z3_mk_bvand,    [OP_BIT_OR] = Z3_mk_bvor,       [OP_BIT_XOR] = Z3_mk_bvxor,
    [OP_SHIFT_LEFT] = Z3_mk_bvshl, [OP_SHIFT_RIGHT] = Z3_mk_bvashr};

static Z3_ast negative(Symbolic *s, Z3_ast a)
{
    return sym_binary(s, OP_SUB, sym_number(s, 0), a);
}

static Z3_ast on_vectors_of(Symbolic *s, Op op, const Z3_ast *x)
{
    if (op == OP_NEG)
        return negative(s, x[0]);
    if (op != OP_DIV && op != OP_MOD)
        return on_vectors[op] ? on_vectors[op](s->z, x[0], x[1]) : NULL;
    Z3_ast size = sym_ite(s, sym_binary(s, OP_LT, x[1], sym_number(s, 0)), negative(s, x[1]), x[1]);
    Z3_ast rest = Z3_mk_bvsmod(s->z, x[0], size);
    return op == OP_MOD ? rest : sym_binary(s, OP_QUOT, sym_binary(s, OP_SUB, x[0], rest), x[1]);
}

Z3_ast sym_machine_operation(Symbolic *s, Op op, const Z3_ast *x)
{
    unsigned places;
    if (op == OP_BIT_NOT)
        return sym_binary(s, OP_SUB, sym_number(s, -1), x[0]);
    if (s->bounds.width)
        return on_vectors_of(s, op, x);
    if (op == OP_QUOT || op == OP_REM) {
        const Op exact = op == OP_QUOT ? OP_DIV : OP_MOD;
        return sym_ite(s, sym_binary(s, OP_GE, x[0], sym_number(s, 0)), sym_binary(s, exact, x[0], x[1]),
                       negative(s, sym_binary(s, exact, negative(s, x[0]), x[1])));
    }
    if ((op != OP_SHIFT_LEFT && op != OP_SHIFT_RIGHT) || !Z3_is_numeral_ast(s->z, x[1]) ||
        !Z3_get_numeral_uint(s->z, x[1], &places) || !operation_admits(op, SMALL(places)))
        return NULL;
    return sym_binary(s, op == OP_SHIFT_LEFT ? OP_MUL : OP_DIV, x[0],
                      sym_integer(s, integer_power(&s->arena, places)));
}

Z3_ast sym_wrap(Symbolic *s, const Type *range, Z3_ast value)
{
    if (Z3_is_numeral_ast(s->z, value))
        return sym_integer(s, integer_wrap(&s->arena, range, sym_to_value(s, range->sort, value)));
    if (s->bounds.width)
        return (range->is_signed ? Z3_mk_sign_ext : Z3_mk_zero_ext)(
            s->z, s->bounds.width - range->bits, Z3_mk_extract(s->z, range->bits - 1, 0, value));
    Z3_ast least = sym_integer(s, range_end(&s->arena, range, false));
    Z3_ast size = sym_integer(s, integer_power(&s->arena, range->bits));
    return sym_binary(s, OP_ADD, sym_binary(s, OP_MOD, sym_binary(s, OP_SUB, value, least), size), least);
}

Z3_ast sym_fits(Symbolic *s, const Type *type, Z3_ast value)
{
    if (!type->bits)
        return s->yes;
    if (s->bounds.width)
        return sym_equal(s, value, sym_wrap(s, type, value));
    return sym_and(s, sym_binary(s, OP_GE, value, sym_integer(s, range_end(&s->arena, type, false))),
                   sym_binary(s, OP_LE, value, sym_integer(s, range_end(&s->arena, type, true))));
}

Z3_ast sym_typed(Symbolic *s, const Type *type, Z3_ast value)
{
    if (!s->exact)
        s->facts = sym_and(s, s->facts, sym_fits(s, type, value));
    return value;
}

Z3_ast sym_checked(Symbolic *s, Context c, const Type *type, const Type *from, Z3_ast value)
{
    if (c.purpose != IN_COMMAND || type_includes(type, from))
        return value;
    Z3_ast fits = sym_fits(s, type, value);
    sym_fault(s, c, sym_not(s, fits));
    /* What is read back is taken to be in range, which must not rule the fault out. */
    return s->linear ? value : sym_ite(s, fits, value, sym_zero(s, type));
}
