/* Agreements. For `later`, one extension stands for them all: the one that pairs whatever the formula compares
 * while both objects are free. An object that it leaves without a partner is given the benefit of the doubt. */
#include <string.h>

#include "prover/refute/symbolic/symbolic.h"

enum { MAX_GROWTH_ROUNDS = 3 };

static Z3_ast is_unpaired(Symbolic *s, uint32_t object)
{
    return sym_equal(s, s->partner[object], sym_bits(s, 0));
}

static Z3_ast partners_of(Symbolic *s, Z3_ast region)
{
    Z3_ast partners = sym_bits(s, 0);
    for (uint32_t object = 1; object < s->heaps[LEFT].count; object++)
        partners = sym_binary(s, OP_UNION, partners,
                              sym_ite(s, sym_has(s, region, object), s->partner[object], sym_bits(s, 0)));
    return partners;
}

/* Null, and the right objects that have a partner. */
static Z3_ast taken(Symbolic *s)
{
    return sym_binary(s, OP_UNION, partners_of(s, sym_bits(s, UINT32_MAX)), sym_bits(s, 1));
}

static Z3_ast regions_agree(Symbolic *s, Context c, Z3_ast left, Z3_ast right)
{
    if (c.growth != REFPERM_FIXED)
        right = sym_binary(s, OP_INTERSECTION, right, taken(s));
    Z3_ast all = sym_equal(s, partners_of(s, left), sym_binary(s, OP_DIFFERENCE, right, sym_bits(s, 1)));
    for (uint32_t object = 1; c.growth == REFPERM_FIXED && object < s->heaps[LEFT].count; object++)
        all = sym_and(s, all, sym_implies(s, sym_has(s, left, object), sym_not(s, is_unpaired(s, object))));
    return all;
}

static Z3_ast values_agree(Symbolic *s, Context c, const Type *type, Z3_ast left, Z3_ast right)
{
    if (type_is_plain(type))
        return sym_equal(s, left, right);
    if (type->kind == TYPE_REGION)
        return regions_agree(s, c, left, right);
    if (c.growth == REFPERM_GROWING) {
        Z3_ast available = sym_and(s, c.guard, sym_binary(s, OP_NOT_IN, right, taken(s)));
        for (uint32_t object = 1; object < s->heaps[LEFT].count; object++)
            if (s->heaps[LEFT].objects[object].type == type)
                s->partner[object] = sym_ite(
                    s, sym_and(s, sym_and(s, sym_has(s, left, object), is_unpaired(s, object)), available),
                    right, s->partner[object]);
    }
    return sym_ite(s, sym_has(s, left, 0), sym_has(s, right, 0), sym_equal(s, partners_of(s, left), right));
}

/* A slot of the partner of a left object, and that partner's length. */
static Z3_ast partner_slot(Symbolic *s, Context c, uint32_t object, uint32_t slot, Z3_ast *length)
{
    const Heap *heap = &s->heaps[RIGHT];
    Z3_ast result = NULL;
    c.side = RIGHT;
    for (uint32_t other = 1; other < heap->count; other++) {
        const bool possible = c.growth != REFPERM_FIXED || other == object;
        if (!possible || heap->objects[other].type != s->heaps[LEFT].objects[object].type)
            continue;
        Z3_ast here = sym_has(s, s->partner[object], other);
        Z3_ast value = sym_read(s, c, heap->objects[other].base + slot, here);
        *length =
            result ? sym_ite(s, here, heap->objects[other].length, *length) : heap->objects[other].length;
        result = result ? sym_ite(s, here, value, result) : value;
    }
    return result;
}

static Z3_ast slot_agrees(Symbolic *s, Context c, uint32_t id, uint32_t slot)
{
    const Object *object = &s->heaps[LEFT].objects[id];
    const Record shape = object_shape(s, &s->heaps[LEFT], id);
    const Type *type = slot_type(&shape, slot);
    c.side = LEFT;
    Z3_ast length = NULL, right = partner_slot(s, c, id, slot, &length);
    Z3_ast left = sym_read(s, c, object->base + slot, s->yes);
    if (!right)
        return s->yes;
    if (shape.names)
        return values_agree(s, c, type, left, right);
    Z3_ast all = sym_equal(s, object->length, length);
    /* A new array may be longer than the first ones, so the solver gets to choose one more cell. */
    for (uint32_t i = 0; i < s->bounds.cells + (id >= s->heaps[LEFT].first_count); i++) {
        Z3_ast index = i < s->bounds.cells ? sym_number(s, i) : sym_fresh(s, s->integer);
        Z3_ast inside = sym_in_range(s, object, index);
        Context inner = c;
        inner.guard = sym_and(s, c.guard, inside);
        all = sym_and(s, all,
                      sym_implies(s, inside,
                                  values_agree(s, inner, type, Z3_mk_select(s->z, left, index),
                                               Z3_mk_select(s->z, right, index))));
    }
    return all;
}

static Z3_ast image_agrees(Symbolic *s, Context c, const Term *image)
{
    c.side = LEFT;
    Z3_ast region = sym_term(s, c, image->child[0]), all = s->yes;
    for (uint32_t id = 1; id < s->heaps[LEFT].count && symbolic_spend(s, 1); id++) {
        const Record shape = object_shape(s, &s->heaps[LEFT], id);
        Z3_ast member = sym_has(s, region, id), paired = sym_not(s, is_unpaired(s, id));
        Context inner = c;
        inner.guard = sym_and(s, c.guard, sym_and(s, member, paired));
        uint32_t from, to;
        if (c.growth == REFPERM_FIXED)
            all = sym_and(s, all, sym_implies(s, member, paired));
        if (inner.guard == s->no || !record_span(&shape, image->head.name, &from, &to))
            continue;
        for (uint32_t slot = from; slot < to; slot++)
            all =
                sym_and(s, all, sym_implies(s, sym_and(s, member, paired), slot_agrees(s, inner, id, slot)));
    }
    return all;
}

static Z3_ast terms_agree(Symbolic *s, Context c, const Term *left, const Term *right)
{
    Context sides[2] = {c, c};
    FOR_SIDES(side)
        sides[side].side = side;
    Z3_ast value = sym_term(s, sides[LEFT], left);
    return values_agree(s, c, left->type, value, sym_term(s, sides[RIGHT], right));
}

static Z3_ast encode_later(Symbolic *s, Context c, const Term *formula)
{
    Z3_ast before[REGION_BITS];
    memcpy(before, s->partner, sizeof before);
    c.growth = REFPERM_GROWING;
    for (uint32_t round = 0; round < MIN(s->bounds.depth + 1, MAX_GROWTH_ROUNDS); round++)
        sym_term(s, c, formula);
    c.growth = REFPERM_GROWN;
    Z3_ast result = sym_term(s, c, formula);
    memcpy(s->partner, before, sizeof before);
    return result;
}

Z3_ast sym_agreement(Symbolic *s, Context c, const Term *term)
{
    if (term_is(term, OP_LATER))
        return encode_later(s, c, term->child[0]);
    if (term_is(term, OP_SAME))
        return terms_agree(s, c, term->child[LEFT], term->child[RIGHT]);
    Z3_ast all = s->yes;
    for (size_t i = 0; i < term->count; i++) {
        const Term *part = term->child[i];
        all = sym_and(s, all,
                      term_is(part, OP_IMAGE) ? image_agrees(s, c, part) : terms_agree(s, c, part, part));
    }
    return all;
}
