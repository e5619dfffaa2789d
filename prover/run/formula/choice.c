#include "prover/run/formula/choice.h"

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

Value random_plain(Arena *arena, Random *random, const Type *type, uint32_t size)
{
    if (type->kind == TYPE_BOOL)
        return SMALL(random_below(random, 2));
    if (type->kind == TYPE_INT) {
        int64_t number = random_below(random, size + 1);
        return SMALL(random_chance(random, 20) ? -(number + 1) / 2 : number);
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
        uint32_t share = part->kind == TYPE_DATA ? (MIN(size, 12) - 1) / MAX(parts, 1) : size;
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

static const Choice *find(Machine *m, const Choice *list, const Term *use, const Value *arguments)
{
    for (; list && !is_about(list, use, arguments); list = list->next)
        m->work++;
    return list;
}

static Style style_of(const Machine *m, uint64_t function)
{
    const bool has_axioms = next_declaration(m, DECLARE_AXIOM, &(const Declaration *){NULL});
    return has_axioms ? (Style)(function % (STYLE_FIRST + 1)) : STYLE_RANDOM;
}

static Value invent(Machine *m, const Term *use, const Value *arguments)
{
    uint64_t function = mix_text(m->start.seed + use->head.op, use->head.name ? use->head.name->text : "");
    if (use->head.name && term_is(use, OP_CALL) && m->start.salts)
        function = mix(function, m->start.salts[use->head.name->callable->index]);
    Style style = style_of(m, function);
    for (size_t i = use->count; style == STYLE_LAST && i-- > 0;)
        if (use->child[i]->type == use->type)
            return arguments[i];
    uint64_t hash = 0;
    Value sum = SMALL((int64_t)(function >> 32) % 2), greatest = UNKNOWN;
    for (size_t i = 0; i < use->count; i++) {
        hash =
            style == STYLE_SYMMETRIC ? hash + value_hash(arguments[i]) : mix(hash, value_hash(arguments[i]));
        if (use->child[i]->type != use->type)
            continue;
        if (style == STYLE_FIRST)
            return arguments[i];
        if (use->type->kind != TYPE_INT)
            continue;
        sum = integer_apply(&m->arena, OP_ADD, sum, arguments[i]);
        if (!value_known(greatest) || integer_compare(arguments[i], greatest) > 0)
            greatest = arguments[i];
    }
    if (value_known(greatest) && (style == STYLE_SUM || style == STYLE_GREATEST))
        return style == STYLE_SUM ? sum : greatest;

    Random random = {mix(function, hash)};
    uint32_t size = (function >> 40) % 3 ? 60 : 6;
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
    const Choice **bucket = &m->chosen[hash % CHOICE_BUCKETS];
    const Choice *known = find(m, *bucket, use, arguments);
    if (known)
        return known->result;

    const Choice *given = find(m, m->start.choices, use, arguments);
    Value result = given ? given->result : invent(m, use, arguments);
    if (m->forgetful)
        return result;
    Choice *choice = ARENA_NEW(&m->arena, Choice, 1);
    *choice = (Choice){use, ARENA_COPY(&m->arena, arguments, use->count), result, *bucket};
    *bucket = choice;
    m->work += 4;
    return result;
}
