#include "prover/operators/operation.h"

/* ---- Values. Integers that fit a word are the common case, and do without GMP. */

static bool fit(const Value *x)
{
    return !x[0].box && !x[1].box;
}

static Value add(Arena *arena, const Value *x)
{
    int64_t sum;
    return fit(x) && !__builtin_add_overflow(x[0].small, x[1].small, &sum) ? SMALL(sum)
                                                                           : integer_by(arena, mpz_add, x);
}

static Value subtract(Arena *arena, const Value *x)
{
    int64_t rest;
    return fit(x) && !__builtin_sub_overflow(x[0].small, x[1].small, &rest) ? SMALL(rest)
                                                                            : integer_by(arena, mpz_sub, x);
}

static Value negate(Arena *arena, const Value *x)
{
    return subtract(arena, (const Value[]){ZERO, x[0]});
}

static Value multiply(Arena *arena, const Value *x)
{
    int64_t product;
    return fit(x) && !__builtin_mul_overflow(x[0].small, x[1].small, &product)
               ? SMALL(product)
               : integer_by(arena, mpz_mul, x);
}

/* Division is Euclidean: a remainder is never negative. */
static Value divide(Arena *arena, const Value *x)
{
    if (fit(x) && x[1].small > 0)
        return SMALL(x[0].small / x[1].small - (x[0].small % x[1].small < 0));
    return integer_by(arena, x[1].small > 0 ? mpz_fdiv_q : mpz_cdiv_q, x);
}

static Value modulo(Arena *arena, const Value *x)
{
    if (!fit(x) || x[1].small < 0)
        return integer_by(arena, mpz_mod, x);
    const int64_t rest = x[0].small % x[1].small;
    return SMALL(rest < 0 ? rest + x[1].small : rest);
}

static Value bits_or(Arena *arena, const Value *x)
{
    return fit(x) ? SMALL(x[0].small | x[1].small) : integer_by(arena, mpz_ior, x);
}

static Value bits_and(Arena *arena, const Value *x)
{
    return fit(x) ? SMALL(x[0].small & x[1].small) : integer_by(arena, mpz_and, x);
}

static Value bits_xor(Arena *arena, const Value *x)
{
    return fit(x) ? SMALL(x[0].small ^ x[1].small) : integer_by(arena, mpz_xor, x);
}

static Value bits_not(Arena *arena, const Value *x)
{
    return subtract(arena, (const Value[]){SMALL(-1), x[0]});
}

static Value shift_left(Arena *arena, const Value *x)
{
    return multiply(arena, (const Value[]){x[0], integer_power(arena, (uint32_t)x[1].small)});
}

static Value shift_right(Arena *arena, const Value *x)
{
    return divide(arena, (const Value[]){x[0], integer_power(arena, (uint32_t)x[1].small)});
}

static Value quotient(Arena *arena, const Value *x)
{
    return fit(x) && x[1].small > 0 ? SMALL(x[0].small / x[1].small) : integer_by(arena, mpz_tdiv_q, x);
}

static Value remainder_of(Arena *arena, const Value *x)
{
    return fit(x) && x[1].small > 0 ? SMALL(x[0].small % x[1].small) : integer_by(arena, mpz_tdiv_r, x);
}

static Value look_up(Arena *arena, const Value *x)
{
    (void)arena;
    return map_at(x[0], x[1]);
}

static Value update(Arena *arena, const Value *x)
{
    return map_with(arena, x[0], x[1], x[2]);
}

static Value take_out(Arena *arena, const Value *x)
{
    return subtract(arena, (const Value[]){x[0], bits_and(arena, x)});
}

static Value is_in(Arena *arena, const Value *x)
{
    (void)arena;
    return SMALL(region_has(x[1], (uint32_t)x[0].small));
}

static Value is_not_in(Arena *arena, const Value *x)
{
    return SMALL(!is_in(arena, x).small);
}

static Value is_subset(Arena *arena, const Value *x)
{
    return SMALL(value_equal(take_out(arena, x), ZERO));
}

static Value is_disjoint(Arena *arena, const Value *x)
{
    return SMALL(!region_next(bits_and(arena, x), &(uint32_t){0}));
}

/* ---- What Z3 has no one function for. */

static Z3_ast z3_differ(Z3_context z3, Z3_ast a, Z3_ast b)
{
    return Z3_mk_not(z3, Z3_mk_eq(z3, a, b));
}

static Z3_ast z3_take_out(Z3_context z3, Z3_ast a, Z3_ast b)
{
    return Z3_mk_bvand(z3, a, Z3_mk_bvnot(z3, b));
}

static Z3_ast z3_within(Z3_context z3, Z3_ast a, Z3_ast b)
{
    return Z3_mk_eq(z3, Z3_mk_bvand(z3, a, b), a);
}

static Z3_ast z3_outside(Z3_context z3, Z3_ast a, Z3_ast b)
{
    return Z3_mk_eq(z3, Z3_mk_bvand(z3, a, b), Z3_mk_int(z3, 0, Z3_get_sort(z3, a)));
}

static Z3_ast z3_disjoint(Z3_context z3, Z3_ast a, Z3_ast b)
{
    return Z3_mk_bvule(z3, Z3_mk_bvand(z3, a, b), Z3_mk_int(z3, 1, Z3_get_sort(z3, a)));
}

static Z3_ast z3_everywhere(Z3_context z3, Z3_ast value)
{
    return Z3_mk_const_array(z3, Z3_mk_int_sort(z3), value);
}

/* ---- The table. */

enum { SUM = ARITHMETIC | POLYNOMIAL | LINEAR, DIVISION = ARITHMETIC | SCALES | DIVIDES };
#define NONZERO_DIVISOR .fault = "division by zero", .domain = {{OP_NE, 0}}
#define SHORT_SHIFT .fault = "shift by less than 0 or more than 127", .domain = {{OP_GE, 0}, {OP_LT, 128}}

const Operation operations[OP_COUNT] = {
    [OP_TRUE] = {0, NULL, {.constant = Z3_mk_true}, Z3_OP_TRUE, OP_FALSE},
    [OP_FALSE] = {0, NULL, {.constant = Z3_mk_false}, Z3_OP_FALSE, OP_TRUE},
    [OP_NOT] = {CONNECTIVE, NULL, {.unary = Z3_mk_not}, Z3_OP_NOT},
    [OP_AND] = {CONNECTIVE, NULL, {.chain = Z3_mk_and}, Z3_OP_AND},
    [OP_OR] = {CONNECTIVE, NULL, {.chain = Z3_mk_or}, Z3_OP_OR},
    [OP_IMPLIES] = {CONNECTIVE, NULL, {.binary = Z3_mk_implies}, Z3_OP_IMPLIES},
    [OP_IFF] = {CONNECTIVE | COMMUTES | IF_EQUAL, .z3.binary = Z3_mk_eq},
    [OP_ITE] = {0, NULL, {.ternary = Z3_mk_ite}, Z3_OP_ITE},

    [OP_EQ] = {COMMUTES | IF_EQUAL, NULL, {.binary = Z3_mk_eq}, Z3_OP_EQ, OP_NE},
    [OP_NE] = {COMMUTES | IF_BELOW | IF_ABOVE, NULL, {.binary = z3_differ}, .opposite = OP_EQ},
    [OP_LT] = {IF_BELOW, NULL, {.binary = Z3_mk_lt}, Z3_OP_LT, OP_GE},
    [OP_LE] = {IF_BELOW | IF_EQUAL, NULL, {.binary = Z3_mk_le}, Z3_OP_LE, OP_GT},
    [OP_GT] = {IF_ABOVE, NULL, {.binary = Z3_mk_gt}, Z3_OP_GT, OP_LE},
    [OP_GE] = {IF_ABOVE | IF_EQUAL, NULL, {.binary = Z3_mk_ge}, Z3_OP_GE, OP_LT},

    [OP_NEG] = {SUM, negate, {.unary = Z3_mk_unary_minus}, Z3_OP_UMINUS},
    [OP_ADD] = {SUM | COMMUTES, add, {.chain = Z3_mk_add}, Z3_OP_ADD},
    [OP_SUB] = {SUM, subtract, {.chain = Z3_mk_sub}, Z3_OP_SUB},
    [OP_MUL] = {ARITHMETIC | POLYNOMIAL | SCALES | COMMUTES, multiply, {.chain = Z3_mk_mul}, Z3_OP_MUL},
    [OP_DIV] = {DIVISION, divide, {.binary = Z3_mk_div}, Z3_OP_IDIV, NONZERO_DIVISOR},
    [OP_MOD] = {DIVISION | PERIODIC, modulo, {.binary = Z3_mk_mod}, Z3_OP_MOD, NONZERO_DIVISOR},
    [OP_QUOT] = {ARITHMETIC | DIVIDES, quotient, NONZERO_DIVISOR},
    [OP_REM] = {ARITHMETIC | DIVIDES | PERIODIC, remainder_of, NONZERO_DIVISOR},
    [OP_NARROW] = {ARITHMETIC | CONVERTS},
    [OP_WRAP] = {ARITHMETIC | CONVERTS},

    [OP_BIT_NOT] = {ARITHMETIC, bits_not},
    [OP_BIT_AND] = {ARITHMETIC | BITWISE | COMMUTES | PERIODIC, bits_and},
    [OP_BIT_OR] = {ARITHMETIC | BITWISE | COMMUTES, bits_or},
    [OP_BIT_XOR] = {ARITHMETIC | BITWISE | COMMUTES, bits_xor},
    [OP_SHIFT_LEFT] = {ARITHMETIC | BITWISE, shift_left, SHORT_SHIFT},
    [OP_SHIFT_RIGHT] = {ARITHMETIC | BITWISE, shift_right, SHORT_SHIFT},

    [OP_UNION] = {ON_REGIONS | COMMUTES, bits_or, .z3.binary = Z3_mk_bvor},
    [OP_INTERSECTION] = {ON_REGIONS | COMMUTES, bits_and, .z3.binary = Z3_mk_bvand},
    [OP_DIFFERENCE] = {ON_REGIONS, take_out, .z3.binary = z3_take_out},
    [OP_IN] = {ON_REGIONS, is_in, .z3.binary = z3_within, .opposite = OP_NOT_IN},
    [OP_NOT_IN] = {ON_REGIONS, is_not_in, .z3.binary = z3_outside, .opposite = OP_IN},
    [OP_SUBSET] = {ON_REGIONS, is_subset, .z3.binary = z3_within},
    [OP_DISJOINT] = {ON_REGIONS | COMMUTES, is_disjoint, .z3.binary = z3_disjoint},

    [OP_GET] = {0, NULL, {.binary = Z3_mk_select}, Z3_OP_SELECT},
    [OP_PUT] = {0, NULL, {.ternary = Z3_mk_store}, Z3_OP_STORE},
    [OP_LOOKUP] = {ON_MAPS, look_up, .z3.binary = Z3_mk_select},
    [OP_UPDATE] = {ON_MAPS, update, .z3.ternary = Z3_mk_store},
    [OP_ZEROS] = {0, NULL, {.unary = z3_everywhere}, Z3_OP_CONST_ARRAY},
};

/* ---- Asking it. */

Order order_of(const Term *order, bool truth)
{
    return (Order){term_is_any(order, IF_BELOW) != truth, term_is_any(order, IF_EQUAL) != truth};
}

/* One that commutes asks only whether the values are equal, so they may be of any type. */
static bool compare(unsigned traits, Value a, Value b)
{
    const int sign = traits & COMMUTES ? !value_equal(a, b) : integer_compare(a, b);
    return traits & (sign < 0 ? IF_BELOW : sign > 0 ? IF_ABOVE : IF_EQUAL);
}

bool operation_is_strict(Op op)
{
    return operations[op].value || operations[op].traits & COMPARES;
}

bool operation_admits(Op op, Value last_operand)
{
    const Operation *o = &operations[op];
    for (size_t i = 0; i < MAX_DEMANDS && o->domain[i].comparison; i++)
        if (!compare(operations[o->domain[i].comparison].traits, last_operand, SMALL(o->domain[i].bound)))
            return false;
    return true;
}

Value operation_value(Arena *arena, Op op, const Value *x, size_t count)
{
    const Operation *o = &operations[op];
    for (size_t i = 0; i < count; i++)
        if (!value_known(x[i]))
            return UNKNOWN;
    if (!o->value)
        return count == 2 ? SMALL(compare(o->traits, x[0], x[1])) : UNKNOWN;
    return !o->fault || operation_admits(op, x[count - 1]) ? o->value(arena, x) : UNKNOWN;
}

Z3_ast z3_operation(Z3_context z3, Op op, const Z3_ast *x)
{
    const Operation *o = &operations[op];
    if (o->traits & ON_REGIONS && Z3_get_sort_kind(z3, Z3_get_sort(z3, x[0])) != Z3_BV_SORT)
        return NULL;
    return o->z3.constant  ? o->z3.constant(z3)
           : o->z3.unary   ? o->z3.unary(z3, x[0])
           : o->z3.binary  ? o->z3.binary(z3, x[0], x[1])
           : o->z3.ternary ? o->z3.ternary(z3, x[0], x[1], x[2])
           : o->z3.chain   ? o->z3.chain(z3, 2, x)
                           : NULL;
}

Op z3_operator(Z3_decl_kind kind)
{
    Op op = 0;
    while (op < OP_COUNT && operations[op].kind != kind)
        op++;
    return op;
}

const Term *operation_term(Kernel *k, Op op, Terms operands)
{
    const Type *first = operands.count ? operands.items[0]->type : NULL;
    if (first && op == OP_ZEROS && (!type_is_plain(first) || operands.items[0] != term_zero(k, first)))
        return NULL;
    if (first && first->kind == TYPE_TABLE)
        op = op == OP_GET ? OP_LOOKUP : op == OP_PUT ? OP_UPDATE : op;
    if (!operations[op].z3.chain)
        return term_list(k, op, operands);
    const Term *all = NULL;
    FOR_EACH(operand, operands)
        all = all ? TERM(k, op, all, operand) : operand;
    return all;
}
