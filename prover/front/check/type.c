/* Types as they are written, compared and named in messages. */
#include "prover/front/check/check.h"

static const Type *base_type(const Checker *c, Word word)
{
    static const char *const basic_names[] = {
        [TYPE_BOOL] = "bool", [TYPE_INT] = "int", [TYPE_REGION] = "rgn"};
    for (TypeKind kind = TYPE_BOOL; kind <= TYPE_REGION; kind++)
        if (name_is(word.name, basic_names[kind]))
            return type_basic(c->k, kind);
    const Entry *entry = entry_resolve(c, SPACE_TYPE, word, "type");
    return type_named(c->k, entry->syntax->kind == DECLARE_CLASS ? TYPE_CLASS : TYPE_DATA, word.name->text);
}

const Type *type_resolve(const Checker *c, const TypeNode *node)
{
    c->front->here = node->base.place;
    const Type *type = base_type(c, node->base);
    for (unsigned i = 0; i < node->dimensions; i++)
        type = type_of(c->k, TYPE_ARRAY, type);
    return type;
}

const char *type_text(const Checker *c, const Type *type)
{
    if (type->kind == TYPE_NULL)
        return "null";
    Text text = {0};
    print_type(c->k, &text, type);
    return text.bytes;
}

void type_require(const Checker *c, Place place, const char *what, const Type *expected, const Type *found)
{
    if (type_accepts(expected, found))
        return;
    const bool wants_braces = expected->kind == TYPE_REGION && type_is_reference(found);
    front_fail(c->front, place, "%s must have type %s, but this has type %s%s", what, type_text(c, expected),
               type_text(c, found), wants_braces ? "; braces make a region of a reference, as in {p}" : "");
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
