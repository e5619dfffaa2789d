#include "prover/derive/path/checkpoint.h"

enum { MAX_SHARED_DEPTH = 12, MAX_MERGED = 16, MAX_BOUND = 1 << 30 };

static bool are_identical(const Prover *prover, const Term *a, const Term *b)
{
    Kernel *k = prover->k;
    return a->type->kind == TYPE_INT &&
           polynomial_normal_form(prover->engine, TERM(k, OP_SUB, a, b)) == term_number(k, 0);
}

void path_merge_values(Path *path, Terms before)
{
    Kernel *k = path->k;
    const Activation *activation = path->activation;
    for (size_t i = 0; i < before.count; i++) {
        const Term *variable = activation->variables.items[i];
        if (path->values.items[i] == before.items[i] || !state_is(variable, STATE_VARIABLE) ||
            variable->head.side != RIGHT || !type_is_plain(variable->type))
            continue;
        const Term *twin = state_on(k, variable, LEFT), *value = path->values.items[i];
        if (!terms_contain(k, activation->variables, twin))
            continue;
        const bool were_equal = term_substitute(k, twin, activation->variables, before) == before.items[i];
        if (path_value(path, twin) != value && path->attempt->mode != SURVEY &&
            (are_identical(path->prover, path_value(path, twin), value) ||
             (were_equal && path_holds_nearby(path, TERM(k, OP_EQ, twin, variable)))))
            path_rebind(path, twin, value);
        if (value->depth > MAX_SHARED_DEPTH)
            path_name(path, variable_new(path->prover, variable), value);
    }
}

static bool has_changed(const Path *path, Terms before, size_t i, Side side)
{
    const Term *variable = path->activation->variables.items[i];
    return path->values.items[i] != before.items[i] && variable->head.side == side &&
           state_is(variable, STATE_VARIABLE) && type_is_plain(variable->type);
}

void path_merge_joined(Path *path, Terms before)
{
    Kernel *k = path->k;
    const Terms variables = path->activation->variables;
    Terms equations = {0};
    for (size_t i = 0; i < before.count && path->attempt->mode != SURVEY; i++) {
        if (!has_changed(path, before, i, RIGHT))
            continue;
        for (size_t j = 0; j < before.count && equations.count < MAX_MERGED; j++) {
            const Term *left = path->values.items[j], *right = path->values.items[i];
            if (has_changed(path, before, j, LEFT) && left != right &&
                variables.items[i]->type == variables.items[j]->type &&
                (g_hash_table_contains(path->prover->meanings, left) ||
                 g_hash_table_contains(path->prover->meanings, right)) &&
                (variables.items[i]->head.name == variables.items[j]->head.name ||
                 !terms_contain(k, variables, state_on(k, variables.items[i], LEFT))))
                terms_push(k, &equations, TERM(k, OP_EQ, variables.items[j], variables.items[i]));
        }
    }
    bool *holds = memset(scratch_allocate(k, equations.count), true, equations.count);
    path_sift(path, equations, holds);
    for (size_t i = 0; i < equations.count; i++)
        if (holds[i])
            path_rebind(path, equations.items[i]->child[1], path_value(path, equations.items[i]->child[0]));
}

typedef struct {
    int64_t low, high;
} Range;

/* The range of an integer made of numerals by sums and joins; NULL for any other. */
static const Range *range_of(const Prover *prover, const Term *value)
{
    void *found;
    if (g_hash_table_lookup_extended(prover->ranges, value, NULL, &found))
        return found;
    const Term *meanings = g_hash_table_lookup(prover->meanings, value);
    const bool is_sum = term_is(value, OP_ADD) || term_is(value, OP_SUB);
    Range range = {MAX_BOUND, -MAX_BOUND};
    bool bounded = meanings || is_sum;
    if (term_is(value, OP_NUMBER)) {
        bounded = g_ascii_string_to_signed(value->head.name->text, 10, 0, MAX_BOUND, &range.low, NULL);
        range.high = range.low;
    }
    for (size_t i = 0; bounded && i < (meanings ? meanings : value)->count; i++) {
        const Range *part = range_of(prover, (meanings ? meanings : value)->child[i]);
        if (!(bounded = part))
            break;
        if (meanings || !i)
            range = (Range){MIN(range.low, part->low), MAX(range.high, part->high)};
        else
            range = term_is(value, OP_ADD) ? (Range){range.low + part->low, range.high + part->high}
                                           : (Range){range.low - part->high, range.high - part->low};
    }
    found =
        bounded && -MAX_BOUND < range.low && range.high < MAX_BOUND ? g_memdup2(&range, sizeof range) : NULL;
    g_hash_table_insert(prover->ranges, (void *)value, found);
    return found;
}

static const Term *integer(Kernel *k, int64_t value)
{
    return value < 0 ? TERM(k, OP_NEG, term_number(k, (uint32_t)-value)) : term_number(k, (uint32_t)value);
}

/* The contract's clauses, the bounds of counters, and that the ghost is an extension of the refperm. */
static Terms landmarks_at(const Path *path)
{
    Kernel *k = path->k;
    const Activation *activation = path->activation;

    Terms landmarks = {0};
    FOR_EACH(landmark, activation->landmarks)
        if (!formula_is_later(landmark))
            terms_push(k, &landmarks, path_at_ghost(path, landmark));
    for (size_t i = 0; i < activation->variables.count; i++) {
        const Term *variable = activation->variables.items[i];
        const Range *range =
            variable->type->kind == TYPE_INT ? range_of(path->prover, path->values.items[i]) : NULL;
        if (range && !term_is(path->values.items[i], OP_NUMBER))
            terms_push(k, &landmarks,
                       TERM(k, OP_AND, TERM(k, OP_LE, integer(k, range->low), variable),
                            TERM(k, OP_LE, variable, integer(k, range->high))));
    }
    if (path_has_paired(path))
        conjuncts_add(k, &landmarks,
                      term_instantiate(k, later(k, term_constant(k, OP_TRUE)),
                                       TERMS(path->ghost[LEFT], path->ghost[RIGHT])));
    return landmarks;
}

void path_checkpoint(Path *path, Place place)
{
    const Activation *activation = path->activation;
    if (path->attempt->mode == SURVEY || (path->side != BOTH && activation->routine[!path->side]))
        return;
    for (size_t i = 0; i < activation->variables.count; i++)
        if (path->values.items[i]->depth > 1)
            path_name(path, variable_new(path->prover, activation->variables.items[i]),
                      path->values.items[i]);
    FOR_SIDES(side)
        if (path->ghost[side]->count)
            path_name(path, variable_new(path->prover, state_refperm(path->k, side)), path->ghost[side]);
    const Terms landmarks = landmarks_at(path);
    Terms holding = {0};
    FOR_EACH(landmark, landmarks)
        if (!terms_contain(path->k, path->facts, path_value(path, landmark)) &&
            path_holds_nearby(path, landmark))
            terms_push(path->k, &holding, landmark);
    if (holding.count)
        path_establish(path, term_and_all(path->k, holding),
                       (Obligation){"what holds on the way", place, FOR_CORRECTNESS});
}
