#include "tests/fuzz/harness/phrase.h"

#include <string.h>

/* Where a call has several random arguments, a seed's terms may depend on the compiler. None of the tests does. */

#define BOOL type_called(s.k, "bool")
#define INT type_called(s.k, "int")
#define REGION type_called(s.k, "rgn")
#define NODE type_called(s.k, "Node")
#define ARRAY type_called(s.k, "int[]")

int spot_below(const Spot *s, int bound)
{
    return g_rand_int_range(s->random, 0, bound);
}

bool spot_chance(const Spot *s, int percent)
{
    return spot_below(s, 100) < percent;
}

bool spot_errs(const Spot *s)
{
    return spot_below(s, 400) == 0;
}

static Op op_between(const Spot *s, Op first, Op last)
{
    return first + (Op)spot_below(s, (int)(last - first) + 1);
}

Spot spot_with(Spot s, Terms names, Side side)
{
    FOR_EACH(name, names) {
        Visible *added = scratch_allocate(s.k, sizeof *added);
        *added = (Visible){name, side, s.variables};
        s.variables = added;
    }
    return s;
}

Spot spot_with_pair(Spot s, const Terms names[2])
{
    FOR_SIDES(side)
        FOR_EACH(name, names[side]) {
            const bool shared = type_is_plain(name->type) && !names_find(s.k, names[!side], name->head.name);
            s = spot_with(s, TERMS(name), shared ? BOTH : side);
        }
    return s;
}

static Spot on(Spot s, Side side)
{
    s.side = side;
    return s;
}

const Type *type_called(Kernel *k, const char *name)
{
    static const char *const basic[] = {[TYPE_BOOL] = "bool", [TYPE_INT] = "int", [TYPE_REGION] = "rgn"};
    for (TypeKind kind = TYPE_BOOL; kind <= TYPE_REGION; kind++)
        if (strcmp(name, basic[kind]) == 0)
            return type_basic(k, kind);
    if (strcmp(name, "u8") == 0 || strcmp(name, "map") == 0)
        return *name == 'u' ? type_named(k, TYPE_INT, name) : type_of(k, TYPE_TABLE, type_called(k, "u8"));
    return strcmp(name, "int[]") == 0 ? type_of(k, TYPE_ARRAY, type_basic(k, TYPE_INT))
                                      : name_intern(k, name)->type;
}

static bool has_state(const Spot *s)
{
    return (s->side != BOTH && !s->stateless) || spot_errs(s);
}

const Type *phrase_type(const Spot *s)
{
    enum { PLAIN = 6 };
    static const char *const names[] = {"int",  "int",  "bool", "bool", "Flag",  "Pair", "Node",
                                        "Node", "Node", "Bag",  "rgn",  "int[]", "rgn"};
    return type_called(s->k, names[spot_below(s, has_state(s) ? (int)G_N_ELEMENTS(names) : PLAIN)]);
}

static const Term *named(const Spot *s, Op op, const char *name, Terms children)
{
    return term_make(s->k, (Head){.op = op, .name = name_intern(s->k, name)}, children);
}

static bool is_shadowed(const Spot *s, const Visible *variable)
{
    for (const Visible *v = s->variables; v != variable; v = v->outer)
        if (v->name->head.name == variable->name->head.name &&
            (s->side == BOTH || v->side == BOTH || v->side == s->side))
            return true;
    return false;
}

/* The inner variables are the likelier. */
static const Term *leaf(Spot s, const Type *type)
{
    const Term *found = NULL;
    for (const Visible *v = s.variables; v && !(found && spot_chance(&s, 40)); v = v->outer)
        if (type_includes(type, v->name->type) && (v->side == BOTH || v->side == s.side || spot_errs(&s)) &&
            (!is_shadowed(&s, v) || spot_chance(&s, 10)))
            found = v->name;
    if (found && spot_chance(&s, type->tag ? 97 : 80))
        return found;
    if (type->kind == TYPE_TABLE)
        return found;
    if (type == INT)
        return term_number(s.k, (uint32_t)spot_below(&s, 3));
    return type == BOOL && spot_chance(&s, 50) ? term_constant(s.k, OP_TRUE) : term_zero(s.k, type);
}

/* Now and then it is of another class. */
static const Term *counterpart(Spot s, const Type *type, int depth)
{
    return phrase(s, type->tag && spot_chance(&s, 2) ? (type == NODE ? ARRAY : NODE) : type, depth);
}

static const Term *reference(Spot s, int depth)
{
    return phrase(s,
                  spot_chance(&s, 60)   ? NODE
                  : spot_chance(&s, 50) ? ARRAY
                                        : type_called(s.k, "Bag"),
                  depth);
}

/* A field, a cell or the length of an object of that type; NULL if there is no such object to name. */
static const Term *member(Spot s, const char *owner, const char *field, int depth)
{
    const Term *object = phrase(s, type_called(s.k, owner), depth);
    if (!object->type->tag || !has_state(&s))
        return NULL;
    if (field)
        return named(&s, OP_FIELD, field, TERMS(object));
    return spot_chance(&s, 50) ? TERM(s.k, OP_LENGTH, object) : TERM(s.k, OP_CELL, object, phrase(s, INT, 0));
}

const Term *phrase_table(Spot s, int depth)
{
    const Term *table = leaf(s, type_called(s.k, "map"));
    for (; table && depth > 0 && spot_chance(&s, 60); depth--)
        table = TERM(s.k, OP_UPDATE, table, phrase(s, INT, 0), phrase(s, INT, depth - 1));
    return table;
}

const Term *phrase_image(Spot s, int depth)
{
    static const char *const fields[] = {"val", "val", "nxt", "rep", "elems", "any", "any"};
    return named(&s, OP_IMAGE, fields[spot_below(&s, G_N_ELEMENTS(fields))], TERMS(phrase(s, REGION, depth)));
}

const Term *phrase_arguments(Spot s, Terms parameters, int depth)
{
    Terms arguments = {0};
    FOR_EACH(parameter, parameters)
        terms_push(s.k, &arguments, phrase(s, parameter->type, depth));
    return term_list(s.k, OP_LIST, arguments);
}

/* A use of a function or relation of that type, or NULL. Only a function called `peek` is meant to read state. */
static const Term *use(Spot s, const Type *type, int depth)
{
    for (const Declaration *d = s.k->declarations; d; d = d->next) {
        if ((s.within && d->index + !d->measure > s.within->index && !spot_errs(&s)) || spot_chance(&s, 40))
            continue;
        if (d->kind == DECLARE_RELATION && type == BOOL && s.side == BOTH)
            return named(&s, OP_RELATION, d->name->text,
                         TERMS(phrase_arguments(on(s, LEFT), d->parameters, depth),
                               phrase_arguments(on(s, RIGHT), d->results, depth)));
        if (d->kind == DECLARE_FUNCTION && d->type == type &&
            (!name_is(d->name, "peek") || (has_state(&s) && !s.command) || spot_chance(&s, 3)))
            return named(&s, OP_CALL, d->name->text,
                         term_children(phrase_arguments(s, d->parameters, depth)));
    }
    return NULL;
}

/* They take the names of other variables, often with other types. */
static Terms binders(Spot s, int count)
{
    static const char *const names[] = {"x", "x", "x", "p", "g", "b"};
    Terms bound = {0};
    for (int i = 0; i < count; i++) {
        const Type *type =
            spot_chance(&s, 40)
                ? (spot_chance(&s, 20) ? type_called(s.k, "u8") : BOOL)
                : phrase_type(s.stateless && spot_chance(&s, 10) ? &(Spot){s.k, s.random, .side = LEFT} : &s);
        const Term *name = term_name(s.k, names[spot_below(&s, G_N_ELEMENTS(names))], type);
        if (!names_find(s.k, bound, name->head.name) || spot_errs(&s))
            terms_push(s.k, &bound, name);
    }
    return bound;
}

/* Integers are bounded, so that a model's four are enough. */
static const Term *bounded(Kernel *k, bool universal, Terms names, Side side, const Term *body)
{
    FOR_EACH(name, names) {
        if (name->type->kind != TYPE_INT)
            continue;
        const Term *range =
            TERM(k, OP_AND, TERM(k, OP_LE, term_number(k, 0), name), TERM(k, OP_LT, name, term_number(k, 2)));
        range = side == BOTH ? range : TERM(k, side == LEFT ? OP_LEFT : OP_RIGHT, range);
        body = TERM(k, universal ? OP_IMPLIES : OP_AND, range, body);
    }
    return body;
}

static const Term *quantified(Spot s, int depth)
{
    Kernel *k = s.k;
    const bool universal = spot_chance(&s, 50);
    if (s.side == BOTH ? spot_chance(&s, 40) : !spot_errs(&s)) {
        const Terms names = binders(s, 1 + spot_chance(&s, 20));
        const Term *body = phrase(spot_with(s, names, BOTH), BOOL, depth);
        return TERM(k, universal ? OP_FORALL : OP_EXISTS, term_list(k, OP_LIST, names),
                    bounded(k, universal, names, BOTH, body));
    }
    const int empty = spot_below(&s, 5);
    const Terms names[2] = {binders(on(s, LEFT), empty != LEFT), binders(on(s, RIGHT), empty != RIGHT)};
    const Term *body = phrase(spot_with_pair(s, names), BOOL, depth);
    FOR_SIDES(side)
        body = bounded(k, universal, names[side], side, body);
    return TERM(k, universal ? OP_FORALL_PAIR : OP_EXISTS_PAIR, term_list(k, OP_LIST, names[LEFT]),
                term_list(k, OP_LIST, names[RIGHT]), body);
}

/* The operators that change the meaning of what is inside them, one directly within another. */
static const Term *tower(Spot s, int height)
{
    static const Op layers[] = {OP_NOT, OP_LATER, OP_OLD};
    if (!height)
        return phrase(s, BOOL, spot_below(&s, 2));
    const Op op = layers[spot_below(&s, s.may_be_old ? 3 : 2)];
    s.in_old |= op == OP_OLD;
    return TERM(s.k, op, tower(s, height - 1));
}

static const Term *relational(Spot s, int depth)
{
    const Spot left = on(s, LEFT);
    const Type *type = phrase_type(&left);
    switch (spot_below(&s, 8)) {
    case 0: return TERM(s.k, OP_BOTH, phrase(left, BOOL, depth));
    case 1: return TERM(s.k, OP_SAME, phrase(left, type, depth), counterpart(on(s, RIGHT), type, depth));
    case 2: return TERM(s.k, OP_AGREE, phrase(left, type, depth), phrase(left, phrase_type(&left), 0));
    case 3: return TERM(s.k, OP_AGREE, phrase_image(left, depth));
    case 4: return quantified(s, depth);
    case 5: return tower(s, 2 + spot_below(&s, 4));
    default: return !s.in_old || spot_chance(&s, 30) ? TERM(s.k, OP_LATER, phrase(s, BOOL, depth)) : NULL;
    }
}

static const Term *formula(Spot s, int depth)
{
    Kernel *k = s.k;
    if (s.side == BOTH ? spot_chance(&s, 55) : spot_errs(&s))
        return relational(s, depth);
    const Type *type = phrase_type(&s);
    const Term *middle;
    switch (spot_below(&s, s.command && !spot_errs(&s) ? 7 : has_state(&s) ? 11 : 9)) {
    case 0: return TERM(k, OP_NOT, phrase(s, BOOL, depth));
    case 1:
    case 2: return TERM(k, op_between(&s, OP_AND, OP_IFF), phrase(s, BOOL, depth), phrase(s, BOOL, depth));
    case 3: return TERM(k, op_between(&s, OP_LT, OP_GE), phrase(s, INT, depth), phrase(s, INT, depth));
    case 4:
        middle = phrase(s, INT, depth);
        return TERM(k, OP_AND, TERM(k, op_between(&s, OP_LT, OP_GE), phrase(s, INT, 0), middle),
                    TERM(k, op_between(&s, OP_LT, OP_LE), middle, phrase(s, INT, 0)));
    case 5:
        middle = (s.command ? spot_errs(&s) : spot_chance(&s, 20)) ? phrase_table(s, depth) : NULL;
        if (middle)
            return TERM(k, op_between(&s, OP_EQ, OP_NE), middle, middle->count ? middle->child[0] : middle);
        type = s.command && type == REGION && !spot_errs(&s) ? NODE : type;
        return TERM(k, op_between(&s, OP_EQ, OP_NE), phrase(s, type, depth), counterpart(s, type, depth));
    case 6:
        return spot_chance(&s, 50)
                   ? named(&s, OP_IS, "On", TERMS(phrase(s, type_called(k, "Flag"), depth)))
                   : named(&s, OP_SELECT, "other", TERMS(phrase(s, type_called(k, "Pair"), depth)));
    case 7:
    case 8: return quantified(s, depth);
    case 9:
        return TERM(k, spot_chance(&s, 50) ? OP_IN : OP_NOT_IN, reference(s, depth),
                    phrase(s, REGION, depth));
    default:
        return TERM(k, op_between(&s, OP_SUBSET, OP_DISJOINT), phrase(s, REGION, depth),
                    phrase(s, REGION, depth));
    }
}

static const Term *machine_integer(Spot s, int depth)
{
    const Term *a = phrase(s, INT, depth), *table = phrase_table(s, depth);
    const Head conversion = {.op = op_between(&s, OP_NARROW, OP_WRAP), .annotation = type_called(s.k, "u8")};
    switch (spot_below(&s, table ? 7 : 5)) {
    case 0:
    case 1: return TERM(s.k, op_between(&s, OP_BIT_AND, OP_SHIFT_RIGHT), a, phrase(s, INT, depth));
    case 2: return TERM(s.k, op_between(&s, OP_QUOT, OP_REM), a, term_number(s.k, 2));
    case 3: return TERM(s.k, OP_BIT_NOT, a);
    case 4: return term_make(s.k, conversion, TERMS(a));
    default: return TERM(s.k, OP_LOOKUP, table, a);
    }
}

static const Term *integer(Spot s, int depth)
{
    if (spot_chance(&s, 35))
        return machine_integer(s, depth);
    switch (spot_below(&s, has_state(&s) ? 7 : 4)) {
    case 0:
    case 1: return TERM(s.k, op_between(&s, OP_ADD, OP_MUL), phrase(s, INT, depth), phrase(s, INT, depth));
    case 2: return TERM(s.k, op_between(&s, OP_DIV, OP_MOD), phrase(s, INT, depth), term_number(s.k, 2));
    case 3: return TERM(s.k, OP_NEG, phrase(s, INT, depth));
    case 4: return member(s, "int[]", NULL, depth);
    default: return member(s, spot_chance(&s, 75) ? "Node" : "Bag", "val", depth);
    }
}

static const Term *region(Spot s, int depth)
{
    switch (spot_below(&s, 8)) {
    case 0: return has_state(&s) ? term_constant(s.k, OP_ALLOC) : NULL;
    case 1: return member(s, "Bag", "rep", depth);
    case 2:
    case 3: return has_state(&s) ? phrase_image(s, depth) : NULL;
    case 4:
        return TERM(s.k, op_between(&s, OP_UNION, OP_DIFFERENCE), phrase(s, REGION, depth),
                    phrase(s, REGION, depth));
    case 5: return TERM(s.k, OP_SET, reference(s, depth), reference(s, 0));
    default: return TERM(s.k, OP_SET, reference(s, depth));
    }
}

/* NULL where the form that was drawn cannot be had. */
static const Term *compound(Spot s, const Type *type, int depth)
{
    if (s.may_be_old ? spot_chance(&s, 18) : spot_errs(&s)) {
        s.in_old = true;
        return TERM(s.k, OP_OLD, phrase(s, type, depth + spot_chance(&s, 60)));
    }
    if (spot_chance(&s, type == BOOL ? 5 : 20))
        return TERM(s.k, OP_ITE, phrase(s, BOOL, depth), phrase(s, type, depth), counterpart(s, type, depth));
    if (spot_chance(&s, 15))
        return use(s, type, depth);
    if (s.side == BOTH && spot_chance(&s, type == BOOL ? 10 : 50)) {
        const Side side = (Side)spot_below(&s, 2);
        return TERM(s.k, side == LEFT ? OP_LEFT : OP_RIGHT, phrase(on(s, side), type, depth));
    }
    if (type == BOOL || type == INT || type == REGION)
        return (type == BOOL ? formula : type == INT ? integer : region)(s, depth);
    if (type->tag)
        return type == NODE ? member(s, "Node", "nxt", depth) : NULL;
    const Declaration *last = name_intern(s.k, name_is(type->name, "Pair") ? "Two" : "On")->callable;
    return named(&s, OP_CONSTRUCT, last->name->text,
                 term_children(phrase_arguments(s, last->parameters, depth)));
}

const Term *phrase(Spot s, const Type *type, int depth)
{
    if (type->kind == TYPE_TABLE) {
        const Term *table = phrase_table(s, depth);
        REQUIRE(s.k, table, "there is no map to pass");
        return table;
    }
    type = type->bits ? INT : type;
    const Term *term =
        depth > 0 && spot_chance(&s, type->tag ? 50 : 85) ? compound(s, type, depth - 1) : NULL;
    if (!term && type == REGION && s.side != BOTH && spot_chance(&s, 60))
        return TERM(s.k, OP_SET, reference(s, 0));
    return term ? term : leaf(s, type);
}
