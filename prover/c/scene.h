/* A first state that a C program can really be in: the arguments, the globals, and the objects that these point to.
 *
 * The statement speaks of more states than those, such as blocks that hold an int and a float in the same bytes. So
 * samples are drawn as scenes, and a counterexample counts only once it has been made into one and run again.
 *
 *   scene.c       draws a scene, or takes one from a state
 *   states.c      makes states of it, and reads them
 *   outside.c     what the statement leaves open: floating point, and external functions
 *   witness.c     runs a scene, finds what a C programmer would see go wrong, and shrinks it
 *   words.c       says so
 *   reproducer.c  writes a C program that shows it */
#ifndef RELCERT_C_SCENE_H
#define RELCERT_C_SCENE_H

#include "prover/c/translation.h"
#include "prover/import/model.h"
#include "prover/run/origin.h"

typedef __int128 Wide;

/* Blocks of the scene start at the first, those that malloc gives at the second, and those of external functions at the third. */
enum { SCENE_BLOCKS = 100000, MALLOC_BLOCKS = 200000, EXTERNAL_BLOCKS = 300000 };
enum { JUNK_BYTE = 0xA5, MAX_DEPTH = 8, EXTERNAL_ELEMENTS = 4 };

/* A pointer is its block and its offset, and a float is its code. */
typedef struct {
    Wide it, at;
} Scalar;

/* A parameter, a global, or an array that only pointers reach. */
typedef struct {
    const Item *item; /* NULL for the array */
    const Item *type; /* of the array's elements */
    int64_t count;    /* of those; else 1 */
    int64_t block;    /* 0 if it is not in memory */
    bool is_parameter, is_secret, is_string;
    bool is_dropped;      /* nothing points to it any more, so it is not shown */
    int64_t source, base; /* the block that it was taken from, and its offset there */
    char name[32];
} Thing;

/* A scalar in a thing. */
typedef struct {
    Thing *thing;
    const Item *type;
    int64_t offset;
    const char *path;     /* in C */
    const char *variable; /* in the statement, if the thing is not in memory... */
    int64_t indices[MAX_DEPTH];
    unsigned depth;
    int place;        /* ...or its place in the frame, for a parameter or a result; else -1 */
    Scalar values[2]; /* in each run */
} Cell;

typedef struct {
    const CClaim *claim;
    GPtrArray *things, *cells;
    uint32_t failures; /* a bit for each call of malloc that fails */
    uint64_t seed;     /* decides what external functions do, apart from the advice */
    const Advice *advice;
    GStringChunk *texts;
} Scene;

/* ---- scene.c, states.c */

extern const Item BYTE;

const CClaim *claim_running(const Machine *m);
/* At random, or if there is a start, as much like that as C allows. */
Scene *scene_new(Machine *m, Recipe recipe, const Start *like);
/* Drops what shrinking has left out of reach. */
void scene_tidy(Scene *scene);
void scene_free(Scene *scene);
/* Sets the blank states of the start. */
void scene_write(Machine *m, const Scene *scene, const Start *start);
/* The cells of a thing that is not part of the scene, such as a result. */
GPtrArray *cells_of(Scene *scene, Thing *thing, const char *name, int place);
int64_t thing_size(const Thing *thing);
bool cell_is_there(const Cell *cell);
Thing *thing_at(const Scene *scene, Wide block);
const char *scene_text(Scene *scene, const char *format, ...) G_GNUC_PRINTF(2, 3);

Wide wide_of(Value value);
Value wide_value(Machine *m, Wide number);
Wide wide_wrapped(Wide number, const Item *type);
/* A global of the statement, or NULL if the claim does not reach it. */
Value *global_named(State *state, const char *name);
Wide size_of_block(State *state, Wide block);
/* Sets a variable, or a map at a block, or with an offset that is not negative, a memory. */
void entry_set(Machine *m, State *state, const char *name, int64_t block, int64_t offset, Wide number);
/* False if the claim does not reach the cell. */
bool cell_read(State *state, const Cell *cell, Scalar *value);
void cell_write(Machine *m, State *state, const Cell *cell, Scalar value);

/* ---- outside.c */

typedef struct {
    const Item *type;
    Scalar value;
} Typed;

/* An external call, or in a claim of constant time, a branch, an address or a division. */
typedef struct {
    const char *name;
    Place place;
    uint64_t digest;      /* of all that it and the earlier ones could see */
    const Item *function; /* of a call */
    GArray *arguments;    /* of Typed */
    Typed result;
    GArray *seen; /* of Scalar: the scene's cells before the call */
    int wrote;    /* the argument through which the call stored a value, or -1 */
    bool bumps;   /* it added one to each integer global */
    Typed written;
} Happening;

/* While a scene is set, each happening is appended to `log`. */
void outside_watch(const Scene *scene, Side side, GArray *log);
void happening_clear(void *happening);
Value outside_compute(Machine *m, const Term *call, const Value *arguments);
void outside_call(Machine *m, Side side, const Declaration *proc);
bool cell_is_bumped(const Cell *cell);

/* ---- witness.c */

typedef enum { WRONG_NOTHING, WRONG_FAULT, WRONG_ENDLESS, WRONG_HAPPENING, WRONG_CELL, WRONG_LIFETIME } Wrong;

typedef struct {
    Scene *scene;
    Wrong wrong;
    Place place;
    const char *fault;
    bool is_stop; /* the fault is an abort, and so not undefined */
    GArray *logs[2];
    guint index;        /* of the first happening that differs */
    const Cell *cell;   /* that differs: at that happening, or else at the end */
    Scalar values[2];   /* of the cell */
    const Thing *thing; /* whose lifetime differs */
    int64_t sizes[2];   /* of that thing */
    Thing result;
    GPtrArray *results; /* its Cells, with their values */
    GPtrArray *made;    /* the Things that the runs have allocated and left for the caller */
    GPtrArray *kept;    /* the arrays that hold the cells of those */
} Witness;

/* The first that differs, or NULL if that side has no more. */
static inline const Happening *happening_at(const Witness *w, Side side)
{
    return w->index < w->logs[side]->len ? &g_array_index(w->logs[side], Happening, w->index) : NULL;
}

extern const Origin C_ORIGIN;

/* ---- words.c, reproducer.c */

const char *wide_text(Scene *scene, Wide number);
const char *scalar_text(Scene *scene, const Item *type, Scalar value);
void witness_explain(GString *out, const Witness *w);
void witness_reproduce(GString *out, const Witness *w);

#endif
