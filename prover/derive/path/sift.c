#include "prover/derive/path/sift.h"

bool path_is_evident(const Path *path, const Term *goal)
{
    if (term_is(goal, OP_TRUE) || (term_is(goal, OP_EQ) && goal->child[0] == goal->child[1]))
        return true;
    if (!term_is(goal, OP_AND))
        return terms_contain(path->k, path->facts, goal);
    const Term *earlier = path->all;
    while (earlier != goal && term_is(earlier, OP_AND) && earlier->depth > goal->depth)
        earlier = earlier->child[0];
    return earlier == goal;
}

static void sift(const Path *path, Terms formulas, bool is_local, bool *holds)
{
    Kernel *k = path->k;
    Terms goals = {0}, owners = {0};
    for (size_t i = 0; i < formulas.count; i++) {
        const Terms conjuncts = holds[i] ? conjuncts_of(k, path_value(path, formulas.items[i])) : NO_TERMS;
        FOR_EACH(conjunct, conjuncts)
            if (!path_is_evident(path, conjunct)) {
                terms_push(k, &goals, conjunct);
                terms_push(k, &owners, formulas.items[i]);
            }
    }
    if (!goals.count)
        return;
    bool *follows = memset(scratch_allocate(k, goals.count), true, goals.count);
    Context context = path_context(path);
    context.is_local = is_local;
    engine_sift(path->prover->engine, &context, goals, follows);
    for (size_t j = 0; j < goals.count; j++)
        for (size_t i = 0; !follows[j] && i < formulas.count; i++)
            holds[i] = holds[i] && formulas.items[i] != owners.items[j];
}

void path_sift(const Path *path, Terms formulas, bool *holds)
{
    sift(path, formulas, false, holds);
}

bool path_holds_nearby(const Path *path, const Term *formula)
{
    bool holds = true;
    sift(path, TERMS(formula), true, &holds);
    return holds;
}

bool path_holds(const Path *path, const Term *formula)
{
    bool holds = true;
    path_sift(path, TERMS(formula), &holds);
    return holds;
}

bool path_proves(const Path *path, const Term *formula)
{
    const Context context = path_context(path);
    return engine_prove(path->prover->engine, &context, formula, "invariant", &(Miss){0});
}
