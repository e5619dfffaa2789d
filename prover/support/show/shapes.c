#include <string.h>

#include "checker/logic/logic.h"
#include "prover/support/show/internal.h"

/* The kernel's own constructors build the shapes, so the two cannot drift apart. */
static void build(Kernel *k, void *data)
{
    Namer *n = data;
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
        {later(k, body), {AS_ATOM, "later(_)"}, {body, refperm}, " under 1^"},
        {same(k, o, p), {AS_TEST, "^ =:= ^"}, {o, p, refperm}, " under 2^"},
        {same(k, g, h), {AS_TEST, "^ =:= ^"}, {g, h, refperm}, " under 2^"},
        {same(k, g, h)->child[0], {AS_TEST, "^ takes ^ into ^"}, {refperm, g, h}, NULL},
        {extends, {AS_TEST, "^ extends ^"}, {f, refperm}, NULL},
        {well_formed(k, refperm), {AS_TEST, "^ is well formed"}, {refperm}, NULL},
        {well_formed(k, alloc), {AS_TEST, "^ is well formed"}, {alloc}, NULL},
        {unchanged_outside(k, f, f2, g), {AS_TEST, "^ is unchanged from ^ outside ^"}, {f2, f, g}, NULL},
        {unchanged_outside(k, e, e2, g), {AS_TEST, "^ is unchanged from ^ outside ^"}, {e2, e, g}, NULL},
        {subset(k, TERM(k, OP_INTERSECTION, g, h), null), {AS_TEST, "^ # ^"}, {g, h}, NULL},
        {subset(k, g, h), {AS_TEST, "^ <= ^"}, {g, h}, NULL},
        {TERM(k, OP_NOT, in_g), {AS_TEST, "^ !in ^"}, {o, g}, NULL},
        {has_tag, {AS_TEST, "^ is T"}, {o, i}, NULL},
        {stored, {AS_POSTFIX, "@[@[_] := _]"}, {e, o, i, v}, NULL}};
    g_array_append_vals(n->shapes, forms, G_N_ELEMENTS(forms));
    n->ranges[0] = (Shape){TERM(k, OP_AND, in_g, has_tag), .holes = {o, i, g}};
    n->ranges[1] = (Shape){is_proper(k, h, region, g), .holes = {h, i, g}};
    for (const Type *type = k->types; type; type = type->next)
        if (type->tag)
            g_hash_table_insert(n->types, (void *)term_number(k, type->tag), (void *)type);
    FOR_EACH(map, k->heap) {
        const Term *agrees = for_all(k, o, TERM(k, OP_AND, in_g, is_object(k, o)), agree_at(k, o, map));
        const Shape of_map[] = {
            {agrees, {AS_POSTFIX, "agree(@`_)"}, {g, map, state_on(k, map, RIGHT)}, " with 2^"},
            {well_formed(k, map), {AS_TEST, "^ is well formed"}, {map}, NULL}};
        g_array_append_vals(n->shapes, of_map, G_N_ELEMENTS(of_map));
    }
}

void shapes_learn(Namer *n, Kernel *k)
{
    const Allocation *mark = k->scratch;
    kernel_try(k, build, n);
    scratch_release(k, mark);
}

/* Whether it is either quantifier of a later(), whose body starts by saying that two maps extend others. */
static bool binds_refperm(const Term *term)
{
    if (!term_is(term, OP_SOME) || term->head.annotation->kind != TYPE_MAP)
        return false;
    static const Op start[] = {OP_AND, OP_AND, OP_ALL, OP_IMPLIES, OP_NE, OP_GET};
    term = term_is(term->child[0], OP_SOME) ? term->child[0] : term;
    for (size_t i = 0; i < G_N_ELEMENTS(start); i++)
        if (!term_is(term = term->child[0], start[i]))
            return false;
    return true;
}

static Variable bound_by(const Term *quantifier)
{
    return (Variable){.type = quantifier->head.annotation,
                      .side = binds_refperm(quantifier) && !binds_refperm(quantifier->child[0]),
                      .is_refperm = binds_refperm(quantifier)};
}

Variable variable_in(Namer *n, Part part)
{
    const Term *term = part.term;
    while (term_is(term, OP_PUT) && --n->fuel > 0)
        term = term->child[0];
    const size_t distance = (size_t)term->head.number - part.depth;
    if (term_is(term, OP_BOUND) && distance < n->scope->len)
        return g_array_index(n->scope, Variable, n->scope->len - 1 - distance);
    if (term_is(term, OP_WITNESS)) {
        const Variable *known = g_hash_table_lookup(n->variables, term);
        return known ? (Variable){.side = known->side, .is_refperm = known->is_refperm}
                     : bound_by(term->child[0]);
    }
    const bool is_refperm = term->type->kind == TYPE_MAP && term->head.name &&
                            name_is(term->head.name, "refperm") &&
                            term->type->element->kind == TYPE_REFERENCE;
    return (Variable){.side = term->head.side, .is_refperm = is_refperm};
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

static bool matches(Namer *n, const Shape *shape, const Term *term, Match *match)
{
    if (!shape->pattern || !term_is(term, shape->pattern->head.op))
        return false;
    *match = (Match){.shape = *shape};
    if (!fits(shape->pattern, (Part){term, 0}, match, &n->fuel))
        return false;
    match->type = g_hash_table_lookup(n->types, match->parts[1].term);
    return true;
}

/* A refperm's hole takes only a refperm, and a field's no other field. */
static bool is_sound(Namer *n, const Match *match)
{
    for (size_t i = 0; match->shape.holes[i] && match->parts[i].term; i++) {
        const Term *hole = match->shape.holes[i], *part = match->parts[i].term;
        if (term_is(hole, OP_STATE) && hole->type->kind == TYPE_MAP &&
            (variable_in(n, match->parts[i]).is_refperm != (hole->head.number == STATE_REFPERM) ||
             ((term_is(part, OP_STATE) || term_is(part, OP_ENTRY)) && part->head.name != hole->head.name)))
            return false;
    }
    return !strchr(match->shape.layout.pattern, 'T') || match->type;
}

bool shape_recognise(Namer *n, const Term *term, Match *match)
{
    for (size_t i = 0; i < n->shapes->len && --n->fuel > 0; i++)
        if (matches(n, &g_array_index(n->shapes, Shape, i), term, match) && is_sound(n, match))
            return true;
    return false;
}

/* Notes what the conjuncts of a range say of the variables. False if they say anything else too. */
static bool read_range(Namer *n, const Term *range, Chain *chain, unsigned depth)
{
    Match match;
    const bool is_object = matches(n, &n->ranges[0], range, &match) && match.type;
    if (is_object || matches(n, &n->ranges[1], range, &match)) {
        const size_t distance = (size_t)match.parts[0].term->head.number - match.parts[0].depth;
        if (!term_is(match.parts[0].term, OP_BOUND) || distance >= chain->count)
            return false;
        Variable *variable = &chain->variables[chain->count - 1 - distance];
        const bool is_first = !variable->alloc.term;
        variable->type = is_object ? match.type : variable->type;
        variable->alloc = match.parts[2];
        /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): a match fills every hole */
        variable->side = variable->alloc.term->head.side;
        return is_first;
    }
    if (!term_is(range, OP_AND) || depth == MAX_CHAIN || n->fuel <= 0)
        return false;
    const bool last = read_range(n, range->child[1], chain, depth + 1);
    return read_range(n, range->child[0], chain, depth + 1) && last;
}

void chain_read(Namer *n, const Term *quantifier, Chain *chain)
{
    Match match;
    *chain = (Chain){.body = quantifier};
    do {
        chain->variables[chain->count++] = bound_by(chain->body);
        g_array_append_vals(n->scope, &chain->variables[chain->count - 1], 1);
        chain->body = chain->body->child[0];
    } while (term_is(chain->body, quantifier->head.op) && chain->count < MAX_CHAIN &&
             !shape_recognise(n, chain->body, &match));
    g_array_set_size(n->scope, n->scope->len - chain->count);
    chain->has_range = term_is(chain->body, term_is(quantifier, OP_ALL) ? OP_IMPLIES : OP_AND) &&
                       read_range(n, chain->body->child[0], chain, 0);
    if (chain->has_range)
        chain->body = chain->body->child[1];
}
