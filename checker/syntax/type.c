#include "checker/syntax/term.h"

#include <fnmatch.h>
#include <stdlib.h>

static const Type *intern(Kernel *k, TypeKind kind, const Name *name, const Type *element)
{
    Type **end = &k->types;
    uint32_t count = 0;
    for (; *end; end = &(*end)->next, count++) {
        kernel_spend(k, 1);
        if ((*end)->kind == kind && (*end)->name == name && (*end)->element == element)
            return *end;
    }
    /* What `any`, `elems` and well-formedness mean depends on which of these types there are. */
    const bool is_object = kind == TYPE_CLASS || kind == TYPE_ARRAY;
    REQUIRE(k, !k->sealed || !(is_object || kind == TYPE_DATA), "a type that the statement does not have");
    REQUIRE(k, !element || element->depth < MAX_TYPE_DEPTH, "a type is nested more than %d deep",
            MAX_TYPE_DEPTH);
    Type *type = kernel_allocate(k, sizeof *type);
    *type = (Type){.kind = kind, .name = name, .element = element, .sort = type, .id = count};
    type->depth = element ? element->depth + 1 : 0;
    type->tag = is_object ? ++k->object_types : 0;
    *end = type;
    if (is_object || kind == TYPE_NULL)
        type->sort = type_basic(k, TYPE_REFERENCE);
    else if (element || kind == TYPE_INT)
        type->sort = intern(k, kind, NULL, element ? element->sort : NULL);
    if (kind == TYPE_INT && name) {
        type->is_signed = name->text[0] == 'i';
        type->bits = (uint32_t)strtoul(name->text + 1, NULL, 10);
    }
    return type;
}

const Type *type_basic(Kernel *k, TypeKind kind)
{
    REQUIRE(k,
            kind != TYPE_CLASS && kind != TYPE_DATA && kind != TYPE_ARRAY && kind != TYPE_MAP &&
                kind != TYPE_CELLS && kind != TYPE_TABLE,
            "a type lacks its name or element");
    if (!k->basic_types[kind])
        k->basic_types[kind] = intern(k, kind, NULL, NULL);
    return k->basic_types[kind];
}

const Type *type_named(Kernel *k, TypeKind kind, const char *name)
{
    Name *interned = name_intern(k, name);
    const bool is_range = kind == TYPE_INT && fnmatch("[iu]@(8|16|32|64)", name, FNM_EXTMATCH) == 0;
    REQUIRE(k, kind == TYPE_CLASS || kind == TYPE_DATA || is_range,
            "only classes, datatypes and ranges have names");
    if (!interned->type)
        interned->type = intern(k, kind, interned, NULL);
    REQUIRE(k, interned->type->kind == kind, "%s is both a class and a datatype, or one of them and a range",
            name);
    return interned->type;
}

const Type *type_of(Kernel *k, TypeKind kind, const Type *element)
{
    REQUIRE(k,
            kind == TYPE_ARRAY   ? type_is_written(element)
            : kind == TYPE_TABLE ? type_is_plain(element)
                                 : (kind == TYPE_MAP || kind == TYPE_CELLS) && type_is_value(element),
            "a type has an element that it cannot have");
    return intern(k, kind, NULL, element);
}

bool type_is_written(const Type *type)
{
    return type->kind <= TYPE_DATA || type->kind == TYPE_TABLE;
}

bool type_is_value(const Type *type)
{
    return type->kind <= TYPE_TABLE;
}

bool type_is_reference(const Type *type)
{
    return type->sort->kind == TYPE_REFERENCE;
}

bool type_is_plain(const Type *type)
{
    return type->kind == TYPE_BOOL || type->kind == TYPE_INT || type->kind == TYPE_DATA ||
           type->kind == TYPE_TABLE;
}

bool type_is_ranged(const Type *type)
{
    return type_is_plain(type) && type != type->sort;
}

bool type_includes(const Type *to, const Type *from)
{
    if (to->bits && from->bits && to->bits > from->bits)
        return to->is_signed || !from->is_signed;
    return to == from || (from->kind == TYPE_NULL && type_is_reference(to)) ||
           (type_is_plain(to) && to == from->sort);
}

bool type_accepts(const Type *to, const Type *from)
{
    return type_includes(to, from) || (to->kind == TYPE_INT && from->kind == TYPE_INT);
}
