#include "prover/import/translate/number.h"

/* As a bound, it stands for infinity. */
#define FAR ((Wide)1 << 100)

Expr number(Wide value)
{
    return (Expr){decimal(value), value < 0 ? AT_PREFIX : AT_ATOM, .low = value, .high = value};
}

Expr truth(bool value)
{
    return (Expr){value ? "true" : "false", AT_ATOM, true, .low = value, .high = value};
}

Wide type_least(const Type *type)
{
    return type->is_signed ? -((Wide)1 << (type->size * 8 - 1)) : 0;
}

Wide type_most(const Type *type)
{
    return type->kind == T_BOOL ? 1 : type_least(type) + ((Wide)1 << type->size * 8) - 1;
}

Expr atom(const char *words, const Type *type)
{
    if (type && (type->kind == T_INTEGER || type->kind == T_BOOL))
        return (Expr){words, AT_ATOM, type->kind == T_BOOL, false, type_least(type), type_most(type)};
    return (Expr){words, AT_ATOM, .low = -FAR, .high = FAR};
}

Expr applied(const char *function, const Type *type, const Expr *arguments, size_t count)
{
    GPtrArray *texts = list_new();
    bool can_fault = false;
    for (size_t i = 0; i < count; i++) {
        list_add(texts, arguments[i].text);
        can_fault |= arguments[i].can_fault;
    }
    Expr e = atom(text("%s(%s)", function, joined(texts, ", ")), type);
    e.can_fault = can_fault;
    return e;
}

Expr indexed(Expr map, Expr key, const Type *type)
{
    Expr e = atom(text("%s[%s]", map.text, as_number(key).text), type);
    e.can_fault = map.can_fault || key.can_fault;
    return e;
}

bool is_constant(Expr e)
{
    return e.low == e.high && !e.can_fault;
}

bool is_exactly(Expr e, Wide value)
{
    return is_constant(e) && e.low == value;
}

static const char *at(Level level, Expr e)
{
    return e.level < level ? text("(%s)", e.text) : e.text;
}

/* Completes an expression, which becomes a constant if its bounds meet. Bounds that are too large are forgotten. */
static Expr bounded(Expr e, Wide low, Wide high)
{
    const bool is_lost = low <= -FAR || high >= FAR || low > high;
    e.low = is_lost ? -FAR : low;
    e.high = is_lost ? FAR : high;
    return !is_constant(e) ? e : e.is_truth ? truth(low) : number(low);
}

static Expr infix(Level level, Level left, Expr a, const char *op, Level right, Expr b)
{
    return (Expr){text("%s %s %s", at(left, a), op, at(right, b)),
                  level,
                  level <= AT_TEST,
                  a.can_fault || b.can_fault,
                  0,
                  1};
}

Expr as_number(Expr e)
{
    return e.is_truth ? chosen(e, number(1), number(0)) : e;
}

Expr as_truth(Expr e)
{
    return e.is_truth ? e : operate(e, "!=", number(0));
}

Expr chosen(Expr test, Expr yes, Expr no)
{
    test = as_truth(test);
    if (yes.is_truth != no.is_truth)
        return chosen(test, as_number(yes), as_number(no));
    if (is_constant(test))
        return test.low ? yes : no;
    const Expr e = {text("if %s then %s else %s", at(AT_OR, test), at(AT_OR, yes), no.text), AT_IF,
                    yes.is_truth, .can_fault = test.can_fault || yes.can_fault || no.can_fault};
    return bounded(e, MIN(yes.low, no.low), MAX(yes.high, no.high));
}

static Expr prefix(const char *op, Expr e)
{
    e.text = text("%s%s", op, at(AT_ATOM, e));
    e.level = AT_PREFIX;
    return e;
}

Expr negated(Expr e)
{
    return bounded(prefix("-", as_number(e)), -e.high, -e.low);
}

Expr complemented(Expr e)
{
    return bounded(prefix("~", as_number(e)), -e.high - 1, -e.low - 1);
}

Expr logical_not(Expr e)
{
    return e.is_truth ? bounded(prefix("!", e), !e.high, !e.low) : operate(e, "==", number(0));
}

static Expr connect(Expr a, const char *op, Expr b)
{
    const bool is_and = *op == '&';
    const Level level = is_and ? AT_AND : AT_OR;
    if (is_constant(a))
        return a.low == is_and ? b : a;
    if (is_exactly(b, is_and))
        return a;
    return bounded(infix(level, level, a, op, level, b), is_and ? a.low && b.low : a.low || b.low,
                   is_and ? a.high && b.high : a.high || b.high);
}

static Expr compare(Expr a, const char *op, Expr b)
{
    const bool is_equality = op[0] == '=' || op[0] == '!';
    if (is_equality && a.is_truth && is_exactly(b, 0))
        return op[0] == '!' ? a : logical_not(a);
    if (!is_equality || !a.is_truth || !b.is_truth) {
        a = as_number(a);
        b = as_number(b);
    }
    /* Which of less, equal and greater are possible, and for which the test is true. */
    const unsigned possible =
        (a.low < b.high) | (a.low <= b.high && b.low <= a.high) << 1 | (a.high > b.low) << 2;
    const unsigned wanted = op[0] == '!' ? 5 : (op[0] == '<') | (op[1] == '=') << 1 | (op[0] == '>') << 2;
    return bounded(infix(AT_TEST, AT_BITS, a, op, AT_BITS, b), !(possible & ~wanted),
                   (possible & wanted) != 0);
}

static Wide times(Wide a, Wide b)
{
    Wide product;
    return __builtin_mul_overflow(a, b, &product) ? FAR : product;
}

static Expr product_bounds(Expr e, Expr a, Wide low, Wide high)
{
    const Wide corners[] = {times(a.low, low), times(a.low, high), times(a.high, low), times(a.high, high)};
    return bounded(e, MIN(MIN(corners[0], corners[1]), MIN(corners[2], corners[3])),
                   MAX(MAX(corners[0], corners[1]), MAX(corners[2], corners[3])));
}

static Expr sum(Expr a, const char *op, Expr b)
{
    if (is_exactly(b, 0) || (is_exactly(a, 0) && *op == '+'))
        return is_exactly(b, 0) ? a : b;
    const Expr e = infix(AT_SUM, AT_SUM, a, op, AT_PRODUCT, b);
    if (a.high == FAR || b.high == FAR)
        return bounded(e, -FAR, FAR);
    return *op == '+' ? bounded(e, a.low + b.low, a.high + b.high)
                      : bounded(e, a.low - b.high, a.high - b.low);
}

/* Towards zero. Where neither operand can be negative, .rel's own / and % do that. */
static Expr divide(Expr a, const char *op, Expr b)
{
    const bool is_natural = a.low >= 0 && b.low >= 0;
    Expr e = is_natural ? infix(AT_PRODUCT, AT_PRODUCT, a, op, AT_PREFIX, b)
                        : APPLY(*op == '/' ? "quot" : "rem", NULL, a, b);
    const Wide most = MAX(-a.low, a.high), widest = MAX(MAX(-b.low, b.high) - 1, 0);
    e.can_fault |= b.low <= 0 && b.high >= 0;
    if (a.high == FAR || b.high == FAR)
        return bounded(e, -FAR, FAR);
    if (is_constant(a) && is_constant(b) && b.low)
        return number(*op == '/' ? a.low / b.low : a.low % b.low);
    if (*op == '%')
        return bounded(e, a.low < 0 ? -widest : 0, MIN(widest, most));
    if (b.low >= 0)
        return bounded(e, MIN(a.low / MAX(b.low, 1), 0), MAX(a.high / MAX(b.low, 1), 0));
    return b.high < -1 ? bounded(e, -most / 2, most / 2) : bounded(e, -most, most);
}

/* The caller has made sure that the amount is from 0 to 63. */
static Expr shift(Expr a, const char *op, Expr b)
{
    const Expr e = infix(AT_BITS, AT_PREFIX, a, op, AT_PREFIX, b);
    const int least = (int)CLAMP(b.low, 0, 63), most = (int)CLAMP(b.high, 0, 63);
    if (*op == '<')
        return product_bounds(e, a, (Wide)1 << least, (Wide)1 << most);
    if (a.high == FAR)
        return bounded(e, -FAR, FAR);
    return bounded(e, MIN(a.low >> least, a.low >> most), MAX(a.high >> least, a.high >> most));
}

Expr modulo(Expr e, Wide divisor)
{
    if (is_constant(e))
        return number((e.low % divisor + divisor) % divisor);
    return bounded(infix(AT_PRODUCT, AT_PRODUCT, e, "%", AT_PREFIX, number(divisor)), 0,
                   MIN(divisor - 1, e.low < 0 ? FAR : e.high));
}

static Expr bitwise(Expr a, const char *op, Expr b)
{
    Expr e = infix(AT_BITS, AT_PREFIX, a, op, AT_PREFIX, b);
    if (is_constant(a) && is_constant(b))
        return number(*op == '&' ? a.low & b.low : *op == '|' ? a.low | b.low : a.low ^ b.low);
    if (*op == '&' && is_constant(b) && b.low > 0 &&
        !(b.low & (b.low + 1))) /* the low bits are a remainder */
        return modulo(a, b.low + 1);
    if (*op == '&' && is_constant(a))
        return bitwise(b, op, a);
    if (*op == '|') {
        e.text = text("(%s)", e.text);
        e.level = AT_ATOM;
    }
    if (*op == '&' && (a.low >= 0 || b.low >= 0))
        return bounded(e, 0, MIN(a.low >= 0 ? a.high : FAR, b.low >= 0 ? b.high : FAR));
    Wide power = 1;
    while (power <= MAX(a.high, b.high) || -power > MIN(a.low, b.low))
        power *= 2;
    return bounded(e, a.low >= 0 && b.low >= 0 ? 0 : -power, power - 1);
}

Expr operate(Expr a, const char *op, Expr b)
{
    const bool is_doubled = op[0] == op[1];
    if (is_doubled && strchr("&|", *op))
        return connect(as_truth(a), op, as_truth(b));
    if (strchr("=!", *op) || (strchr("<>", *op) && !is_doubled))
        return compare(a, op, b);
    a = as_number(a);
    b = as_number(b);
    switch (*op) {
    case '+':
    case '-': return sum(a, op, b);
    case '*':
        if (is_exactly(a, 1) || is_exactly(b, 1))
            return is_exactly(a, 1) ? b : a;
        return product_bounds(infix(AT_PRODUCT, AT_PRODUCT, a, op, AT_PREFIX, b), a, b.low, b.high);
    case '/':
    case '%': return divide(a, op, b);
    case '<':
    case '>': return shift(a, op, b);
    default: return bitwise(a, op, b);
    }
}

static bool fits(Expr e, const Type *type)
{
    return e.low >= type_least(type) && e.high <= type_most(type);
}

Expr wrapped(Expr e, const Type *type)
{
    const Wide least = type_least(type), most = type_most(type);
    if (fits(e, type))
        return e;
    if (is_constant(e))
        return number(((e.low - least) & (most - least)) + least);
    return (Expr){text("%s as %s", at(AT_PREFIX, e), type->layout), AT_BITS, false, e.can_fault, least, most};
}

Expr narrowed(Expr e, const Type *type)
{
    if (fits(e, type))
        return e;
    const Wide least = type_least(type), most = type_most(type);
    return (Expr){text("%s(%s)", type->layout, e.text),
                  AT_ATOM,
                  false,
                  true,
                  CLAMP(e.low, least, most),
                  CLAMP(e.high, least, most)};
}
