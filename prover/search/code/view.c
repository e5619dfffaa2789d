#include "prover/search/code/code.h"

enum { MAX_VALUE_DEPTH = 7, MAX_TRACKED = 48 };

/* A symbolic run of the body. */
typedef struct {
    Search *s;
    View *view;
    const Term *routine;
    Terms variables;
    Terms exposed; /* the variables whose value at the head is used */
} Pass;

typedef struct {
    const Term *of[MAX_TRACKED]; /* NULL: unknown */
    bool set[MAX_TRACKED];       /* it has been assigned on every path so far */
} Values;

static bool note_read(const Term *term, void *data)
{
    const Pass *pass = data;
    if ((is_product(term) || is_beyond_polynomials(term) || term_is(term, OP_LENGTH) ||
         term_is(term, OP_SELECT)) &&
        pass->view->reads.count < MAX_PARTS)
        list_add(pass->s, &pass->view->reads, term);
    return true;
}

static void note_uses(Pass *pass, const Values *values, const Term *term)
{
    for (size_t i = 0; i < pass->variables.count; i++) {
        const Term *variable = pass->variables.items[i];
        if (!values->set[i] && term_has(term, variable))
            list_add(pass->s, &pass->exposed, variable);
    }
}

static const Term *evaluate(Pass *pass, const Values *values, const Term *term)
{
    const Term *from[MAX_TRACKED], *to[MAX_TRACKED];
    size_t count = 0;
    note_uses(pass, values, term);
    for (size_t i = 0; i < pass->variables.count; i++) {
        if (values->of[i] == pass->variables.items[i] || !term_has(term, pass->variables.items[i]))
            continue;
        if (!values->of[i])
            return NULL;
        from[count] = pass->variables.items[i];
        to[count++] = values->of[i];
    }
    const Term *value = replaced_all(pass->s, without_conversions(pass->s, term, false),
                                     (Terms){from, count, 0}, (Terms){to, count, 0});
    if (!value || value->depth > MAX_VALUE_DEPTH + 2U * term_has_op(value, OP_LOOKUP))
        return NULL;
    term_walk(value, note_read, pass);
    return is_int(value) && !term_is(value, OP_NUMBER) ? plus(pass->s, value, 0) : value;
}

static void assign(const Pass *pass, Values *values, const Term *variable, const Term *value, bool surely)
{
    const size_t place = list_place(pass->variables, variable);
    if (place < pass->variables.count) {
        values->of[place] = value;
        values->set[place] |= surely;
    }
}

static void run(Pass *pass, Values *values, const Term *command, const Term *condition);

static void run_assignment(Pass *pass, Values *values, const Term *command, const Term *condition)
{
    const Term *target = command->child[0], *value = command->child[1];
    for (; term_is(value, OP_UPDATE) && value->child[0] == target; value = value->child[2])
        target = cell_of(pass->s, target, value->child[1]);
    value = evaluate(pass, values, value);
    if (term_is(target, OP_NAME)) {
        assign(pass, values, target, value, true);
        return;
    }
    const Store store = {evaluate(pass, values, target), value, condition};
    if (store.target && store.value && store.condition && pass->view->store_count < MAX_PARTS)
        pass->view->stores[pass->view->store_count++] = store;
}

static void run_conditional(Pass *pass, Values *values, const Term *command, const Term *condition)
{
    Kernel *k = pass->s->k;
    const Term *test = evaluate(pass, values, command->child[0]);
    const bool known = test && condition && condition->depth <= MAX_VALUE_DEPTH;
    if (test && pass->view->branches.count < MAX_PARTS)
        list_add(pass->s, &pass->view->branches, test);
    Values otherwise = *values;
    run(pass, values, command->child[1], known ? term_and(k, condition, test) : NULL);
    run(pass, &otherwise, command->child[2], known ? term_and(k, condition, negation(pass->s, test)) : NULL);
    for (size_t i = 0; i < pass->variables.count; i++) {
        const Term *a = values->of[i], *b = otherwise.of[i];
        values->set[i] &= otherwise.set[i];
        if (a != b)
            values->of[i] = test && a && b && MAX(a->depth, b->depth) < MAX_VALUE_DEPTH
                                ? TERM(k, OP_ITE, test, a, b)
                                : NULL;
    }
}

/* An inner loop, a call or an allocation. What it assigns is unknown afterwards. */
static void run_other(Pass *pass, Values *values, const Term *command)
{
    const bool call = term_is(command, OP_INVOKE), allocation = term_is(command, OP_NEW);
    const Terms tested = term_is(command, OP_WHILE) ? names_in(pass->s, command->child[0]) : NO_TERMS;
    FOR_EACH(name, tested)
        if (is_int(name) && !list_has(pass->view->facts->assigned, name))
            list_add(pass->s, &pass->view->limits, name);
    if (call)
        for (size_t i = 0; i < command->child[2]->count; i++)
            evaluate(pass, values, command->child[2]->child[i]);
    else if (!allocation || !term_is(command->child[0], OP_NAME) || command->count > 1)
        note_uses(pass, values, command);
    const Terms assigned = command_facts(pass->s, command, pass->routine)->assigned;
    FOR_EACH(variable, assigned)
        assign(pass, values, variable, NULL,
               allocation || (call && list_has(term_children(command->child[1]), variable)));
}

/* `condition` says when the command is reached; NULL if that is unknown. */
static void run(Pass *pass, Values *values, const Term *command, const Term *condition)
{
    for (; term_is(command, OP_SEQ); command = command->child[1])
        run(pass, values, command->child[0], condition);
    if (term_is(command, OP_ASSIGN))
        run_assignment(pass, values, command, condition);
    else if (term_is(command, OP_IF))
        run_conditional(pass, values, command, condition);
    else if (!term_is(command, OP_SKIP))
        run_other(pass, values, command);
}

/* How many assignments, tests and calls of a command mention each variable. */
static void count_mentions(Search *s, GHashTable *counts, const Term *command)
{
    for (; term_is(command, OP_SEQ); command = command->child[1])
        count_mentions(s, counts, command->child[0]);
    const bool compound = term_is(command, OP_IF) || term_is(command, OP_WHILE);
    const Terms names = names_in(s, compound ? command->child[0] : command);
    FOR_EACH(name, names)
        g_hash_table_insert(counts, (void *)name,
                            GUINT_TO_POINTER(GPOINTER_TO_UINT(g_hash_table_lookup(counts, name)) + 1));
    for (size_t i = 1; compound && i < command->count; i++)
        count_mentions(s, counts, command->child[i]);
}

static unsigned mentions(Search *s, const Term *command, const Term *variable)
{
    GHashTable *counts = memo_get(&s->mentions, KEY(command));
    if (!counts) {
        counts = memo_put(s, &s->mentions, KEY(command), pool_table(s->pool));
        count_mentions(s, counts, command);
    }
    return GPOINTER_TO_UINT(g_hash_table_lookup(counts, variable));
}

/* Each iteration sets it before it uses it, and nothing outside the loop mentions it. */
static bool is_temporary(const Pass *pass, const Term *loop, const Term *variable)
{
    const Declaration *proc = routine_proc(pass->routine);
    return !list_has(pass->exposed, variable) && list_has(proc->locals, variable) &&
           mentions(pass->s, loop, variable) >= mentions(pass->s, proc->body, variable);
}

typedef struct {
    const Term *variable;
    bool up, down, other, computed, varies;
    int64_t stride;
} Moves;

static bool note_move(const Term *command, void *data)
{
    Moves *moves = data;
    if (term_is(command, OP_ASSIGN) && command->child[0] == moves->variable) {
        const int64_t offset = offset_from(command->child[1], moves->variable);
        moves->other |= !offset;
        moves->computed |= !is_small_number(command->child[1], NULL);
        moves->varies |= !offset || (moves->stride && moves->stride != offset);
        moves->stride = offset;
        moves->up |= offset > 0;
        moves->down |= offset < 0;
    }
    return command->type->kind == TYPE_COMMAND;
}

/* The other operand of a comparison in the test of which one operand has the variable. */
static const Term *bound_of(Search *s, const View *view, const Term *variable, int *direction)
{
    const Terms atoms = atoms_of(s, view->test);
    FOR_EACH(atom, atoms) {
        for (size_t i = 0; is_comparison(atom) && i < 2; i++) {
            if ((atom->child[i] != variable && !offset_from(atom->child[i], variable)) ||
                term_has(atom->child[1 - i], variable))
                continue;
            if (term_is_order(atom))
                *direction = order_of(atom, true).low == i ? 1 : -1;
            return atom->child[1 - i];
        }
    }
    return NULL;
}

static void find_counters(Search *s, View *view, const Term *body)
{
    view->counters = SEARCH_NEW(s, Counter, view->carried.count);
    for (size_t i = 0; i < view->carried.count; i++) {
        const Term *variable = view->carried.items[i];
        list_add(s, &view->flags, is_bool(variable) ? variable : NULL);
        if (!is_int(variable))
            continue;
        Counter counter = {.variable = variable, .step = offset_from(view->next.items[i], variable)};
        Moves moves = {.variable = variable};
        term_walk(body, note_move, &moves);
        list_add(s, &view->flags, moves.other && !moves.computed ? variable : NULL);
        counter.stride = counter.step ? counter.step : moves.varies ? 0 : moves.stride;
        counter.bound = bound_of(s, view, variable, &counter.direction);
        if (moves.up != moves.down && (!moves.other || counter.bound))
            counter.direction = moves.up ? 1 : -1;
        if (!counter.direction)
            continue;
        size_t place = view->counter_count++;
        for (; counter.bound && place && !view->counters[place - 1].bound; place--)
            view->counters[place] = view->counters[place - 1];
        view->counters[place] = counter;
    }
}

const View *view_of(Search *s, const Term *loop, const Term *routine)
{
    View *view = memo_get(&s->views, KEY(loop, routine));
    if (view)
        return view;
    view = memo_put(s, &s->views, KEY(loop, routine), SEARCH_NEW(s, View, 1));
    *view = (View){.test = without_conversions(s, loop->child[0], false),
                   .facts = command_facts(s, loop, routine),
                   .names = names_in(s, loop)};
    const Terms wraps = subterms_in(s, loop, OP_WRAP);
    FOR_EACH(wrap, wraps)
        list_add(s, &view->wraps, wrapped(s, wrap->type, numeral(s, 0)));

    /* Only so many variables are tracked, so those of the test come first. */
    Pass pass = {.s = s, .view = view, .routine = routine};
    FOR_EACH(name, view->facts->assigned)
        if (term_has(view->test, name))
            list_add(s, &pass.variables, name);
    list_add_all(s, &pass.variables, view->facts->assigned);
    const Terms all = pass.variables;
    pass.variables = list_first(all, MAX_TRACKED);
    Values values = {0};
    for (size_t i = 0; i < pass.variables.count; i++)
        values.of[i] = pass.variables.items[i];
    evaluate(&pass, &values, view->test);
    run(&pass, &values, loop->child[1], term_constant(s->k, OP_TRUE));
    for (size_t i = 0; i < all.count; i++) {
        if (!variable_matters(s, routine, all.items[i]) ||
            (i < MAX_TRACKED && is_temporary(&pass, loop, all.items[i])))
            continue;
        list_push(s, &view->carried, all.items[i]);
        list_push(s, &view->next, i < MAX_TRACKED && values.of[i] ? values.of[i] : all.items[i]);
    }
    find_counters(s, view, loop->child[1]);
    return view;
}

const View *view_of_routine(Search *s, const Term *routine, bool exit)
{
    const Declaration *proc = routine_proc(routine);
    View *view = SEARCH_NEW(s, View, 1);
    Facts *facts = SEARCH_NEW(s, Facts, 1);
    *view = *view_of(s, TERM(s->k, OP_WHILE, term_constant(s->k, OP_TRUE), proc->body), routine);
    *facts = *view->facts;
    const Terms globals = exit ? facts->assigned : view->names;
    facts->assigned = NO_TERMS;
    list_add_all(s, &facts->assigned, exit ? proc->results : proc->parameters);
    FOR_EACH(name, globals)
        if (is_global(name))
            list_add(s, &facts->assigned, name);
    view->facts = facts;
    view->carried = view->next = facts->assigned;
    view->counter_count = 0;
    return view;
}

const Counter *view_counter(const View *view, const Term *variable)
{
    FOR_COUNTERS(counter, view)
        if (counter->variable == variable)
            return counter;
    return NULL;
}

int64_t view_step(const View *view, const Term *variable)
{
    const Counter *counter = view_counter(view, variable);
    return counter ? counter->step : 0;
}
