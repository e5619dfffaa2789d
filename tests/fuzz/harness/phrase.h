/* Random expressions and formulas over the declarations that a kernel has so far. */
#ifndef RELCERT_FUZZ_PHRASE_H
#define RELCERT_FUZZ_PHRASE_H

#include <glib.h>

#include "checker/logic/logic.h"

/* A variable in scope on `side`, and those bound before it. */
typedef struct Visible {
    const Term *name;
    Side side;
    const struct Visible *outer;
} Visible;

/* Where a phrase stands. */
typedef struct {
    Kernel *k;
    GRand *random;
    Side side;
    const Visible *variables;
    const Declaration *within; /* a function or relation, or NULL */
    bool command, stateless, may_be_old, in_old;
} Spot;

int spot_below(const Spot *s, int bound);
bool spot_chance(const Spot *s, int percent);
/* Whether to break a rule here. */
bool spot_errs(const Spot *s);
Spot spot_with(Spot s, Terms names, Side side);
/* The two lists of a relation or of a quantifier with a bar. */
Spot spot_with_pair(Spot s, const Terms names[2]);

const Type *type_called(Kernel *k,
                        const char *name); /* "int", "bool", "rgn", "int[]", "u8", "map", or a declared one */
const Type *phrase_type(const Spot *s);
const Term *phrase(Spot s, const Type *type, int depth);
const Term *phrase_table(Spot s, int depth); /* NULL if no variable in scope is one */
const Term *phrase_image(Spot s, int depth);
const Term *phrase_arguments(Spot s, Terms parameters, int depth); /* an OP_LIST */

#endif
