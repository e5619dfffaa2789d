/* Prefix and infix operators. Several stand for one thing on integers and for another on regions. */
#include "prover/front/check/check.h"

static const char *operator_text(const Expr *e)
{
    return e->op == OP_NOT_IN ? "!in" : e->word.name->text;
}

static void require_operand(const Checker *c, const Expr *e, size_t index, const Term *operand, TypeKind kind)
{
    if (operand->type->kind != kind)
        type_require(c, e->operand[index]->place,
                     front_text(c->front, "this operand of '%s'", operator_text(e)), type_basic(c->k, kind),
                     operand->type);
}

static const Term *apply(const Checker *c, const Expr *e, Op op, TypeKind kind, const Term *a, const Term *b)
{
    require_operand(c, e, 0, a, kind);
    require_operand(c, e, 1, b, kind);
    return TERM(c->k, op, a, b);
}

static const Term *region_test(Checker *c, const Expr *e, const Term *test)
{
    feature_use(c, FEATURE_REGION_TEST, e->word.place, operator_text(e));
    return test;
}

static const Term *on_regions(Checker *c, const Expr *e, const Term *a, const Term *b)
{
    require_operand(c, e, 0, a, TYPE_REGION);
    require_operand(c, e, 1, b, TYPE_REGION);
    switch (e->op) {
    case OP_ADD: return TERM(c->k, OP_UNION, a, b);
    case OP_SUB: return TERM(c->k, OP_DIFFERENCE, a, b);
    case OP_MUL: return TERM(c->k, OP_INTERSECTION, a, b);
    case OP_LE: return region_test(c, e, TERM(c->k, OP_SUBSET, a, b));
    case OP_GE: return region_test(c, e, TERM(c->k, OP_SUBSET, b, a));
    case OP_DISJOINT: return region_test(c, e, TERM(c->k, OP_DISJOINT, a, b));
    default: front_fail(c->front, e->word.place, "'%s' does not apply to regions", operator_text(e));
    }
}

static const Term *combine(Checker *c, const Expr *e, const Term *a, const Term *b)
{
    switch (e->op) {
    case OP_AND:
    case OP_OR:
    case OP_IMPLIES:
    case OP_IFF: return apply(c, e, e->op, TYPE_BOOL, a, b);
    case OP_EQ:
    case OP_NE:
        type_require_alike(c, e->word.place, "the values compared", a->type, b->type);
        if (a->type->kind == TYPE_TABLE)
            feature_use(c, FEATURE_MAP_TEST, e->word.place, operator_text(e));
        return a->type->kind == TYPE_REGION ? region_test(c, e, TERM(c->k, e->op, a, b))
                                            : TERM(c->k, e->op, a, b);
    case OP_IN:
    case OP_NOT_IN:
        if (!type_is_reference(a->type))
            front_fail(c->front, e->place, "only a reference can be in a region, but this has type %s",
                       type_text(c, a->type));
        require_operand(c, e, 1, b, TYPE_REGION);
        return region_test(c, e, TERM(c->k, e->op, a, b));
    default:
        if (e->op == OP_DISJOINT || a->type->kind == TYPE_REGION ||
            (type_is_reference(a->type) && b->type->kind == TYPE_REGION))
            return on_regions(c, e, a, b);
        return apply(c, e, e->op, TYPE_INT, a, b);
    }
}

/* Each operand is checked once, though two comparisons share it. */
static const Term *check_chain(Checker *c, const GPtrArray *links)
{
    const Term *all = NULL;
    const Term *previous = check_expression(c, ((const Expr *)links->pdata[0])->operand[0]);
    for (guint i = 0; i < links->len; i++) {
        const Expr *link = links->pdata[i];
        const Term *next = check_expression(c, link->operand[1]);
        const Term *comparison = combine(c, link, previous, next);
        all = all ? TERM(c->k, OP_AND, all, comparison) : comparison;
        previous = next;
    }
    return all;
}

const Term *check_operator(Checker *c, const Expr *e)
{
    if (e->op == OP_LIST)
        return check_chain(c, e->list[LEFT]);
    const Term *first = check_expression(c, e->operand[0]);
    if (e->operand[1])
        return combine(c, e, first, check_expression(c, e->operand[1]));
    require_operand(c, e, 0, first, e->op == OP_NOT ? TYPE_BOOL : TYPE_INT);
    const Type *range = e->op == OP_WRAP ? type_resolve(c, e->type) : NULL;
    if (range && !range->bits)
        front_fail(
            c->front, e->type->base.place,
            "'as' needs a range: i8, i16, i32, i64, u8, u16, u32 or u64. Any of those is an int already");
    return term_make(c->k, (Head){.op = e->op, .annotation = range}, TERMS(first));
}
