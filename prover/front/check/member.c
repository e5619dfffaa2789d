/* The postfix operators: fields, selectors, lengths, cells, images and `is`. */
#include "prover/front/check/check.h"

static const Term *named(const Checker *c, Op op, Word word, const Term *operand)
{
    return term_make(c->k, (Head){.op = op, .name = word.name}, TERMS(operand));
}

static void consider_members(Spelling *spelling, const Declaration *owner)
{
    FOR_EACH(member, owner->parameters)
        spelling_consider(spelling, member->head.name->text);
}

static _Noreturn void fail_no_member(const Checker *c, Word word, const Type *type)
{
    const char *text = word.name->text;
    if (type->kind == TYPE_REGION)
        front_fail(c->front, word.place, "a region has no fields; the image of a field is written G`%s",
                   text);
    Spelling spelling = {.written = text};
    if (type->kind == TYPE_ARRAY)
        spelling.best = name_is(word.name, "elems") ? NULL : "length";
    if (type->kind == TYPE_CLASS)
        consider_members(&spelling, type->declaration);
    if (type->kind == TYPE_DATA)
        for (const Declaration *d = constructor_after(type, NULL); d; d = constructor_after(type, d))
            consider_members(&spelling, d);
    front_fail(c->front, word.place, "%s has no %s '%s'%s", type_text(c, type),
               type->kind == TYPE_DATA ? "selector" : "field", text, spelling_advice(c->front, &spelling));
}

static const Term *check_field(Checker *c, Word word, const Term *owner)
{
    const Type *type = owner->type;
    size_t place = 0;
    if (type->kind == TYPE_DATA && selector_find(c->k, type, word.name, &place))
        return named(c, OP_SELECT, word, owner);
    const bool is_length = type->kind == TYPE_ARRAY && name_is(word.name, "length");
    if (!is_length &&
        (type->kind != TYPE_CLASS || !names_find(c->k, type->declaration->parameters, word.name)))
        fail_no_member(c, word, type);
    feature_use(c, FEATURE_STATE, word.place, word.name->text);
    return is_length ? TERM(c->k, OP_LENGTH, owner) : named(c, OP_FIELD, word, owner);
}

static const Term *check_cell(Checker *c, const Expr *e, const Term *array)
{
    const bool is_map = array->type->kind == TYPE_TABLE, is_update = e->op == OP_UPDATE;
    if (!is_map && (is_update || array->type->kind != TYPE_ARRAY))
        front_fail(c->front, e->place, "only %s, but this has type %s",
                   is_update ? "a map has m[k := v]" : "an array or a map can be indexed",
                   type_text(c, array->type));
    if (!is_map)
        feature_use(c, FEATURE_STATE, e->word.place, "[]");
    const Term *index = check_as(c, e->operand[1], type_basic(c->k, TYPE_INT), "an index");
    if (is_update)
        return TERM(c->k, OP_UPDATE, array, index,
                    check_as(c, e->operand[2], array->type->element, "a value of this map"));
    return TERM(c->k, is_map ? OP_LOOKUP : OP_CELL, array, index);
}

static const Term *check_image(Checker *c, const Expr *e, const Term *region)
{
    static const char *const special[] = {"any", "elems", NULL};
    const Word word = e->word;
    type_require(c, e->place, "what stands before '`'", type_basic(c->k, TYPE_REGION), region->type);
    if (name_is(word.name, "length"))
        front_fail(c->front, word.place, "'length' has no image; it counts as a part of 'elems'");
    if (!word.name->field && !g_strv_contains(special, word.name->text)) {
        Spelling spelling = {.written = word.name->text};
        spelling_consider_all(&spelling, special);
        for (const Declaration *d = c->k->declarations; d; d = d->next)
            if (d->kind == DECLARE_CLASS)
                consider_members(&spelling, d);
        front_fail(c->front, word.place, "no class has a field '%s'%s", word.name->text,
                   spelling_advice(c->front, &spelling));
    }
    feature_use(c, FEATURE_STATE, word.place, word.name->text);
    return named(c, OP_IMAGE, word, region);
}

static const Term *check_is(const Checker *c, const Expr *e, const Term *value)
{
    const Entry *constructor = entry_of_kind(c, SPACE_CALLABLE, e->word, DECLARE_CONSTRUCTOR);
    type_require(c, e->place, "what stands before this 'is'", constructor->declaration->type, value->type);
    return named(c, OP_IS, e->word, value);
}

const Term *check_member(Checker *c, const Expr *e)
{
    const Term *operand = check_expression(c, e->operand[0]);
    switch (e->op) {
    case OP_FIELD: return check_field(c, e->word, operand);
    case OP_UPDATE:
    case OP_CELL: return check_cell(c, e, operand);
    case OP_IMAGE: return check_image(c, e, operand);
    default: return check_is(c, e, operand);
    }
}
