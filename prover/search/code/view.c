#include "prover/search/code/view.h"

#include "prover/search/code/relevance.h"

enum { MAX_VALUE_DEPTH = 7, MAX_TRACKED = 48, MAX_PARTS = 24 };

static bool stores_in(const Facts *facts, const Term *read)
{
    const bool cells = term_is(read, OP_CELL) || name_is(read->head.name, "elems");
    FOR_EACH(target, facts->stored) {
        if ((read->head.name && name_is(read->head.name, "any")) ||
            (target->head.name && name_is(target->head.name, "any")))
            return true;
        if (term_is(target, OP_CELL) || name_is(target->head.name, "elems")
                ? cells &&
                      (!term_is(target, OP_CELL) || !term_is(read, OP_CELL) || target->type == read->type)
                : target->head.name == read->head.name)
            return true;
    }
    return false;
}

typedef struct {
    const Facts *facts;
    bool changes;
} Change;

static bool find_change(const Term *term, void *data)
{
    Change *change = data;
    const Facts *facts = change->facts;
    switch (term->head.op) {
    case OP_NAME: change->changes |= list_has(facts->assigned, term); break;
    case OP_ALLOC: change->changes |= facts->allocates; break;
    case OP_FIELD:
    case OP_CELL:
    case OP_IMAGE: change->changes |= stores_in(facts, term); break;
    case OP_CALL:
        FOR_EACH(state, term->head.name->callable->state)
            change->changes |= state->head.number == STATE_VARIABLE
                                   ? list_has(facts->assigned, state->head.name->global)
                                   : facts->stored.count || facts->allocates;
        break;
    default: break;
    }
    return !change->changes && !term_is(term, OP_OLD);
}

bool facts_change(const Facts *facts, const Term *term)
{
    Change change = {facts, false};
    term_walk(term, find_change, &change);
    return change.changes;
}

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
    const Op op = term->head.op;
    int64_t factor = 0;
    const bool product = op == OP_MUL && !is_small_number(term->child[0], &factor) &&
                         !is_small_number(term->child[1], &factor);
    if ((product || op == OP_CELL || op == OP_FIELD || op == OP_LENGTH || op == OP_CALL || op == OP_DIV ||
         op == OP_MOD || op == OP_SELECT) &&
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
    const Term *value = replaced_all(pass->s, term, (Terms){from, count, 0}, (Terms){to, count, 0});
    if (!value || value->depth > MAX_VALUE_DEPTH)
        return NULL;
    term_walk(value, note_read, pass);
    return is_int(value) && !term_is(value, OP_NUMBER) ? plus(pass->s, value, 0) : value;
}

static void assign(const Pass *pass, Values *values, const Term *variable, const Term *value, bool surely)
{
    for (size_t i = 0; i < pass->variables.count; i++)
        if (pass->variables.items[i] == variable) {
            values->of[i] = value;
            values->set[i] |= surely;
        }
}

static void run(Pass *pass, Values *values, const Term *command, const Term *condition);

static void run_assignment(Pass *pass, Values *values, const Term *command, const Term *condition)
{
    const Term *value = evaluate(pass, values, command->child[1]);
    if (term_is(command->child[0], OP_NAME)) {
        assign(pass, values, command->child[0], value, true);
        return;
    }
    const Store store = {evaluate(pass, values, command->child[0]), value, condition};
    if (store.target && store.value && store.condition && pass->view->stores->len < MAX_PARTS)
        g_array_append_val(pass->view->stores, store);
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

static void run(Pass *pass, Values *values, const Term *command, const Term *condition)
{
    for (; term_is(command, OP_SEQ); command = command->child[1])
        run(pass, values, command->child[0], condition);
    if (term_is(command, OP_ASSIGN)) {
        run_assignment(pass, values, command, condition);
    } else if (term_is(command, OP_IF)) {
        run_conditional(pass, values, command, condition);
    } else if (!term_is(command, OP_SKIP)) {
        const Facts *facts = command_facts(pass->s, command, pass->routine);
        Terms tested = {0};
        if (term_is(command, OP_WHILE))
            add_names(pass->s, &tested, command->child[0]);
        FOR_EACH(name, tested)
            if (is_int(name) && !list_has(pass->view->facts->assigned, name))
                list_add(pass->s, &pass->view->limits, name);
        if (term_is(command, OP_INVOKE))
            for (size_t i = 0; i < command->child[2]->count; i++)
                evaluate(pass, values, command->child[2]->child[i]);
        else if (!term_is(command, OP_NEW) || !term_is(command->child[0], OP_NAME) || command->count > 1)
            note_uses(pass, values, command);
        FOR_EACH(variable, facts->assigned)
            assign(pass, values, variable, NULL,
                   term_is(command, OP_NEW) ||
                       (term_is(command, OP_INVOKE) && list_has(term_children(command->child[1]), variable)));
    }
}

/* How many assignments, tests and calls of a command mention each variable. */
static void count_mentions(Search *s, GHashTable *counts, const Term *command)
{
    for (; term_is(command, OP_SEQ); command = command->child[1])
        count_mentions(s, counts, command->child[0]);
    const bool compound = term_is(command, OP_IF) || term_is(command, OP_WHILE);
    Terms names = {0};
    add_names(s, &names, compound ? command->child[0] : command);
    FOR_EACH(name, names)
        g_hash_table_insert(counts, (void *)name,
                            GUINT_TO_POINTER(GPOINTER_TO_UINT(g_hash_table_lookup(counts, name)) + 1));
    for (size_t i = 1; compound && i < command->count; i++)
        count_mentions(s, counts, command->child[i]);
}

static GHashTable *mentions_in(Search *s, const Term *command)
{
    GHashTable *counts = g_hash_table_lookup(s->mentions, command);
    if (!counts) {
        counts = pool_table(s->pool);
        count_mentions(s, counts, command);
        g_hash_table_insert(s->mentions, (void *)command, counts);
    }
    return counts;
}

static bool is_temporary(const Pass *pass, const Term *loop, const Term *variable)
{
    const Declaration *proc = routine_proc(pass->routine);
    return !list_has(pass->exposed, variable) && list_has(proc->locals, variable) &&
           GPOINTER_TO_UINT(g_hash_table_lookup(mentions_in(pass->s, loop), variable)) >=
               GPOINTER_TO_UINT(g_hash_table_lookup(mentions_in(pass->s, proc->body), variable));
}

typedef struct {
    const Term *variable;
    bool up, down, other;
} Moves;

static bool is_offset(const Term *term, const Term *variable, int64_t *offset)
{
    if (term_is(term, OP_ADD) && term->child[1] == variable)
        return is_small_number(term->child[0], offset);
    if ((!term_is(term, OP_ADD) && !term_is(term, OP_SUB)) || term->child[0] != variable ||
        !is_small_number(term->child[1], offset))
        return false;
    *offset *= term_is(term, OP_ADD) ? 1 : -1;
    return true;
}

static bool note_move(const Term *command, void *data)
{
    Moves *moves = data;
    int64_t offset = 0;
    if (term_is(command, OP_ASSIGN) && command->child[0] == moves->variable) {
        moves->other |= !is_offset(command->child[1], moves->variable, &offset);
        moves->up |= offset > 0;
        moves->down |= offset < 0;
    }
    return command->type->kind == TYPE_COMMAND;
}

/* The other operand of a comparison in the test of which one operand has the variable. */
static const Term *bound_of(Search *s, const View *view, const Term *variable, int *direction)
{
    Terms atoms = {0};
    add_atoms(s, &atoms, view->test);
    FOR_EACH(atom, atoms) {
        for (size_t i = 0; is_comparison(atom) && i < 2; i++) {
            int64_t offset = 0;
            if ((atom->child[i] != variable && !is_offset(atom->child[i], variable, &offset)) ||
                term_has(atom->child[1 - i], variable))
                continue;
            if (atom->head.op >= OP_LT)
                *direction = (atom->head.op <= OP_LE) == (i == 0) ? 1 : -1;
            return atom->child[1 - i];
        }
    }
    return NULL;
}

static void find_counters(Search *s, View *view, const Term *body)
{
    guint bounded = 0;
    for (size_t i = 0; i < view->carried.count; i++) {
        Counter counter = {.variable = view->carried.items[i]};
        if (!is_int(counter.variable))
            continue;
        Moves moves = {.variable = counter.variable};
        term_walk(body, note_move, &moves);
        counter.bound = bound_of(s, view, counter.variable, &counter.direction);
        if (moves.up != moves.down && (!moves.other || counter.bound))
            counter.direction = moves.up ? 1 : -1;
        if (!is_offset(view->next.items[i], counter.variable, &counter.step))
            counter.step = 0;
        const guint place = counter.bound ? bounded : view->counters->len;
        if (counter.direction)
            g_array_insert_val(view->counters, place, counter);
        bounded += counter.direction && counter.bound;
    }
}

const View *view_of(Search *s, const Term *loop, const Term *routine)
{
    const Term *key = TERM(s->k, OP_LIST, loop, routine);
    View *view = g_hash_table_lookup(s->views, key);
    if (view)
        return view;
    view = SEARCH_NEW(s, View, 1);
    g_hash_table_insert(s->views, (void *)key, view);
    *view = (View){.test = loop->child[0],
                   .facts = command_facts(s, loop, routine),
                   .counters = pool_array(s->pool, sizeof(Counter)),
                   .stores = pool_array(s->pool, sizeof(Store))};
    add_names(s, &view->names, loop);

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
        if (name->head.name->global == name)
            list_add(s, &facts->assigned, name);
    view->facts = facts;
    view->carried = view->next = facts->assigned;
    view->counters = pool_array(s->pool, sizeof(Counter));
    return view;
}

const Counter *view_counter(const View *view, const Term *variable)
{
    FOR_COUNTERS(counter, view)
        if (counter->variable == variable)
            return counter;
    return NULL;
}
