/* `later` is decided by a search in which each possible pair is made, barred or still open. An agreement that
 * depends on an open pair cannot be told, and names that pair; the search then tries it both ways. So only pairs
 * that the formula asks about are ever tried, and the search follows the references that it compares. */
#include "prover/run/formula/agreement.h"

typedef struct Barred {
    uint32_t object[2];
    const struct Barred *next;
} Barred;

struct Extension {
    uint32_t end[2]; /* the objects from here on are out of its reach */
    const Barred *barred;
    uint32_t asked[2]; /* an open pair that mattered, or zeros */
    bool needed;       /* that very pair was compared, rather than guessed at */
};

uint32_t refperm_partner(const Machine *m, Side side, uint32_t object)
{
    return m->run[side].now->records[object].partner;
}

static bool can_connect(const Machine *m, uint32_t left, uint32_t right)
{
    const Record *a = &m->run[LEFT].now->records[left], *b = &m->run[RIGHT].now->records[right];
    return left && right && !a->partner && !b->partner && a->type == b->type;
}

bool refperm_connect(Machine *m, uint32_t left, uint32_t right)
{
    if (can_connect(m, left, right)) {
        m->run[LEFT].now->records[left].partner = right;
        m->run[RIGHT].now->records[right].partner = left;
    }
    return right && refperm_partner(m, LEFT, left) == right;
}

void refperm_disconnect(Machine *m, Side side, uint32_t object)
{
    m->run[other_side(side)].now->records[refperm_partner(m, side, object)].partner = 0;
    m->run[side].now->records[object].partner = 0;
}

/* Whether the pair is open. If so, the search will hear of it. */
static bool ask(Machine *m, uint32_t left, uint32_t right, bool needed)
{
    Extension *e = m->extension;
    m->work++;
    if (!e || left >= e->end[LEFT] || right >= e->end[RIGHT] || !can_connect(m, left, right))
        return false;
    for (const Barred *b = e->barred; b; b = b->next, m->work++)
        if (b->object[LEFT] == left && b->object[RIGHT] == right)
            return false;
    if (!e->asked[LEFT] || (needed && !e->needed)) {
        e->asked[LEFT] = left;
        e->asked[RIGHT] = right;
        e->needed = needed;
    }
    return true;
}

/* Whether the object has its partner in the region. */
static Truth has_partner_in(Machine *m, Side side, uint32_t object, Value region)
{
    const uint32_t partner = refperm_partner(m, side, object);
    if (partner || !m->extension)
        return truth_of(partner && region_has(region, partner));
    for (uint32_t other = 0; region_next(region, &other);)
        if (side == LEFT ? ask(m, object, other, false) : ask(m, other, object, false))
            return TRUTH_UNKNOWN;
    return TRUTH_FALSE;
}

Truth values_agree(Machine *m, const Type *type, Value left, Value right)
{
    if (!value_known(left) || !value_known(right) || !machine_spend(m, 1))
        return TRUTH_UNKNOWN;
    if (type_is_plain(type))
        return truth_of(value_equal(left, right));
    if (type->kind == TYPE_REGION) {
        const Value regions[2] = {left, right};
        Truth all = TRUTH_TRUE;
        FOR_SIDES(side)
            for (uint32_t object = 0; region_next(regions[side], &object);) {
                if (!machine_spend(m, 1))
                    return TRUTH_UNKNOWN;
                all = truth_and(all, has_partner_in(m, side, object, regions[other_side(side)]));
                if (all == TRUTH_FALSE)
                    return all;
            }
        return all;
    }
    if (!left.small || !right.small)
        return truth_of(left.small == right.small);
    if (refperm_partner(m, LEFT, (uint32_t)left.small) == right.small)
        return TRUTH_TRUE;
    return ask(m, (uint32_t)left.small, (uint32_t)right.small, true) ? TRUTH_UNKNOWN : TRUTH_FALSE;
}

Truth agreement_same(Machine *m, const Environment *env, const Term *left, const Term *right)
{
    const Value value = value_on(m, env, LEFT, left);
    return values_agree(m, left->type, value, value_on(m, env, RIGHT, right));
}

static const State *state_on_side(const Machine *m, const Environment *env, Side side)
{
    const Environment inner = env_on(env, side);
    return env_state(m, &inner);
}

static Truth fields_agree(Machine *m, const State *const states[2], uint32_t object, const Name *field)
{
    uint32_t partner = refperm_partner(m, LEFT, object), from, to;
    if (!partner)
        return has_partner_in(m, LEFT, object, region_below(&m->arena, m->run[RIGHT].now->count));
    if (object >= states[LEFT]->count || partner >= states[RIGHT]->count)
        return TRUTH_UNKNOWN;
    const Record *a = &states[LEFT]->records[object], *b = &states[RIGHT]->records[partner];
    if (!record_span(a, field, &from, &to))
        return TRUTH_TRUE;
    Truth all = truth_of(a->count == b->count);
    for (uint32_t slot = from; slot < to && all != TRUTH_FALSE; slot++)
        all = truth_and(all, values_agree(m, slot_type(a, slot), a->slots[slot], b->slots[slot]));
    return all;
}

static Truth image_agrees(Machine *m, const Environment *env, const Term *image)
{
    const State *const states[2] = {state_on_side(m, env, LEFT), state_on_side(m, env, RIGHT)};
    const Value region = value_on(m, env, LEFT, image->child[0]);
    if (!value_known(region) || !states[LEFT] || !states[RIGHT])
        return TRUTH_UNKNOWN;
    Truth all = TRUTH_TRUE;
    for (uint32_t object = 0; region_next(region, &object);) {
        if (!machine_spend(m, 1))
            return TRUTH_UNKNOWN;
        all = truth_and(all, fields_agree(m, states, object, image->head.name));
        if (all == TRUTH_FALSE)
            break;
    }
    return all;
}

Truth agreement_one(Machine *m, const Environment *env, const Term *part)
{
    return term_is(part, OP_IMAGE) ? image_agrees(m, env, part) : agreement_same(m, env, part, part);
}

Truth agreement_all(Machine *m, const Environment *env, const Term *agree)
{
    Truth all = TRUTH_TRUE;
    for (size_t i = 0; i < agree->count && all != TRUTH_FALSE; i++)
        all = truth_and(all, agreement_one(m, env, agree->child[i]));
    return all;
}

static Truth explore(Machine *m, const Environment *env, Goal goal, const void *data)
{
    Extension *e = m->extension;
    e->asked[LEFT] = e->asked[RIGHT] = 0;
    Truth truth = goal(m, env, data);
    if (truth != TRUTH_UNKNOWN || !e->asked[LEFT] || m->nesting >= MAX_NESTING || !machine_spend(m, 1))
        return truth;

    Barred pair = {{e->asked[LEFT], e->asked[RIGHT]}, e->barred};
    m->nesting++;
    refperm_connect(m, pair.object[LEFT], pair.object[RIGHT]);
    truth = explore(m, env, goal, data);
    refperm_disconnect(m, LEFT, pair.object[LEFT]);
    if (truth != TRUTH_TRUE) {
        e->barred = &pair;
        truth = truth_or(truth, explore(m, env, goal, data));
        e->barred = pair.next;
    }
    m->nesting--;
    return truth;
}

Truth refperm_search(Machine *m, const Environment *env, Goal goal, const void *data)
{
    Extension *outer = m->extension, extension = {0};
    FOR_SIDES(side) {
        const State *state = state_on_side(m, env, side);
        if (!state)
            return TRUTH_UNKNOWN;
        extension.end[side] = state->count;
    }
    /* The refperm as it is often does, and then nothing need be searched. */
    m->extension = NULL;
    Truth truth = goal(m, env, data);
    m->extension = &extension;
    if (truth != TRUTH_TRUE)
        truth = explore(m, env, goal, data);
    m->extension = outer;

    /* A pair that an enclosing search has yet to make could spoil the extension that was found. */
    for (uint32_t left = 1; outer && truth != TRUTH_FALSE && left < outer->end[LEFT]; left++)
        for (uint32_t right = 1; right < outer->end[RIGHT]; right++)
            if (ask(m, left, right, false) || !machine_spend(m, 0))
                return TRUTH_UNKNOWN;
    return truth;
}

static Truth holds(Machine *m, const Environment *env, const void *formula)
{
    return truth_in(m, env, formula);
}

Truth agreement_later(Machine *m, const Environment *env, const Term *formula)
{
    /* Under a `later` with nothing between, one search serves for both. */
    while (term_is(formula, OP_LATER))
        formula = formula->child[0];
    return refperm_search(m, env, holds, formula);
}
