/* What has to hold when aligned loops are left, worked back from the goals through the code that follows them. Where
 * a side may run on, the same if one more iteration ends it. So exits need not line up, nor be told apart. */
#include "prover/run/verdict.h"
#include "prover/search/templates/makers.h"

enum { MAX_SIZE = 2500, MAX_GOALS = 8 };

static bool is_small(const Term *term, int *room)
{
    for (size_t i = 0; i < term->count && --*room > 0; i++)
        is_small(term->child[i], room);
    return *room > 0;
}

/* Short of the claim's end, the goals are that results, and variables of one name, agree. */
static Terms goals_for(const Scene *scene, const Outcome outcomes[2], bool ends)
{
    Search *s = scene->s;
    const Declaration *claim = s->claim->declaration;
    Terms goals = {0}, changed = {0};
    if (ends && scene->routine[LEFT] == claim->sides[LEFT] && scene->routine[RIGHT] == claim->sides[RIGHT]) {
        FOR_EACH(clause, claim->clauses.ensures)
            add_conjuncts(s, &goals, clause);
        return goals;
    }
    const Terms left = routine_proc(scene->routine[LEFT])->results,
                right = routine_proc(scene->routine[RIGHT])->results;
    for (size_t i = 0; ends && i < MIN(left.count, right.count); i++)
        list_add(s, &goals,
                 are_alike(left.items[i], right.items[i]) ? same_value(s, left.items[i], right.items[i])
                                                          : NULL);
    FOR_SIDES(side) {
        list_add_all(s, &changed, scene->moving[side]);
        list_add_all(s, &changed, outcomes[side].variables);
    }
    FOR_EACH(variable, changed)
        if ((!ends || is_global(variable)) && routine_sees(scene->routine[LEFT], variable) &&
            routine_sees(scene->routine[RIGHT], variable))
            list_add(s, &goals, same_value(s, variable, variable));
    return goals;
}

/* What is needed in the end often holds all along, and then has to be known all along. */
static void add_exit(Templates *t, const Term *when, const Term *fact)
{
    const Term *whole = fact && !term_is(fact, OP_TRUE) ? term_implies(t->s->k, when, fact) : NULL;
    if (!whole || !is_small(whole, &(int){MAX_SIZE}))
        return;
    if (term_has_op(fact, OP_ITE) || term_has_op(fact, OP_OR))
        template_add_whole(t, fact);
    template_add_whole(t, whole);
}

/* That an excused side has not faulted so far is assumed, and that any other has not is demanded. Returns `when`
 * with the assumptions. */
static const Term *add_safety(Templates *t, const Term *when, const Outcome outcomes[2])
{
    Search *s = t->s;
    const Term *demanded = term_constant(s->k, OP_TRUE);
    FOR_SIDES(side) {
        const Term **list = claim_excuses(s->claim->declaration, side) ? &when : &demanded;
        *list = term_and(s->k, *list, on_side(s, side, outcomes[side].safe));
    }
    add_exit(t, when, demanded);
    return when;
}

static void add_goals(Templates *t, const Term *when, const Outcome outcomes[2], bool ends)
{
    t->knows_exits |= ends && scene_has_exits(t->scene);
    const Terms goals = list_first(goals_for(t->scene, outcomes, ends), MAX_GOALS);
    FOR_EACH(goal, goals) {
        const Term *before = goal;
        FOR_SIDES(side)
            before = before ? replaced_on(t->s, before, side, outcomes[side].variables, outcomes[side].values)
                            : NULL;
        add_exit(t, when, before);
    }
}

/* That the side's test is false after the code. NULL if that cannot be said. */
static const Term *has_ended(Search *s, const Stmt *loop, Side side, const Outcome *outcome)
{
    const Term *over = negation(s, without_conversions(s, stmt_test(loop, side), true));
    over = outcome->stopped ? NULL : replaced_all(s, over, outcome->variables, outcome->values);
    return over ? on_side(s, side, over) : NULL;
}

/* `late` is the side that has one iteration to go, or BOTH if neither has. */
static void add_exits(Templates *t, Side late)
{
    Search *s = t->s;
    const Scene *scene = t->scene;
    const Term *when = term_constant(s->k, OP_TRUE), *last = when;
    Outcome outcomes[2] = {{.routine = scene->routine[LEFT]}, {.routine = scene->routine[RIGHT]}};
    FOR_SIDES(side) {
        const Term *now = has_ended(s, scene->loop, side, &outcomes[side]);
        outcome_extend(s, &outcomes[side], scene->loop->body, side == late ? 0 : UINT_MAX, side);
        last = side == late ? has_ended(s, scene->loop, side, &outcomes[side]) : last;
        if (!now || !last)
            return;
        when = term_and(s->k, when, side == late ? negation(s, now) : now);
    }
    add_exit(t, add_safety(t, when, outcomes), last);
    /* Where the code comes to the end of an outer loop's body, it goes on for the case that that loop ends too. */
    for (const Sequel *sequel = scene->sequel;; sequel = sequel->next) {
        FOR_SIDES(side)
            if (sequel && sequel->block)
                outcome_extend(s, &outcomes[side], sequel->block, sequel->from, side);
        const bool stopped = !sequel || outcomes[LEFT].stopped || outcomes[RIGHT].stopped;
        if (!stopped && sequel->block)
            continue;
        add_goals(t, add_safety(t, when, outcomes), outcomes, !stopped && !sequel->loop);
        if (stopped || !sequel->loop || !scene_has_exits(scene))
            return;
        FOR_SIDES(side)
            when = when && has_ended(s, sequel->loop, side, &outcomes[side])
                       ? term_and(s->k, when, has_ended(s, sequel->loop, side, &outcomes[side]))
                       : NULL;
        if (!when)
            return;
    }
}

void templates_for_exits(Templates *t)
{
    const Scene *scene = t->scene;
    if (!scene->loop || scene->running != BOTH || (t->effort == EFFORT_LOW && !scene_has_exits(scene)))
        return;
    if (!scene_has_guards(scene) && scene_has_exits(scene))
        template_add_whole(t, same_value(t->s, scene->view[LEFT]->test, scene->view[RIGHT]->test));
    add_exits(t, BOTH);
    FOR_SIDES(side) {
        Search *s = t->s;
        /* The other side's test is evaluated once more. */
        if (!claim_excuses(s->claim->declaration, opposite(side)))
            add_exit(t, on_side(s, side, negation(s, scene->view[side]->test)),
                     on_side(s, opposite(side), safety_of(s, stmt_test(scene->loop, opposite(side)))));
        if (!term_is(scene->guard[side], OP_FALSE))
            add_exits(t, side);
    }
}
