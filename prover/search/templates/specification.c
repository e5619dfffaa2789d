/* Templates from the clauses of the specification, and from the invariants written elsewhere. */
#include "prover/search/templates/makers.h"

enum { MAX_VARIATIONS = 24, MAX_UNFOLDINGS = 40 };

static void vary(const Scene *scene, Terms *all, Terms clauses, Side side, const Term *from, const Term *to)
{
    if (!from || is_small_number(from, NULL) || term_is(from, OP_NULL) || !are_alike(from, to))
        return;
    FOR_EACH(clause, clauses) {
        if (all->count >= MAX_VARIATIONS || !term_has(clause, from))
            continue;
        list_add(scene->s, all, replaced(scene->s, clause, from, to));
        list_add(scene->s, all, replaced_on(scene->s, clause, side, TERMS(from), TERMS(to)));
    }
}

Terms clause_variations(const Scene *scene, const Term *clause)
{
    Search *s = scene->s;
    Terms all = {0};
    list_add(s, &all, clause);
    FOR_SIDES_OF(side, scene->running) {
        const Terms before = all, results = routine_proc(scene->routine[side])->results;
        FOR_EACH(result, results)
            FOR_EACH(variable, scene->moving[side])
                if (!list_has(scene->moving[side], result) && !view_counter(scene->view[side], variable))
                    vary(scene, &all, before, side, result, variable);
    }
    const Terms bases = all;
    FOR_SIDES_OF(side, scene->running) {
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
    Search *s = t->s;
    FOR_SIDES(side) {
        const Terms arguments = term_children(use->child[side]);
        for (size_t i = 0; t->scene->view[side] && i < arguments.count; i++) {
            const Terms variables = scene_variables(t->scene, side);
            FOR_EACH(variable, variables) {
                if (!is_int(variable) || !is_int(arguments.items[i]) || list_has(arguments, variable) ||
                    list_has(routine_proc(t->scene->routine[side])->parameters, variable) ||
                    is_global(variable))
                    continue;
                Terms changed = {0};
                for (size_t j = 0; j < arguments.count; j++)
                    list_push(s, &changed, i == j ? variable : arguments.items[j]);
                const Term *lists[2] = {use->child[LEFT], use->child[RIGHT]};
                lists[side] = term_list(s->k, OP_LIST, changed);
                const Term *varied = term_make(s->k, use->head, (Terms){lists, 2, 0});
                if (t->facts.count < MAX_FACTS / 2 && !list_has(t->facts, varied)) {
                    template_add(t, varied);
                    if (list_has(t->facts, varied))
                        add_relation_variations(t, varied);
                }
            }
        }
    }
}

void templates_for_specification(Templates *t)
{
    const Scene *scene = t->scene;
    Search *s = scene->s;
    FOR_EACH(hint, scene->hints)
        template_add_whole(t, hint);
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
        /* A predicate is varied as a whole. */
        if (!list_has(scene->givens, given) && t->effort == EFFORT_LOW && term_has_op(given, OP_LOOKUP))
            continue;
        FOR_SIDES(side)
            FOR_EACH(variable, scene->moving[side]) {
                const Term *start = scene_start(scene, side, variable);
                if (start && term_is(start, OP_NAME) && term_has(given, start)) {
                    template_add_whole(t, replaced(s, given, start, variable));
                    template_add_whole(t, replaced_on(s, given, side, TERMS(start), TERMS(variable)));
                }
            }
    }
}
