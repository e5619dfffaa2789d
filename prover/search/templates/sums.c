/* Bounds on a running sum, from the ranges of what each iteration adds. The samples seldom come near them. */
#include <math.h>

#include "prover/search/templates/makers.h"

typedef struct {
    double low, high;
} Span;
#define ANY_SPAN ((Span){-INFINITY, INFINITY})

static Span span_of_product(Span a, Span b)
{
    const double most = MAX(-a.low, a.high) * MAX(-b.low, b.high);
    return (Span){a.low >= 0 && b.low >= 0 ? 0 : -most, most};
}

/* With `sum` taken as 0. */
static Span span_of(const Term *term, const Term *sum)
{
    int64_t number = 0;
    if (term == sum || is_small_number(term, &number))
        return (Span){(double)number, (double)number};
    const double size = ldexp(1, (int)term->type->bits - term->type->is_signed);
    if (term->type->bits && !term_has(term, sum))
        return (Span){term->type->is_signed ? -size : 0, size - 1};
    if (term_is_any(term, CONVERTS))
        return span_of(term->child[0], sum);
    if (term->count < 2 || !(term_is_any(term, ARITHMETIC) || term_is(term, OP_ITE)))
        return ANY_SPAN;
    const Span a = span_of(term->child[term->count - 2], sum), b = span_of(term->child[term->count - 1], sum);
    switch (term->head.op) {
    case OP_ITE: return (Span){MIN(a.low, b.low), MAX(a.high, b.high)};
    case OP_ADD: return (Span){a.low + b.low, a.high + b.high};
    case OP_SUB: return (Span){a.low - b.high, a.high - b.low};
    case OP_MUL: return span_of_product(a, b);
    default:
        return term_is_any(term, PERIODIC) && b.low >= 0 ? (Span){term_is(term, OP_REM) ? -b.high : 0, b.high}
                                                         : ANY_SPAN;
    }
}

static void add_bounds(Templates *t, Side side, const Term *sum, Span step, const Counter *counter)
{
    Search *s = t->s;
    const Term *from = scene_start(t->scene, side, counter->variable),
               *start = scene_start(t->scene, side, sum);
    for (int high = 0; from && start && high < 2; high++) {
        const double factor = (high ? step.high : step.low) * counter->direction;
        if (!(fabs(factor) < 0x1p53) || fabs(factor) <= 1)
            continue;
        const Term *passed =
            from == numeral(s, 0) ? counter->variable : TERM(s->k, OP_SUB, counter->variable, from);
        const Term *bound = TERM(s->k, OP_MUL, numeral(s, (int64_t)factor), passed);
        bound = start == numeral(s, 0) ? bound : TERM(s->k, OP_ADD, start, bound);
        template_add_whole(t, on_side(s, side, TERM(s->k, high ? OP_LE : OP_GE, sum, bound)));
    }
}

void templates_for_sums(Templates *t)
{
    FOR_SIDES_OF(side, t->scene->running) {
        const View *view = t->scene->view[side];
        /* Loops in step are mostly related without saying what either of them does. */
        for (size_t i = 0; view->counter_count && i < view->carried.count &&
                           (t->effort > EFFORT_LOW || t->scene->running != BOTH);
             i++) {
            const Term *sum = view->carried.items[i], *next = view->next.items[i];
            if (is_int(sum) && !view_step(view, sum) && term_has(next, sum))
                add_bounds(t, side, sum, span_of(next, sum), view->counters);
        }
    }
}
