#include "prover/support/show/shapes.h"

#include "checker/logic/logic.h"

static void build(Kernel *k, void *data)
{
    Shapes *shapes = data;
    const Type *region = type_basic(k, TYPE_REGION), *integer = type_basic(k, TYPE_INT);
    const Type *cells = type_of(k, TYPE_MAP, type_of(k, TYPE_CELLS, integer));
    const Term *o = fresh_reference(k), *p = fresh_reference(k), *alloc = state_alloc(k, LEFT);
    const Term *g = term_fresh(k, region), *h = term_fresh(k, region), *refperm = state_refperm(k, LEFT);
    const Term *i = term_fresh(k, integer), *v = term_fresh(k, integer);
    const Term *e = term_fresh(k, cells), *e2 = term_fresh(k, cells);
    const Term *f = term_fresh(k, refperm->type), *f2 = term_fresh(k, refperm->type);
    const Term *body = term_fresh(k, type_basic(k, TYPE_BOOL)), *in_g = TERM(k, OP_IN, o, g);
    const Term *has_tag = TERM(k, OP_EQ, TERM(k, OP_TAG, o), i);
    const Term *extends = term_instantiate(k, later(k, body), TERMS(f, f2))->child[0]->child[0];
    const Term *null = TERM(k, OP_SET, term_constant(k, OP_NULL));
    const Term *stored = TERM(k, OP_PUT, e, o, TERM(k, OP_PUT, TERM(k, OP_GET, e, o), i, v));
    const Shape forms[] = {
        {later(k, body), {AS_ATOM, "later(0)"}, {body, refperm}, " under 1"},
        {same(k, o, p), {AS_TEST, "0 =:= 1"}, {o, p, refperm}, " under 2"},
        {same(k, g, h), {AS_TEST, "0 =:= 1"}, {g, h, refperm}, " under 2"},
        {same(k, g, h)->child[0], {AS_TEST, "2 takes 0 into 1"}, {g, h, refperm}, NULL},
        {extends, {AS_TEST, "0 extends 1"}, {f, refperm}, NULL},
        {well_formed(k, refperm), {AS_TEST, "0 is well formed"}, {refperm}, NULL},
        {well_formed(k, alloc), {AS_TEST, "0 is well formed"}, {alloc}, NULL},
        {unchanged_outside(k, f, f2, g), {AS_TEST, "0 is unchanged from 1 outside 2"}, {f2, f, g}, NULL},
        {unchanged_outside(k, e, e2, g), {AS_TEST, "0 is unchanged from 1 outside 2"}, {e2, e, g}, NULL},
        {subset(k, TERM(k, OP_INTERSECTION, g, h), null), {AS_TEST, "0 # 1"}, {g, h}, NULL},
        {subset(k, g, h), {AS_TEST, "0 <= 1"}, {g, h}, NULL},
        {TERM(k, OP_NOT, in_g), {AS_TEST, "0 !in 1"}, {o, g}, NULL},
        {has_tag, {AS_TEST, "0 is $"}, {o, i}, NULL},
        {stored, {AS_POSTFIX, "0[1[2] := 3]"}, {e, o, i, v}, NULL}};
    g_array_append_vals(shapes->forms, forms, G_N_ELEMENTS(forms));
    shapes->ranges[0] = (Shape){TERM(k, OP_AND, in_g, has_tag), .holes = {o, i, g}};
    shapes->ranges[1] = (Shape){is_proper(k, h, region, g), .holes = {h, i, g}};
    for (const Type *type = k->types; type; type = type->next)
        if (type->tag)
            g_hash_table_insert(shapes->types, (void *)term_number(k, type->tag), (void *)type);
    FOR_EACH(map, k->heap) {
        const Term *agrees = for_all(k, o, TERM(k, OP_AND, in_g, is_object(k, o)), agree_at(k, o, map));
        const Shape of_map[] = {
            {agrees, {AS_ATOM, "agree(0`1)"}, {g, map, state_on(k, map, RIGHT)}, " with 2"},
            {well_formed(k, map), {AS_TEST, "0 is well formed"}, {map}, NULL}};
        g_array_append_vals(shapes->forms, of_map, G_N_ELEMENTS(of_map));
    }
}

Shapes shapes_new(Kernel *k)
{
    Shapes shapes = {.forms = g_array_new(FALSE, FALSE, sizeof(Shape)),
                     .types = g_hash_table_new(NULL, NULL)};
    if (k) {
        const Allocation *mark = k->scratch;
        kernel_try(k, build, &shapes);
        scratch_release(k, mark);
    }
    return shapes;
}

void shapes_free(Shapes *shapes)
{
    g_array_unref(shapes->forms);
    g_hash_table_unref(shapes->types);
}

static bool heads_equal(const Term *a, const Term *b)
{
    return a->head.op == b->head.op && a->head.name == b->head.name && a->head.number == b->head.number &&
           a->head.annotation == b->head.annotation && a->count == b->count;
}

/* Whether they are the same term, and mention no binder of the shape. `inner` counts their own binders. */
static bool parts_equal(Part a, Part b, unsigned inner, long *fuel)
{
    if (a.term->loose <= inner || b.term->loose <= inner)
        return a.term == b.term;
    if (term_is(a.term, OP_BOUND) && term_is(b.term, OP_BOUND))
        return a.term->head.number >= inner + a.depth &&
               a.term->head.number - a.depth == b.term->head.number - b.depth;
    bool equal = --*fuel > 0 && heads_equal(a.term, b.term);
    for (size_t i = 0; i < a.term->count && equal; i++)
        equal =
            --*fuel > 0 && parts_equal((Part){a.term->child[i], a.depth}, (Part){b.term->child[i], b.depth},
                                       inner + term_is_quantifier(a.term), fuel);
    return equal;
}

static bool fits(const Term *pattern, Part part, Match *match, long *fuel)
{
    if (term_is(pattern, OP_FRESH) || term_is(pattern, OP_STATE)) {
        size_t at = 0;
        while (match->shape.holes[at] && match->shape.holes[at] != pattern)
            at++;
        match->shape.holes[at] = pattern;
        if (!match->parts[at].term)
            match->parts[at] = part;
        return pattern->type->kind == TYPE_BOOL || parts_equal(match->parts[at], part, 0, fuel);
    }
    bool fit = --*fuel > 0 && heads_equal(pattern, part.term);
    for (size_t i = 0; i < pattern->count && fit; i++)
        fit = fits(pattern->child[i], (Part){part.term->child[i], part.depth + term_is_quantifier(pattern)},
                   match, fuel);
    return fit;
}

bool shape_match(const Shape *shape, const Term *term, Match *match, long *fuel)
{
    if (!shape->pattern || !term_is(term, shape->pattern->head.op))
        return false;
    *match = (Match){.shape = *shape};
    return fits(shape->pattern, (Part){term, 0}, match, fuel);
}
