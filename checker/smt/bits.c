/* A lemma about bits. Each integer is a signed bit-vector, wide enough for its exact value. What is not understood is
 * an unknown: a truth value, or the low bits of the `t` in `t % 2^w`. So the real values are one model. */
#include "checker/smt/smt.h"

#include <math.h>
#include <stdlib.h>
#include <sys/param.h>

static const char *const SIGNED[OP_COUNT] = {
    [OP_LT] = "bvslt",      [OP_LE] = "bvsle",         [OP_GT] = "bvsgt",          [OP_GE] = "bvsge",
    [OP_NEG] = "bvneg",     [OP_ADD] = "bvadd",        [OP_SUB] = "bvsub",         [OP_MUL] = "bvmul",
    [OP_DIV] = "bvashr",    [OP_MOD] = "bvand",        [OP_BIT_AND] = "bvand",     [OP_BIT_OR] = "bvor",
    [OP_BIT_XOR] = "bvxor", [OP_SHIFT_LEFT] = "bvshl", [OP_SHIFT_RIGHT] = "bvashr"};

typedef struct {
    Kernel *k;
    Text *out;
    uint32_t stamp, names; /* the stamp is on each term that has been met, whose note has its Vector */
} Script;

/* A term as the script has it. The width is 1 for a truth value, and 0 for a term that has no exact form. */
typedef struct {
    uint32_t name, width;
} Vector;

/* An n for which the numeral is below 2^n. Rounding never takes a number below a power of two that it has reached. */
static uint32_t digits_of(const Term *numeral)
{
    int n = 0;
    (void)frexp(MIN(strtod(numeral->head.name->text, NULL), 0x1p1000), &n);
    return (uint32_t)n;
}

/* A width at which the operation cannot overflow, given the greatest of its operands'. 0 if there is none. */
static uint32_t width_of(const Term *term, const Vector x[3], uint32_t widest)
{
    switch (term->head.op) {
    case OP_NUMBER: return digits_of(term) + 1;
    case OP_NEG:
    case OP_ADD:
    case OP_SUB: return widest + 1;
    case OP_MUL: return x[0].width + x[1].width;
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT: /* these forms are not negative, and with 8 bits they are below SHIFT_LIMIT */
        if (!(term_is(term->child[1], OP_NUMBER) || term_is(term->child[1], OP_MOD)) || x[1].width > 8)
            return 0;
        return term_is(term, OP_SHIFT_LEFT) ? MAX(x[0].width + (1U << x[1].width) / 2 - 1, widest) : widest;
    default: return widest;
    }
}

/* Starts the command that gives a new name a sort. */
static Vector introduce(Script *s, const char *command, const Type *type, uint32_t width)
{
    text_append(s->k, s->out, type->kind == TYPE_BOOL ? "(%s t%u () Bool" : "(%s t%u () (_ BitVec %u)",
                command, s->names, width);
    return (Vector){s->names++, type->kind == TYPE_BOOL ? 1 : width};
}

static Vector unknown(Script *s, const Type *type, uint32_t width)
{
    const Vector vector = introduce(s, "declare-fun", type, width);
    text_append(s->k, s->out, ")\n");
    return vector;
}

/* Computes at `width` bits, and keeps the lowest `kept`. */
static Vector define(Script *s, const Term *term, const Vector x[3], uint32_t width, uint32_t kept)
{
    Kernel *k = s->k;
    const Op op = term->head.op;
    REQUIRE(k, width <= MAX_BITS, "past the limit on width (%d bits)", MAX_BITS);
    const Vector vector = introduce(s, "define-fun", term->type, kept);
    if (kept < width)
        text_append(k, s->out, " ((_ extract %u 0)", kept - 1);
    if (op == OP_NUMBER)
        text_append(k, s->out, " (_ bv%s %u)", term->head.name->text, width);
    else
        text_append(k, s->out, term->count ? " (%s" : " %s", SIGNED[op] ? SIGNED[op] : operators[op].smt);
    for (size_t i = 0; i < term->count; i++)
        if (term->child[i]->type->kind == TYPE_BOOL)
            text_append(k, s->out, " t%u", x[i].name);
        else
            text_append(k, s->out, " ((_ sign_extend %u) t%u)", width - x[i].width, x[i].name);
    text_append(k, s->out, "%s%s)\n", term->count ? ")" : "", kept < width ? ")" : "");
    return vector;
}

static Vector vector_of(Script *s, const Term *term);

/* By 2^n, a quotient is a shift by n, and a remainder is a mask with 2^n - 1. */
static Vector divide(Script *s, const Term *term)
{
    Kernel *k = s->k;
    const Term *divisor = term->child[1];
    const uint32_t n = term_is(divisor, OP_NUMBER) ? MAX(digits_of(divisor), 1) - 1 : 0;
    const bool masks = term_is(term, OP_MOD);
    Vector x[3] = {vector_of(s, term->child[0])};
    if (divisor != term_power(k, n) || !(x[0].width || masks))
        return (Vector){0};
    x[0] = x[0].width ? x[0] : unknown(s, term->type, n + 1);
    x[1] = vector_of(s, masks ? TERM(k, OP_SUB, divisor, term_number(k, 1)) : term_number(k, n));
    const uint32_t width = MAX(x[0].width, x[1].width);
    return define(s, term, x, width, masks ? n + 1 : width);
}

static Vector encode(Script *s, const Term *term)
{
    const Op op = term->head.op;
    if (op == OP_DIV || op == OP_MOD)
        return divide(s, term);
    const bool is_known = SIGNED[op] || (op <= OP_NE && op != OP_NULL);
    if (!is_known || (term->count && term->child[term->count - 1]->type->kind > TYPE_INT))
        return term->type->kind == TYPE_BOOL ? unknown(s, term->type, 1) : (Vector){0};
    Vector x[3] = {{0}};
    uint32_t widest = 1;
    for (size_t i = 0; i < term->count; i++) {
        x[i] = vector_of(s, term->child[i]);
        if (!x[i].width)
            return x[i];
        widest = MAX(widest, x[i].width);
    }
    const uint32_t width = width_of(term, x, widest);
    return width ? define(s, term, x, width, width) : (Vector){0};
}

static Vector vector_of(Script *s, const Term *term)
{
    if (term_visit(s->k, term, s->stamp)) {
        const Vector vector = encode(s, term);
        term_note(term)->number = vector.name * (MAX_BITS + 1) + vector.width;
    }
    return (Vector){term->note.number / (MAX_BITS + 1), term->note.number % (MAX_BITS + 1)};
}

void bits_script(Kernel *k, Text *out, const Term *formula)
{
    text_append(k, out, "(set-logic QF_BV)\n");
    const Vector whole = vector_of(&(Script){k, out, stamp_new(k), 0}, formula);
    REQUIRE(k, whole.width, "a lemma about bits has an integer of no known width");
    text_append(k, out, "(assert (not t%u))\n(check-sat)\n", whole.name);
}
