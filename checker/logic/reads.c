/* Shows from a routine's text alone that it reads a variable only as a claim allows. A derivation cannot always
 * show this, since the footprints in the rules are coarse. */
#include "checker/logic/logic.h"

typedef struct {
    Side side;
    Terms entered; /* the routines being walked */
    bool gave_up;  /* at a recursion */
} Walk;

/* The same effects, with an unknown value for each variable that `earlier` writes. */
static const Term *after(Kernel *k, const Term *earlier, const Term *effects)
{
    FOR_EACH(variable, effect_written(k, earlier))
        effects = term_replace(k, effects, variable, term_fresh(k, variable->type));
    return effects;
}

static const Term *value_in(Kernel *k, const Walk *w, const Term *expression, Terms *entries)
{
    const Term *value = meaning(k, &(Scope){.open = true}, w->side, expression);
    footprint_add(k, entries, value, w->side, FOOTPRINT_GUARDED);
    return value;
}

static void add_store(Kernel *k, const Walk *w, const Term *target, Terms *entries)
{
    const Term *place = meaning(k, &(Scope){.open = true}, w->side, target);
    while (term_is(place, OP_GET))
        place = place->child[0];
    terms_push(k, entries, effect_on(k, OP_WRITES, place));
    if (target->count) /* finding a cell takes a bounds check */
        value_in(k, w, term_is(target, OP_CELL) ? target : target->child[0], entries);
}

/* Effects that cover every variable that a run assigns and every location that it reads, even for a moment. */
static const Term *walk(Kernel *k, Walk *w, const Term *command, size_t depth)
{
    const Term *const *part = command->child, *first, *rest;
    const Declaration *proc;
    Terms entries = {0}, names = {0}, values = {0};
    kernel_spend(k, 1);
    REQUIRE(k, ++depth <= MAX_TERM_DEPTH, "calls are nested more than %d deep", MAX_TERM_DEPTH);
    switch (command->head.op) {
    case OP_ASSIGN:
    case OP_NEW:
        add_store(k, w, part[0], &entries);
        if (command->count > 1)
            value_in(k, w, part[1], &entries);
        if (term_is(command, OP_NEW))
            terms_push(k, &entries, effect_on(k, OP_WRITES, state_alloc(k, w->side)));
        break;
    case OP_SEQ:
        first = walk(k, w, part[0], depth);
        rest = walk(k, w, part[1], depth);
        if (term_is(part[0], OP_ASSIGN) && term_is(part[0]->child[0], OP_NAME))
            return effect_union(k, first,
                                term_replace(k, rest, state_variable(k, part[0]->child[0], w->side),
                                             value_in(k, w, part[0]->child[1], &entries)));
        return effect_union(k, first, after(k, first, rest));
    case OP_IF:
    case OP_WHILE:
        first = value_in(k, w, part[0], &entries);
        for (size_t i = 1; i < command->count; i++)
            FOR_EACH(entry, effect_entries(k, walk(k, w, part[i], depth)))
                terms_push(k, &entries, effect_when(k, i == 1 ? first : TERM(k, OP_NOT, first), entry));
        rest = term_list(k, OP_EFFECTS, entries);
        return term_is(command, OP_IF) ? rest : after(k, rest, rest);
    case OP_BLOCK:
        FOR_EACH(name, term_children(part[0]))
            add_store(k, w, name, &entries);
        return after(k, term_list(k, OP_EFFECTS, entries), walk(k, w, part[1], depth));
    case OP_INVOKE:
        proc = part[0]->head.name->callable;
        for (size_t i = 0; i < proc->parameters.count; i++) {
            terms_push(k, &names, state_variable(k, proc->parameters.items[i], w->side));
            terms_push(k, &values, value_in(k, w, part[2]->child[i], &entries));
        }
        FOR_EACH(target, term_children(part[1]))
            add_store(k, w, target, &entries);
        terms_push(k, &entries, term_substitute(k, walk(k, w, part[0], depth), names, values));
        break;
    case OP_ROUTINE:
        proc = command->head.name->callable;
        w->gave_up |= terms_contain(k, w->entered, command);
        if (!proc->body || w->gave_up)
            return effects_declared(k, proc, w->side, FOOTPRINT_GUARDED);
        terms_push(k, &w->entered, command);
        first = walk(k, w, routine_body(k, command), depth);
        w->entered.count--;
        return first;
    default: break;
    }
    return term_list(k, OP_EFFECTS, entries);
}

/* Each conjunct of `goal` is one of `known`. */
static bool follows(Kernel *k, const Term *known, const Term *goal)
{
    kernel_spend(k, 1);
    if (term_is(goal, OP_AND))
        return follows(k, known, goal->child[0]) && follows(k, known, goal->child[1]);
    if (term_is(known, OP_AND))
        return follows(k, known->child[0], goal) || follows(k, known->child[1], goal);
    return known == goal || term_is(goal, OP_TRUE) || known == TERM(k, OP_NOT, TERM(k, OP_NOT, goal));
}

/* Where `known` holds, each object of the first region is in the second, by their forms alone. */
static bool within(Kernel *k, const Term *known, const Term *region, const Term *bound)
{
    const Term *const *part = bound->child;
    const Term *object = term_is(region, OP_SET) && region->count == 1 ? region->child[0] : NULL;
    const Term *choice = object ? object : region;
    kernel_spend(k, 1);
    if (region == bound || region == term_constant(k, OP_SET) || term_is(bound, OP_EVERYTHING))
        return true;
    if (term_is(choice, OP_ITE)) {
        for (size_t i = 1; i <= 2; i++)
            if (!within(k, term_and(k, known, guard_of(k, choice, i)),
                        object ? TERM(k, OP_SET, choice->child[i]) : choice->child[i], bound))
                return false;
        return true;
    }
    if (term_is(bound, OP_UNION) || term_is(bound, OP_ITE)) {
        for (size_t i = term_is(bound, OP_ITE); i < bound->count; i++)
            if (follows(k, known, guard_of(k, bound, i)) && within(k, known, region, part[i]))
                return true;
        return false;
    }
    if (!object || term_is(bound, OP_SET))
        return object && terms_contain(k, term_children(bound), object);
    if (term_is(object, OP_GET) && term_is(object->child[0], OP_GET)) /* a cell */
        object = object->child[0];
    return term_is(bound, OP_VALUES) && term_is(object, OP_GET) && object->child[0] == part[1] &&
           within(k, known, TERM(k, OP_SET, object->child[1]), part[0]);
}

bool reads_plainly_within(Kernel *k, const Term *contract, const Term *variable)
{
    Walk w = {.side = variable->head.side};
    const Term *bound =
        effect_region(k, effect_entries(k, contract->child[CONTRACT_EFFECTS]), OP_READS, variable);
    FOR_EACH(entry, effect_entries(k, walk(k, &w, contract->child[w.side], 0)))
        if (term_is(entry, OP_READS) && effect_variable(k, entry) == variable &&
            !(bound && within(k, contract->child[CONTRACT_PRE], entry->child[0], bound)))
            return false;
    return !w.gave_up;
}
