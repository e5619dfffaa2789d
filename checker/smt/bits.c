/* A lemma about bits. Each integer is a signed bit-vector, wide enough for its exact value. What is not understood is
 * an unknown: a truth value, or the low bits of the `t` in `t % 2^w`. So the real values are one model. */
#include "checker/smt/smt.h"

#include <string.h>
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

/* The least n for which the numeral is at most 2^n. */
static uint32_t exponent_of(Kernel *k, const Term *numeral)
{
    const char *digits = numeral->head.name->text;
    const size_t length = strlen(digits);
    for (uint32_t n = 3 * ((uint32_t)length - 1);; n++) {
        const char *power = term_power(k, n)->head.name->text;
        if (strlen(power) > length || (strlen(power) == length && strcmp(power, digits) >= 0))
            return n;
    }
}

static bool is_power(Kernel *k, const Term *term)
{
    return term_is(term, OP_NUMBER) && term == term_power(k, exponent_of(k, term));
}

/* A width that holds the result, given one that holds each operand, `widest`. 0 if there is no exact form. */
static uint32_t width_of(Kernel *k, const Term *term, const Vector x[3], uint32_t widest)
{
    const Term *last = term->child[term->count - 1];
    switch (term->head.op) {
    case OP_NEG:
    case OP_ADD:
    case OP_SUB: return widest + 1;
    case OP_MUL: return x[0].width + x[1].width;
    case OP_DIV:
    case OP_MOD: return is_power(k, last) ? widest : 0;
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT: /* these forms are not negative, and with 8 bits they are below SHIFT_LIMIT */
        if (!(term_is(last, OP_NUMBER) || term_is(last, OP_MOD)) || x[1].width > 8)
            return 0;
        return term_is(term, OP_SHIFT_LEFT) ? x[0].width + (1U << (x[1].width - 1)) - 1 : widest;
    default: return widest;
    }
}

static Vector declare(Script *s, uint32_t width, bool is_truth)
{
    text_append(s->k, s->out, is_truth ? "(declare-const t%u Bool)\n" : "(declare-const t%u (_ BitVec %u))\n",
                s->names, width);
    return (Vector){s->names++, width};
}

/* Computes at `width` bits. A quotient is a shift, and a remainder a mask, of which the low bits are kept. */
static Vector define(Script *s, const Term *term, const Vector x[3], uint32_t width)
{
    Kernel *k = s->k;
    const Op op = term->head.op;
    const uint32_t n = op == OP_DIV || op == OP_MOD ? exponent_of(k, term->child[1]) : 0;
    const uint32_t kept = term->type->kind == TYPE_BOOL ? 1 : op == OP_MOD ? n + 1 : width;
    REQUIRE(k, width <= MAX_BITS, "past the limit on width (%d bits)", MAX_BITS);
    if (term->type->kind == TYPE_BOOL)
        text_append(k, s->out, "(define-fun t%u () Bool ", s->names);
    else
        text_append(k, s->out, "(define-fun t%u () (_ BitVec %u) ((_ extract %u 0) ", s->names, kept,
                    kept - 1);
    if (op == OP_NUMBER)
        text_append(k, s->out, "(_ bv%s %u", term->head.name->text, width);
    else
        text_append(k, s->out, "(%s", SIGNED[op] ? SIGNED[op] : operators[op].smt);
    for (size_t i = 0; i < term->count; i++)
        if (term->child[i]->type->kind == TYPE_BOOL)
            text_append(k, s->out, " t%u", x[i].name);
        else if (i == 1 && op == OP_DIV)
            text_append(k, s->out, " (_ bv%u %u)", n, width);
        else if (i == 1 && op == OP_MOD)
            text_append(k, s->out, " (bvsub (_ bv%s %u) (_ bv1 %u))", term->child[1]->head.name->text, width,
                        width);
        else
            text_append(k, s->out, " ((_ sign_extend %u) t%u)", width - x[i].width, x[i].name);
    text_append(k, s->out, term->type->kind == TYPE_BOOL ? "))\n" : ")))\n");
    return (Vector){s->names++, kept};
}

static Vector vector_of(Script *s, const Term *term);

static Vector encode(Script *s, const Term *term)
{
    const Op op = term->head.op;
    Vector x[3] = {{0}};
    if (op == OP_NUMBER)
        return define(s, term, x, exponent_of(s->k, term) + 1 + is_power(s->k, term));
    if (op == OP_TRUE || op == OP_FALSE) {
        text_append(s->k, s->out, "(define-fun t%u () Bool %s)\n", s->names, operators[op].smt);
        return (Vector){s->names++, 1};
    }
    const bool is_known = SIGNED[op] || (op >= OP_NOT && op <= OP_NE);
    if (!is_known || term->child[term->count - 1]->type->kind > TYPE_INT)
        return term->type->kind == TYPE_BOOL ? declare(s, 1, true) : (Vector){0};
    uint32_t widest = 0, narrowest = MAX_BITS;
    for (size_t i = term->count; i-- > 0;) {
        x[i] = vector_of(s, term->child[i]);
        if (op == OP_MOD && i == 0 && !x[0].width && is_power(s->k, term->child[1]))
            x[0] = declare(s, x[1].width, false);
        widest = MAX(widest, x[i].width);
        narrowest = MIN(narrowest, x[i].width);
    }
    const uint32_t width = narrowest ? width_of(s->k, term, x, widest) : 0;
    return width ? define(s, term, x, MAX(width, widest)) : (Vector){0};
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
