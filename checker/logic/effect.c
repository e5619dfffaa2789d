#include "checker/logic/logic.h"

const Term *effect_entry(Kernel *k, Op mode, const Term *variable, const Term *region)
{
    Head head = variable->head;
    head.op = mode;
    return term_make(k, head, TERMS(region));
}

const Term *effect_on(Kernel *k, Op mode, const Term *variable)
{
    return effect_entry(k, mode, variable, term_constant(k, OP_EVERYTHING));
}

const Term *effect_when(Kernel *k, const Term *guard, const Term *entry)
{
    const Term *region = TERM(k, OP_ITE, guard, entry->child[0], term_constant(k, OP_SET));
    return term_is(guard, OP_TRUE) ? entry : term_make(k, entry->head, TERMS(region));
}

const Term *effect_variable(Kernel *k, const Term *entry)
{
    return state_on(k, entry, entry->head.side);
}

const Term *effect_union(Kernel *k, const Term *a, const Term *b)
{
    if (a == b || !a->count || !b->count)
        return a->count ? a : b;
    return TERM(k, OP_EFFECTS, a, b);
}

Terms effect_entries(Kernel *k, const Term *effects)
{
    return term_variables(k, effects, HAS_EFFECT);
}

Terms effect_written(Kernel *k, const Term *effects)
{
    const Terms entries = effect_entries(k, effects);
    const uint32_t stamp = stamp_new(k);
    Terms written = {0};
    FOR_EACH(entry, entries)
        if (term_is(entry, OP_WRITES) && term_visit(k, effect_variable(k, entry), stamp))
            terms_push(k, &written, effect_variable(k, entry));
    return written;
}

const Term *effect_region(Kernel *k, Terms entries, Op mode, const Term *variable)
{
    const Term *region = NULL;
    kernel_spend(k, entries.count);
    FOR_EACH(entry, entries) {
        const Head *a = &entry->head, *b = &variable->head;
        if (a->op == mode && a->name == b->name && a->side == b->side && a->number == b->number &&
            a->annotation == b->annotation)
            region = region ? TERM(k, OP_UNION, region, entry->child[0]) : entry->child[0];
    }
    return region;
}

const Term *effect_allows(Kernel *k, Terms larger, const Term *entry)
{
    if (terms_contain(k, larger, entry))
        return term_constant(k, OP_TRUE);
    const Term *allowed = effect_region(k, larger, entry->head.op, entry),
               *alloc = state_alloc(k, entry->head.side), *null = term_constant(k, OP_NULL);
    if (allowed && term_is(allowed, OP_EVERYTHING))
        return term_constant(k, OP_TRUE);
    if (!state_is(entry, STATE_FIELD) && (!allowed || term_is(entry, OP_WRITES)))
        return term_constant(k, allowed ? OP_TRUE : OP_FALSE);
    if (!state_is(entry, STATE_FIELD))
        return TERM(k, OP_IMPLIES, TERM(k, OP_IN, null, entry->child[0]), TERM(k, OP_IN, null, allowed));
    /* The write may be to a new object, so the map must stay listed unless there can be none. */
    if (!allowed && term_is(entry, OP_WRITES) && effect_region(k, larger, OP_WRITES, alloc))
        return term_constant(k, OP_FALSE);
    const Term *o = fresh_reference(k);
    const Term *listed = TERM(k, OP_IN, o, allowed ? allowed : term_constant(k, OP_SET));
    return for_all(k, o, is_location(k, o, entry->child[0], entry), listed);
}

const Term *effect_within(Kernel *k, const Term *smaller, const Term *larger)
{
    const Term *all = term_constant(k, OP_TRUE);
    const Terms entries = effect_entries(k, smaller), allowed = effect_entries(k, larger);
    FOR_EACH(entry, entries)
        all = term_and(k, all, effect_allows(k, allowed, entry));
    return all;
}

Terms effect_unlisted(Kernel *k, const Term *smaller, const Term *larger)
{
    const Terms entries = effect_entries(k, smaller), allowed = effect_entries(k, larger);
    Terms unlisted = {0};
    FOR_EACH(entry, entries)
        if (!state_is_local(entry) && !term_is(effect_allows(k, allowed, entry), OP_TRUE))
            terms_push(k, &unlisted, entry);
    return unlisted;
}

bool effect_is_immune(Kernel *k, const Term *effects, const Term *earlier)
{
    return !(effects->has & HAS_STATE) || !term_mentions(k, effects, effect_written(k, earlier));
}

const Term *effect_frames(Kernel *k, const Term *effects, const Term *formula)
{
    const Terms entries = effect_entries(k, effects), written = effect_written(k, effects);
    if (!term_mentions(k, formula, written))
        return term_constant(k, OP_TRUE);
    Terms changed = {0}, after = {0};
    const Term *reachable = term_constant(k, OP_TRUE);
    FOR_EACH(variable, written) {
        if (!term_mentions(k, formula, TERMS(variable)))
            continue;
        const Term *next = term_fresh(k, variable->type), *alloc = state_alloc(k, variable->head.side);
        terms_push(k, &changed, variable);
        terms_push(k, &after, next);
        if (state_is(variable, STATE_ALLOC))
            reachable = term_and(k, reachable, subset(k, alloc, next));
        if (state_is(variable, STATE_FIELD)) {
            const Term *region = effect_region(k, entries, OP_WRITES, variable);
            if (terms_contain(k, written, alloc))
                region =
                    TERM(k, OP_UNION, region, TERM(k, OP_DIFFERENCE, term_constant(k, OP_EVERYTHING), alloc));
            reachable = term_and(k, reachable, unchanged_outside(k, variable, next, region));
        }
    }
    return term_quantify(k, OP_ALL, after,
                         term_implies(k, reachable, term_substitute(k, formula, changed, after)));
}
