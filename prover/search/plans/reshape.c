#include "prover/search/plans/plan.h"

enum { MAX_GROUP = 16, MAX_GUESSED_GROUP = 4, MAX_COMMON_GROUP = 5 };
enum { COST_PEEL = 10, COST_CUT = 12, COST_GROUP = 20, COST_CASES = 30, COST_LAGGING = 120 };

typedef struct {
    Search *s;
    const Pair *pair;
    const View *view[2];
    GArray *found;
} Reshaper;

static Shape shape_new(const Reshaper *r, int cost)
{
    return (Shape){.fixes = block_of(r->s, NULL),
                   .sides = {block_of(r->s, r->pair->stmt[LEFT]), block_of(r->s, r->pair->stmt[RIGHT])},
                   .cost = cost};
}

/* A name for the value that a term has on one side before the loops. */
static const Term *fixed(const Reshaper *r, Shape *shape, Side side, const Term *term)
{
    const Term *value = on_side(r->s, side, term);
    if (value == term)
        return term;
    for (guint i = 0; i < shape->fixes->len; i++) {
        const Stmt *fix = stmt_at(shape->fixes, i);
        if (fix->formula == value)
            return fix->command;
    }
    const Stmt *fix = fix_new(r->s, r->pair->routine, value, r->pair->stmt[side]->place);
    block_push(shape->fixes, fix);
    return fix->command;
}

static const Counter *steady_counter(const View *view)
{
    FOR_COUNTERS(counter, view)
        if (counter->step)
            return counter;
    return NULL;
}

/* How far a side's counter has come since the loop began. */
static const Term *progress(const Reshaper *r, Shape *shape, Side side, const Counter *counter)
{
    const Term *start = fixed(r, shape, side, counter->variable);
    return counter->direction > 0 ? TERM(r->s->k, OP_SUB, counter->variable, start)
                                  : TERM(r->s->k, OP_SUB, start, counter->variable);
}

/* What stands on the side `to` for a variable of the other, if it keeps pace. */
static const Term *counterpart(const Reshaper *r, Shape *shape, Side to, const Term *variable)
{
    const Counter *own = steady_counter(r->view[to]), *other = view_counter(r->view[!to], variable);
    const Counter *namesake = view_counter(r->view[to], variable);
    if (list_has(r->view[to]->carried, variable) &&
        (!namesake || !other || namesake->direction == other->direction))
        return variable;
    if (own && other)
        return TERM(r->s->k, other->direction > 0 ? OP_ADD : OP_SUB, fixed(r, shape, opposite(to), variable),
                    progress(r, shape, to, own));
    FOR_EACH(candidate, r->view[to]->carried)
        if (are_alike(candidate, variable) && !list_has(r->view[!to]->carried, candidate))
            return candidate;
    return routine_sees(r->pair->routine[to], variable) ? variable : NULL;
}

/* A part of the other side's test as this side can evaluate it, or NULL. */
static const Term *translated(const Reshaper *r, Shape *shape, Side to, const Term *term)
{
    if ((is_int(term) || is_bool(term)) && !facts_change(r->view[!to]->facts, term))
        return fixed(r, shape, opposite(to), term);
    if (term_is(term, OP_NAME) && list_has(r->view[!to]->facts->assigned, term))
        return counterpart(r, shape, to, term);
    if (term_is(term, OP_NAME))
        return routine_sees(r->pair->routine[to], term) ? term : NULL;
    Terms children = {0};
    for (size_t i = 0; i < term->count; i++) {
        const Term *child = translated(r, shape, to, term->child[i]);
        if (!child)
            return NULL;
        list_push(r->s, &children, child);
    }
    return term_make(r->s->k, term->head, children);
}

static const Stmt *narrowed(Search *s, const Stmt *loop, const Term *test)
{
    return loop_with(s, loop, TERM(s->k, OP_AND, loop->test[LEFT], test), loop->body);
}

/* Cuts a side's loop in two, and returns the first part. */
static const Stmt *cut_at(const Reshaper *r, Shape *shape, Side side, const Term *test)
{
    const Stmt *loop = r->pair->stmt[side], *first = narrowed(r->s, loop, test);
    const Stmt *remainder = loop_with(r->s, loop, loop->test[LEFT], loop->body);
    memo_put(r->s, &r->s->remainders, KEY(remainder), remainder);
    shape->sides[side] = block_of(r->s, first);
    block_push(shape->sides[side], remainder);
    return first;
}

/* Makes one side stop where the other does, and go on in a loop of its own. */
static bool cut(const Reshaper *r, Shape *shape, Side side)
{
    const Term *test = translated(r, shape, side, r->view[!side]->test);
    if (test)
        cut_at(r, shape, side, test);
    /* A left side that stops early has not got past the faults that the right one's last test may meet. */
    if (side == LEFT && left_leads(r->s) && term_may_fault(r->pair->stmt[RIGHT]->test[LEFT]))
        shape->cost += COST_LAGGING;
    shape->pair_first = shape->cut[side] = true;
    return test != NULL;
}

static void add_peel(const Reshaper *r, Side side, int times)
{
    Shape shape = shape_new(r, times * COST_PEEL);
    for (int i = 0; i < times; i++)
        block_insert(shape.sides[side], 0, loop_peeled(r->s, r->pair->stmt[side]));
    g_array_append_val(r->found, shape);
}

static void add_peels_and_cuts(const Reshaper *r)
{
    FOR_SIDES(side) {
        add_peel(r, side, 1);
        add_peel(r, side, 2);
        Shape once = shape_new(r, COST_CUT);
        if (cut(r, &once, side))
            g_array_append_val(r->found, once);
    }
    Shape either_first = shape_new(r, COST_CASES);
    either_first.cases = on_side(r->s, LEFT, r->view[LEFT]->test);
    if (cut(r, &either_first, LEFT) && cut(r, &either_first, RIGHT))
        g_array_append_val(r->found, either_first);
}

static const Term *within_group(const Reshaper *r, Shape *shape, Side side, const Term *span)
{
    const Term *done = progress(r, shape, side, steady_counter(r->view[side]));
    return TERM(r->s->k, OP_NE, TERM(r->s->k, OP_MOD, done, span), numeral(r->s, 0));
}

/* What becomes of the iterations that do not fill a group. */
typedef enum { KEEP_TAIL, CUT_AT_LAST_GROUP, CUT_WITH_OTHER } Tail;

/* Makes a side run `size` iterations at a time: its loop is nested, and the inner one peeled away. */
static bool group(const Reshaper *r, Shape *shape, Side side, int64_t size, Tail tail)
{
    Search *s = r->s;
    const Counter *counter = steady_counter(r->view[side]);
    const Stmt *loop = r->pair->stmt[side];
    const Term *within = within_group(r, shape, side, numeral(s, size * ABS(counter->step)));
    if (tail != KEEP_TAIL) {
        const Term *last = plus(s, counter->variable, (size - 1) * counter->step);
        const Term *more = tail == CUT_WITH_OTHER ? translated(r, shape, side, r->view[!side]->test)
                                                  : replaced(s, loop->test[LEFT], counter->variable, last);
        if (!more)
            return false;
        loop = cut_at(r, shape, side, term_or(s->k, within, more));
    }
    const Stmt *inner = narrowed(s, loop, within);
    Block *body = block_from(s, loop->body, 0);
    for (int64_t i = 1; i < size; i++)
        block_push(body, loop_peeled(s, inner));
    block_push(body, loop_spent(s, inner));
    shape->sides[side]->pdata[0] = (void *)loop_with(s, loop, loop->test[LEFT], body);
    shape->pair_first = true;
    return true;
}

static void add_group(const Reshaper *r, Side side, int64_t size, Tail tail)
{
    Shape shape = shape_new(r, COST_GROUP + (int)tail);
    if (group(r, &shape, side, size, tail))
        g_array_append_val(r->found, shape);
}

/* Where neither stride is a multiple of the other, both sides go as far as the least that is one of both. */
static void add_common_group(const Reshaper *r)
{
    const Counter *left = steady_counter(r->view[LEFT]), *right = steady_counter(r->view[RIGHT]);
    if (!left || !right || left->step % right->step == 0 || right->step % left->step == 0)
        return;
    int64_t size = 2;
    while (size <= MAX_COMMON_GROUP && size * left->step % right->step)
        size++;
    const int64_t other = ABS(size * left->step / right->step);
    Shape shape = shape_new(r, 2 * COST_GROUP);
    if (MAX(size, other) <= MAX_COMMON_GROUP && group(r, &shape, LEFT, size, KEEP_TAIL) &&
        group(r, &shape, RIGHT, other, KEEP_TAIL))
        g_array_append_val(r->found, shape);
}

/* A flat loop against a nest: it gets an inner loop that goes on while `within` holds. */
static void add_nest(const Reshaper *r, Shape shape, Side side, const Term *within)
{
    const Stmt *flat = r->pair->stmt[side];
    Block *nested = block_from(r->s, flat->body, 0);
    block_push(nested, narrowed(r->s, flat, within));
    shape.sides[side] = block_of(r->s, loop_with(r->s, flat, flat->test[LEFT], nested));
    shape.pair_first = true;
    g_array_append_val(r->found, shape);
}

/* That rewrite runs the body once before the inner loop, so a nest that does all its work inside is peeled there. */
static Shape peeled_inside(const Reshaper *r, Side side, guint inner_at)
{
    const Stmt *outer = r->pair->stmt[side];
    Shape shape = shape_new(r, COST_GROUP);
    Block *body = block_from(r->s, outer->body, 0);
    block_insert(body, inner_at, loop_peeled(r->s, stmt_at(outer->body, inner_at)));
    shape.sides[side] = block_of(r->s, loop_with(r->s, outer, outer->test[LEFT], body));
    return shape;
}

/* What is added to a counter or taken from it. A conditional may cut the last stride short. */
static void add_strides(Search *s, Terms *strides, const View *view, const Term *next)
{
    if (!facts_change(view->facts, next)) {
        list_add(s, strides, next);
    } else if (term_is(next, OP_ADD) || term_is(next, OP_SUB) || term_is(next, OP_ITE)) {
        for (size_t i = 1; i < next->count; i++)
            add_strides(s, strides, view, next->child[i]);
    }
}

/* How many iterations the inner loop of a nest may have. */
static Terms spans_of(Search *s, const View *outer, const View *inner)
{
    const Terms atoms = atoms_of(s, inner->test);
    Terms spans = {0};
    FOR_EACH(atom, atoms)
        for (size_t i = 0; is_comparison(atom) && i < 2; i++)
            if (!facts_change(outer->facts, atom->child[i]))
                list_add(s, &spans, atom->child[i]);
    add_subterms(s, &spans, inner->test, OP_NUMBER);
    for (size_t i = 0; i < outer->carried.count; i++) {
        const Term *next = outer->next.items[i];
        if (term_has(outer->test, outer->carried.items[i]))
            add_strides(s, &spans, outer, next);
        else if (term_is(next, OP_ADD) && !facts_change(outer->facts, next->child[1]))
            list_add(s, &spans, next->child[1]);
    }
    return spans;
}

/* The flat loop's inner one ends after so many steps, when a variable has been set back, or where the nest's does. */
static void add_nests(const Reshaper *r, Side side)
{
    Search *s = r->s;
    const Block *body = r->pair->stmt[!side]->body;
    const guint at = block_next_loop(body, 0);
    if (at == body->len)
        return;
    const View *inner = view_of(s, command_of(s, stmt_at(body, at), LEFT), r->pair->routine[!side]);
    const Terms spans = steady_counter(r->view[side]) ? spans_of(s, r->view[!side], inner) : NO_TERMS;
    FOR_EACH(span, spans) {
        if (span == numeral(s, 0) || span == numeral(s, 1))
            continue;
        Shape shape = peeled_inside(r, opposite(side), at);
        const Term *size = fixed(r, &shape, opposite(side), span),
                   *within = within_group(r, &shape, side, size);
        add_nest(r, shape, side,
                 size == span ? within : TERM(s->k, OP_AND, TERM(s->k, OP_GT, size, numeral(s, 0)), within));
    }
    for (size_t i = 0; i < r->view[side]->carried.count; i++) {
        const Term *next = r->view[side]->next.items[i];
        for (size_t branch = 1; term_is(next, OP_ITE) && branch < 3; branch++)
            if (term_is(next->child[branch], OP_NUMBER))
                add_nest(r, peeled_inside(r, opposite(side), at), side,
                         TERM(s->k, OP_NE, r->view[side]->carried.items[i], next->child[branch]));
    }
    /* A nest that takes a step of its own first, and then passes over more of the same kind. */
    Shape shape = shape_new(r, COST_GROUP);
    const Term *alike = at ? translated(r, &shape, side, inner->test) : NULL;
    if (alike)
        add_nest(r, shape, side, alike);
}

static void add_groups(const Reshaper *r, Side side)
{
    const Counter *own = steady_counter(r->view[side]), *other = steady_counter(r->view[!side]);
    if (!own)
        return;
    if (other && other->step % own->step)
        return;
    /* Equal strides, or a side without one, do not tell the size, so the small ones are tried. */
    const int64_t ratio = other ? ABS(other->step / own->step) : 1;
    const int64_t least = ratio > 1 ? ratio : 2, most = ratio > 1 ? ratio : MAX_GUESSED_GROUP;
    for (int64_t size = least; size <= MIN(most, MAX_GROUP); size++) {
        add_group(r, side, size, KEEP_TAIL);
        add_group(r, side, size, CUT_AT_LAST_GROUP);
        if (size == ratio)
            add_group(r, side, size, CUT_WITH_OTHER);
    }
}

const GArray *shapes_for(Search *s, const Pair *loops)
{
    const Key key = KEY(loops->stmt[LEFT], loops->stmt[RIGHT]);
    const GArray *known = memo_get(&s->shapes, key);
    if (known)
        return known;
    const Reshaper r = {s,
                        loops,
                        {pair_view(s, loops, LEFT), pair_view(s, loops, RIGHT)},
                        pool_array(s->pool, sizeof(Shape))};
    add_peels_and_cuts(&r);
    add_common_group(&r);
    FOR_SIDES(side) {
        add_groups(&r, side);
        add_nests(&r, side);
    }
    return memo_put(s, &s->shapes, key, r.found);
}
