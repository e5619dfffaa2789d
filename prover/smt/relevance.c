/* Which facts a query is told. Those that have nothing to do with the goal can only disturb it, and in a long proof,
 * asking with all of them takes quadratic time. */
#include "prover/smt/internal.h"

/* For each fact to be taken, this many of the first ones and of the last ones are considered. */
enum { ROUNDS = 4, FIRST_PER_TAKEN = 8, LAST_PER_TAKEN = 16 };

static const Term *variables_of(Engine *engine, const Term *fact)
{
    const Term *list = g_hash_table_lookup(engine->variables, fact);
    if (!list) {
        list = term_list(engine->k, OP_LIST,
                         term_variables(engine->k, fact, HAS_LOGICAL | HAS_STATE | HAS_LEVEL));
        g_hash_table_insert(engine->variables, (void *)fact, (void *)list);
    }
    return list;
}

static size_t marked(const Term *variables, uint32_t stamp)
{
    size_t count = 0;
    FOR_EACH(variable, term_children(variables))
        count += variable->note.stamp == stamp;
    return count;
}

static void mark_all(const Term *variables, uint32_t stamp)
{
    FOR_EACH(variable, term_children(variables))
        term_note(variable)->stamp = stamp;
}

/* Nearly every fact about objects mentions these. */
static bool is_hub(const Term *variable)
{
    return variable->head.name &&
           (name_is(variable->head.name, "alloc") || name_is(variable->head.name, "refperm"));
}

/* A quantified fact is used only at terms of its own variables, and that a reference is proper only where it occurs. */
static bool only_describes(const Term *fact, const Term *variables)
{
    bool has_subject = false;
    FOR_EACH(variable, term_children(variables)) {
        if (variable->head.name && name_is(variable->head.name, "refperm"))
            return false;
        has_subject |= !is_hub(variable);
    }
    const Term *given = term_is(fact, OP_IMPLIES) ? fact->child[0] : NULL;
    const bool is_properness = given && variables->count == 2 && term_is(given, OP_NE) &&
                               term_is(given->child[1], OP_NULL) && term_is(fact->child[1], OP_AND) &&
                               term_is(fact->child[1]->child[0], OP_IN) &&
                               is_hub(fact->child[1]->child[0]->child[1]);
    return has_subject &&
           (is_properness || (term_is(fact, OP_ALL) &&
                              (type_is_reference(fact->head.annotation) ||
                               (variables->count == 1 && variables->child[0]->type->kind == TYPE_TABLE))));
}

Terms facts_reached(Engine *engine, Terms facts, const Term *goals)
{
    Kernel *k = engine->k;
    g_autofree const Term **variables = g_new(const Term *, facts.count + 1);
    g_autofree bool *taken = g_new0(bool, facts.count + 1);
    for (size_t i = 0; i <= facts.count; i++)
        variables[i] = variables_of(engine, i < facts.count ? facts.items[i] : goals);
    const uint32_t stamp = stamp_new(k);
    for (bool grew = true; grew;) {
        grew = false;
        for (size_t i = facts.count + 1; i-- > 0;) {
            if (taken[i] || (i < facts.count && only_describes(facts.items[i], variables[i]) &&
                             !marked(variables[i], stamp)))
                continue;
            grew = taken[i] = true;
            FOR_EACH(variable, term_children(variables[i]))
                if (!is_hub(variable))
                    term_visit(k, variable, stamp);
        }
    }
    return terms_where(k, facts, taken);
}

/* Of operators, sorts and perhaps names, but alike for all the values that one variable has had. */
static uint32_t shape_of(Kernel *k, const Term *term, bool with_names, uint32_t stamp)
{
    if (term_visit(k, term, stamp)) {
        uint32_t hash = hash_mix(term_is(term, OP_ENTRY) ? OP_LOGICAL : term->head.op, term->head.side);
        hash = hash_mix(hash,
                        with_names && term->head.name ? term->head.name->link.hash : term->type->sort->kind);
        FOR_EACH(part, term_children(term))
            hash = hash_mix(hash, shape_of(k, part, with_names, stamp));
        term_note(term)->number = hash;
    }
    return term->note.number;
}

/* It relates two values of one variable, as a frame does. */
static bool spans_time(const Term *variables)
{
    for (size_t i = 0; i < variables->count; i++)
        for (size_t j = 0; j < i; j++) {
            const Head *a = &variables->child[i]->head, *b = &variables->child[j]->head;
            if (a->name == b->name && a->side == b->side && a->annotation == b->annotation)
                return true;
        }
    return false;
}

Terms facts_current(Engine *engine, Terms facts)
{
    Kernel *k = engine->k;
    g_autofree bool *kept = g_new(bool, facts.count + 1);
    g_autoptr(GHashTable) latest =
        g_hash_table_new(NULL, NULL); /* a shape -> its last fact so far; NULL for its first */
    for (size_t i = 0; i < facts.count; i++)
        kept[i] = !term_is_quantifier(facts.items[i]) || spans_time(variables_of(engine, facts.items[i]));
    const uint32_t stamp = stamp_new(k);
    for (size_t i = 0; i < facts.count; i++) {
        if (kept[i])
            continue;
        void *shape = GUINT_TO_POINTER(shape_of(k, facts.items[i], true, stamp)), *before = NULL;
        const bool is_repeated = g_hash_table_lookup_extended(latest, shape, NULL, &before);
        if (before)
            *(bool *)before = false;
        kept[i] = true;
        g_hash_table_insert(latest, shape, is_repeated ? &kept[i] : NULL);
    }
    return terms_where(k, facts, kept);
}

static int by_shape(const void *first, const void *second, void *data)
{
    (void)data;
    const Term *a = *(const Term *const *)first, *b = *(const Term *const *)second;
    return (a->note.number > b->note.number) - (a->note.number < b->note.number);
}

Terms facts_sorted(Kernel *k, Terms facts)
{
    const uint32_t stamp = stamp_new(k);
    facts = terms_copy(k, facts);
    FOR_EACH(fact, facts)
        shape_of(k, fact, false, stamp);
    g_qsort_with_data(facts.items, (int)facts.count, sizeof(Term *), by_shape, NULL);
    return facts;
}

/* Each round takes the facts that are about known variables alone, then the latest that share one. */
Terms facts_near(Engine *engine, Terms facts, const Term *goal, size_t most)
{
    if (facts.count <= most)
        return facts;
    Kernel *k = engine->k;
    const size_t first = FIRST_PER_TAKEN * most, last = LAST_PER_TAKEN * most;
    if (facts.count > first + last)
        facts =
            terms_join(k, (Terms){facts.items, first, 0}, (Terms){facts.items + facts.count - last, last, 0});
    const Term *start = variables_of(engine, goal);
    g_autofree const Term **variables = g_new(const Term *, facts.count);
    g_autofree unsigned char *round_taken = g_new0(unsigned char, facts.count);
    for (size_t i = 0; i < facts.count; i++)
        variables[i] = variables_of(engine, facts.items[i]);
    const uint32_t stamp = stamp_new(k);
    mark_all(start, stamp);
    size_t taken = 0;
    for (unsigned round = 1; round <= ROUNDS; round++) {
        for (int wholly = 1; wholly >= 0; wholly--) {
            const size_t limit = most * (2 * round - (size_t)wholly) / ROUNDS / 2;
            for (size_t i = facts.count; taken < limit && i-- > 0;) {
                const size_t shared = round_taken[i] ? 0 : marked(variables[i], stamp);
                const bool is_latest = i + 2 >= facts.count;
                if (!round_taken[i] && (wholly ? shared == variables[i]->count : shared > 0 || is_latest)) {
                    round_taken[i] = (unsigned char)round;
                    taken++;
                }
            }
        }
        for (size_t i = 0; i < facts.count; i++)
            if (round_taken[i] == round)
                mark_all(variables[i], stamp);
    }
    Terms near = {0};
    for (size_t i = 0; i < facts.count; i++)
        if (round_taken[i])
            terms_push(k, &near, facts.items[i]);
    return near;
}
