#include "checker/logic/logic.h"

static const Term *state(Kernel *k, StateKind kind, const Name *name, const Type *type, Side side)
{
    return term_make(k, (Head){OP_STATE, side, kind, name, type}, NO_TERMS);
}

const Term *state_variable(Kernel *k, const Term *name, Side side)
{
    REQUIRE(k, term_is(name, OP_NAME), "a variable was expected");
    return state(k, STATE_VARIABLE, name->head.name, name->type, side);
}

const Term *state_name(Kernel *k, const Term *variable)
{
    return term_name(k, variable->head.name->text, variable->type);
}

const Term *state_alloc(Kernel *k, Side side)
{
    return state(k, STATE_ALLOC, name_intern(k, "alloc"), type_basic(k, TYPE_REGION), side);
}

const Term *state_refperm(Kernel *k, Side side)
{
    const Type *map = type_of(k, TYPE_MAP, type_basic(k, TYPE_REFERENCE));
    return state(k, STATE_REFPERM, name_intern(k, "refperm"), map, side);
}

const Term *state_field(Kernel *k, const Name *field, Side side)
{
    return state(k, STATE_FIELD, field, type_of(k, TYPE_MAP, field->field->type), side);
}

const Term *state_elems(Kernel *k, const Type *array, Side side)
{
    REQUIRE(k, array->kind == TYPE_ARRAY, "an array was expected");
    const Type *map = type_of(k, TYPE_MAP, type_of(k, TYPE_CELLS, array->element));
    return state(k, STATE_FIELD, name_intern(k, "elems"), map, side);
}

Terms state_fields(Kernel *k, const Name *name, Side side)
{
    Terms maps = {0};
    kernel_spend(k, k->heap.count);
    FOR_EACH(map, k->heap)
        if (map->head.name == name || name_is(name, "any"))
            terms_push(k, &maps, state_on(k, map, side));
    return maps;
}

const Term *state_on(Kernel *k, const Term *like, Side side)
{
    return state(k, like->head.number, like->head.name, like->head.annotation, side);
}

const Term *state_entry(Kernel *k, const Term *variable)
{
    Head head = variable->head;
    head.op = OP_ENTRY;
    return term_make(k, head, NO_TERMS);
}

bool state_is(const Term *like, StateKind kind)
{
    return like->head.number == kind;
}

bool state_is_local(const Term *like)
{
    const Term *global = like->head.name->global;
    return state_is(like, STATE_VARIABLE) && !(global && global->type == like->head.annotation);
}

const Term *fresh_reference(Kernel *k)
{
    return term_fresh(k, type_basic(k, TYPE_REFERENCE));
}

const Term *for_all(Kernel *k, const Term *variable, const Term *range, const Term *body)
{
    return term_bind(k, OP_ALL, variable, TERM(k, OP_IMPLIES, range, body));
}

const Term *is_object(Kernel *k, const Term *reference)
{
    return TERM(k, OP_NE, reference, term_constant(k, OP_NULL));
}

const Term *has_type(Kernel *k, const Term *reference, const Type *type)
{
    return TERM(k, OP_EQ, TERM(k, OP_TAG, reference), term_number(k, type->tag));
}

const Term *has_field(Kernel *k, const Term *reference, const Term *map)
{
    const Type *held = map->head.annotation->element;
    if (held->kind == TYPE_CELLS)
        return has_type(k, reference, type_of(k, TYPE_ARRAY, held->element));
    const Term *any = term_constant(k, OP_FALSE);
    for (const Type *type = k->types; type; type = type->next) {
        kernel_spend(k, 1);
        if (type->kind == TYPE_CLASS && names_find(k, type->declaration->parameters, map->head.name))
            any = term_or(k, any, has_type(k, reference, type));
    }
    return any;
}

const Term *is_location(Kernel *k, const Term *reference, const Term *region, const Term *map)
{
    const Term *exists = TERM(k, OP_IN, reference, state_alloc(k, map->head.side));
    return term_and_all(k, TERMS(TERM(k, OP_IN, reference, region), exists, has_field(k, reference, map)));
}

const Term *in_bounds(Kernel *k, const Term *array, const Term *index)
{
    return TERM(k, OP_AND, TERM(k, OP_LE, term_number(k, 0), index),
                TERM(k, OP_LT, index, TERM(k, OP_LENGTH, array)));
}

const Term *subset(Kernel *k, const Term *smaller, const Term *larger)
{
    const Term *o = fresh_reference(k);
    return for_all(k, o, TERM(k, OP_IN, o, smaller), TERM(k, OP_IN, o, larger));
}

const Term *in_range(Kernel *k, const Term *value, const Type *type)
{
    if (!type_is_ranged(type))
        return term_constant(k, OP_TRUE);
    if (type->element) {
        const Term *key = term_fresh(k, type_basic(k, TYPE_INT));
        return term_bind(k, OP_ALL, key, in_range(k, TERM(k, OP_LOOKUP, value, key), type->element));
    }
    const Term *end = term_power(k, type->bits - type->is_signed);
    const Term *start = type->is_signed ? TERM(k, OP_NEG, end) : term_number(k, 0);
    return TERM(k, OP_AND, TERM(k, OP_LE, start, value), TERM(k, OP_LT, value, end));
}

const Term *is_proper(Kernel *k, const Term *value, const Type *type, const Term *alloc)
{
    if (type->tag)
        return TERM(k, OP_IMPLIES, is_object(k, value),
                    TERM(k, OP_AND, TERM(k, OP_IN, value, alloc), has_type(k, value, type)));
    if (type->kind == TYPE_REGION)
        return subset(k, value, TERM(k, OP_UNION, alloc, TERM(k, OP_SET, term_constant(k, OP_NULL))));
    return in_range(k, value, type);
}

const Term *unchanged_outside(Kernel *k, const Term *before, const Term *after, const Term *region)
{
    const Term *o = fresh_reference(k), *i = term_fresh(k, type_basic(k, TYPE_INT));
    const Term *old = TERM(k, OP_GET, before, o), *now = TERM(k, OP_GET, after, o);
    const Term *equal =
        old->type->kind == TYPE_CELLS
            ? term_bind(k, OP_ALL, i, TERM(k, OP_EQ, TERM(k, OP_GET, now, i), TERM(k, OP_GET, old, i)))
            : TERM(k, OP_EQ, now, old);
    return term_bind(k, OP_ALL, o, TERM(k, OP_OR, TERM(k, OP_IN, o, region), equal));
}

Content content_of(Kernel *k, const Term *region, const Term *field, const Term *map)
{
    const Term *o = fresh_reference(k), *i = term_fresh(k, type_basic(k, TYPE_INT));
    const Term *exists = TERM(k, OP_AND, TERM(k, OP_IN, o, region), has_field(k, o, field));
    const Term *value = TERM(k, OP_GET, map, o);
    if (value->type->kind != TYPE_CELLS)
        return (Content){term_children(TERM(k, OP_LIST, o)), exists, value};
    return (Content){term_children(TERM(k, OP_LIST, o, i)), TERM(k, OP_AND, exists, in_bounds(k, o, i)),
                     TERM(k, OP_GET, value, i)};
}

/* A field holds a proper value, and zero where there is no such field or cell. */
static const Term *well_formed_field(Kernel *k, const Term *map, const Term *alloc)
{
    const Content c = content_of(k, alloc, map, map);
    const Term *zero = TERM(k, OP_OR, c.exists, TERM(k, OP_EQ, c.value, term_zero(k, c.value->type)));
    return term_quantify(k, OP_ALL, c.variables,
                         term_and(k, zero, is_proper(k, c.value, c.value->type, alloc)));
}

static const Term *well_formed_alloc(Kernel *k, const Term *alloc)
{
    const Term *o = fresh_reference(k), *null = term_constant(k, OP_NULL), *zero = term_number(k, 0);
    const Term *of_null = TERM(k, OP_AND, TERM(k, OP_EQ, TERM(k, OP_TAG, null), zero),
                               TERM(k, OP_EQ, TERM(k, OP_LENGTH, null), zero));
    const Term *lengths = term_bind(k, OP_ALL, o, TERM(k, OP_LE, zero, TERM(k, OP_LENGTH, o)));
    return TERM(k, OP_AND, TERM(k, OP_NOT, TERM(k, OP_IN, null, alloc)), TERM(k, OP_AND, of_null, lengths));
}

/* Only an allocated object has a partner: an allocated one of its type, whose partner it is. */
static const Term *well_formed_refperm(Kernel *k, Side side)
{
    const Term *o = fresh_reference(k), *partner = partner_of(k, side, o);
    const Terms facts =
        TERMS(TERM(k, OP_IN, o, state_alloc(k, side)), TERM(k, OP_IN, partner, state_alloc(k, !side)),
              TERM(k, OP_EQ, TERM(k, OP_TAG, partner), TERM(k, OP_TAG, o)),
              TERM(k, OP_EQ, partner_of(k, !side, partner), o));
    return for_all(k, o, is_object(k, partner), term_and_all(k, facts));
}

const Term *well_formed(Kernel *k, const Term *variable)
{
    const Term *alloc = state_alloc(k, variable->head.side);
    switch (variable->head.number) {
    case STATE_VARIABLE: return is_proper(k, variable, variable->type, alloc);
    case STATE_FIELD: return well_formed_field(k, variable, alloc);
    case STATE_ALLOC: return well_formed_alloc(k, alloc);
    default: return well_formed_refperm(k, variable->head.side);
    }
}
