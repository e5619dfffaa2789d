#include "prover/search/templates/templates.h"

bool template_is_of_use(const Templates *t, const Term *term)
{
    return term && scene_changes(t->scene, term) && scene_sees(t->scene, term);
}

void template_add_weaker(Templates *t, const Term *fact, const Term *rival)
{
    if (t->facts.count >= MAX_FACTS || list_has(t->facts, fact) || !template_is_of_use(t, fact))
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

void template_add_whole(Templates *t, const Term *fact)
{
    if (t->whole.count < MAX_FACTS && template_is_of_use(t, fact))
        list_add(t->scene->s, &t->whole, fact);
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
                template_add_whole(t,
                                   on_side(s, side, TERM(s->k, OP_OR, TERM(s->k, OP_EQ, i, start), before)));
        }
    }
}

Templates templates_for(const Scene *scene, Effort effort)
{
    Search *s = scene->s;
    Templates t = {.scene = scene, .effort = effort};
    add_agreements(&t, true);
    templates_for_specification(&t);
    add_agreements(&t, false);
    templates_for_heap(&t);
    templates_for_conditions(&t);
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
        template_add_whole(&t, on_side(s, side, negation(s, scene->view[side]->test)));
    }
    templates_for_values(&t);
    templates_for_comparisons(&t);
    return t;
}
