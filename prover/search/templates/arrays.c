/* Templates that quantify over a range of indices: what the iterations so far have stored and tested, what is
 * still untouched, and how the arrays of the two sides compare. Here a map is an array without a length. */
#include "prover/search/templates/makers.h"

enum { MAX_COUNTERS = 3, MAX_SHIFT = 2, MAX_TARGETS = 8, MAX_STRIDE = 1 << 20 };

typedef struct {
    Templates *t;
    Search *s;
    Side side;
    const View *view;
    const Counter *counter;
    const Term *k; /* the bound variable */
    /* If `stride` is not 0, k stands for an index that moves by so much, and not for the counter. */
    int64_t stride;
    const Term *index, *first;
} Sweep;

/* By how much an index moves in an iteration. False unless that is always the same. */
static bool stride_of(const View *view, const Term *index, int64_t *stride)
{
    const Counter *counter = view_counter(view, index);
    int64_t parts[2] = {0, 0}, factor = 0;
    *stride = counter ? counter->stride : 0;
    if (counter || !facts_change(view->facts, index))
        return !counter || *stride;
    if (index->count != 2 || !stride_of(view, index->child[0], &parts[0]) ||
        !stride_of(view, index->child[1], &parts[1]))
        return false;
    if (term_is(index, OP_MUL) && is_small_number(index->child[parts[0] != 0], &factor))
        return !__builtin_mul_overflow(factor, parts[0] + parts[1], stride) && ABS(*stride) <= MAX_STRIDE;
    *stride = term_is(index, OP_ADD) ? parts[0] + parts[1] : parts[0] - parts[1];
    return term_is_any(index, LINEAR);
}

/* What the term was before the loop; NULL if that is not known. */
static const Term *at_first(const Sweep *w, const Term *term)
{
    const Scene *scene = w->t->scene;
    const Term *first = replaced_all(w->s, term, scene->moving[w->side], scene->starts[w->side]);
    return first && !facts_change(w->view->facts, first) ? plus(w->s, first, 0) : NULL;
}

/* For the cells of memory and of slices, k is the index itself, so that the solver can match it. */
static Sweep along(const Sweep *w, const Term *cell)
{
    Sweep v = *w;
    const Term *index = cell && is_cell(cell) ? cell->child[1] : NULL;
    if (index && (term_is(cell, OP_LOOKUP) || without_offset(index) != w->counter->variable) &&
        (!stride_of(w->view, v.index = index, &v.stride) || !(v.first = at_first(w, index))))
        v.stride = 0;
    return v;
}

static Terms cells_in(const Sweep *w, const Term *term)
{
    Terms cells = subterms_in(w->s, term, OP_CELL);
    add_subterms(w->s, &cells, term, OP_LOOKUP);
    return cells;
}

static const Term *passed_indices(const Sweep *w)
{
    Search *s = w->s;
    Kernel *k = s->k;
    const bool up = w->stride > 0;
    const Term *range = TERM(k, OP_AND, TERM(k, up ? OP_LE : OP_GE, w->first, w->k),
                             TERM(k, up ? OP_LT : OP_GT, w->k, w->index));
    const Term *rest = TERM(k, OP_MOD, TERM(k, OP_SUB, w->k, w->first), numeral(s, ABS(w->stride)));
    return ABS(w->stride) == 1 ? range : TERM(k, OP_AND, range, TERM(k, OP_EQ, rest, numeral(s, 0)));
}

/* The term for the iteration in which the index was k. */
static const Term *at_index(const Sweep *w, const Term *term)
{
    Search *s = w->s;
    const Term *way = TERM(s->k, OP_SUB, w->k, w->first);
    Terms moved = {0}, from = {0}, to = {0};
    const Terms cells = cells_in(w, term);
    FOR_EACH(cell, cells)
        list_add(s, &moved, cell->child[1]);
    FOR_COUNTERS(counter, w->view)
        list_add(s, &moved, counter->variable);
    FOR_EACH(each, moved) {
        int64_t stride = 0;
        const Term *first = at_first(w, each);
        if (!first || !stride_of(w->view, each, &stride) || !stride)
            continue;
        const Term *laps = TERM(s->k, OP_DIV, way, numeral(s, w->stride));
        const Term *gone = ABS(stride) == ABS(w->stride) ? way : TERM(s->k, OP_MUL, numeral(s, stride), laps);
        list_push(s, &from, each);
        list_push(s, &to,
                  each == w->index ? w->k : TERM(s->k, stride == -w->stride ? OP_SUB : OP_ADD, first, gone));
    }
    return replaced_all(s, term, from, to);
}

static const Term *between(const Sweep *w, const Term *low, const Term *high)
{
    Kernel *k = w->s->k;
    return TERM(k, OP_AND, TERM(k, OP_LE, low, w->k), TERM(k, OP_LT, w->k, high));
}

/* The values, plus `shift`, that the counter has had at the start of an iteration; NULL if they are not known. */
static const Term *done_range(const Sweep *w, int64_t shift)
{
    const Term *i = w->counter->variable, *start = scene_start(w->t->scene, w->side, i);
    if (w->stride)
        return passed_indices(w);
    if (w->counter->direction > 0)
        return between(w, start ? plus(w->s, start, shift) : numeral(w->s, 0), plus(w->s, i, shift));
    return start ? between(w, plus(w->s, i, shift + 1), plus(w->s, start, shift + 1)) : NULL;
}

/* The indices of the array that the counter, plus `shift`, has passed, or has yet to pass. */
static const Term *array_range(const Sweep *w, const Term *array, int64_t shift, bool passed)
{
    const Term *edge = plus(w->s, w->counter->variable, shift + (w->counter->direction < 0));
    if (w->stride)
        return passed ? passed_indices(w) : negation(w->s, passed_indices(w));
    if (is_map(array))
        return passed ? done_range(w, shift)
                      : TERM(w->s->k, w->counter->direction > 0 ? OP_GE : OP_LT, w->k, edge);
    return passed == (w->counter->direction > 0) ? between(w, numeral(w->s, 0), edge)
                                                 : between(w, edge, TERM(w->s->k, OP_LENGTH, array));
}

static const Term *for_every(const Sweep *w, const Term *range, const Term *body)
{
    Kernel *k = w->s->k;
    return range && body ? TERM(k, OP_FORALL, TERM(k, OP_LIST, w->k), TERM(k, OP_IMPLIES, range, body))
                         : NULL;
}

static const Term *for_some(const Sweep *w, const Term *range, const Term *body)
{
    Kernel *k = w->s->k;
    return range && body ? TERM(k, OP_EXISTS, TERM(k, OP_LIST, w->k), TERM(k, OP_AND, range, body)) : NULL;
}

/* By how much a cell's index exceeds the counter; 0 if it is not of that form. */
static int64_t shift_of(const Sweep *w, const Term *cell)
{
    return offset_from(cell->child[1], w->counter->variable);
}

/* The term for the iteration in which the counter, plus `shift`, was k. */
static const Term *at_k(const Sweep *w, const Term *term, int64_t shift)
{
    Search *s = w->s;
    Terms from = {0}, to = {0};
    if (w->stride)
        return at_index(w, term);
    for (int64_t offset = -MAX_SHIFT; offset <= MAX_SHIFT; offset++) {
        list_push(s, &from, plus(s, w->counter->variable, offset));
        list_push(s, &to, plus(s, w->k, offset - shift));
    }
    return replaced_all(s, term, from, to);
}

/* Whether old() can be put around it: the routine's own variables are zero there. */
static bool exists_on_entry(const Sweep *w, const Term *term)
{
    const Declaration *proc = routine_proc(w->t->scene->routine[w->side]);
    return !term_has_any(term, proc->locals) && !term_has_any(term, proc->results);
}

/* With the cells that the loop changes read as they were on entry, or for a map, before the loop. */
static const Term *with_old_cells(const Sweep *w, const Term *term)
{
    const Terms cells = subterms_in(w->s, term, OP_CELL);
    Terms from = {0}, to = {0};
    FOR_EACH(cell, cells) {
        if (facts_change(w->view->facts, cell) && exists_on_entry(w, cell)) {
            list_push(w->s, &from, cell);
            list_push(w->s, &to, TERM(w->s->k, OP_OLD, cell));
        }
    }
    FOR_EACH(map, w->t->scene->moving[w->side]) {
        const Term *start = is_map(map) ? scene_start(w->t->scene, w->side, map) : NULL;
        if (start) {
            list_push(w->s, &from, map);
            list_push(w->s, &to, start);
        }
    }
    return replaced_all(w->s, term, from, to);
}

static void add_store(const Sweep *w, const Store *store)
{
    Kernel *k = w->s->k;
    if (!term_has(store->target, w->counter->variable))
        return;
    const int64_t shift = is_cell(store->target) ? shift_of(w, store->target) : 0;
    const Term *target = at_k(w, store->target, shift), *value = at_k(w, store->value, shift);
    const Term *condition = at_k(w, store->condition, shift);
    if (!target || !value || !condition)
        return;
    const Term *range = done_range(w, shift), *old_value = with_old_cells(w, value);
    const Term *old_condition = with_old_cells(w, condition), *old_target = with_old_cells(w, target);
    template_add_on(w->t, w->side,
                    for_every(w, range, term_implies(k, condition, TERM(k, OP_EQ, target, value))));
    if (!old_value || !old_condition || !old_target)
        return;
    template_add_on(w->t, w->side,
                    for_every(w, range, term_implies(k, old_condition, TERM(k, OP_EQ, target, old_value))));
    if (!term_is(condition, OP_TRUE) && old_target != target)
        template_add_on(
            w->t, w->side,
            for_every(w, range, TERM(k, OP_OR, old_condition, TERM(k, OP_EQ, target, old_target))));
}

/* The cells that the loop has not come to are as they were on entry, or zero in a new array. */
static void add_untouched(const Sweep *w, const Term *array, int64_t shift)
{
    Kernel *k = w->s->k;
    const Term *cell = cell_of(w->s, array, w->k), *old = with_old_cells(w, cell);
    const Term *first = old && old != cell ? old : zero_of(w->s, cell->type), *done = done_range(w, shift);
    if (first && done && (is_map(array) || w->stride))
        template_add_on(w->t, w->side, for_every(w, negation(w->s, done), TERM(k, OP_EQ, cell, first)));
    if (!first || is_map(array) || w->stride)
        return;
    template_add_on(w->t, w->side,
                    for_every(w, array_range(w, array, shift, false), TERM(k, OP_EQ, cell, first)));
    const Term *start = scene_start(w->t->scene, w->side, w->counter->variable);
    if (start && w->counter->direction > 0 && plus(w->s, start, shift) != numeral(w->s, 0))
        template_add_on(w->t, w->side,
                        for_every(w, between(w, numeral(w->s, 0), plus(w->s, start, shift)),
                                  TERM(k, OP_EQ, cell, first)));
}

/* The first cell in the term that the counter indexes, or NULL. */
static const Term *cell_in(const Sweep *w, const Term *term)
{
    const Terms cells = cells_in(w, term);
    FOR_EACH(cell, cells)
        if (term_has(cell->child[1], w->counter->variable))
            return cell;
    return NULL;
}

/* A variable that is set to the counter now and then remembers where a test held, and perhaps where it first or
 * last did. */
static void add_witnesses(const Sweep *w, const Term *atom, Terms bodies, int64_t shift)
{
    Search *s = w->s;
    const Term *i = w->counter->variable;
    for (size_t v = 0; v < w->view->carried.count; v++) {
        const Term *witness = w->view->carried.items[v], *next = w->view->next.items[v];
        if (witness == i || !term_is(next, OP_ITE) || (next->child[1] != i && next->child[2] != i))
            continue;
        if (!term_has(atom, witness))
            template_add_on(w->t, w->side, replaced(s, atom, i, witness));
        const bool up = w->counter->direction > 0;
        const Term *since = up ? between(w, plus(s, witness, shift + 1), plus(s, i, shift))
                               : between(w, plus(s, i, shift + 1), plus(s, witness, shift));
        FOR_EACH(body, bodies) {
            template_add_on(w->t, w->side, for_every(w, since, body));
            if (up)
                template_add_on(w->t, w->side,
                                for_every(w, between(w, numeral(s, 0), plus(s, witness, shift)), body));
        }
    }
}

/* Anything holds of an empty range, so there it is enough to say that it is empty. */
static void add_between(const Sweep *w, const Term *low, const Term *high, Terms bodies)
{
    const Term *empty = comparison(w->s, OP_LE, high, low);
    template_add(w->t, empty);
    FOR_EACH(body, bodies)
        template_add_weaker(w->t, for_every(w, between(w, low, high), on_side(w->s, w->side, body)), empty);
}

/* What holds of the cells that one side has passed and the other has not. */
static void add_gap(const Sweep *w, Terms bodies, int64_t shift)
{
    Search *s = w->s;
    const Scene *scene = w->t->scene;
    const Term *i = w->counter->variable;
    if (!list_has(scene_variables(scene, opposite(w->side)), i) ||
        (scene->view[!w->side] && !scene_has_guards(scene)))
        return;
    const int64_t offset = shift + (w->counter->direction < 0);
    const Term *own = on_side(s, w->side, plus(s, i, offset)),
               *other = on_side(s, opposite(w->side), plus(s, i, offset));
    add_between(w, own, other, bodies);
    add_between(w, other, own, bodies);
}

/* A running extreme is one of the cells, unless it is still what it was at first. */
static void add_extreme(const Sweep *w, const Term *body, const Term *range)
{
    Kernel *k = w->s->k;
    for (size_t i = 0; term_is_order(body) && i < 2; i++) {
        const Term *start = scene_start(w->t->scene, w->side, body->child[i]);
        if (start)
            template_add_on(w->t, w->side,
                            TERM(k, OP_OR, TERM(k, OP_EQ, body->child[i], start),
                                 for_some(w, range, TERM(k, OP_EQ, body->child[1 - i], body->child[i]))));
    }
}

/* A test of a cell has come out the same way each time so far, or has done so once. */
static void add_test(const Sweep *sweep, const Term *test)
{
    Search *s = sweep->s;
    const Terms atoms = atoms_of(s, test);
    FOR_EACH(atom, atoms) {
        const Term *cell = cell_in(sweep, atom);
        const Sweep own = along(sweep, cell), *w = &own;
        if (!term_has(atom, w->counter->variable) ||
            !(term_has_such(atom, is_cell) || term_has_op(atom, OP_CALL)))
            continue;
        const int64_t shift = cell ? shift_of(w, cell) : 0;
        const Term *body = at_k(w, atom, shift), *range = done_range(w, shift);
        if (!body || !range)
            continue;
        Terms bodies = {0};
        list_add(s, &bodies, body);
        list_add(s, &bodies, negation(s, body));
        if (term_is(body, OP_LE) || term_is(body, OP_GE))
            list_add(s, &bodies, TERM(s->k, body->head.op, body->child[1], body->child[0]));
        const Terms cells = subterms_in(s, atom, OP_CELL);
        const Term *passed =
            cells.count && !w->stride ? array_range(w, cells.items[0]->child[0], shift, true) : NULL;
        FOR_EACH(each, bodies) {
            const Term *all = on_side(s, w->side, for_every(w, range, each));
            const Term *wider = passed ? on_side(s, w->side, for_every(w, passed, each)) : NULL;
            template_add(w->t, wider);
            template_add_weaker(w->t, all, wider);
            template_add_weaker(w->t, on_side(s, w->side, for_some(w, range, each)), all);
        }
        add_extreme(w, body, range);
        if (w->stride)
            continue;
        add_gap(w, bodies, shift);
        add_witnesses(w, atom, bodies, shift);
    }
}

static Terms arrays_of(const Scene *scene, Side side)
{
    const Terms variables = scene_variables(scene, side);
    Terms arrays = {0};
    FOR_EACH(variable, variables)
        if (is_array(variable) || is_map(variable))
            list_add(scene->s, &arrays, variable);
    return arrays;
}

/* How the array compares with the other side's over this range. */
static void add_across(const Sweep *w, const Term *array, const Term *range)
{
    Search *s = w->s;
    const Scene *scene = w->t->scene;
    if (w->side == RIGHT && scene->view[LEFT] && !scene_has_guards(scene) &&
        list_has(arrays_of(scene, LEFT), array) &&
        (!w->counter ||
         (view_counter(scene->view[LEFT], w->counter->variable) && scene->view[LEFT]->store_count)))
        return; /* the left side has said the same */
    Terms others = arrays_of(scene, opposite(w->side));
    list_add(s, &others, term_is(array, OP_LOOKUP) ? array : NULL);
    FOR_EACH(other, others) {
        if (!range || !are_alike(other, array) || (other != array && list_has(others, array)))
            continue;
        const Term *cells[2];
        cells[w->side] = cell_of(s, array, w->k);
        cells[!w->side] = cell_of(s, other, w->k);
        const Term *within = on_side(s, w->side, range);
        const Term *rival = is_map(array) ? same_value(s, map_of_cell(cells[LEFT]), map_of_cell(cells[RIGHT]))
                            : other == array
                                ? TERM(s->k, OP_AGREE, image_of(s, array, name_intern(s->k, "elems")))
                                : NULL;
        const Term *same = for_every(w, within, same_value(s, cells[LEFT], cells[RIGHT]));
        template_add_weaker(w->t, same, rival);
        if (!is_int(cells[LEFT]) || !scene_is_about_order(w->t->scene))
            continue;
        const Term *left = on_side(s, LEFT, cells[LEFT]), *right = on_side(s, RIGHT, cells[RIGHT]);
        template_add_weaker(w->t, for_every(w, within, TERM(s->k, OP_LE, left, right)), same);
        template_add_weaker(w->t, for_every(w, within, TERM(s->k, OP_GE, left, right)), same);
    }
}

static void add_for_counter(const Sweep *w)
{
    /* Loops in step are mostly related without saying what either of them does. */
    const bool described = w->t->effort > EFFORT_LOW || !w->t->scene->view[!w->side];
    if (described) {
        for (size_t i = 0; i < w->view->store_count; i++) {
            const Sweep own = along(w, w->view->stores[i].target);
            add_store(&own, &w->view->stores[i]);
        }
        add_test(w, w->view->test);
        FOR_EACH(branch, w->view->branches)
            add_test(w, branch);
        FOR_EACH(next, w->view->next)
            if (is_bool(next))
                add_test(w, next);
    }
    Terms targets = {0};
    for (size_t i = 0; i < w->view->store_count; i++)
        list_add(w->s, &targets, w->view->stores[i].target);
    list_add_all(w->s, &targets, list_first(w->view->facts->stored, MAX_TARGETS));
    FOR_EACH(target, targets) {
        if (!is_cell(target) || !term_has(target->child[1], w->counter->variable))
            continue;
        const Term *array = target->child[0];
        const int64_t shift = shift_of(w, target);
        const Sweep own = along(w, target);
        if (described)
            add_untouched(&own, array, shift);
        add_across(w, array, array_range(&own, array, shift, true));
        add_across(w, array, array_range(&own, array, shift, false));
    }
}

void templates_for_arrays(Templates *t)
{
    FOR_SIDES_OF(side, t->scene->running) {
        const View *view = t->scene->view[side];
        if (!view->store_count && !view->reads.count && !view->facts->stored.count)
            continue;
        Sweep w = {t, t->s, side, view, .k = template_variable(t)};
        const Terms arrays = arrays_of(t->scene, side);
        FOR_EACH(array, arrays)
            if (is_array(array))
                add_across(&w, array, between(&w, numeral(w.s, 0), TERM(w.s->k, OP_LENGTH, array)));
        for (size_t i = 0; i < MIN(view->counter_count, MAX_COUNTERS); i++) {
            w.counter = &view->counters[i];
            add_for_counter(&w);
        }
    }
}
