#include "prover/run/formula/choice.h"

#include "prover/run/origin.h"

/* Most functions look random, so that they satisfy no law by accident. The others give an axiom a chance. */
typedef enum {
    STYLE_RANDOM,
    STYLE_SYMMETRIC,
    STYLE_NATURAL,
    STYLE_SUM,
    STYLE_GREATEST,
    STYLE_LAST,
    STYLE_FIRST
} Style;

enum { EXTREME_PERCENT = 6, MAX_KEYS = 16, MAX_OUTER_KEYS = 4 };

Value random_extreme(Arena *arena, Random *random, const Type *range)
{
    const int64_t offset =
        random_chance(random, 60) ? random_below(random, 2) : (int64_t)random_below(random, 6) - 2;
    if (random_chance(random, 25))
        return integer_wrap(arena, range, SMALL((int64_t)random_next(random)));
    /* Around the top of the unsigned range of that width, or of the signed one. */
    const Value top = integer_power(arena, range->bits - random_chance(random, range->is_signed ? 100 : 30));
    return integer_wrap(arena, range, value_apply(arena, OP_SUB, top, SMALL(offset)));
}

static Value random_map(Arena *arena, Random *random, const Type *element, uint32_t size)
{
    Value values[MAX_KEYS + 1];
    const uint32_t count = MIN(size, element->kind == TYPE_TABLE ? MAX_OUTER_KEYS : MAX_KEYS);
    for (uint32_t key = 0; key <= count; key++) {
        values[key] = random_plain(arena, random, element, size);
        values[key] = value_known(values[key]) ? values[key] : ZERO;
    }
    return map_of(arena, random_chance(random, 50) ? ZERO : values[count], values, count);
}

Value random_plain(Arena *arena, Random *random, const Type *type, uint32_t size)
{
    /* Maps within maps share the size, so that their depth does not multiply it. */
    if (type->kind == TYPE_TABLE)
        return size ? random_map(arena, random, type->element, type->depth > 2 ? size / 4 : size) : ZERO;
    if (type->bits && random_chance(random, EXTREME_PERCENT))
        return random_extreme(arena, random, type);
    if (type->kind == TYPE_BOOL)
        return SMALL(random_below(random, 2));
    if (type->kind == TYPE_INT) {
        const int64_t number = random_below(random, size + 1);
        const bool negative = random_chance(random, 20) && value_fits(type, SMALL(-1));
        return integer_wrap(arena, type, SMALL(negative ? -(number + 1) / 2 : number));
    }
    uint32_t count = 0;
    for (const Declaration *c = constructor_after(type, NULL); c; c = constructor_after(type, c))
        count++;
    const Declaration *constructor = data_constructor(type, SMALL(random_below(random, count)));
    if (constructor->parameters.count == 0 && size > 2)
        constructor = data_constructor(type, SMALL(random_below(random, count)));

    /* The parts share what is left of the size, so a tree is no larger than a list. */
    uint32_t parts = 0;
    FOR_EACH(selector, constructor->parameters)
        parts += selector->type->kind == TYPE_DATA;
    Value *arguments = ARENA_NEW(arena, Value, constructor->parameters.count);
    for (size_t i = 0; size > 0 && i < constructor->parameters.count; i++) {
        const Type *part = constructor->parameters.items[i]->type;
        const uint32_t share = part->kind == TYPE_DATA ? (MIN(size, 12) - 1) / MAX(parts, 1) : size;
        arguments[i] = random_plain(arena, random, part, share);
    }
    return data_make(arena, constructor, arguments);
}

static bool is_about(const Choice *choice, const Term *use, const Value *arguments)
{
    if (choice->use->head.op != use->head.op || choice->use->head.name != use->head.name ||
        (term_is(use, OP_SELECT) && choice->use->child[0]->type != use->child[0]->type))
        return false;
    for (size_t i = 0; i < use->count; i++)
        if (!value_equal(choice->arguments[i], arguments[i]))
            return false;
    return true;
}

/* A first, last, greatest or sum of the arguments that have the result's type. UNKNOWN if the style is none of
 * these, or finds no such argument. */
static Value combine(Machine *m, Style style, Value sum, const Term *use, const Value *arguments)
{
    const bool integer = use->type->kind == TYPE_INT;
    Value result = UNKNOWN;
    for (size_t i = 0; i < use->count; i++) {
        if (use->child[i]->type->sort != use->type)
            continue;
        if (style == STYLE_FIRST)
            return arguments[i];
        if (style == STYLE_SUM && integer)
            result = sum = value_apply(&m->arena, OP_ADD, sum, arguments[i]);
        if (style == STYLE_LAST || (style == STYLE_GREATEST && integer &&
                                    (!value_known(result) || integer_compare(arguments[i], result) > 0)))
            result = arguments[i];
    }
    return result;
}

static Value invent(Machine *m, const Term *use, const Value *arguments)
{
    const Declaration *called = term_is(use, OP_CALL) ? use->head.name->callable : NULL;
    const Role role = called ? m->roles[called->index] : (Role){use->head.op, false};
    const uint64_t function =
        mix(mix(m->start.seed, role.seed), called && m->start.salts ? m->start.salts[called->index] : 0);
    const Style style = role.in_axiom ? (Style)(function % (STYLE_FIRST + 1)) : STYLE_RANDOM;
    const Value combined = combine(m, style, SMALL((int64_t)(function >> 32) % 2), use, arguments);
    if (value_known(combined))
        return combined;

    uint64_t hash = 0;
    for (size_t i = 0; i < use->count; i++)
        hash =
            style == STYLE_SYMMETRIC ? hash + value_hash(arguments[i]) : mix(hash, value_hash(arguments[i]));
    Random random = {mix(function, hash)};
    const uint32_t size = (function >> 40) % 3 ? 60 : 6;
    if (style == STYLE_NATURAL && use->type->kind == TYPE_INT)
        return SMALL(1 + random_below(&random, size));
    return random_plain(&m->arena, &random, use->type, size);
}

Value choice_value(Machine *m, const Term *use, const Value *arguments)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < use->count; i++) {
        if (!value_known(arguments[i]))
            return UNKNOWN;
        hash = mix(hash, value_hash(arguments[i]));
    }
    const Value real = m->program->origin && term_is(use, OP_CALL)
                           ? m->program->origin->compute(m, use, arguments)
                           : UNKNOWN;
    if (value_known(real))
        return real;
    Choice **place = &m->chosen[hash % CHOICE_BUCKETS];
    for (hash /= CHOICE_BUCKETS; *place; place = &(*place)->below[hash % 2], hash /= 2, m->work++)
        if (is_about(*place, use, arguments))
            return (*place)->result;

    const Choice *given = m->start.choices;
    for (; given && !is_about(given, use, arguments); given = given->next)
        m->work++;
    const Value result = given ? given->result : invent(m, use, arguments);
    if (m->forgetful)
        return result;
    const Choice choice = {use, ARENA_COPY(&m->arena, arguments, use->count), result, .next = m->choices};
    m->choices = *place = ARENA_COPY(&m->arena, &choice, 1);
    m->work += 4;
    return result;
}
