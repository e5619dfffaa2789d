#include "prover/run/formula/quantifier.h"

#include "prover/run/formula/choice.h"
#include "prover/run/formula/range.h"

enum {
    MAX_INSTANCES = 1 << 20, /* of one integer; past that, only witnesses are tried */
    MAX_SUBSET_OBJECTS = 7,
    WITNESSES = 24 /* shared among the variables that have no small range */
};

typedef struct {
    Machine *m;
    Environment env;
    const Term *body;
    Binder *binders;
    size_t count;
    bool decisive; /* the truth of an instance that decides the whole */
    Judge judge;   /* NULL: the evaluator */
    void *data;
    unsigned guessing; /* how many variables now hold a guessed witness */
} Search;

bool quantifier_is_universal(const Term *quantifier)
{
    return term_is(quantifier, OP_FORALL) || term_is(quantifier, OP_FORALL_PAIR);
}

Binder *quantifier_bind(Machine *m, Environment *env, const Term *quantifier, size_t *count)
{
    const bool paired = quantifier->count == 3;
    const Terms lists[2] = {term_children(quantifier->child[0]),
                            paired ? term_children(quantifier->child[1]) : NO_TERMS};
    Binder *binders = ARENA_NEW(&m->arena, Binder, lists[LEFT].count + lists[RIGHT].count);
    *count = 0;
    FOR_SIDES(side)
        FOR_EACH(variable, lists[side]) {
            const Side visible = paired ? binder_side(variable, side, lists[other_side(side)]) : BOTH;
            binders[*count] = (Binder){variable, visible, UNKNOWN, .next = env->binders};
            env->binders = &binders[(*count)++];
        }
    return binders;
}

static bool is_open(const Binder *binder)
{
    return !value_known(binder->value) && !binder->avoided;
}

/* These all return whether a decisive instance exists. */
static Truth search(Search *s);

static Truth try_value(Search *s, Binder *binder, Value value, Truth so_far)
{
    if (!value_fits(binder->variable->type, value))
        return so_far;
    binder->value = value;
    const Truth found = truth_or(so_far, search(s));
    binder->value = UNKNOWN;
    return found;
}

static bool goes_on(Search *s, Truth *found)
{
    if (*found != TRUTH_TRUE && !machine_spend(s->m, 1)) {
        *found = TRUTH_UNKNOWN;
        return false;
    }
    return *found != TRUTH_TRUE;
}

static Truth try_range(Search *s, Binder *binder, Range range)
{
    Truth found = TRUTH_FALSE;
    for (int64_t i = range.low; i <= range.high && goes_on(s, &found); i++)
        found = try_value(s, binder, SMALL(i), found);
    return found;
}

static Truth try_witnesses(Search *s, Binder *binder, Range range)
{
    Truth found = TRUTH_UNKNOWN;
    Machine *m = s->m;
    const Type *type = binder->variable->type;
    const int64_t centre = CLAMP(0, range.low, range.high), count = MAX(WITNESSES >> MIN(s->guessing, 4), 2);
    Random random = {s->guessing};
    s->guessing++;
    for (int64_t i = 0; i < count && goes_on(s, &found); i++) {
        const Value value = type->kind == TYPE_INT ? SMALL(centre + (i % 3 == 2 ? -i / 3 - 1 : i - i / 3))
                            : i < 2 && type->kind == TYPE_REGION ? SMALL(i)
                            : type_is_plain(type) ? random_plain(&m->arena, &random, type, (uint32_t)i / 2)
                                                  : ZERO;
        found = try_value(s, binder, type->bits && i % 2 ? random_extreme(&m->arena, &random, type) : value,
                          found);
    }
    for (uint32_t i = 0;
         type->kind == TYPE_INT && s->guessing == 1 && i < m->literal_count && goes_on(s, &found); i++)
        found = try_value(s, binder, m->literals[i], found);
    s->guessing--;
    return found;
}

static Truth try_references(Search *s, Binder *binder)
{
    const Environment env = binder->side == BOTH ? s->env : env_on(&s->env, binder->side);
    const State *state = env_state(s->m, &env);
    if (!state)
        return TRUTH_UNKNOWN;
    const uint32_t count = state->count;
    if (binder->variable->type->kind == TYPE_REGION)
        return count <= MAX_SUBSET_OBJECTS + 1 ? try_range(s, binder, (Range){0, (1 << count) - 1})
                                               : try_witnesses(s, binder, WHOLE_RANGE);
    Truth found = TRUTH_FALSE;
    for (uint32_t object = 1; object < count && goes_on(s, &found); object++)
        if (state->records[object].type == binder->variable->type)
            found = try_value(s, binder, SMALL(object), found);
    return found;
}

static Truth try_data(Search *s, Binder *binder)
{
    const Type *type = binder->variable->type;
    int64_t count = 0;
    for (const Declaration *c = constructor_after(type, NULL); c; c = constructor_after(type, c), count++)
        if (c->parameters.count > 0)
            return try_witnesses(s, binder, WHOLE_RANGE);
    return try_range(s, binder, (Range){0, count - 1});
}

/* A cell out of range is zero, and a map has its usual value at most keys. That may settle at once every instance
 * but the indices of arrays and the `keys`. */
static bool only_indices_matter(const Search *s, Binder *binder, Value *keys)
{
    Search elsewhere = *s;
    elsewhere.judge = NULL;
    elsewhere.guessing += 4;
    binder->avoided = keys;
    const Truth found = search(&elsewhere);
    binder->avoided = NULL;
    return found == TRUTH_FALSE && value_known(*keys);
}

static Range all_indices(Machine *m)
{
    Range indices = {0, -1};
    FOR_SIDES(side) {
        const State *state = m->run[side].now;
        for (uint32_t object = 1; state && object < state->count; object++, m->work++)
            indices.high = MAX(indices.high, (int64_t)state->records[object].count - 1);
    }
    return indices;
}

/* Takes the integer with the narrowest range first, since its value may bound the others. */
static Truth try_integers(Search *s, size_t open)
{
    Range *ranges = ARENA_NEW(&s->m->arena, Range, s->count);
    for (size_t i = 0; i < s->count; i++)
        ranges[i] = range_of_type(s->binders[i].variable->type);
    size_t best = s->count;
    for (size_t round = 0; round < open; round++)
        for (size_t i = 0; i < s->count; i++) {
            if (!is_open(&s->binders[i]))
                continue;
            ranges[i] = range_where(s->m, &s->env, s->body, s->decisive,
                                    (Unknowns){s->binders, ranges, s->count, NULL}, i);
            if (best == s->count || ranges[i].high - ranges[i].low < ranges[best].high - ranges[best].low)
                best = i;
            if (ranges[best].high - ranges[best].low < MAX_INSTANCES)
                return try_range(s, &s->binders[best], ranges[best]);
        }
    Value keys = ZERO;
    const bool few_matter = only_indices_matter(s, &s->binders[best], &keys);
    Truth found = few_matter ? try_range(s, &s->binders[best], all_indices(s->m)) : TRUTH_UNKNOWN;
    for (Value key = UNKNOWN; map_next(keys, &key) && goes_on(s, &found);)
        found = try_value(s, &s->binders[best], key, found);
    return few_matter || found == TRUTH_TRUE ? found : try_witnesses(s, &s->binders[best], ranges[best]);
}

static Truth search_next(Search *s)
{
    size_t open = 0;
    for (Binder *binder = s->binders; binder < s->binders + s->count; binder++) {
        const TypeKind kind = binder->variable->type->kind;
        if (!is_open(binder))
            continue;
        if (kind == TYPE_BOOL)
            return try_range(s, binder, (Range){0, 1});
        if (kind == TYPE_TABLE)
            return try_witnesses(s, binder, WHOLE_RANGE);
        if (kind != TYPE_INT)
            return kind == TYPE_DATA ? try_data(s, binder) : try_references(s, binder);
        open++;
    }
    if (open > 0)
        return try_integers(s, open);
    const Truth truth = s->judge ? s->judge(&s->env, s->body, s->data) : truth_in(s->m, &s->env, s->body);
    return s->decisive ? truth : truth_not(truth);
}

static Truth search(Search *s)
{
    if (s->m->nesting >= MAX_NESTING)
        return TRUTH_UNKNOWN;
    s->m->nesting += 2;
    const Truth found = search_next(s);
    s->m->nesting -= 2;
    return found;
}

Truth quantifier_visit(Machine *m, const Environment *env, const Term *quantifier, Judge judge, void *data)
{
    Search s = {.m = m,
                .env = *env,
                .body = quantifier->child[quantifier->count - 1],
                .decisive = !quantifier_is_universal(quantifier),
                .judge = judge,
                .data = data};
    s.binders = quantifier_bind(m, &s.env, quantifier, &s.count);
    return s.decisive ? search(&s) : truth_not(search(&s));
}

Truth quantifier_decide(Machine *m, const Environment *env, const Term *quantifier)
{
    /* A variable that is still open outside makes this a question about bounds, which is not worth a search. */
    for (const Binder *b = env->binders; b; b = b->next)
        if (is_open(b))
            return TRUTH_UNKNOWN;
    return quantifier_visit(m, env, quantifier, NULL, NULL);
}
