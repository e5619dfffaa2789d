/* Finite models of the logic, for the statement in world.rel.
 *
 * There are eight references and four integers, on which arithmetic wraps. No rule depends on arithmetic, so each
 * must be sound here too, and here every quantifier can be decided: also those over regions and maps.
 * Every numeral from 128 up stands for 2, so the one range, u8, is 0 and 1, and so are the amounts of a shift.
 *
 * A value is a row of cells: one for a scalar, one for each reference in a region, and a row for each key of a map.
 * Whatever cannot be told, as when the fuel or the objects run out, fails the kernel. */
#ifndef RELCERT_MODEL_H
#define RELCERT_MODEL_H

#include <glib.h>

#include "checker/rules/rule.h"

enum { REFS = 8, INTS = 4, LOWEST = -1, MAX_WIDTH = REFS * REFS, MAX_CELLS = 2048, MAX_ATOMS = 256 };

typedef int16_t Cell;
typedef struct Search Search;

/* What a run has done first with a location. */
typedef enum { UNTOUCHED, USED, ASSIGNED } Touch;

typedef struct {
    Kernel *k;
    GRand *random;
    Terms variables;     /* the left state variables, alloc first and the locals last */
    size_t locals, side; /* the first cell of the locals, and that of the right state */
    size_t used;         /* after the states come the logical variables */
    GArray *places;      /* by term id: one more than a variable's first cell */
    const Type *types[REFS];
    Cell cells[MAX_CELLS];
    uint8_t touches[MAX_CELLS];
    long fuel;
    bool faulted;
    bool exact;       /* arithmetic does not wrap, and what the logic leaves open cannot be told */
    bool ranged_ints; /* a quantifier has taken the four integers for all */

    /* While validity is being decided. */
    Search *free;
    const Term *atoms[MAX_ATOMS];
    Cell truths[MAX_ATOMS];
    size_t atom_count;
} Model;

/* model.c */
void model_init(Model *m, Kernel *k, GRand *random);
void model_clear(Model *m);
int below(Model *m, int bound);
bool chance(Model *m, int percent);
int wrapped(int number);
int length_of(int reference);
size_t width_of(const Type *type);
const Type *leaf_of(Kernel *k, const Type *type);              /* the type of its cells */
int size_of(const Type *scalar);                               /* how many values it has */
bool is_within(const Model *m, const Type *scalar, int value); /* its range, if it has one */
bool has_field_named(const Model *m, int object, const Name *field);
/* The cells of a variable of any kind. `side` matters only for an OP_NAME. */
Cell *cells_of(Model *m, const Term *variable, Side side);
/* Well-formed states, often much alike, and any values for the logical variables in the term. */
void model_randomise(Model *m, const Term *term);
/* Allocates more objects, pairs some as `later` may, and draws every other part of the states anew. */
void model_advance(Model *m);
void model_print(Model *m, const Term *term);

/* value.c */
int value_at(Model *m, const Term *core, size_t cell);
/* As a command evaluates it: it may fault, and it notes what it uses. */
int evaluated_at(Model *m, const Term *source, Side side, size_t cell);
/* True for all values of its variables, well formed or not. False also if that cannot be told. */
bool is_valid(Model *m, const Term *formula);

/* run.c */
typedef struct {
    unsigned trials;    /* in which the precondition held and everything could be told */
    const char *broken; /* what went wrong; the model then has the first states */
} Trial;
Trial judgment_try(Model *m, const Judgment *judgment);

#endif
