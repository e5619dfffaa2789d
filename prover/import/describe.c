/* The statement in JSON, with the C's places, types and names. relprove needs these to speak C, and a mistake here
 * cannot change a claim. Types are referred to by their places in the list "types". */
#include <json.h>
#include <stdio.h>

#include "prover/import/claim.h"

#define SET json_object_object_add
#define APPEND json_object_array_add

typedef struct {
    json_object *list;
    GHashTable *numbers; /* from 1 */
} Types;

static json_object *string(const char *words)
{
    return words ? json_object_new_string(words) : NULL;
}

static json_object *list_in(json_object *object, const char *key)
{
    json_object *list = json_object_new_array();
    SET(object, key, list);
    return list;
}

static json_object *item_in(json_object *list, const char *name, Spot spot)
{
    json_object *item = json_object_new_object();
    APPEND(list, item);
    SET(item, "text", string(name));
    if (spot.file) {
        SET(item, "file", string(spot.file));
        SET(item, "line", json_object_new_int64(spot.line));
        SET(item, "column", json_object_new_int64(spot.column));
    }
    return item;
}

static void set_type(Types *types, json_object *owner, const Type *type)
{
    const bool is_new = !g_hash_table_contains(types->numbers, type);
    if (is_new)
        g_hash_table_insert(types->numbers, (void *)type,
                            GUINT_TO_POINTER(g_hash_table_size(types->numbers)));
    SET(owner, "type", json_object_new_int64(GPOINTER_TO_UINT(g_hash_table_lookup(types->numbers, type))));
    if (!is_new)
        return;
    json_object *item = item_in(types->list, type->name, (Spot){0}), *fields = list_in(item, "parts");
    SET(item, "kind", json_object_new_int(type->kind));
    SET(item, "size", json_object_new_int64(type->size));
    SET(item, "signed", json_object_new_boolean(type->is_signed));
    SET(item, "const", json_object_new_boolean(type->is_const));
    if (type->element)
        set_type(types, item, type->element);
    for (guint i = 0; type->kind == T_STRUCT && i < type->fields->len; i++) {
        const Field *field = type->fields->pdata[i];
        json_object *member = item_in(fields, field->name, (Spot){0});
        SET(member, "offset", json_object_new_int64(field->offset));
        SET(member, "rel", string(member_name("", field)));
        set_type(types, member, field->type);
    }
}

static void add_remarks(json_object *list, const GPtrArray *remarks)
{
    EACH(const Remark, remark, remarks)
        item_in(list, remark->text, remark->spot);
}

static const char *string_text(const Object *object)
{
    GString *out = g_string_new(object->type->element->size == 1 ? "\"" : "L\"");
    EACH(const Entry, entry, object->cells) {
        const unsigned code = entry->value.it.low & UINT8_MAX;
        const bool is_plain = g_ascii_isprint(code) && !strchr("\"\\?", (int)code);
        g_string_append(out, is_plain ? text("%c", code) : code == '\n' ? "\\n" : text("\\%03o", code));
    }
    return text("%s\"", out->str);
}

static void add_objects(Types *types, json_object *list, const Claim *claim)
{
    const GPtrArray *objects = table_values(claim->reach[OBJECTS]);
    EACH(const Object, object, objects) {
        const Symbol *symbol = object->symbol;
        json_object *item = item_in(list, symbol ? symbol->name : NULL, (Spot){0});
        SET(item, "rel", string(symbol ? object->name : string_text(object)));
        SET(item, "block", json_object_new_int64(object->block));
        SET(item, "one_sided", json_object_new_boolean(object->is_one_sided));
        SET(item, "static_local", json_object_new_boolean(symbol && strchr(symbol->key, '.')));
        SET(item, "defined", json_object_new_boolean(symbol && (symbol->is_defined || !symbol->is_external)));
        set_type(types, item, object->type);
    }
}

static void add_claim(Types *types, json_object *list, const Claim *claim)
{
    json_object *item = item_in(list, claim->functions[NEW]->name, claim->functions[NEW]->spot);
    SET(item, "old", string(claim->functions[OLD]->name));
    if (claim->refusal) {
        item_in(list_in(item, "refusals"), claim->refusal->text, claim->refusal->spot);
        return;
    }
    SET(item, "rel", string(claim->theorem));
    set_type(types, item, claim->functions[OLD]->type);
    json_object *parameters = list_in(item, "parts"), *facts = list_in(item, "facts"),
                *assumed = list_in(item, "assumes");
    EACH(const Symbol, parameter, claim->functions[OLD]->parameters) {
        json_object *one = item_in(parameters, parameter->name, (Spot){0});
        SET(one, "secret", json_object_new_boolean(claim_is_secret(claim, parameter)));
        set_type(types, one, parameter->type);
    }
    EACH(const Fact, fact, claim->facts) {
        json_object *one = item_in(facts, decimal(fact->value.low), (Spot){0});
        SET(one, "block", json_object_new_int64(fact->block));
        SET(one, "offset", json_object_new_int64(fact->offset));
        SET(one, "rel", string(fact->map));
    }
    const GPtrArray *sentences = table_values(claim->reach[ASSUMED]),
                    *recovered = table_values(claim->reach[RECOVERED]);
    EACH(const char, sentence, sentences)
        item_in(assumed, sentence, (Spot){0});
    if (recovered->len) { /* what a `void *` is likely to point to */
        SET(item, "behind_void", json_object_new_object());
        set_type(types, json_object_object_get(item, "behind_void"),
                 ((const Cast *)recovered->pdata[0])->type);
    }
    add_objects(types, list_in(item, "objects"), claim);
    add_remarks(list_in(item, "warnings"), claim->warnings);
}

void describe(const GPtrArray *claims, const GPtrArray *lines, const GPtrArray *procs, const GPtrArray *flags,
              const GPtrArray *warnings)
{
    json_object *all = json_object_new_object(), *text_lines = list_in(all, "lines"),
                *claim_list = list_in(all, "claims");
    json_object *externals = list_in(all, "externals"), *flag_list = list_in(all, "flags");
    Types types = {list_in(all, "types"), g_hash_table_new(NULL, NULL)};
    SET(all, "timing", json_object_new_boolean(((const Claim *)claims->pdata[0])->secrets != NULL));
    EACH(const Line, line, lines)
        item_in(text_lines, line->text, line->spot);
    EACH(const Claim, claim, claims)
        add_claim(&types, claim_list, claim);
    EACH(const char, flag, flags)
        item_in(flag_list, flag, (Spot){0});
    EACH(const Routine, routine, procs) {
        if (!routine->is_external)
            continue;
        json_object *item = item_in(externals, routine->function->name, (Spot){0}),
                    *parameters = list_in(item, "parts");
        SET(item, "rel", string(routine->name));
        SET(item, "link", string(routine->function->key));
        SET(item, "defined", json_object_new_boolean(routine->function->is_defined));
        SET(item, "large", json_object_new_boolean(routine->is_shared));
        set_type(&types, item, routine->function->type);
        EACH(const Type, type, routine->types)
            set_type(&types, item_in(parameters, NULL, (Spot){0}), type);
    }
    add_remarks(list_in(all, "warnings"), warnings);
    puts(json_object_to_json_string_ext(all, JSON_C_TO_STRING_PLAIN));
}
