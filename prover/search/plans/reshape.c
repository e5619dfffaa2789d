#include "prover/search/plans/reshape.h"

enum { MAX_GROUP = 16, MAX_COMMON_GROUP = 5, MAX_BRANCHES = 3, MAX_COUNTERS = 3 };
enum { COST_PEEL = 10, COST_CUT = 12, COST_GROUP = 20, COST_CASES = 30 };
enum { COST_RUN_ON = 14, COST_STUTTER = 16, COST_CATCH_UP = 26, COST_COUNTDOWN = 48 };

typedef struct {
    Search *s;
    const LoopPair *pair;
    const View *view[2];
    GArray *found;
} Reshaper;

/* The list is made once for a pair, so that its statements are the same in every plan. */
static bool reshaper_begin(Reshaper *r, Search *s, const LoopPair *pair, GHashTable *memo, size_t element)
{
    *r = (Reshaper){.s = s, .pair = pair};
    GHashTable *by_right = g_hash_table_lookup(memo, pair->loop[LEFT]);
    if (!by_right) {
        by_right = pool_table(s->pool);
        g_hash_table_insert(memo, (void *)pair->loop[LEFT], by_right);
    }
    r->found = g_hash_table_lookup(by_right, pair->loop[RIGHT]);
    if (r->found)
        return false;
    r->found = pool_array(s->pool, element);
    g_hash_table_insert(by_right, (void *)pair->loop[RIGHT], r->found);
    FOR_SIDES(side)
        r->view[side] = view_of(s, command_of(s, pair->loop[side], LEFT), pair->routine[side]);
    return true;
}

static Shape shape_new(const Reshaper *r, int cost)
{
    return (Shape){.fixes = block_of(r->s, NULL),
                   .sides = {block_of(r->s, r->pair->loop[LEFT]), block_of(r->s, r->pair->loop[RIGHT])},
                   .cost = cost};
}

/* A name for the value that a term has on one side before the loops. */
static const Term *fixed(const Reshaper *r, Shape *shape, Side side, const Term *term)
{
    const Term *value = on_side(r->s, side, term);
    if (value == term)
        return term;
    for (guint i = 0; i < shape->fixes->len; i++) {
        const Stmt *fix = shape->fixes->pdata[i];
        if (fix->formula == value)
            return fix->command;
    }
    Stmt *fix = fix_new(r->s, r->pair->routine, value, r->pair->loop[side]->place);
    g_ptr_array_add(shape->fixes, fix);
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
        if (candidate->type == variable->type && !list_has(r->view[!to]->carried, candidate))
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
    const Stmt *loop = r->pair->loop[side], *first = narrowed(r->s, loop, test);
    const Stmt *remainder = loop_with(r->s, loop, loop->test[LEFT], loop->body);
    g_hash_table_add(r->s->remainders, (void *)remainder);
    shape->sides[side] = block_of(r->s, first);
    g_ptr_array_add(shape->sides[side], (void *)remainder);
    return first;
}

/* Makes one side stop where the other does, and go on in a loop of its own. */
static bool cut(const Reshaper *r, Shape *shape, Side side)
{
    const Term *test = translated(r, shape, side, r->view[!side]->test);
    if (test)
        cut_at(r, shape, side, test);
    shape->pair_first = shape->cut[side] = true;
    return test != NULL;
}

static void add_peels_and_cuts(const Reshaper *r)
{
    FOR_SIDES(side) {
        Shape peel = shape_new(r, COST_PEEL), once = shape_new(r, COST_CUT);
        g_ptr_array_insert(peel.sides[side], 0, (void *)loop_peeled(r->s, r->pair->loop[side]));
        g_array_append_val(r->found, peel);
        Shape twice = shape_new(r, 2 * COST_PEEL);
        for (int i = 0; i < 2; i++)
            g_ptr_array_insert(twice.sides[side], 0, peel.sides[side]->pdata[0]);
        g_array_append_val(r->found, twice);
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

typedef enum { KEEP_TAIL, CUT_AT_LAST_GROUP, CUT_WITH_OTHER } Tail;

/* Makes a side run `size` iterations at a time: its loop is nested, and the inner one peeled away. */
static bool group(const Reshaper *r, Shape *shape, Side side, int64_t size, Tail tail)
{
    Search *s = r->s;
    const Counter *counter = steady_counter(r->view[side]);
    const Stmt *loop = r->pair->loop[side];
    const Term *within = within_group(r, shape, side, numeral(s, size * ABS(counter->step)));
    if (tail != KEEP_TAIL) {
        const Term *last = plus(s, counter->variable, (size - 1) * counter->step);
        const Term *more = tail == CUT_WITH_OTHER ? translated(r, shape, side, r->view[!side]->test)
                                                  : replaced(s, loop->test[LEFT], counter->variable, last);
        if (!more)
            return false;
        loop = cut_at(r, shape, side, either(s, within, more));
    }
    const Stmt *inner = narrowed(s, loop, within);
    Block *body = block_slice(s, loop->body, 0, loop->body->len);
    for (int64_t i = 1; i < size; i++)
        g_ptr_array_add(body, (void *)loop_peeled(s, inner));
    g_ptr_array_add(body, (void *)loop_spent(s, inner));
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

/* A flat loop against a nest: it gets an inner loop that goes on while `within` holds. Since the rewrite runs the
 * body once before that, the other side's inner loop is peeled. */
static void add_nest(const Reshaper *r, Shape shape, Side side, guint inner_at, const Term *within)
{
    Search *s = r->s;
    const Stmt *flat = r->pair->loop[side], *outer = r->pair->loop[!side];
    Block *nested = block_slice(s, flat->body, 0, flat->body->len);
    Block *peeled = block_slice(s, outer->body, 0, outer->body->len);
    g_ptr_array_add(nested, (void *)narrowed(s, flat, within));
    g_ptr_array_insert(peeled, (gint)inner_at, (void *)loop_peeled(s, outer->body->pdata[inner_at]));
    shape.sides[side] = block_of(s, loop_with(s, flat, flat->test[LEFT], nested));
    shape.sides[!side] = block_of(s, loop_with(s, outer, outer->test[LEFT], peeled));
    shape.pair_first = true;
    g_array_append_val(r->found, shape);
}

/* How many iterations the inner loop of a nest may have. */
static Terms spans_of(Search *s, const View *outer, const View *inner)
{
    Terms spans = {0}, atoms = {0};
    add_atoms(s, &atoms, inner->test);
    FOR_EACH(atom, atoms)
        for (size_t i = 0; is_comparison(atom) && i < 2; i++)
            if (!facts_change(outer->facts, atom->child[i]))
                list_add(s, &spans, atom->child[i]);
    add_subterms(s, &spans, inner->test, OP_NUMBER);
    FOR_EACH(next, outer->next)
        if (term_is(next, OP_ADD) && !facts_change(outer->facts, next->child[1]))
            list_add(s, &spans, next->child[1]);
    return spans;
}

/* The flat loop's inner one ends after so many steps, or when a variable has been set back. */
static void add_nests(const Reshaper *r, Side side)
{
    Search *s = r->s;
    const Block *body = r->pair->loop[!side]->body;
    guint at = 0;
    while (at < body->len && ((const Stmt *)body->pdata[at])->kind != STMT_WHILE)
        at++;
    if (at == body->len)
        return;
    const View *inner = view_of(s, command_of(s, body->pdata[at], LEFT), r->pair->routine[!side]);
    const Terms spans = steady_counter(r->view[side]) ? spans_of(s, r->view[!side], inner) : NO_TERMS;
    FOR_EACH(span, spans) {
        if (span == numeral(s, 0) || span == numeral(s, 1))
            continue;
        Shape shape = shape_new(r, COST_GROUP);
        const Term *size = fixed(r, &shape, opposite(side), span),
                   *within = within_group(r, &shape, side, size);
        add_nest(r, shape, side, at,
                 size == span ? within : TERM(s->k, OP_AND, TERM(s->k, OP_GT, size, numeral(s, 0)), within));
    }
    for (size_t i = 0; i < r->view[side]->carried.count; i++) {
        const Term *next = r->view[side]->next.items[i];
        for (size_t branch = 1; term_is(next, OP_ITE) && branch < 3; branch++)
            if (term_is(next->child[branch], OP_NUMBER))
                add_nest(r, shape_new(r, COST_GROUP), side, at,
                         TERM(s->k, OP_NE, r->view[side]->carried.items[i], next->child[branch]));
    }
}

static void add_groups(const Reshaper *r, Side side)
{
    const Counter *own = steady_counter(r->view[side]), *other = steady_counter(r->view[!side]);
    if (!own)
        return;
    const int64_t ratio = other && other->step % own->step == 0 ? ABS(other->step / own->step) : 0;
    for (int64_t size = 2; size <= MAX_GROUP; size++) {
        if (ratio > 1 ? size != ratio : size > 4 || (other && !ratio))
            continue;
        add_group(r, side, size, KEEP_TAIL);
        add_group(r, side, size, CUT_AT_LAST_GROUP);
        if (size == ratio)
            add_group(r, side, size, CUT_WITH_OTHER);
    }
}

const GArray *shapes_for(Search *s, const LoopPair *pair)
{
    Reshaper r;
    if (reshaper_begin(&r, s, pair, s->shapes, sizeof(Shape))) {
        add_peels_and_cuts(&r);
        add_common_group(&r);
        FOR_SIDES(side) {
            add_groups(&r, side);
            add_nests(&r, side);
        }
    }
    return r.found;
}

/* Adds the guards as they are, and with either side running on when the other has ended. */
static void add_guards(const Reshaper *r, const Term *left, const Term *right, int cost)
{
    Guards guards = {{left, right}, cost};
    g_array_append_val(r->found, guards);
    FOR_SIDES(side) {
        const Term *ended = on_side(r->s, opposite(side), negation(r->s, r->view[!side]->test));
        guards.guard[side] = either(r->s, guards.guard[side], ended);
    }
    guards.cost += COST_RUN_ON;
    g_array_append_val(r->found, guards);
}

/* When an iteration of this side may be one that does nothing that matters. */
static Terms idle_conditions(const Reshaper *r, Side side)
{
    Terms conditions = {0};
    list_push(r->s, &conditions, term_constant(r->s->k, OP_FALSE));
    const Terms branches = list_first(r->view[side]->branches, MAX_BRANCHES);
    FOR_EACH(branch, branches) {
        if (!facts_change(r->view[side]->facts, branch) || term_has_op(branch, OP_LOGICAL))
            continue;
        list_add(r->s, &conditions, on_side(r->s, side, negation(r->s, branch)));
        list_add(r->s, &conditions, on_side(r->s, side, branch));
    }
    return conditions;
}

/* How far the first counter has to go; NULL if that is not known. */
static const Term *distance_left(const Reshaper *r, Side side)
{
    const GArray *counters = r->view[side]->counters;
    const Counter *counter = counters->len ? &g_array_index(counters, Counter, 0) : NULL;
    if (!counter || !counter->bound)
        return NULL;
    const Term *high = counter->direction > 0 ? counter->bound : counter->variable;
    const Term *low = counter->direction > 0 ? counter->variable : counter->bound;
    return low == numeral(r->s, 0) ? high : TERM(r->s->k, OP_SUB, high, low);
}

/* The side that has further to go runs alone, so that the two end together. */
static void add_countdowns(const Reshaper *r)
{
    Kernel *k = r->s->k;
    const Term *const distance[2] = {distance_left(r, LEFT), distance_left(r, RIGHT)};
    for (Side doubled = LEFT; distance[LEFT] && distance[RIGHT] && doubled <= BOTH; doubled++) {
        const Term *far[2];
        FOR_SIDES(side)
            far[side] =
                on_side(r->s, side,
                        side == doubled ? TERM(k, OP_MUL, numeral(r->s, 2), distance[side]) : distance[side]);
        add_guards(r, TERM(k, OP_GT, far[LEFT], far[RIGHT]), TERM(k, OP_GT, far[RIGHT], far[LEFT]),
                   COST_COUNTDOWN);
    }
}

const GArray *guards_for(Search *s, const LoopPair *pair)
{
    Reshaper r;
    if (!reshaper_begin(&r, s, pair, s->guards, sizeof(Guards)))
        return r.found;
    const Terms idle[2] = {idle_conditions(&r, LEFT), idle_conditions(&r, RIGHT)};
    for (size_t i = 0; i < idle[LEFT].count; i++)
        for (size_t j = 0; j < idle[RIGHT].count; j++)
            add_guards(&r, idle[LEFT].items[i], idle[RIGHT].items[j], COST_STUTTER * ((i > 0) + (j > 0)));
    for (guint i = 0; i < MIN(r.view[LEFT]->counters->len, MAX_COUNTERS); i++) {
        for (guint j = 0; j < MIN(r.view[RIGHT]->counters->len, MAX_COUNTERS); j++) {
            const Counter *left = &g_array_index(r.view[LEFT]->counters, Counter, i);
            const Counter *right = &g_array_index(r.view[RIGHT]->counters, Counter, j);
            const Term *a = on_side(s, LEFT, left->variable), *b = on_side(s, RIGHT, right->variable);
            const Op behind = left->direction > 0 ? OP_LT : OP_GT;
            if (left->direction == right->direction)
                add_guards(&r, TERM(s->k, behind, a, b), TERM(s->k, behind, b, a), COST_CATCH_UP);
        }
    }
    add_countdowns(&r);
    return r.found;
}
