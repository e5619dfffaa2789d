/* C's conversions and operators on integers and pointers. */
#include "prover/import/translate/translate.h"

Value integer(const Type *type, Expr e)
{
    return (Value){type, .it = e};
}

static Value int_of(Expr e)
{
    return integer(type_integer(4, true), e);
}

/* ---- Conversions */

/* The same object as `whole`, or its first member or element, signedness and qualifiers aside. */
static bool starts_with(const Type *whole, const Type *part)
{
    if (whole->kind == T_POINTER && part->kind == T_POINTER)
        return whole->element->kind == T_VOID || part->element->kind == T_VOID
                   ? whole->element->kind == part->element->kind
                   : starts_with(whole->element, part->element) && starts_with(part->element, whole->element);
    if (whole->kind == T_INTEGER && part->kind == T_INTEGER)
        return whole->size == part->size;
    if (g_str_equal(whole->layout, part->layout))
        return true;
    if (whole->kind == T_STRUCT && whole->fields->len)
        return starts_with(((const Field *)whole->fields->pdata[0])->type, part);
    return whole->kind == T_ARRAY && starts_with(whole->element, part);
}

bool is_untyped(const Type *type)
{
    return type->kind == T_VOID || (type->kind == T_STRUCT && type->size < 0);
}

bool types_agree(const Type *a, const Type *b)
{
    return starts_with(type_innermost(a), type_innermost(b)) ||
           starts_with(type_innermost(b), type_innermost(a));
}

void reinterpret(Body *b, const Type *from, const Type *to)
{
    if (is_untyped(from) != is_untyped(to)) {
        const Type *known = is_untyped(to) ? from : to;
        note(b, is_untyped(to) ? ERASED : RECOVERED, known->layout, NEW(Cast, known, b->spot));
    } else if (!is_untyped(to) && !types_agree(from, to)) {
        refuse(b, "a punning cast, which sees %s as %s", type_innermost(from)->name,
               type_innermost(to)->name);
    } else if (b->job->is_timing && g_tree_nnodes(type_memories(to)) > g_tree_nnodes(type_memories(from))) {
        refuse(b, "a cast to a larger struct, whose other members could be secret too");
    }
}

static Value convert_pointer(Body *b, Value value, const Type *type)
{
    if (value.type->kind != T_POINTER) {
        if (!is_exactly(value.it, 0))
            refuse(b, "a cast from an integer to a pointer");
        return (Value){type, number(0), .at = number(0)};
    }
    const Type *from = value.type->element, *to = type->element;
    if (!is_exactly(value.it, 0) && !value.is_fresh)
        reinterpret(b, from, to);
    if (to->align > from->align && !value.is_fresh)
        check(b, operate(modulo(value.at, to->align), "==", number(0)), FAULT_ALIGNMENT);
    value.is_fresh &= to->kind == T_VOID;
    value.type = type;
    return value;
}

Expr test_of(Body *b, Value value)
{
    if (value.type->kind == T_POINTER)
        return operate(as_truth(value.it), "||", as_truth(value.at));
    return value.type->kind == T_FLOAT ? real_binary(b, value, "!=", real_constant(value.type, 0)).it
                                       : as_truth(value.it);
}

Value convert(Body *b, Value value, const Type *type)
{
    type_require(b, type);
    if (type->kind == T_VOID) {
        discard(b, value);
        return (Value){.type = type};
    }
    if (type->kind == T_BOOL)
        return integer(type, test_of(b, value));
    if (type->kind == T_POINTER)
        return convert_pointer(b, value, type);
    if (value.type->kind == T_POINTER)
        refuse(b, "a cast from a pointer to an integer");
    if (!type_is_scalar(type) || !type_is_scalar(value.type)) {
        if (!g_str_equal(type->layout, value.type->layout))
            refuse(b, "a conversion from %s to %s", value.type->name, type->name);
        return value;
    }
    if (type->kind == T_FLOAT || value.type->kind == T_FLOAT)
        return real_convert(b, value, type);
    return integer(type, wrapped(value.it, type));
}

static const Type *promoted(const Type *type)
{
    return type->kind != T_FLOAT && type->size < 4 ? type_integer(4, true) : type;
}

/* The usual arithmetic conversions. */
static const Type *common_type(const Type *x, const Type *y)
{
    x = promoted(x);
    y = promoted(y);
    if ((x->kind == T_FLOAT) != (y->kind == T_FLOAT))
        return x->kind == T_FLOAT ? x : y;
    return x->size > y->size || (x->size == y->size && !x->is_signed) ? x : y;
}

/* ---- Integers */

static bool wraps(const Body *b, const Type *type)
{
    return !type->is_signed || b->job->files[b->routine->side]->wraps;
}

static Value result_in(const Body *b, const Type *type, Expr exact)
{
    return integer(type, wraps(b, type) ? wrapped(exact, type) : narrowed(exact, type));
}

Value unary(Body *b, const char *op, Value a)
{
    if (*op == '!')
        return int_of(a.type->kind == T_INTEGER ? logical_not(a.it) : logical_not(test_of(b, a)));
    if (a.type->kind == T_FLOAT)
        return real_negated(a);
    return result_in(b, promoted(a.type), *op == '-' ? negated(a.it) : complemented(a.it));
}

static Value shift(Body *b, Value x, const char *op, Expr amount)
{
    const Type *type = promoted(x.type);
    check(b, operate(operate(number(0), "<=", amount), "&&", operate(amount, "<", number(type->size * 8))),
          FAULT_SHIFT);
    if (*op == '<' && !wraps(b, type))
        check(b, operate(number(0), "<=", x.it), FAULT_SHIFT);
    return result_in(b, type, operate(x.it, op, amount));
}

static Value divide(Body *b, Value x, const char *op, Value y)
{
    const Expr least = number(type_least(x.type));
    leak(b, "division", x.it, y.it);
    if (*op == '/')
        return integer(x.type, narrowed(operate(x.it, op, y.it), x.type));
    if (x.type->is_signed)
        check(b, operate(operate(x.it, "!=", least), "||", operate(y.it, "!=", number(-1))), FAULT_OVERFLOW);
    return integer(x.type, operate(x.it, op, y.it));
}

/* ---- Pointers */

static int64_t stride(Body *b, const Type *pointer)
{
    if (pointer->element->size <= 0)
        refuse(b, "%s", pointer->element->size ? "a variable-length array" : "a type of size zero");
    if (pointer->element->kind == T_VOID) { /* as a GNU extension, it counts in bytes */
        reinterpret(b, type_void(), type_integer(1, false));
        reinterpret(b, type_integer(1, false), type_void());
    }
    return pointer->element->size;
}

Value pointer_moved(Body *b, Value pointer, const char *op, Expr count)
{
    pointer.at = operate(pointer.at, op, operate(number(stride(b, pointer.type)), "*", count));
    pointer.is_fresh = false;
    return pointer;
}

void check_pointer(Body *b, Value pointer)
{
    if (is_exactly(pointer.at, 0))
        return;
    const Expr size = indexed(state(b, MEM_SIZE, "map<i64>", false), pointer.it, NULL);
    check(b, APPLY(within(b->job), type_bool(), pointer.it, pointer.at, size), FAULT_ARITHMETIC);
}

const char *within(Job *job)
{
    table_set(
        job->functions, "within",
        "predicate within(block', at', size': int) = at' == 0 || block' != 0 && 0 <= at' && at' <= size';");
    return "within";
}

static Value pointer_binary(Body *b, Value x, const char *op, Value y)
{
    if (x.type->kind != T_POINTER)
        return pointer_binary(b, y, op, x);
    if (y.type->kind != T_POINTER) {
        x = pointer_moved(b, x, op, y.it);
        check_pointer(b, x);
        return x;
    }
    if (*op == '=' || *op == '!')
        return int_of(operate(operate(x.it, op, y.it), *op == '=' ? "&&" : "||", operate(x.at, op, y.at)));
    if (!g_str_equal(x.it.text, y.it.text) || x.it.can_fault)
        check(b, operate(x.it, "==", y.it), FAULT_APART);
    if (*op != '-')
        return int_of(operate(x.at, op, y.at));
    const Type *difference = type_integer(8, true);
    return integer(difference,
                   narrowed(operate(operate(x.at, "-", y.at), "/", number(stride(b, x.type))), difference));
}

Value binary(Body *b, Value x, const char *op, Value y)
{
    if (x.type->kind == T_POINTER || y.type->kind == T_POINTER)
        return pointer_binary(b, x, op, y);
    if (op[0] == op[1] && strchr("<>", *op))
        return shift(b, x, op, y.it);
    const Type *type = common_type(x.type, y.type);
    x = convert(b, x, type);
    y = convert(b, y, type);
    if (type->kind == T_FLOAT)
        return real_binary(b, x, op, y);
    if (strchr("/%", *op))
        return divide(b, x, op, y);
    return strchr("<>=!", *op) ? int_of(operate(x.it, op, y.it))
                               : result_in(b, type, operate(x.it, op, y.it));
}
