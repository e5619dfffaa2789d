/* The moves of a repair that give a term a value, or a region a member. */
#include "prover/run/generate/repair.h"

enum { MAX_AIM_NESTING = MAX_NESTING / 2 };

bool repair_shake(Repair *r, const Environment *env, const Term *term)
{
    Environment inner;
    const Op op = term->head.op;
    if (op == OP_LEFT || op == OP_RIGHT) {
        const Term *inside = env_look_inside(r->m, env, term, &inner);
        return repair_shake(r, &inner, inside);
    }
    if (!type_is_value(term->type) || op == OP_NULL || op == OP_NUMBER)
        return false;
    Value now = value_of(r->m, env, term), value = now;
    for (int tries = 0; tries < 3 && value_equal(value, now); tries++)
        value = repair_invent(r, env->side, term->type);
    return !value_equal(value, now) && repair_aim(r, env, term, value);
}

/* Makes the reference non-null, and returns its object or 0. */
static uint32_t ensure_object(Repair *r, const Environment *env, const Term *reference)
{
    Value object = value_of(r->m, env, reference);
    if (value_equal(object, ZERO) && repair_shake(r, env, reference))
        object = value_of(r->m, env, reference);
    return (uint32_t)object.small;
}

static bool aim_location(Repair *r, const Environment *env, const Term *term, Value value)
{
    Machine *m = r->m;
    Location location = {0};
    if (env->old && r->side != BOTH)
        return false;
    if (location_of(m, env, term, &location) == TRUTH_TRUE)
        return repair_set(r, env->side, location, value);
    /* Reaching through null makes the heap grow, so it is left for when nothing else has helped. */
    if (term_is(term, OP_NAME) || random_chance(&r->random, 50))
        return false;
    const uint32_t object = ensure_object(r, env, term->child[0]);
    if (object && term_is(term, OP_CELL) && location_of(m, env, term, &location) != TRUTH_TRUE &&
        !(random_chance(&r->random, 50) && repair_aim(r, env, term->child[1], ZERO)))
        repair_resize(r, env->side, object,
                      value_apply(&m->arena, OP_ADD, value_of(m, env, term->child[1]), SMALL(1)));
    return location_of(m, env, term, &location) == TRUTH_TRUE && repair_set(r, env->side, location, value);
}

static Value distance(Arena *arena, Value a, Value b)
{
    const Value ahead = value_apply(arena, OP_SUB, a, b);
    return ahead.small < 0 ? value_apply(arena, OP_SUB, b, a) : ahead;
}

/* What the operand at `place` should be for the term to come nearer to `value`, or UNKNOWN. The operator is asked
 * only for its values: the operand is moved by the error, or the other operand's factor is undone. */
static Value invert(Arena *arena, const Term *term, const Value *operands, size_t place, Value value)
{
    const Value now = operation_value(arena, term->head.op, operands, term->count);
    const Value error = value_apply(arena, OP_SUB, value, now), other = operands[!place];
    const Value guesses[] = {value_apply(arena, OP_ADD, operands[place], error),
                             value_apply(arena, OP_SUB, operands[place], error),
                             value_apply(arena, OP_DIV, value, other),
                             value_apply(arena, OP_MUL, value, other)};
    Value best = UNKNOWN, least = distance(arena, value, now), x[MAX_OPERANDS] = {operands[0], operands[1]};
    for (size_t i = 0; value_known(least) && i < G_N_ELEMENTS(guesses); i++) {
        x[place] = guesses[i];
        const Value miss = distance(arena, value, operation_value(arena, term->head.op, x, term->count));
        if (value_known(miss) && integer_compare(miss, least) < 0) {
            best = guesses[i];
            least = miss;
        }
    }
    return best;
}

static bool aim_arithmetic(Repair *r, const Environment *env, const Term *term, Value value)
{
    Value operands[MAX_OPERANDS] = {0};
    for (size_t i = 0; i < term->count; i++)
        operands[i] = value_of(r->m, env, term->child[i]);
    const size_t first = random_below(&r->random, (uint32_t)term->count);
    for (size_t i = 0; i < term->count; i++) {
        const size_t place = (first + i) % term->count;
        if (repair_aim(r, env, term->child[place], invert(&r->m->arena, term, operands, place, value)))
            return true;
    }
    return random_chance(&r->random, 50) && repair_shake(r, env, term->child[first]);
}

static bool aim_select(Repair *r, const Environment *env, const Term *term, Value value)
{
    const Value whole = value_of(r->m, env, term->child[0]);
    size_t place;
    const Declaration *constructor =
        selector_find(r->m->program->kernel, term->child[0]->type, term->head.name, &place);
    Value *arguments = ARENA_NEW(&r->m->arena, Value, constructor->parameters.count);
    for (size_t i = 0; i < constructor->parameters.count; i++)
        arguments[i] = i == place                                      ? value
                       : whole.small == constructor_place(constructor) ? data_argument(whole, i)
                                                                       : ZERO;
    return repair_aim(r, env, term->child[0], data_make(&r->m->arena, constructor, arguments));
}

static bool aim_uninterpreted(Repair *r, const Environment *env, const Term *term, Value value)
{
    Machine *m = r->m;
    Value *arguments = ARENA_NEW(&m->arena, Value, term->count);
    for (size_t i = 0; i < term->count; i++)
        if (!value_known(arguments[i] = value_of(m, env, term->child[i])))
            return false;
    const Choice choice = {term, arguments, value, .next = m->start.choices};
    m->start.choices = ARENA_COPY(&m->arena, &choice, 1);
    machine_forget_choices(m);
    return true;
}

static bool aim(Repair *r, const Environment *env, const Term *term, Value value)
{
    Environment inner;
    const Op op = term->head.op;
    const Term *inside = env_look_inside(r->m, env, term, &inner);
    if (inside)
        return repair_aim(r, &inner, inside, value);
    bool changed = false;
    switch (op) {
    case OP_NAME: return !env_binder(env, term) && aim_location(r, env, term, value);
    case OP_FIELD:
    case OP_CELL: return aim_location(r, env, term, value);
    case OP_LENGTH: {
        const uint32_t array =
            value.small > 0 || value_equal(value, ZERO) ? ensure_object(r, env, term->child[0]) : 0;
        return array && repair_resize(r, env->side, array, value);
    }
    case OP_ITE:
        if (repair_aim(r, env, term->child[truth_in(r->m, env, term->child[0]) == TRUTH_TRUE ? 1 : 2], value))
            return true;
        if (random_chance(&r->random, 50))
            return false;
        repair_formula(r, env, term->child[0], truth_in(r->m, env, term->child[0]) != TRUTH_TRUE);
        return true;
    case OP_CONSTRUCT:
        for (size_t i = 0; value.small == constructor_place(term->head.name->callable) && i < term->count;
             i++)
            if (!value_equal(value_of(r->m, env, term->child[i]), data_argument(value, i)))
                changed |= repair_aim(r, env, term->child[i], data_argument(value, i));
        return changed;
    case OP_NARROW:
    case OP_WRAP:
        return repair_aim(r, env, term->child[0],
                          op == OP_WRAP ? integer_wrap(&r->m->arena, term->child[0]->type, value) : value);
    case OP_LOOKUP:
        return repair_aim(r, env, term->child[0],
                          map_with(&r->m->arena, value_of(r->m, env, term->child[0]),
                                   value_of(r->m, env, term->child[1]), value));
    case OP_SELECT: return aim_select(r, env, term, value);
    case OP_CALL: return r->side == BOTH && aim_uninterpreted(r, env, term, value);
    default: break;
    }
    if (term_is_any(term, ARITHMETIC))
        return aim_arithmetic(r, env, term, value);
    if (term->type->kind != TYPE_BOOL || term->count == 0)
        return false;
    repair_formula(r, env, term, value.small);
    return true;
}

bool repair_aim(Repair *r, const Environment *env, const Term *term, Value value)
{
    if (!value_known(value) || r->m->nesting >= MAX_AIM_NESTING || !machine_spend(r->m, 2))
        return false;
    r->m->nesting += 4;
    const bool changed = aim(r, env, term, value);
    r->m->nesting -= 4;
    return changed;
}

static bool member(Repair *r, const Environment *env, const Term *region, uint32_t object, bool wanted)
{
    const Op op = region->head.op;
    const Value now = value_of(r->m, env, region);
    if (region_has(now, object) == wanted || (env->old && r->side != BOTH))
        return false;
    if (op == OP_UNION || op == OP_INTERSECTION || op == OP_DIFFERENCE) {
        bool needs_both = wanted != (op == OP_UNION), changed = false;
        size_t place = random_below(&r->random, 2);
        for (int i = 0; i < 2 && (needs_both || !changed); i++, place = 1 - place)
            changed |= repair_member(r, env, region->child[place], object,
                                     wanted != (op == OP_DIFFERENCE && place == 1));
        return changed;
    }
    Environment inner;
    const Term *inside = env_look_inside(r->m, env, region, &inner);
    if (inside)
        return repair_member(r, &inner, inside, object, wanted);
    switch (op) {
    case OP_ITE:
        return repair_member(r, env,
                             region->child[truth_in(r->m, env, region->child[0]) == TRUTH_TRUE ? 1 : 2],
                             object, wanted);
    case OP_NAME:
    case OP_FIELD:
    case OP_CELL: return repair_aim(r, env, region, region_with(&r->m->arena, now, object, wanted));
    default: return false;
    }
}

bool repair_member(Repair *r, const Environment *env, const Term *region, uint32_t object, bool wanted)
{
    if (!repair_may_change(r, env->side) || r->m->nesting >= MAX_AIM_NESTING || !machine_spend(r->m, 2))
        return false;
    r->m->nesting += 4;
    const bool changed = member(r, env, region, object, wanted);
    r->m->nesting -= 4;
    return changed;
}
