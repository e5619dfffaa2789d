/* Types. Each exists once, so equal types are equal pointers. */
#ifndef RELCERT_TYPE_H
#define RELCERT_TYPE_H

#include "checker/kernel.h"

typedef enum {
    /* What a user can write. */
    TYPE_BOOL,
    TYPE_INT,
    TYPE_REGION,
    TYPE_CLASS,
    TYPE_ARRAY,
    TYPE_DATA,
    /* Values that only the logic has. */
    TYPE_REFERENCE, /* null or any object: the sort of all class and array types */
    TYPE_NULL,
    TYPE_MAP,   /* a total map from references */
    TYPE_CELLS, /* a total map from integers */
    /* Terms that are not values. */
    TYPE_COMMAND,
    TYPE_BIPROGRAM,
    TYPE_EFFECT,
    TYPE_SYNTAX /* a list, link or contract */
} TypeKind;

struct Type {
    TypeKind kind;
    const Name *name;               /* of a class or datatype */
    const Type *element;            /* of an array; the values of a map */
    const Type *sort;               /* this type with every class, array and null type made TYPE_REFERENCE */
    const Declaration *declaration; /* of a class or datatype */
    uint32_t id;                    /* its place in k->types */
    uint32_t tag; /* classes and arrays count from 1: the value of OP_TAG on their objects */
    uint32_t depth;
    Type *next;
};

/* A type that has neither name nor element. */
const Type *type_basic(Kernel *k, TypeKind kind);
/* A class or datatype. Like arrays, new ones can be made only until the statement is sealed. */
const Type *type_named(Kernel *k, TypeKind kind, const char *name);
/* TYPE_ARRAY, TYPE_MAP or TYPE_CELLS. */
const Type *type_of(Kernel *k, TypeKind kind, const Type *element);

bool type_is_written(const Type *type);   /* a user can write it */
bool type_is_value(const Type *type);     /* a formula can have it */
bool type_is_reference(const Type *type); /* its sort is TYPE_REFERENCE */
bool type_is_plain(const Type *type);     /* int, bool or a datatype: means the same on both sides */
/* A value of type `from` may be stored where a `to` is declared. */
bool type_accepts(const Type *to, const Type *from);

#endif
