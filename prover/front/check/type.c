/* Types as they are written, compared and named in messages. */
#include "prover/front/check/check.h"

const Type *type_range(const Checker *c, const Name *name)
{
    static const char *const ranges[] = {"i8", "i16", "i32", "i64", "u8", "u16", "u32", "u64", NULL};
    const bool is_range = g_strv_contains(ranges, name->text) && !entry_find(c, SPACE_TYPE, name);
    return is_range ? type_named(c->k, TYPE_INT, name->text) : NULL;
}

static const Type *map_type(const Checker *c, const TypeNode *node)
{
    if (entry_find(c, SPACE_TYPE, node->base.name))
        front_fail(c->front, node->base.place, "the type 'map' that is declared hides map<T>; rename it");
    const Type *values = type_resolve(c, node->values);
    if (!type_is_plain(values))
        front_fail(c->front, node->values->base.place,
                   "a map holds no references or regions, so not %s; an array can", type_text(c, values));
    return type_of(c->k, TYPE_TABLE, values);
}

static const Type *base_type(const Checker *c, Word word)
{
    static const char *const basic_names[] = {
        [TYPE_BOOL] = "bool", [TYPE_INT] = "int", [TYPE_REGION] = "rgn"};
    for (TypeKind kind = TYPE_BOOL; kind <= TYPE_REGION; kind++)
        if (name_is(word.name, basic_names[kind]))
            return type_basic(c->k, kind);
    if (type_range(c, word.name))
        return type_range(c, word.name);
    if (name_is(word.name, "map") && !entry_find(c, SPACE_TYPE, word.name))
        front_fail(c->front, word.place, "a map needs the type of its values, as in map<int>");
    const Entry *entry = entry_resolve(c, SPACE_TYPE, word, "type");
    return type_named(c->k, entry->syntax->kind == DECLARE_CLASS ? TYPE_CLASS : TYPE_DATA, word.name->text);
}

const Type *type_resolve(const Checker *c, const TypeNode *node)
{
    c->front->here = node->base.place;
    const Type *type = node->values ? map_type(c, node) : base_type(c, node->base);
    for (unsigned i = 0; i < node->dimensions; i++)
        type = type_of(c->k, TYPE_ARRAY, type);
    return type;
}

bool terms_are_plain(Terms terms)
{
    FOR_EACH(term, terms)
        if (!type_is_plain(term->type))
            return false;
    return true;
}

const char *type_text(const Checker *c, const Type *type)
{
    return type->kind == TYPE_NULL ? "null" : type_printed(c->k, type);
}

void type_require(const Checker *c, Place place, const char *what, const Type *expected, const Type *found)
{
    if (type_accepts(expected, found))
        return;
    const char *advice = "";
    if (expected->kind == TYPE_REGION && type_is_reference(found))
        advice = "; braces make a region of a reference, as in {p}";
    else if (expected->kind == TYPE_BOOL && (found->kind == TYPE_INT || type_is_reference(found)))
        advice = found->kind == TYPE_INT ? "; compare it, as in x != 0" : "; compare it, as in p != null";
    else if (expected->kind == TYPE_INT && found->kind == TYPE_BOOL)
        advice = "; write 'if b then 1 else 0' for a number, and &&, ||, != or ! for logic";
    front_fail(c->front, place, "%s must have type %s, but this has type %s%s", what, type_text(c, expected),
               type_text(c, found), advice);
}

void type_require_alike(const Checker *c, Place place, const char *what, const Type *a, const Type *b)
{
    if (!type_accepts(a, b) && !type_accepts(b, a))
        front_fail(c->front, place, "%s have different types, %s and %s", what, type_text(c, a),
                   type_text(c, b));
}

Terms binders_resolve(const Checker *c, const GPtrArray *binders)
{
    Terms names = {0};
    GHashTable *seen = binders->len > 1 ? pool_table(c->front->pool) : NULL;
    for (guint i = 0; i < binders->len; i++) {
        const Binder *binder = binders->pdata[i];
        const Word word = binder->word;
        if (seen && !g_hash_table_add(seen, (void *)word.name))
            front_fail(c->front, word.place, "'%s' is declared twice", word.name->text);
        terms_push(c->k, &names, term_name(c->k, word.name->text, type_resolve(c, &binder->type)));
    }
    return names;
}
