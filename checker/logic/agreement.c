#include "checker/logic/logic.h"

const Term *partner_of(Kernel *k, Side side, const Term *object)
{
    return TERM(k, OP_GET, state_refperm(k, side), object);
}

/* Every object of `from`, on `side`, has its partner in `to`. */
static const Term *maps_into(Kernel *k, Side side, const Term *from, const Term *to)
{
    const Term *o = fresh_reference(k), *partner = partner_of(k, side, o);
    return for_all(k, o, TERM(k, OP_AND, TERM(k, OP_IN, o, from), is_object(k, o)),
                   TERM(k, OP_AND, is_object(k, partner), TERM(k, OP_IN, partner, to)));
}

const Term *same(Kernel *k, const Term *left, const Term *right)
{
    if (left->type->kind == TYPE_REGION)
        return TERM(k, OP_AND, maps_into(k, LEFT, left, right), maps_into(k, RIGHT, right, left));
    if (!type_is_reference(left->type))
        return TERM(k, OP_EQ, left, right);
    /* Both halves are needed: an object without a partner is mapped to null, but null is not mapped to it. */
    return TERM(k, OP_AND, TERM(k, OP_EQ, partner_of(k, LEFT, left), right),
                TERM(k, OP_EQ, partner_of(k, RIGHT, right), left));
}

const Term *agree_at(Kernel *k, const Term *object, const Term *map)
{
    const Term *partner = partner_of(k, LEFT, object), *i = term_fresh(k, type_basic(k, TYPE_INT));
    const Term *left = TERM(k, OP_GET, map, object);
    const Term *right = TERM(k, OP_GET, state_on(k, map, RIGHT), partner);
    if (left->type->kind != TYPE_CELLS) /* where the field is missing, both are zero */
        return TERM(k, OP_AND, is_object(k, partner), same(k, left, right));
    const Term *lengths = TERM(k, OP_EQ, TERM(k, OP_LENGTH, object), TERM(k, OP_LENGTH, partner));
    const Term *cells = term_bind(k, OP_ALL, i, same(k, TERM(k, OP_GET, left, i), TERM(k, OP_GET, right, i)));
    return TERM(k, OP_AND, is_object(k, partner),
                TERM(k, OP_AND, TERM(k, OP_IMPLIES, has_field(k, object, map), lengths), cells));
}

const Term *later(Kernel *k, const Term *formula)
{
    const Terms now = TERMS(state_refperm(k, LEFT), state_refperm(k, RIGHT));
    const Terms then = TERMS(term_fresh(k, now.items[LEFT]->type), term_fresh(k, now.items[RIGHT]->type));
    const Term *extends = term_constant(k, OP_TRUE), *is_refperm = extends;
    FOR_SIDES(side) {
        const Term *o = fresh_reference(k), *partner = partner_of(k, side, o);
        const Term *kept = TERM(k, OP_EQ, TERM(k, OP_GET, then.items[side], o), partner);
        extends = term_and(k, extends, for_all(k, o, is_object(k, partner), kept));
        is_refperm = term_and(k, is_refperm, well_formed(k, now.items[side]));
    }
    const Term *holds = term_substitute(k, TERM(k, OP_AND, is_refperm, formula), now, then);
    return term_quantify(k, OP_SOME, then, TERM(k, OP_AND, extends, holds));
}
