/* What the parts of showing share. */
#ifndef RELCERT_SHOW_INTERNAL_H
#define RELCERT_SHOW_INTERNAL_H

#include "checker/syntax/statement.h"
#include "prover/support/show.h"

enum { MAX_HOLES = 8, MAX_CHAIN = 32, BASE_FUEL = 20000 };

/* What the kernel makes of `=:=`, `agree`, `later` or the like. Each variable in it is a hole. */
typedef struct {
    const Term *pattern;
    Layout layout;                /* its children are the holes */
    const Term *holes[MAX_HOLES]; /* those that are shown; in a match, all */
    const char *aside;            /* follows the layout, unless the hole that it shows holds present state */
} Shape;

/* What fills a hole, and under how many of the shape's binders. Only a formula may mention those. */
typedef struct {
    const Term *term;
    unsigned depth;
} Part;

typedef struct {
    Shape shape;
    Part parts[MAX_HOLES];
    const Type *type; /* the one whose tag is in the second hole, if any */
} Match;

/* A bound variable, a witness or a logical variable. */
typedef struct {
    const char *name;
    const Type *type;
    Side side;
    bool is_refperm;
    Part alloc; /* that its quantifier ranges over, if any */
} Variable;

/* Quantifiers of one kind, each directly inside the last. */
typedef struct {
    Variable variables[MAX_CHAIN];
    size_t count;
    bool has_range;   /* the variables say all of their range... */
    const Term *body; /* ...and this is then without it */
} Chain;

typedef struct {
    const Term *name;
    uint64_t sketch; /* of its formula */
} SourceBinder;

struct Namer {
    GArray *shapes;  /* the more special first */
    Shape ranges[2]; /* of a quantifier over objects, and over regions. Holes: the variable, tag and alloc */
    GHashTable *types; /* the Type that has each numeral for its tag */

    bool numbers_all;
    GArray *binders;       /* those of the source */
    GHashTable *declared;  /* the names of the statement's variables and fields */
    GHashTable *taken;     /* the names that stand for something just now */
    GHashTable *counts;    /* for each stem, how many numbered names it has */
    GHashTable *variables; /* the Variable of each free one that has been met */
    GStringChunk *texts;
    GString *witnesses;

    /* Of the term that is being shown. */
    GString *out;
    const Term *whole;
    GArray *scope;    /* the Variable of each binder around the current subterm */
    size_t end;       /* the length of `out` at which to stop */
    long fuel;        /* for looking into terms; without it they are spelt out */
    long naming_fuel; /* without it, names are numbered for safety */
    unsigned nesting; /* of terms */
    bool in_old;
    bool cut; /* the end was reached, and "..." written */
};

/* ---- shapes.c recognises the kernel's encodings. */

/* There are fewer if the kernel runs out of its budget. */
void shapes_learn(Namer *n, Kernel *k);
bool shape_recognise(Namer *n, const Term *term, Match *match);
void chain_read(Namer *n, const Term *quantifier, Chain *chain);
/* The variable that a term is, or is an update of. It has a name only if it is bound. */
Variable variable_in(Namer *n, Part part);

/* ---- names.c. Core terms have no names for bound variables, so it finds those that the user is likely to expect. */

void names_learn_statement(Namer *n, const Kernel *k);
/* Takes a name for the variable, of that type, of a quantifier: that of the source's binder whose formula is most
 * like it, with a number if that would clash. */
const char *name_of_bound(Namer *n, const Term *quantifier, const Type *type);
/* Of a witness or a logical variable. */
const char *name_of_free(Namer *n, const Term *term);

#endif
