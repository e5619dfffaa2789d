#include "prover/derive/walk/tests.h"

Tests tests_of(const Path *path, const Stmt *stmt)
{
    Tests tests = {0};
    FOR_SIDES_OF(side, path->side) {
        terms_push(path->k, &tests.sources, stmt_test(stmt, side));
        tests.meaning[side] = path_expression(path, side, stmt_test(stmt, side));
    }
    return tests;
}

const Term *tests_outcome(Kernel *k, const Tests *tests, bool left, bool right)
{
    const Term *all = term_constant(k, OP_TRUE);
    FOR_SIDES(side) {
        const Term *test = tests->meaning[side];
        if (test)
            all = term_and(k, all, (side == LEFT ? left : right) ? test : TERM(k, OP_NOT, test));
    }
    return all;
}

const Term *tests_agree(Kernel *k, const Tests *tests)
{
    return tests->sources.count == 2 ? TERM(k, OP_EQ, tests->meaning[LEFT], tests->meaning[RIGHT])
                                     : term_constant(k, OP_TRUE);
}

const Term *tests_safe(const Path *path, const Tests *tests, unsigned sides)
{
    const Term *safe = term_constant(path->k, OP_TRUE);
    size_t next = 0;
    FOR_SIDES_OF(side, path->side) {
        const Term *source = tests->sources.items[next++];
        if (sides >> side & 1)
            safe = term_and(path->k, safe, expression_safe(path->k, side, source, NULL));
    }
    return safe;
}

const Term *tests_evaluate(Demand *demand, const Tests *tests, Place place)
{
    const Path *path = demand->path;
    Terms reads = {0};
    FOR_SIDES_OF(side, path->side) {
        demand_safe(demand, side, tests->sources.items[side == RIGHT && path->side == BOTH], NULL, place);
        footprint_add(path->k, &reads, tests->meaning[side], side, FOOTPRINT_COARSE);
    }
    const Term *effects = term_list(path->k, OP_EFFECTS, reads);
    effects_survey(path, effects);
    return effects;
}
