#include "prover/search/templates/makers.h"

enum { MAX_ENTERED = 4 };

bool template_is_of_use(const Templates *t, const Term *term)
{
    return term && scene_changes(t->scene, term) && scene_sees(t->scene, term);
}

void template_add_weaker(Templates *t, const Term *fact, const Term *rival)
{
    fact = fact && term_is(fact, OP_SAME) ? same_value(t->s, fact->child[LEFT], fact->child[RIGHT]) : fact;
    if (t->facts.count >= MAX_FACTS || list_has(t->facts, fact) || !template_is_of_use(t, fact))
        return;
    list_push(t->s, &t->rivals, list_has(t->facts, rival) && t->effort < EFFORT_HIGH ? rival : fact);
    list_push(t->s, &t->facts, fact);
}

void template_add(Templates *t, const Term *fact)
{
    template_add_weaker(t, fact, NULL);
}

void template_add_on(Templates *t, Side side, const Term *fact)
{
    if (fact)
        template_add(t, on_side(t->s, side, fact));
}

void template_add_whole(Templates *t, const Term *fact)
{
    if (t->whole.count < MAX_FACTS && template_is_of_use(t, fact))
        list_add(t->s, &t->whole, fact);
}

const Term *template_variable(const Templates *t)
{
    g_autoptr(GString) name = g_string_new("k");
    while (name_is_taken(t->s, t->scene->routine, name_intern(t->s->k, name->str)))
        g_string_append_c(name, '\'');
    return term_name(t->s->k, name->str, type_basic(t->s->k, TYPE_INT));
}

const Term *template_flag(const Templates *t, Side side, const Term *flag)
{
    const Term *start = scene_start(t->scene, side, flag);
    return is_bool(flag) ? on_side(t->s, side, flag)
           : start       ? on_side(t->s, side, TERM(t->s->k, OP_EQ, flag, start))
                         : NULL;
}

/* The variables of a side, and later also the datatype values that its loop reads. */
static Terms comparable(const Templates *t, Side side)
{
    Terms found = scene_variables(t->scene, side);
    const Terms reads = t->effort > EFFORT_LOW ? scene_reads(t->scene, side) : NO_TERMS;
    FOR_EACH(read, reads)
        if (read->type->kind == TYPE_DATA)
            list_add(t->s, &found, read);
    return found;
}

/* Integers of different names are left to the equations. */
static void add_agreements(Templates *t, bool namesakes)
{
    const Terms left = comparable(t, LEFT), right = comparable(t, RIGHT);
    FOR_EACH(a, left)
        FOR_EACH(b, right)
            if (namesakes ? a == b : a != b && are_alike(a, b) && !is_int(a))
                template_add(t, same_value(t->s, a, b));
}

/* What one side keeps in a flag, the other may keep as whether a number has left its first value. */
static void add_flag_meanings(Templates *t, Side side)
{
    Search *s = t->s;
    FOR_EACH(flag, t->scene->view[side]->flags)
        FOR_EACH(number, t->scene->moving[!side]) {
            const Term *start = scene_start(t->scene, opposite(side), number),
                       *raised = template_flag(t, side, flag);
            if (!raised || !is_int(number) || !start || view_step(t->scene->view[!side], number))
                continue;
            const Term *unmoved = on_side(s, opposite(side), TERM(s->k, OP_EQ, number, start));
            template_add_whole(t, comparison(s, OP_EQ, raised, unmoved));
            template_add_whole(t, comparison(s, OP_EQ, raised, negation(s, unmoved)));
        }
}

/* A condition may itself hold under another. That a variable has a certain value is seldom needed, so it waits. */
static void add_conditions_as_facts(Templates *t)
{
    for (size_t i = 0; i < t->conditions.count; i++) {
        const Term *condition = t->conditions.items[i], *plain = without_side(condition);
        const bool waits = t->effort == EFFORT_LOW && i >= t->primary && term_is(plain, OP_EQ) &&
                           term_is(plain->child[0], OP_NAME);
        if (waits || term_is(condition, OP_AND))
            continue;
        template_add(t, condition);
        if (!term_is(condition, OP_AGREE))
            template_add(t, negation(t->s, condition));
    }
}

/* A counter stays within its bound once it has moved, even if it began beyond it. */
static void add_counter_limits(Templates *t, Side side)
{
    Search *s = t->s;
    const Terms atoms = atoms_of(s, t->scene->view[side]->test);
    FOR_COUNTERS(counter, t->scene->view[side]) {
        const Term *i = counter->variable, *start = scene_start(t->scene, side, i);
        FOR_EACH(atom, atoms) {
            if (!start || !term_is_order(atom) || !term_has(atom, i))
                continue;
            const Term *before =
                replaced(s, atom, i, plus(s, i, counter->step ? -counter->step : -counter->direction));
            if (before && !term_has_such(atom, is_cell))
                template_add_whole(t,
                                   on_side(s, side, TERM(s->k, OP_OR, TERM(s->k, OP_EQ, i, start), before)));
        }
    }
}

/* Nothing has moved unless the loop was entered. */
static void add_entered(Templates *t, Side side)
{
    Search *s = t->s;
    const Terms moving = t->scene->moving[side], starts = t->scene->starts[side];
    const Term *enters = t->scene->loop ? replaced_all(s, t->scene->view[side]->test, moving, starts) : NULL;
    for (size_t i = 0;
         enters && !facts_change(t->scene->view[side]->facts, enters) && i < MIN(moving.count, MAX_ENTERED);
         i++)
        if (starts.items[i] != moving.items[i])
            template_add_whole(
                t, on_side(s, side,
                           TERM(s->k, OP_OR, enters, TERM(s->k, OP_EQ, moving.items[i], starts.items[i]))));
}

Templates templates_for(const Scene *scene, Effort effort)
{
    Search *s = scene->s;
    Templates t = {.s = s, .scene = scene, .effort = effort};
    add_agreements(&t, true);
    templates_for_specification(&t);
    add_agreements(&t, false);
    templates_for_heap(&t);
    templates_for_conditions(&t);
    add_conditions_as_facts(&t);
    templates_for_arrays(&t);
    templates_for_maps(&t);
    templates_for_tables(&t);
    templates_for_exits(&t);
    templates_for_sums(&t);
    FOR_SIDES_OF(side, scene->running) {
        add_counter_limits(&t, side);
        add_flag_meanings(&t, side);
        if (effort > EFFORT_LOW && scene->running != BOTH)
            add_entered(&t, side);
        template_add_whole(&t, on_side(s, side, negation(s, scene->view[side]->test)));
    }
    templates_for_values(&t);
    templates_for_comparisons(&t);
    return t;
}
