#include "checker/logic/state.h"

#include "checker/syntax/statement.h"

static const Term *state(Kernel *k, StateKind kind, const Name *name, const Type *type, Side side)
{
    return term_make(k, (Head){OP_STATE, side, kind, name, type}, NULL, 0);
}

const Term *state_variable(Kernel *k, const Term *name, Side side)
{
    REQUIRE(k, term_is(name, OP_NAME), "a variable was expected");
    return state(k, STATE_VARIABLE, name->head.name, name->type, side);
}

const Term *state_alloc(Kernel *k, Side side)
{
    return state(k, STATE_ALLOC, name_intern(k, "alloc"), type_basic(k, TYPE_REGION), side);
}

const Term *state_refperm(Kernel *k, Side side)
{
    return state(k, STATE_REFPERM, name_intern(k, "refperm"),
                 type_of(k, TYPE_MAP, type_basic(k, TYPE_REFERENCE)), side);
}

const Term *state_field(Kernel *k, const Name *field, Side side)
{
    return state(k, STATE_FIELD, field, type_of(k, TYPE_MAP, field->field->type), side);
}

const Term *state_elems(Kernel *k, const Type *array, Side side)
{
    REQUIRE(k, array->kind == TYPE_ARRAY, "an array was expected");
    return state(k, STATE_FIELD, name_intern(k, "elems"),
                 type_of(k, TYPE_MAP, type_of(k, TYPE_CELLS, array->element)), side);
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
    return term_make(k, head, NULL, 0);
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

const Term *is_object(Kernel *k, const Term *reference)
{
    return TERM(k, OP_NE, reference, term_constant(k, OP_NULL));
}

const Term *has_type(Kernel *k, const Term *reference, const Type *type)
{
    return TERM(k, OP_EQ, TERM(k, OP_TAG, reference), term_number(k, type->tag));
}

static bool holds_cells(const Type *map)
{
    return map->element->kind == TYPE_CELLS;
}

static const Type *array_of(Kernel *k, const Term *map)
{
    return type_of(k, TYPE_ARRAY, map->head.annotation->element->element);
}

const Term *has_field(Kernel *k, const Term *reference, const Term *map)
{
    if (holds_cells(map->head.annotation))
        return has_type(k, reference, array_of(k, map));
    const Term *any = NULL;
    for (const Type *type = k->types; type; type = type->next) {
        kernel_spend(k, 1);
        if (type->kind == TYPE_CLASS && names_find(k, type->declaration->parameters, map->head.name))
            any = any ? TERM(k, OP_OR, any, has_type(k, reference, type)) : has_type(k, reference, type);
    }
    return any;
}

const Term *in_bounds(Kernel *k, const Term *array, const Term *index)
{
    return TERM(k, OP_AND, TERM(k, OP_LE, term_number(k, 0), index),
                TERM(k, OP_LT, index, TERM(k, OP_LENGTH, array)));
}

const Term *subset(Kernel *k, const Term *smaller, const Term *larger)
{
    const Term *o = fresh_reference(k);
    return term_bind(k, OP_ALL, o,
                     TERM(k, OP_IMPLIES, TERM(k, OP_IN, o, smaller), TERM(k, OP_IN, o, larger)));
}

const Term *is_proper(Kernel *k, const Term *value, const Type *type, const Term *alloc)
{
    if (type->tag)
        return TERM(k, OP_IMPLIES, is_object(k, value),
                    TERM(k, OP_AND, TERM(k, OP_IN, value, alloc), has_type(k, value, type)));
    if (type->kind == TYPE_REGION)
        return subset(k, value, TERM(k, OP_UNION, alloc, TERM(k, OP_SET, term_constant(k, OP_NULL))));
    return term_constant(k, OP_TRUE);
}

/* A field holds a proper value, and zero where there is no such field or cell. */
static const Term *well_formed_field(Kernel *k, const Term *map, const Term *alloc)
{
    const Term *o = fresh_reference(k), *value = TERM(k, OP_GET, map, o);
    const Term *exists = TERM(k, OP_AND, TERM(k, OP_IN, o, alloc), has_field(k, o, map));
    Terms bound = {0};
    terms_push(k, &bound, o);
    if (holds_cells(map->type)) {
        const Term *i = term_fresh(k, type_basic(k, TYPE_INT));
        terms_push(k, &bound, i);
        exists = TERM(k, OP_AND, exists, in_bounds(k, o, i));
        value = TERM(k, OP_GET, value, i);
    }
    const Term *zero = TERM(k, OP_OR, exists, TERM(k, OP_EQ, value, term_zero(k, value->type)));
    return term_quantify(k, OP_ALL, bound, term_and(k, zero, is_proper(k, value, value->type, alloc)));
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
    const Term *o = fresh_reference(k), *partner = TERM(k, OP_GET, state_refperm(k, side), o);
    const Terms facts =
        TERMS(TERM(k, OP_IN, o, state_alloc(k, side)), TERM(k, OP_IN, partner, state_alloc(k, !side)),
              TERM(k, OP_EQ, TERM(k, OP_TAG, partner), TERM(k, OP_TAG, o)),
              TERM(k, OP_EQ, TERM(k, OP_GET, state_refperm(k, !side), partner), o));
    return term_bind(k, OP_ALL, o, TERM(k, OP_IMPLIES, is_object(k, partner), term_and_all(k, facts)));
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

const Term *equal_at(Kernel *k, const Term *before, const Term *after, const Term *object)
{
    const Term *old = TERM(k, OP_GET, before, object), *now = TERM(k, OP_GET, after, object);
    if (!holds_cells(before->type))
        return TERM(k, OP_EQ, now, old);
    const Term *i = term_fresh(k, type_basic(k, TYPE_INT));
    return term_bind(k, OP_ALL, i, TERM(k, OP_EQ, TERM(k, OP_GET, now, i), TERM(k, OP_GET, old, i)));
}

/* Every object of `from`, on `side`, has its partner in `to`. */
static const Term *maps_into(Kernel *k, Side side, const Term *from, const Term *to)
{
    const Term *o = fresh_reference(k), *partner = TERM(k, OP_GET, state_refperm(k, side), o);
    return term_bind(k, OP_ALL, o,
                     TERM(k, OP_IMPLIES, TERM(k, OP_AND, TERM(k, OP_IN, o, from), is_object(k, o)),
                          TERM(k, OP_AND, is_object(k, partner), TERM(k, OP_IN, partner, to))));
}

const Term *same(Kernel *k, const Term *left, const Term *right)
{
    if (left->type->kind == TYPE_REGION)
        return TERM(k, OP_AND, maps_into(k, LEFT, left, right), maps_into(k, RIGHT, right, left));
    if (!type_is_reference(left->type))
        return TERM(k, OP_EQ, left, right);
    /* Both halves are needed: an object without a partner is mapped to null, but null is not mapped to it. */
    return TERM(k, OP_AND, TERM(k, OP_EQ, TERM(k, OP_GET, state_refperm(k, LEFT), left), right),
                TERM(k, OP_EQ, TERM(k, OP_GET, state_refperm(k, RIGHT), right), left));
}

const Term *agree_at(Kernel *k, const Term *object, const Term *map)
{
    const Term *partner = TERM(k, OP_GET, state_refperm(k, LEFT), object);
    const Term *left = TERM(k, OP_GET, map, object),
               *right = TERM(k, OP_GET, state_on(k, map, RIGHT), partner);
    if (!holds_cells(map->type)) /* where the field is missing, both are zero */
        return TERM(k, OP_AND, is_object(k, partner), same(k, left, right));
    const Term *i = term_fresh(k, type_basic(k, TYPE_INT));
    const Term *lengths = TERM(k, OP_EQ, TERM(k, OP_LENGTH, object), TERM(k, OP_LENGTH, partner));
    const Term *cells = term_bind(k, OP_ALL, i, same(k, TERM(k, OP_GET, left, i), TERM(k, OP_GET, right, i)));
    return TERM(k, OP_AND, is_object(k, partner),
                TERM(k, OP_AND, TERM(k, OP_IMPLIES, has_field(k, object, map), lengths), cells));
}

const Term *later(Kernel *k, const Term *formula)
{
    const Terms now = TERMS(state_refperm(k, LEFT), state_refperm(k, RIGHT));
    const Terms then = TERMS(term_fresh(k, now.items[LEFT]->type), term_fresh(k, now.items[RIGHT]->type));
    const Term *extends = term_constant(k, OP_TRUE);
    FOR_SIDES(side) {
        const Term *o = fresh_reference(k), *partner = TERM(k, OP_GET, now.items[side], o);
        const Term *kept = TERM(k, OP_EQ, TERM(k, OP_GET, then.items[side], o), partner);
        extends =
            term_and(k, extends, term_bind(k, OP_ALL, o, TERM(k, OP_IMPLIES, is_object(k, partner), kept)));
    }
    const Term *is_refperm = TERM(k, OP_AND, well_formed_refperm(k, LEFT), well_formed_refperm(k, RIGHT));
    const Term *holds = term_substitute(k, TERM(k, OP_AND, is_refperm, formula), now, then);
    return term_quantify(k, OP_SOME, then, TERM(k, OP_AND, extends, holds));
}

const Term *precedes(Kernel *k, const Term *smaller, const Term *larger)
{
    if (larger->type->kind == TYPE_DATA)
        return TERM(k, OP_PART, smaller, larger);
    return TERM(k, OP_AND, TERM(k, OP_LE, term_number(k, 0), larger), TERM(k, OP_LT, smaller, larger));
}
