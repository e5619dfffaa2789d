#include "prover/run/formula/range.h"

#include "prover/run/formula/quantifier.h"

#define EMPTY_RANGE ((Range){NO_BOUND, -NO_BOUND})
#define LARGEST (INT64_C(1) << 59)

typedef struct {
    Machine *m;
    Unknowns unknowns;
    const Binder *variable;
} Query;

/* factor * variable + something in rest */
typedef struct {
    int64_t factor;
    Range rest;
} Linear;
#define ANYTHING ((Linear){0, WHOLE_RANGE})

Range range_of_type(const Type *type)
{
    const int64_t end =
        type->bits && type->bits < 64 ? INT64_C(1) << (type->bits - type->is_signed) : NO_BOUND;
    return (Range){type->bits && !type->is_signed ? 0 : -end, end - (end != NO_BOUND)};
}

static Range meet(Range a, Range b)
{
    const Range both = {MAX(a.low, b.low), MIN(a.high, b.high)};
    return both.low > both.high ? EMPTY_RANGE : both;
}

static Range join(Range a, Range b)
{
    return (Range){MIN(a.low, b.low), MAX(a.high, b.high)};
}

/* a + factor * b, or `none` if that is not a finite bound. */
static int64_t bound_add(int64_t a, int64_t factor, int64_t b, int64_t none)
{
    int64_t sum;
    if (ABS(a) > LARGEST || ABS(b) > LARGEST || __builtin_mul_overflow(factor, b, &sum) ||
        __builtin_add_overflow(a, sum, &sum) || sum > LARGEST || sum < -LARGEST)
        return none;
    return sum;
}

static Linear linear_add(Linear a, int64_t factor, Linear b)
{
    const Linear sum = {bound_add(a.factor, factor, b.factor, NO_BOUND),
                        {bound_add(a.rest.low, factor, factor < 0 ? b.rest.high : b.rest.low, -NO_BOUND),
                         bound_add(a.rest.high, factor, factor < 0 ? b.rest.low : b.rest.high, NO_BOUND)}};
    return sum.factor == NO_BOUND ? ANYTHING : sum;
}

static bool is_constant(Linear a)
{
    return a.factor == 0 && a.rest.low == a.rest.high;
}

static Linear linear(const Query *q, const Environment *env, const Term *term);

static Linear linear_parts(const Query *q, const Environment *env, const Term *term)
{
    const Linear zero = {0};
    const Op op = term->head.op;
    if (op == OP_NEG)
        return linear_add(zero, -1, linear(q, env, term->child[0]));
    if (op == OP_ADD || op == OP_SUB || op == OP_MUL) {
        const Linear a = linear(q, env, term->child[0]), b = linear(q, env, term->child[1]);
        if (op != OP_MUL)
            return linear_add(a, op == OP_ADD ? 1 : -1, b);
        return is_constant(a)   ? linear_add(zero, a.rest.low, b)
               : is_constant(b) ? linear_add(zero, b.rest.low, a)
                                : ANYTHING;
    }
    const Binder *binder = op == OP_NAME ? env_binder(env, term) : NULL;
    if (binder == q->variable)
        return (Linear){1, {0, 0}};
    for (const Unknowns *u = &q->unknowns; binder && u; u = u->outer)
        for (size_t i = 0; i < u->count; i++)
            if (binder == &u->binders[i])
                return (Linear){0, u->ranges[i]};
    if (op == OP_CALL && term->head.name->callable->measure)
        return ANYTHING;
    Environment inner;
    const Term *inside = env_look_inside(q->m, env, term, &inner);
    return inside ? linear(q, &inner, inside) : ANYTHING;
}

static Linear linear(const Query *q, const Environment *env, const Term *term)
{
    if (q->m->nesting >= MAX_NESTING || !machine_spend(q->m, 1))
        return ANYTHING;
    const Value value = value_of(q->m, env, term);
    if (value_known(value))
        return value.box || value.small > LARGEST || value.small < -LARGEST
                   ? ANYTHING
                   : (Linear){0, {value.small, value.small}};
    q->m->nesting++;
    const Linear result = linear_parts(q, env, term);
    q->m->nesting--;
    return result;
}

/* Where a + gap <= b can hold. */
static Range at_most(Linear a, int64_t gap, Linear b)
{
    const Linear excess = linear_add(a, -1, b);
    if (excess.rest.low == -NO_BOUND)
        return WHOLE_RANGE;
    const int64_t room = -gap - excess.rest.low, step = ABS(excess.factor); /* factor * variable <= room */
    if (step == 0)
        return room >= 0 ? WHOLE_RANGE : EMPTY_RANGE;
    const int64_t most = room / step - (room % step < 0);
    return excess.factor > 0 ? (Range){-NO_BOUND, most} : (Range){-most, NO_BOUND};
}

static Range comparison(const Query *q, const Environment *env, const Term *term, bool wanted)
{
    const Op op = term->head.op;
    const Environment envs[2] = {op == OP_SAME ? env_on(env, LEFT) : *env,
                                 op == OP_SAME ? env_on(env, RIGHT) : *env};
    const Linear a = linear(q, &envs[LEFT], term->child[0]), b = linear(q, &envs[RIGHT], term->child[1]);
    if (!term_is_order(term))
        return wanted == (op != OP_NE) ? meet(at_most(a, 0, b), at_most(b, 0, a)) : WHOLE_RANGE;
    const Order order = order_of(term, wanted);
    return order.low ? at_most(b, order.gap, a) : at_most(a, order.gap, b);
}

static Range where(const Query *q, const Environment *env, const Term *term, bool wanted);

/* Some instance has that truth, so its variables are within their own bounds, which may bound ours. */
static Range where_some_instance(const Query *q, const Environment *env, const Term *quantifier, bool wanted)
{
    const Term *body = quantifier->child[quantifier->count - 1];
    Environment inner = *env;
    size_t count;
    const Binder *binders = quantifier_bind(q->m, &inner, quantifier, &count);
    Range *ranges = ARENA_NEW(&q->m->arena, Range, count);
    const Unknowns unknowns = {binders, ranges, count, &q->unknowns};
    for (size_t i = 0; i < count; i++)
        ranges[i] = range_of_type(binders[i].variable->type);
    for (size_t i = 0; i < count; i++) {
        if (binders[i].variable->type->kind == TYPE_INT)
            ranges[i] = range_where(q->m, &inner, body, wanted, unknowns, i);
        if (ranges[i].low > ranges[i].high)
            return EMPTY_RANGE;
    }
    return where(&(Query){q->m, unknowns, q->variable}, &inner, body, wanted);
}

static Range where_parts(const Query *q, const Environment *env, const Term *term, bool wanted)
{
    const Term *const *child = term->child;
    const Op op = term->head.op;
    switch (op) {
    case OP_NOT: return where(q, env, child[0], !wanted);
    case OP_AND:
    case OP_OR:
    case OP_IMPLIES: {
        const Range a = where(q, env, child[0], wanted != (op == OP_IMPLIES)),
                    b = where(q, env, child[1], wanted);
        return wanted == (op == OP_AND) ? meet(a, b) : join(a, b);
    }
    case OP_IFF:
    case OP_ITE: {
        const Range then = meet(where(q, env, child[0], true), where(q, env, child[1], wanted));
        const Range otherwise =
            op == OP_IFF ? where(q, env, child[1], !wanted) : where(q, env, child[2], wanted);
        return join(then, meet(where(q, env, child[0], false), otherwise));
    }
    case OP_BOTH: {
        const Environment left = env_on(env, LEFT), right = env_on(env, RIGHT);
        return (wanted ? meet : join)(where(q, &left, child[0], wanted), where(q, &right, child[0], wanted));
    }
    case OP_FORALL:
    case OP_EXISTS:
    case OP_FORALL_PAIR:
    case OP_EXISTS_PAIR:
        return wanted == quantifier_is_universal(term) ? WHOLE_RANGE
                                                       : where_some_instance(q, env, term, wanted);
    default: break;
    }
    if (term_is_any(term, COMPARES) || op == OP_SAME)
        return child[0]->type->kind == TYPE_INT ? comparison(q, env, term, wanted) : WHOLE_RANGE;
    Environment inner;
    const Term *inside = env_look_inside(q->m, env, term, &inner);
    return inside ? where(q, &inner, inside, wanted) : WHOLE_RANGE;
}

static Range where(const Query *q, const Environment *env, const Term *term, bool wanted)
{
    const Op op = term->head.op;
    if (q->m->nesting >= MAX_NESTING || !machine_spend(q->m, 1))
        return WHOLE_RANGE;
    const bool recursive = op == OP_CALL && term->head.name->callable->measure;
    const bool leaf = op == OP_EQ || op == OP_NE || op == OP_IN || op == OP_NOT_IN || op == OP_TRUE ||
                      op == OP_FALSE || op == OP_NAME || op == OP_FIELD || op == OP_IS || recursive;
    const Truth truth = leaf ? truth_in(q->m, env, term) : TRUTH_UNKNOWN;
    if (truth != TRUTH_UNKNOWN || recursive)
        return truth == truth_of(!wanted) ? EMPTY_RANGE : WHOLE_RANGE;
    q->m->nesting++;
    const Range range = where_parts(q, env, term, wanted);
    q->m->nesting--;
    return range;
}

Range range_where(Machine *m, const Environment *env, const Term *formula, bool wanted, Unknowns unknowns,
                  size_t variable)
{
    return meet(unknowns.ranges[variable],
                where(&(Query){m, unknowns, &unknowns.binders[variable]}, env, formula, wanted));
}
