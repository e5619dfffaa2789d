/* The shapes that the kernel gives to `=:=`, `agree`, `later` and the like, and how show.c recognises them.
 * A shape is built by the kernel's own constructors, and each variable in it is a hole. */
#ifndef RELCERT_SHOW_SHAPES_H
#define RELCERT_SHOW_SHAPES_H

#include <glib.h>

#include "checker/syntax/term.h"

enum { MAX_HOLES = 8 };

typedef struct {
    const Term *pattern;
    Layout layout; /* a digit stands for that hole, and $ for the type whose tag is in hole 1 */
    const Term *holes[MAX_HOLES]; /* those that are shown; in a match, all */
    const char *aside; /* follows the layout, unless the last hole that is shown holds present state */
} Shape;

/* What fills a hole, and under how many of the shape's binders. Only a formula may mention those. */
typedef struct {
    const Term *term;
    unsigned depth;
} Part;

typedef struct {
    Shape shape;
    Part parts[MAX_HOLES];
} Match;

typedef struct {
    GArray *forms;   /* of Shape, the more special first */
    Shape ranges[2]; /* of a quantifier over objects, and over regions. Holes: the variable, tag and alloc */
    GHashTable *types; /* the Type that has each numeral for its tag */
} Shapes;

/* There are none without a kernel, and fewer if it runs out of its budget. */
Shapes shapes_new(Kernel *k);
void shapes_free(Shapes *shapes);
/* It spends `fuel`, and without any nothing matches. */
bool shape_match(const Shape *shape, const Term *term, Match *match, long *fuel);

#endif
