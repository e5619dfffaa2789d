/* Templates from the specification, the tests and the variables. */
#include "prover/search/templates.h"

enum { MAX_FACTS = 260, MAX_CONDITIONS = 30, MAX_VALUES = 64, MAX_VARIATIONS = 24, MAX_UNFOLDINGS = 40 };

static bool is_of_use(const Templates *t, const Term *term)
{
    return term && scene_changes(t->scene, term) && scene_sees(t->scene, term);
}

void template_add_weaker(Templates *t, const Term *fact, const Term *rival)
{
    if (t->facts.count >= MAX_FACTS || list_has(t->facts, fact) || !is_of_use(t, fact))
        return;
    list_push(t->scene->s, &t->rivals, list_has(t->facts, rival) && t->effort < EFFORT_HIGH ? rival : fact);
    list_push(t->scene->s, &t->facts, fact);
}

void template_add(Templates *t, const Term *fact)
{
    template_add_weaker(t, fact, NULL);
}

void template_add_on(Templates *t, Side side, const Term *fact)
{
    if (fact)
        template_add(t, on_side(t->scene->s, side, fact));
}

static void add_whole(Templates *t, const Term *fact)
{
    if (t->whole.count < MAX_FACTS && is_of_use(t, fact))
        list_add(t->scene->s, &t->whole, fact);
}

/* Replaces a unary term within left() alone, or within right() alone; agreement is spelt out for that. */
static const Term *replace_on(Search *s, const Term *term, Side side, const Term *from, const Term *to)
{
    const Op op = term->head.op;
    if (op == OP_LEFT || op == OP_RIGHT)
        return (op == OP_LEFT) == (side == LEFT) ? replaced(s, term, from, to) : term;
    if (op == OP_AGREE && term->count == 1 && !term_is(term->child[0], OP_IMAGE))
        return replace_on(s, TERM(s->k, OP_SAME, term->child[0], term->child[0]), side, from, to);
    if (op == OP_AGREE || op == OP_BOTH)
        return side == LEFT ? replaced(s, term, from, to) : term;
    if (op == OP_OLD || op == OP_LIST)
        return term;
    Terms children = {0};
    for (size_t i = 0; i < term->count; i++) {
        const Term *child = term->child[i];
        if (op != OP_SAME && op != OP_RELATION)
            child = replace_on(s, child, side, from, to);
        else if (i == side)
            child = replaced(s, child, from, to);
        if (!child)
            return NULL;
        list_push(s, &children, child);
    }
    if (op == OP_SAME)
        return same_value(s, children.items[LEFT], children.items[RIGHT]);
    return term_make(s->k, term->head, children.items, children.count);
}

static void vary(const Scene *scene, Terms *all, Terms clauses, Side side, const Term *from, const Term *to)
{
    int64_t value = 0;
    if (!from || is_small_number(from, &value) || term_is(from, OP_NULL) || from->type != to->type)
        return;
    FOR_EACH(clause, clauses) {
        if (all->count >= MAX_VARIATIONS || !term_has(clause, from))
            continue;
        list_add(scene->s, all, replaced(scene->s, clause, from, to));
        list_add(scene->s, all, replace_on(scene->s, clause, side, from, to));
    }
}

static const Term *without_offset(const Term *term)
{
    int64_t offset = 0;
    const bool sum = term && (term_is(term, OP_ADD) || term_is(term, OP_SUB));
    return sum && is_small_number(term->child[1], &offset) ? term->child[0] : term;
}

Terms clause_variations(const Scene *scene, const Term *clause)
{
    Search *s = scene->s;
    Terms all = {0};
    list_add(s, &all, clause);
    FOR_SIDES(side) {
        if (!scene->view[side])
            continue;
        const Terms before = all, results = proc_of(scene->routine[side])->results;
        FOR_EACH(result, results)
            FOR_EACH(variable, scene->moving[side])
                if (!list_has(scene->moving[side], result) && !view_counter(scene->view[side], variable))
                    vary(scene, &all, before, side, result, variable);
    }
    const Terms bases = all;
    FOR_SIDES(side) {
        if (!scene->view[side])
            continue;
        FOR_COUNTERS(counter, scene->view[side]) {
            const Term *i = counter->variable, *start = without_offset(scene_start(scene, side, i));
            const Term *far = counter->direction > 0 ? without_offset(counter->bound) : start;
            vary(scene, &all, bases, side, far, i);
            vary(scene, &all, bases, side, far, plus(s, i, -counter->direction));
            if (far && counter->direction < 0)
                vary(scene, &all, bases, side, far, TERM(s->k, OP_SUB, far, i));
        }
        FOR_EACH(variable, scene->moving[side])
            if (!view_counter(scene->view[side], variable))
                vary(scene, &all, bases, side, scene_start(scene, side, variable), variable);
    }
    return all;
}

/* The clauses, and the conjuncts of the predicates and relations in them. */
static Terms with_definitions(Search *s, Terms clauses)
{
    Terms all = {0};
    list_add_all(s, &all, clauses);
    for (size_t i = 0; i < all.count && all.count < clauses.count + MAX_UNFOLDINGS; i++) {
        const Term *body = unfolded(s, all.items[i]);
        if (body)
            add_conjuncts(s, &all, body);
    }
    return all;
}

/* A relation's numerals may stand for what the loop has done so far. */
static void add_relation_variations(Templates *t, const Term *use)
{
    Search *s = t->scene->s;
    FOR_SIDES(side) {
        const Terms arguments = term_children(use->child[side]);
        for (size_t i = 0; t->scene->view[side] && i < arguments.count; i++) {
            const Terms variables = scene_variables(t->scene, side);
            FOR_EACH(variable, variables) {
                if (!is_int(variable) || !is_int(arguments.items[i]) || list_has(arguments, variable) ||
                    list_has(proc_of(t->scene->routine[side])->parameters, variable) ||
                    variable->head.name->global)
                    continue;
                Terms changed = {0};
                for (size_t j = 0; j < arguments.count; j++)
                    list_push(s, &changed, i == j ? variable : arguments.items[j]);
                const Term *lists[2] = {use->child[LEFT], use->child[RIGHT]};
                lists[side] = term_list(s->k, OP_LIST, changed);
                const Term *varied = term_make(s->k, use->head, lists, 2);
                if (t->facts.count < MAX_FACTS / 2 && !list_has(t->facts, varied)) {
                    template_add(t, varied);
                    if (list_has(t->facts, varied))
                        add_relation_variations(t, varied);
                }
            }
        }
    }
}

static void add_specification(Templates *t)
{
    const Scene *scene = t->scene;
    Search *s = scene->s;
    FOR_EACH(hint, scene->hints)
        add_whole(t, hint);
    const Terms goals = with_definitions(s, scene->goals), givens = with_definitions(s, scene->givens);
    FOR_EACH(goal, goals) {
        const Terms variations = clause_variations(scene, goal);
        FOR_EACH(variation, variations)
            template_add(t, variation);
        if (term_is(goal, OP_IMPLIES))
            template_add(t, goal->child[1]);
        if (term_is(goal, OP_RELATION))
            add_relation_variations(t, goal);
    }
    FOR_EACH(given, givens) {
        template_add(t, given);
        FOR_SIDES(side)
            FOR_EACH(variable, scene->moving[side]) {
                const Term *start = scene_start(scene, side, variable);
                if (start && term_is(start, OP_NAME) && term_has(given, start)) {
                    add_whole(t, replaced(s, given, start, variable));
                    add_whole(t, replace_on(s, given, side, start, variable));
                }
            }
    }
}

static void add_agreements(Templates *t, bool namesakes)
{
    Terms compared[2];
    FOR_SIDES(side) {
        compared[side] = scene_variables(t->scene, side);
        for (size_t i = 0;
             t->effort > EFFORT_LOW && t->scene->view[side] && i < t->scene->view[side]->reads.count; i++)
            if (t->scene->view[side]->reads.items[i]->type->kind == TYPE_DATA)
                list_add(t->scene->s, &compared[side], t->scene->view[side]->reads.items[i]);
    }
    const Terms left = compared[LEFT], right = compared[RIGHT];
    FOR_EACH(a, left)
        FOR_EACH(b, right)
            if (namesakes ? a == b : a != b && a->type == b->type && !is_int(a))
                template_add(t, same_value(t->scene->s, a, b));
}

static void add_condition(Templates *t, const Term *condition)
{
    Search *s = t->scene->s;
    if (t->conditions.count < MAX_CONDITIONS && !list_has(t->conditions, negation(s, condition)) &&
        scene_sees(t->scene, condition))
        list_add(s, &t->conditions, condition);
}

static void add_conditions_on(Templates *t, Side side, const Term *test)
{
    Terms atoms = {0};
    add_atoms(t->scene->s, &atoms, test);
    FOR_EACH(atom, atoms)
        add_condition(t, side == BOTH ? atom : on_side(t->scene->s, side, atom));
}

/* Whether a conditional or the specification does more with the variable than to ask for agreement. */
static bool is_singled_out(const Scene *scene, const View *view, const Term *variable)
{
    const Terms lists[] = {view->branches, scene->givens, scene->goals};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        FOR_EACH(formula, lists[i])
            if (!term_is(formula, OP_AGREE) && term_has(formula, variable))
                return true;
    return false;
}

/* Whether the loop's counter has passed a parameter, and whether it, or an inner loop, has anything to do at all. */
static void add_phases(Templates *t, Side side)
{
    Search *s = t->scene->s;
    const View *view = t->scene->view[side];
    if (!view->counters->len)
        return;
    const Counter *counter = &g_array_index(view->counters, Counter, 0);
    const Term *start = scene_start(t->scene, side, counter->variable);
    const Term *enters = start ? replaced(s, view->test, counter->variable, start) : NULL;
    if (enters && !facts_change(view->facts, enters))
        add_condition(t, on_side(s, side, enters));
    FOR_EACH(limit, view->limits)
        add_condition(t, on_side(s, side, TERM(s->k, OP_GT, limit, numeral(s, 0))));
    FOR_EACH(variable, t->scene->kept[side])
        if (is_int(variable) && variable != counter->bound && variable != start &&
            (t->effort == EFFORT_HIGH || is_singled_out(t->scene, view, variable)))
            add_condition(
                t, on_side(s, side,
                           TERM(s->k, counter->direction > 0 ? OP_GT : OP_LT, counter->variable, variable)));
}

/* Whether it means something that the variable has its first value, as it does not for a running sum. */
static bool may_stay(const Templates *t, Side side, const Term *variable)
{
    const View *view = t->scene->view[side];
    const Term *next = view->next.items[list_place(view->carried, variable)];
    return t->effort == EFFORT_HIGH || view_counter(view, variable) || term_is(next, OP_ITE) ||
           term_has(view->test, variable) || (next != variable && !term_has(next, variable));
}

static void add_conditions(Templates *t)
{
    const Scene *scene = t->scene;
    Search *s = scene->s;
    if (scene_has_guards(scene)) {
        FOR_SIDES(side)
            add_condition(t, on_side(s, side, scene->view[side]->test));
        add_condition(t, TERM(s->k, OP_AND, on_side(s, LEFT, scene->view[LEFT]->test),
                              on_side(s, RIGHT, scene->view[RIGHT]->test)));
        FOR_SIDES(side) {
            add_conditions_on(t, BOTH, scene->guard[side]);
            add_conditions_on(t, side, scene->view[side]->test);
        }
        add_condition(t, scene_in_step(scene));
    }
    FOR_SIDES(side)
        FOR_EACH(variable, scene->moving[side])
            if (is_bool(variable))
                add_condition(t, on_side(s, side, variable));
    FOR_SIDES(side)
        for (size_t i = 0; scene->exit && scene->view[side] && i < scene->view[side]->branches.count; i++)
            add_conditions_on(t, side, scene->view[side]->branches.items[i]);
    FOR_SIDES(side)
        if (scene->view[side] && (scene->fixed.count || scene->view[!side]))
            add_conditions_on(t, side, scene->view[side]->test);
    t->primary = t->conditions.count;
    FOR_SIDES(side) {
        if (!scene->view[side])
            continue;
        add_conditions_on(t, side, scene->view[side]->test);
        FOR_EACH(branch, scene->view[side]->branches)
            add_conditions_on(t, side, branch);
    }
    FOR_EACH(goal, scene->goals)
        if (term_is(goal, OP_IMPLIES))
            add_condition(t, goal->child[0]);
    FOR_SIDES(side) {
        FOR_EACH(variable, scene->moving[side]) {
            const Term *start = scene_start(scene, side, variable);
            if (!start || !(is_pointer(variable) || (is_int(variable) && may_stay(t, side, variable))))
                continue;
            const Term *unmoved = on_side(s, side, TERM(s->k, OP_EQ, variable, start));
            add_condition(t, unmoved);
            const Counter *counter = view_counter(scene->view[side], variable);
            if (counter && counter->step && !scene_has_guards(scene))
                list_add(s, &t->unstarted, unmoved);
        }
        FOR_EACH(variable, scene->kept[side])
            if (is_bool(variable))
                add_condition(t, on_side(s, side, variable));
        FOR_EACH(test, scene->tested[side])
            add_conditions_on(t, side, test);
    }
    FOR_EACH(variable, scene->moving[LEFT])
        if (is_int(variable) && list_has(scene->moving[RIGHT], variable) &&
            (scene_has_guards(scene) || !view_counter(scene->view[LEFT], variable) ||
             !view_counter(scene->view[LEFT], variable)->step))
            add_condition(t, same_value(s, variable, variable));
    FOR_SIDES(side)
        if (scene->view[side] && t->effort > EFFORT_LOW)
            add_phases(t, side);
}

void template_add_value(Templates *t, Side side, const Term *value)
{
    int64_t constant = 0;
    if (!value || !is_int(value) || is_small_number(value, &constant) || t->values.count >= MAX_VALUES)
        return;
    value = side == BOTH ? value : on_side(t->scene->s, side, value);
    if (scene_sees(t->scene, value))
        list_add(t->scene->s, &t->values, value);
}

static void add_fields(Templates *t, Side side, const Term *object)
{
    if (object->type->kind != TYPE_CLASS)
        return;
    const Terms fields = list_first(object->type->declaration->parameters, 6);
    FOR_EACH(field, fields)
        template_add_value(
            t, side, TERM_WITH(t->scene->s->k, ((Head){.op = OP_FIELD, .name = field->head.name}), object));
}

/* What an iteration reads, as it is now and as the iteration before read it. */
static void add_reads(Templates *t, Side side)
{
    Search *s = t->scene->s;
    const View *view = t->scene->view[side];
    FOR_EACH(read, view->reads) {
        template_add_value(t, side, read);
        FOR_COUNTERS(counter, view)
            if (counter->step && term_has(read, counter->variable) && !term_is(read, OP_MOD))
                template_add_value(
                    t, side,
                    replaced(s, read, counter->variable, plus(s, counter->variable, -counter->step)));
    }
    FOR_EACH(next, view->next)
        if (scene_has_guards(t->scene) && t->effort > EFFORT_LOW)
            template_add_value(t, side, next);
}

static void add_values(Templates *t)
{
    const Scene *scene = t->scene;
    Search *s = scene->s;
    FOR_SIDES(side) {
        const Terms variables = scene_variables(scene, side);
        FOR_EACH(variable, scene->kept[side])
            template_add_value(t, side, variable);
        FOR_EACH(variable, variables)
            if (variable->type->kind == TYPE_ARRAY)
                template_add_value(t, side, TERM(s->k, OP_LENGTH, variable));
        FOR_EACH(start, scene->starts[side]) {
            if (term_is(start, OP_OLD) || term_is(start, OP_CELL) || term_is(start, OP_FIELD) ||
                term_is(start, OP_CALL) || term_is(start, OP_ITE))
                template_add_value(t, side, start);
        }
    }
    FOR_EACH(name, scene->fixed)
        template_add_value(t, BOTH, name);
    /* Counters come first, so that the rest is expressed by them. */
    FOR_SIDES(side)
        if (scene->view[side])
            FOR_COUNTERS(counter, scene->view[side])
                if (counter->bound)
                    template_add_value(t, side, counter->variable);
    FOR_SIDES(side)
        FOR_EACH(variable, scene->moving[side])
            template_add_value(t, side, variable);
    t->simple = t->values.count;
    FOR_SIDES(side) {
        const Terms variables = scene_variables(scene, side);
        if (scene->view[side])
            add_reads(t, side);
        FOR_EACH(variable, variables)
            add_fields(t, side, variable);
        for (size_t i = 0; scene->view[side] && i < scene->view[side]->facts->stored.count; i++) {
            const Term *target = scene->view[side]->facts->stored.items[i];
            if (term_is(target, OP_FIELD) && !facts_change(scene->view[side]->facts, target->child[0]))
                template_add_value(t, side, TERM(s->k, OP_OLD, target));
        }
    }
    templates_for_functions(t);
}

static void add_compared(Templates *t, Side left, const Term *a, Side right, const Term *b)
{
    Search *s = t->scene->s;
    if (!a || !b || !is_int(a) || !is_int(b))
        return;
    a = on_side(s, left, a);
    b = on_side(s, right, b);
    if (a == b || t->compared.count >= MAX_VALUES || !is_of_use(t, TERM(s->k, OP_LE, a, b)))
        return;
    for (size_t i = 0; i < t->compared.count; i++)
        if (t->compared.items[i] == a && t->compared.items[i ^ 1] == b)
            return;
    list_add(s, &t->values, a);
    list_add(s, &t->values, b);
    list_push(s, &t->compared, a);
    list_push(s, &t->compared, b);
}

static void add_compared_in(Templates *t, Side side, const Term *test)
{
    Terms atoms = {0};
    add_atoms(t->scene->s, &atoms, test);
    add_subterms(t->scene->s, &t->numerals, test, OP_NUMBER);
    FOR_EACH(atom, atoms)
        if (is_comparison(atom) && !term_is(atom->child[0], OP_MOD))
            add_compared(t, side, without_offset(atom->child[0]), side, without_offset(atom->child[1]));
}

static bool is_an_index(const View *view, const Term *variable)
{
    FOR_EACH(read, view->reads)
        if (term_is(read, OP_CELL) && term_has(read->child[1], variable))
            return true;
    return false;
}

/* Two variables that share a range between them, such as an offset and a size. */
static void add_compared_sums(Templates *t, Side side)
{
    Kernel *k = t->scene->s->k;
    const Terms moving = list_first(t->scene->moving[side], 3);
    FOR_EACH(a, moving) {
        FOR_EACH(b, moving) {
            const Term *start = scene_start(t->scene, side, b), *other = scene_start(t->scene, side, a);
            if (a != b && is_int(a) && is_int(b) && start && other && term_is(other, OP_NUMBER) &&
                !term_is(start, OP_NUMBER))
                add_compared(t, side, TERM(k, OP_ADD, a, b), side, start);
        }
    }
}

static void add_comparisons(Templates *t)
{
    const Scene *scene = t->scene;
    Search *s = scene->s;
    FOR_SIDES(side) {
        if (!scene->view[side])
            continue;
        add_compared_in(t, side, scene->view[side]->test);
        FOR_EACH(variable, scene->moving[side]) {
            const Term *start = scene_start(scene, side, variable);
            add_compared(t, side, variable, side, start ? start : numeral(s, 0));
            add_compared(t, side, variable, side, numeral(s, 0));
            if (list_has(scene_variables(scene, opposite(side)), variable))
                add_compared(t, LEFT, variable, RIGHT, variable);
        }
        FOR_EACH(read, scene->view[side]->reads)
            if (term_is(read, OP_CELL))
                add_compared(t, side, without_offset(read->child[1]), side,
                             TERM(s->k, OP_LENGTH, read->child[0]));
        FOR_EACH(branch, scene->view[side]->branches)
            add_compared_in(t, side, branch);
        if (t->effort > EFFORT_LOW)
            add_compared_sums(t, side);
    }
    t->essential = t->compared.count;
    FOR_SIDES(side) {
        if (!scene->view[side] || !scene->view[side]->counters->len)
            continue;
        const Term *first = g_array_index(scene->view[side]->counters, Counter, 0).variable;
        FOR_SIDES(other)
            FOR_EACH(variable, scene->moving[other])
                if (t->effort > EFFORT_LOW || view_counter(scene->view[other], variable) ||
                    (other == side && is_an_index(scene->view[side], variable)))
                    add_compared(t, side, first, other, variable);
    }
}

/* A counter stays within its bound once it has moved, even if it began beyond it. */
static void add_counter_limits(Templates *t, Side side)
{
    Search *s = t->scene->s;
    Terms atoms = {0};
    add_atoms(s, &atoms, t->scene->view[side]->test);
    FOR_COUNTERS(counter, t->scene->view[side]) {
        const Term *i = counter->variable, *start = scene_start(t->scene, side, i);
        FOR_EACH(atom, atoms) {
            if (!start || !is_comparison(atom) || atom->head.op < OP_LT || !term_has(atom, i))
                continue;
            const Term *before =
                replaced(s, atom, i, plus(s, i, counter->step ? -counter->step : -counter->direction));
            if (before && !term_has_op(atom, OP_CELL))
                add_whole(t, on_side(s, side, TERM(s->k, OP_OR, TERM(s->k, OP_EQ, i, start), before)));
        }
    }
}

Templates templates_for(const Scene *scene, Effort effort)
{
    Search *s = scene->s;
    Templates t = {.scene = scene, .effort = effort};
    add_agreements(&t, true);
    add_specification(&t);
    add_agreements(&t, false);
    templates_for_heap(&t);
    add_conditions(&t);
    FOR_EACH(condition, t.conditions) {
        const Term *plain = condition->count == 1 ? condition->child[0] : condition;
        if (term_is(condition, OP_AND) ||
            (effort == EFFORT_LOW && term_is(plain, OP_EQ) && term_is(plain->child[0], OP_NAME) &&
             list_place(t.conditions, condition) >= t.primary))
            continue;
        template_add(&t, condition);
        if (!term_is(condition, OP_AGREE))
            template_add(&t, negation(s, condition));
    }
    templates_for_arrays(&t);
    FOR_SIDES(side) {
        if (!scene->view[side])
            continue;
        add_counter_limits(&t, side);
        add_whole(&t, on_side(s, side, negation(s, scene->view[side]->test)));
    }
    add_values(&t);
    add_comparisons(&t);
    return t;
}
