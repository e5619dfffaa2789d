/* The variables that make up two states and a refperm, and the core formulas that speak of them.
 *
 * A reference carries its type (OP_TAG) and, if it is an array's, its length, whether or not it is allocated;
 * there are endlessly many of each. So `new` only adds one to `alloc`: its fields are zero already. */
#ifndef RELCERT_STATE_H
#define RELCERT_STATE_H

#include "checker/syntax/variable.h"

const Term *state_variable(Kernel *k, const Term *name, Side side);
const Term *state_alloc(Kernel *k, Side side);
const Term *state_refperm(Kernel *k, Side side); /* maps the objects of `side` to their partners */
const Term *state_field(Kernel *k, const Name *field, Side side);
const Term *state_elems(Kernel *k, const Type *array, Side side);
/* The field maps that a field's name, `elems` or `any` stands for. */
Terms state_fields(Kernel *k, const Name *name, Side side);

/* The variable with the same name and kind as `like` (or as that effect entry), on `side`. */
const Term *state_on(Kernel *k, const Term *like, Side side);
const Term *state_entry(Kernel *k, const Term *variable);
bool state_is(const Term *like, StateKind kind);
/* A parameter, result, local or temporary: a variable that is no global. */
bool state_is_local(const Term *like);

const Term *fresh_reference(Kernel *k);
const Term *is_object(Kernel *k, const Term *reference);
const Term *has_type(Kernel *k, const Term *reference, const Type *type);
/* The object is of a type that has the field of this map. */
const Term *has_field(Kernel *k, const Term *reference, const Term *map);
const Term *in_bounds(Kernel *k, const Term *array, const Term *index);
const Term *subset(Kernel *k, const Term *smaller, const Term *larger);
/* The value is one of that type, and refers to no object outside `alloc`. */
const Term *is_proper(Kernel *k, const Term *value, const Type *type, const Term *alloc);
/* What holds of this variable in every state. */
const Term *well_formed(Kernel *k, const Term *variable);
/* Two values of a field map are equal at the object. */
const Term *equal_at(Kernel *k, const Term *before, const Term *after, const Term *object);

/* `left =:= right`. */
const Term *same(Kernel *k, const Term *left, const Term *right);
/* The left object has a partner, and both have the same value in the field of the left `map`. */
const Term *agree_at(Kernel *k, const Term *object, const Term *map);
/* The formula holds for some extension of the refperm. */
const Term *later(Kernel *k, const Term *formula);

/* The well-founded order on integers or on datatype values. */
const Term *precedes(Kernel *k, const Term *smaller, const Term *larger);

#endif
