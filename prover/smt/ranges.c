/* The ranges of the entries of maps. Every map of machine integers has such a fact, and often no other is quantified.
 * Their instances at the keys in sight are all that can matter then. Without a quantifier Z3 can show a model, which
 * refutes many guesses at once, and it has no instances to look for. */
#include "prover/smt/internal.h"

enum { MAX_INSTANCES = 600, MAX_KEYS = 4 };

/* The map, if the formula is `all keys. low <= map[keys] && map[keys] < high`; else NULL. */
static const Term *ranged_map(const Term *formula, size_t *keys)
{
    for (*keys = 0; term_is(formula, OP_ALL); ++*keys)
        formula = formula->child[0];
    if (!*keys || *keys > MAX_KEYS || !term_is(formula, OP_AND) || !term_is(formula->child[0], OP_LE) ||
        !term_is(formula->child[1], OP_LT))
        return NULL;
    const Term *entry = formula->child[0]->child[1];
    if (formula->child[1]->child[0] != entry || formula->child[0]->child[0]->loose ||
        formula->child[1]->child[1]->loose)
        return NULL;
    for (uint32_t i = 0; i < *keys; i++, entry = entry->child[0])
        if (!term_is(entry, OP_LOOKUP) || !term_is(entry->child[1], OP_BOUND) ||
            entry->child[1]->head.number != i)
            return NULL;
    return entry->loose ? NULL : entry;
}

/* The OP_LIST of the keys of an entry of some map like this one; else NULL. */
static const Term *keys_of(Kernel *k, const Term *entry, const Term *like, size_t count)
{
    const Term *keys[MAX_KEYS];
    for (size_t i = count; i-- > 0; entry = entry->child[0]) {
        if (!term_is(entry, OP_LOOKUP))
            return NULL;
        keys[i] = entry->child[1];
    }
    while (term_is(entry, OP_UPDATE))
        entry = entry->child[0];
    const bool is_like =
        entry->type == like->type || (entry->type->sort == like->type->sort &&
                                      (!type_is_ranged(entry->type) || !type_is_ranged(like->type)));
    return is_like ? term_list(k, OP_LIST, (Terms){keys, count, 0}) : NULL;
}

void ranges_instantiate(Closure *closure)
{
    Kernel *k = closure->engine->k;
    const Terms universals = closure->universals;
    Terms instances = {0};
    FOR_EACH(universal, universals) {
        size_t count = 0;
        const Term *map = ranged_map(universal, &count);
        if (!map)
            return;
        FOR_EACH(entry, closure->entries) {
            const Term *keys = keys_of(k, entry, map, count);
            if (keys)
                terms_include(k, &instances, TERM(k, OP_LIST, universal, keys));
            if (instances.count > MAX_INSTANCES)
                return;
        }
    }
    closure->universals = NO_TERMS;
    FOR_EACH(instance, instances)
        closure_instantiate(closure, instance->child[0], term_children(instance->child[1]));
}
