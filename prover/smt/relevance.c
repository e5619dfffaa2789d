/* In a long proof most facts have nothing to do with a goal, and asking with all of them takes quadratic time. */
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
