/* Declares every name with its signature, in source order. */
#include "prover/front/check/check.h"

/* A type in the signature of a constructor, function or relation. */
static void check_pure_type(const Checker *c, const Decl *d, const TypeNode *node)
{
    const Type *type = type_resolve(c, node), *held = type;
    const bool is_constructor = d->kind == DECLARE_CONSTRUCTOR;
    if (!type_is_plain(type) && !d->definition)
        front_fail(c->front, node->base.place, "%s can use only int, bool, maps and datatypes, not %s",
                   is_constructor ? "a datatype" : "a function without a definition", type_text(c, type));
    if (type_is_ranged(type))
        front_fail(c->front, node->base.place, "nothing would check the range of %s in %s; write %s",
                   type_text(c, type), kind_text(d->kind), type_text(c, type->sort));
    while (held->element)
        held = held->element;
    if (is_constructor && held != type && held->kind == TYPE_DATA)
        front_fail(c->front, node->base.place, "a datatype cannot hold a map of datatype values");
}

/* Fields and selectors. `type` is their class or datatype. */
static void check_members(const Checker *c, const Decl *d, const Type *type, Terms members)
{
    static const char *const special[] = {"any", "elems", "length", NULL};
    for (size_t i = 0; i < members.count; i++) {
        const Binder *binder = binder_at(d->parameters, i);
        const Word word = binder->word;
        size_t place = 0;
        if (g_strv_contains(special, word.name->text))
            front_fail(c->front, word.place, "'%s' cannot name a field or selector", word.name->text);
        if (d->kind == DECLARE_CONSTRUCTOR) {
            if (selector_find(c->k, type, word.name, &place))
                front_fail(c->front, word.place, "%s already has a selector '%s'", type_text(c, type),
                           word.name->text);
        } else if (word.name->field && word.name->field != members.items[i]) {
            front_fail(c->front, word.place,
                       "another class has a field '%s' of type %s; fields that share a name share a type",
                       word.name->text, type_text(c, word.name->field->type));
        }
    }
}

static void check_pure_signature(const Checker *c, const Decl *d)
{
    for (guint i = 0; i < d->parameters->len; i++)
        check_pure_type(c, d, &binder_at(d->parameters, i)->type);
    for (guint i = 0; i < d->results->len; i++)
        check_pure_type(c, d, &binder_at(d->results, i)->type);
    if (d->type)
        check_pure_type(c, d, d->type);
}

static const Type *declared_type(const Checker *c, const Decl *d)
{
    if (d->kind == DECLARE_CLASS || d->kind == DECLARE_DATATYPE)
        return type_resolve(c, &(TypeNode){.base = d->word});
    if (d->type)
        return type_resolve(c, d->type);
    return d->kind == DECLARE_FUNCTION ? type_basic(c->k, TYPE_BOOL) : NULL;
}

static void declare_lemma(const Checker *c, Entry *entry, Terms parameters)
{
    const Word word = entry->syntax->word;
    entry->lemma = pool_allocate(c->front->program->owned, sizeof *entry->lemma);
    *entry->lemma = (LemmaDecl){.name = word.name->text, .place = word.place, .parameters = parameters};
    g_ptr_array_add(c->front->program->lemmas, entry->lemma);
}

static void declare(const Checker *c, Entry *entry)
{
    const Decl *d = entry->syntax;
    if (d->kind == DECL_CONST)
        return;
    const Terms parameters = binders_resolve(c, d->parameters);
    if (d->kind == DECL_LEMMA) {
        declare_lemma(c, entry, parameters);
        return;
    }
    const Terms results = binders_resolve(c, d->results);
    const Type *type = declared_type(c, d);
    if (d->kind == DECLARE_CLASS || d->kind == DECLARE_CONSTRUCTOR)
        check_members(c, d, type, parameters);
    if (d->kind == DECLARE_FUNCTION || d->kind == DECLARE_RELATION || d->kind == DECLARE_CONSTRUCTOR)
        check_pure_signature(c, d);
    c->front->here = d->word.place;
    entry->declaration = statement_declare(c->k, d->kind, d->word.name->text, type, parameters, results);

    GPtrArray *owned = c->front->program->owned;
    entry->unit = pool_allocate(owned, sizeof *entry->unit);
    *entry->unit = (Unit){.declaration = entry->declaration,
                          .place = d->word.place,
                          .requires = pool_array(owned, sizeof(Located)),
                          .ensures = pool_array(owned, sizeof(Located)),
                          .invariants = pool_array(owned, sizeof(Located)),
                          .refines = d->refines,
                          .reads = d->reads.place,
                          .writes = d->writes.place,
                          .terminates = d->terminates,
                          .proof_place = d->proof_place};
    g_ptr_array_add(c->front->program->units, entry->unit);
}

/* Follows first constructors from a datatype. `finished` maps those met so far to whether they are done. */
static void check_zero(const Checker *c, const Type *datatype, GHashTable *finished)
{
    const Declaration *first = constructor_after(datatype, NULL);
    void *done = NULL;
    if (g_hash_table_lookup_extended(finished, datatype, NULL, &done)) {
        if (!done)
            front_fail(c->front, entry_find(c, SPACE_CALLABLE, first->name)->syntax->word.place,
                       "the first constructor of %s gives its zero value, so it cannot be recursive; put "
                       "another first",
                       type_text(c, datatype));
        return;
    }
    g_hash_table_insert(finished, (void *)datatype, NULL);
    FOR_EACH(selector, first->parameters)
        if (selector->type->kind == TYPE_DATA)
            check_zero(c, selector->type, finished);
    g_hash_table_insert(finished, (void *)datatype, (void *)datatype);
}

void check_signatures(const Checker *c)
{
    for (guint i = 0; i < c->entries->len; i++)
        entry_add(c, c->entries->pdata[i]);
    for (guint i = 0; i < c->entries->len; i++)
        declare(c, c->entries->pdata[i]);

    GHashTable *finished = pool_table(c->front->pool);
    for (guint i = 0; i < c->entries->len; i++) {
        const Entry *entry = c->entries->pdata[i];
        const Decl *d = entry->syntax;
        c->front->here = d->word.place;
        if (d->kind == DECLARE_GLOBAL || d->kind == DECL_CONST)
            variable_check_name(c, d->word);
        if (d->kind == DECLARE_DATATYPE)
            check_zero(c, entry->declaration->type, finished);
        if (d->kind == DECLARE_THEOREM || d->kind == DECLARE_HYPOTHESIS)
            FOR_SIDES(side)
                entry->declaration->sides[side] = check_side(c, d, &d->sides[side]);
    }
}
