/* Floating point. A value is the bits of its magnitude as an integer, complemented if its sign is minus. Comparison,
 * negation and absolute value are defined on that. Every other operation is a .rel function without a body. */
#include <math.h>

#include "prover/import/translate/translate.h"

/* Each also has a form for float, with an f at its end. */
static const char LIBM[] =
    "sqrt cbrt sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh exp exp2 expm1 log log2 log10 "
    "log1p floor ceil trunc round rint nearbyint erf erfc tgamma pow atan2 hypot fmod remainder fmin fmax "
    "fdim copysign";

Value real_constant(const Type *type, double real)
{
    return (Value){type, .it = number(real_encode(real, type->size == 4))};
}

static double constant_of(Value value)
{
    return real_decode((int64_t)value.it.low, value.type->size == 4);
}

static Expr unknown(Body *b, const char *name, const Expr *operands, guint count)
{
    function_used(b, name, text("function %s(%s: int): int;", name, count == 1 ? "a'" : "a', b'"));
    note(b, ASSUMED, "the rounding mode is the default, libm's functions are pure, and all NaNs count as one",
         NULL);
    return applied(name, NULL, operands, count);
}

static Expr infinity(const Type *type)
{
    return real_constant(type, INFINITY).it;
}

static Expr is_nan(Body *b, Value a)
{
    const char *name = text("%s'is_nan", a.type->layout);
    if (is_constant(a.it))
        return truth(isnan(constant_of(a)));
    function_used(b, name,
                  text("predicate %s(a': int) = a' > %s || a' < %s;", name, infinity(a.type).text,
                       complemented(infinity(a.type)).text));
    return APPLY(name, type_bool(), a.it);
}

/* A number in the same order as the value, in which the two zeros are one. */
static Expr rank(Body *b, Value a)
{
    if (is_constant(a.it))
        return number(a.it.low + (a.it.low < 0));
    return APPLY(function_used(b, "rank", "function rank(a': int): int = if a' < 0 then a' + 1 else a';"),
                 NULL, a.it);
}

static Value magnitude(Body *b, Value a)
{
    a.it =
        APPLY(function_used(b, "magnitude", "function magnitude(a': int): int = if a' < 0 then ~a' else a';"),
              NULL, a.it);
    return a;
}

Value real_negated(Value a)
{
    return (Value){a.type, .it = complemented(a.it)};
}

Value real_convert(Body *b, Value value, const Type *type)
{
    const Expr operand = as_number(value.it);
    if (value.type->kind == T_FLOAT && type->kind == T_FLOAT) {
        if (value.type->size == type->size || is_constant(operand))
            return value.type->size == type->size ? value : real_constant(type, constant_of(value));
        return (Value){type,
                       .it = unknown(b, text("%s'of_%s", type->layout, value.type->layout), &operand, 1)};
    }
    if (type->kind == T_FLOAT && is_constant(operand))
        return real_constant(type, type->size == 4 ? (float)operand.low : (double)operand.low);
    if (type->kind == T_FLOAT)
        return (Value){type, .it = unknown(b, text("%s'of_int", type->layout), &operand, 1)};
    Expr whole = is_constant(operand) && fabs(constant_of(value)) < 0x1p64
                     ? number((Wide)constant_of(value))
                     : unknown(b, text("%s'to_int", value.type->layout), &operand, 1);
    check(b,
          operate(operate(number(type_least(type)), "<=", whole), "&&",
                  operate(whole, "<=", number(type_most(type)))),
          FAULT_CONVERSION);
    if (is_constant(whole))
        return integer(type, wrapped(whole, type));
    whole.low = type_least(type);
    whole.high = type_most(type);
    return integer(type, whole);
}

static Value compare(Body *b, Value x, const char *op, Value y)
{
    const Expr ordered = operate(logical_not(is_nan(b, x)), "&&", logical_not(is_nan(b, y)));
    const Expr holds = operate(operate(rank(b, x), *op == '!' ? "==" : op, rank(b, y)), "&&", ordered);
    return integer(type_integer(4, true), *op == '!' ? logical_not(holds) : holds);
}

Value real_binary(Body *b, Value x, const char *op, Value y)
{
    static const char signs[] = "+-*/", *const words[] = {"sum", "difference", "product", "quotient"};
    if (!strchr(signs, *op))
        return compare(b, x, op, y);
    if (is_constant(x.it) && is_constant(y.it)) { /* rounding twice is harmless for these four */
        const double u = constant_of(x), v = constant_of(y);
        return real_constant(x.type, *op == '+' ? u + v : *op == '-' ? u - v : *op == '*' ? u * v : u / v);
    }
    if (*op == '/')
        leak(b, "division", x.it, y.it);
    const char *name = text("%s'%s", x.type->layout, words[strchr(signs, *op) - signs]);
    const Expr result = unknown(b, name, (Expr[]){x.it, y.it}, 2);
    if (*op == '-' || *op == '/')
        return (Value){x.type, .it = result};
    const char *either = text("%s'either_way", name);
    function_used(b, either,
                  text("function %s(a', b': int): int = if a' <= b' then %s(a', b') else %s(b', a');", either,
                       name, name));
    return (Value){x.type, .it = APPLY(either, NULL, x.it, y.it)};
}

static bool classify(Body *b, const char *name, Value a, Value *result)
{
    const Expr size = magnitude(b, a).it;
    Expr answer;
    if (g_str_equal(name, "isnan"))
        answer = is_nan(b, a);
    else if (g_str_equal(name, "isfinite"))
        answer = operate(size, "<", infinity(a.type));
    else if (g_str_equal(name, "isinf_sign"))
        answer = chosen(operate(size, "==", infinity(a.type)),
                        chosen(operate(a.it, "<", number(0)), number(-1), number(1)), number(0));
    else
        return false;
    *result = integer(type_integer(4, true), answer);
    return true;
}

bool real_is_modelled(const char *name)
{
    const char *stem = g_str_has_suffix(name, "f") ? g_strndup(name, strlen(name) - 1) : name;
    return is_among(name, LIBM) || is_among(stem, LIBM) ||
           is_among(name, "fabs fabsf isnan isfinite isinf_sign");
}

Value real_call(Body *b, const char *name, const Value *arguments, guint count, const Type *type)
{
    Value result;
    if (count < 1 || count > 2 || arguments[0].type->kind != T_FLOAT ||
        arguments[count - 1].type->kind != T_FLOAT)
        refuse(b, "this call of %s", name);
    if (g_str_has_prefix(name, "fabs"))
        return magnitude(b, arguments[0]);
    if (classify(b, name, arguments[0], &result))
        return result;
    leak(b, "division", arguments[0].it, arguments[count - 1].it);
    return (Value){type, .it = unknown(b, text("libm'%s", name),
                                       (Expr[]){arguments[0].it, arguments[count - 1].it}, count)};
}
