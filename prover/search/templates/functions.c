/* Applications of the file's functions to the loop's variables: for what has been done, and what is left to do. */
#include "prover/search/templates/makers.h"

enum { MAX_FUNCTIONS = 3, MAX_APPLICATIONS = 12 };

static void add_application(Templates *t, Side side, const Term *call)
{
    const Scene *scene = t->scene;
    if (!call || !scene_sees(scene, on_side(scene->s, side, call)))
        return;
    template_add_value(t, side, call);
    FOR_EACH(variable, scene->moving[side])
        if (!is_int(call) && are_alike(variable, call))
            template_add_on(t, side, TERM(scene->s->k, OP_EQ, variable, call));
}

/* The applications in a clause and in its variations, also with old() left out. */
static void add_from_clause(Templates *t, const Term *clause)
{
    Search *s = t->s;
    const Terms variations = clause_variations(t->scene, clause);
    FOR_EACH(variation, variations) {
        const Terms olds = subterms_in(s, variation, OP_OLD), calls = subterms_in(s, variation, OP_CALL);
        Terms now = {0};
        FOR_EACH(old, olds)
            list_push(s, &now, old->child[0]);
        FOR_EACH(call, calls) {
            if (term_has_op(call, OP_LEFT) || term_has_op(call, OP_RIGHT))
                continue;
            FOR_SIDES_OF(side, t->scene->seen) {
                add_application(t, side, call);
                add_application(t, side, replaced_all(s, call, olds, now));
            }
        }
    }
}

/* Completes the arguments in every way that their types allow. A variable named like the parameter comes first. */
static void apply(Templates *t, Side side, const Declaration *function, Terms arguments, size_t *room)
{
    Search *s = t->s;
    if (arguments.count == function->parameters.count) {
        add_application(t, side, term_make(s->k, (Head){.op = OP_CALL, .name = function->name}, arguments));
        --*room;
        return;
    }
    const Term *parameter = function->parameters.items[arguments.count];
    const Terms variables = scene_variables(t->scene, side);
    Terms choices = {0};
    list_add(s, &choices, list_has(variables, parameter) ? parameter : NULL);
    if (!choices.count || (function->measure && term_has(function->measure, parameter)))
        list_add_all(s, &choices, variables);
    FOR_EACH(choice, choices) {
        Terms longer = list_first(arguments, arguments.count);
        list_push(s, &longer, choice);
        const bool accumulates = is_int(choice) && !t->scene->entry &&
                                 list_has(t->scene->moving[side], choice) &&
                                 !view_counter(t->scene->view[side], choice);
        if (*room && are_alike(choice, parameter) && !list_has(arguments, choice) && !accumulates)
            apply(t, side, function, longer, room);
    }
}

void templates_for_functions(Templates *t)
{
    const Scene *scene = t->scene;
    FOR_EACH(goal, scene->goals)
        if (term_has_op(goal, OP_CALL))
            add_from_clause(t, goal);
    /* A recursive function is there to say what some loop or recursion computes. */
    size_t functions = 0;
    for (const Declaration *d = scene->s->k->declarations;
         d && t->effort > EFFORT_LOW && functions < MAX_FUNCTIONS; d = d->next) {
        if (d->kind != DECLARE_FUNCTION || !d->recursive)
            continue;
        const size_t before = t->values.count + t->facts.count;
        FOR_SIDES_OF(side, scene->running) {
            size_t room = MAX_APPLICATIONS;
            apply(t, side, d, NO_TERMS, &room);
        }
        functions += t->values.count + t->facts.count > before;
    }
}
