/* What the two halves of showing share: show.c lays out operators, and core.c undoes the kernel's encodings. */
#ifndef RELCERT_SHOW_SHOWER_H
#define RELCERT_SHOW_SHOWER_H

#include "prover/support/show.h"
#include "prover/support/show/names.h"
#include "prover/support/show/shapes.h"

/* A bound variable, a witness or a logical variable. */
typedef struct {
    const char *name;
    const Type *type;
    Side side;
    bool is_refperm;
    Part alloc; /* that its quantifier ranges over, if any */
} Variable;

struct Namer {
    Shapes shapes;
    Names names;
    bool numbers_all;
    GHashTable *variables; /* the Variable of each free one that has been met */
    GString *witnesses;
};

typedef struct {
    GString *out;
    Namer *namer;
    const Term *whole;
    GArray *scope;    /* the Variable of each binder around the current term */
    size_t end;       /* the length of `out` at which to stop */
    long fuel;        /* for looking into terms; without it they are spelt out */
    long naming_fuel; /* without it, names are numbered for safety */
    unsigned nesting; /* of terms */
    bool in_old;
    bool cut; /* the end was reached, and "..." written */
} Shower;

/* ---- show.c */

void show_subterm(Shower *s, const Term *term, Precedence loosest);
/* The name of a variable in a derivation may hold any bytes. Those that are not printable ASCII are spelt out. */
void show_text(Shower *s, const char *text);
void show_type_name(Shower *s, const Type *type);

/* ---- core.c */

/* The variable that a term is, or is an update of. It has a name only if it is bound. */
Variable shower_variable_in(Shower *s, Part part);
/* The side whose object or map it is. */
Side shower_side_of(Shower *s, const Term *term);
/* Whether it is the state that a reader takes for granted here. */
bool shower_is_present(Shower *s, Part part);
/* Whether it has no variable of the state but those of entry, which sets `any`. A witness is a mere name. */
bool shower_is_of_entry(Shower *s, const Term *term, bool *any);
const Shape *shower_recognise(Shower *s, const Term *term, Match *match);
void show_match(Shower *s, const Match *match, const char *pattern);
void show_quantifier(Shower *s, const Term *quantifier);
Variable shower_witness_of(Shower *s, const Term *witness);
/* Of a witness or a logical variable. */
const char *shower_free_name(Shower *s, const Term *term);

#endif
