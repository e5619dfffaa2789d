#include "prover/search/plans/plan.h"

enum { MAX_BRANCHES = 3, MAX_COUNTERS = 3 };
enum { COST_RUN_ON = 14, COST_STUTTER = 16, COST_CATCH_UP = 26, COST_COUNTDOWN = 48 };

typedef struct {
    Search *s;
    const View *view[2];
    GArray *found;
} Guarder;

/* Adds the guards as they are, and with either side running on when the other has ended. */
static void add_guards(const Guarder *g, const Term *left, const Term *right, int cost)
{
    Guards guards = {{left, right}, cost};
    g_array_append_val(g->found, guards);
    FOR_SIDES(side) {
        const Term *ended = on_side(g->s, opposite(side), negation(g->s, g->view[!side]->test));
        guards.guard[side] = term_or(g->s->k, guards.guard[side], ended);
    }
    guards.cost += COST_RUN_ON;
    g_array_append_val(g->found, guards);
}

/* When an iteration of this side may be one that does nothing that matters. The first is never. */
static Terms idle_conditions(const Guarder *g, Side side)
{
    Terms conditions = {0};
    list_push(g->s, &conditions, term_constant(g->s->k, OP_FALSE));
    const Terms branches = list_first(g->view[side]->branches, MAX_BRANCHES);
    FOR_EACH(branch, branches) {
        if (!facts_change(g->view[side]->facts, branch) || term_has_op(branch, OP_LOGICAL))
            continue;
        list_add(g->s, &conditions, on_side(g->s, side, negation(g->s, branch)));
        list_add(g->s, &conditions, on_side(g->s, side, branch));
    }
    return conditions;
}

static void add_stutters(const Guarder *g)
{
    const Terms left = idle_conditions(g, LEFT), right = idle_conditions(g, RIGHT);
    for (size_t i = 0; i < left.count; i++)
        for (size_t j = 0; j < right.count; j++)
            add_guards(g, left.items[i], right.items[j], COST_STUTTER * ((i > 0) + (j > 0)));
}

/* The side whose counter is behind runs alone. */
static void add_catch_ups(const Guarder *g)
{
    Search *s = g->s;
    for (size_t i = 0; i < MIN(g->view[LEFT]->counter_count, MAX_COUNTERS); i++) {
        for (size_t j = 0; j < MIN(g->view[RIGHT]->counter_count, MAX_COUNTERS); j++) {
            const Counter *left = &g->view[LEFT]->counters[i], *right = &g->view[RIGHT]->counters[j];
            const Term *a = on_side(s, LEFT, left->variable), *b = on_side(s, RIGHT, right->variable);
            const Op behind = left->direction > 0 ? OP_LT : OP_GT;
            if (left->direction == right->direction)
                add_guards(g, TERM(s->k, behind, a, b), TERM(s->k, behind, b, a), COST_CATCH_UP);
        }
    }
}

/* How far the first counter has to go; NULL if that is not known. */
static const Term *distance_left(const Guarder *g, Side side)
{
    const Counter *counter = g->view[side]->counters;
    if (!g->view[side]->counter_count || !counter->bound)
        return NULL;
    const Term *high = counter->direction > 0 ? counter->bound : counter->variable;
    const Term *low = counter->direction > 0 ? counter->variable : counter->bound;
    return low == numeral(g->s, 0) ? high : TERM(g->s->k, OP_SUB, high, low);
}

/* The side that has further to go runs alone, so that the two end together. Either may go at half the pace. */
static void add_countdowns(const Guarder *g)
{
    Kernel *k = g->s->k;
    const Term *const distance[2] = {distance_left(g, LEFT), distance_left(g, RIGHT)};
    for (Side doubled = LEFT; distance[LEFT] && distance[RIGHT] && doubled <= BOTH; doubled++) {
        const Term *far[2];
        FOR_SIDES(side)
            far[side] =
                on_side(g->s, side,
                        side == doubled ? TERM(k, OP_MUL, numeral(g->s, 2), distance[side]) : distance[side]);
        add_guards(g, TERM(k, OP_GT, far[LEFT], far[RIGHT]), TERM(k, OP_GT, far[RIGHT], far[LEFT]),
                   COST_COUNTDOWN);
    }
}

const GArray *guards_for(Search *s, const Pair *loops)
{
    const Key key = KEY(loops->stmt[LEFT], loops->stmt[RIGHT]);
    const GArray *known = memo_get(&s->guards, key);
    if (known)
        return known;
    const Guarder g = {
        s, {pair_view(s, loops, LEFT), pair_view(s, loops, RIGHT)}, pool_array(s->pool, sizeof(Guards))};
    add_stutters(&g);
    add_catch_ups(&g);
    add_countdowns(&g);
    return memo_put(s, &s->guards, key, g.found);
}
