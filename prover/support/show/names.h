/* Core terms have no names for bound variables. For show.c, this finds those that the user is likely to expect. */
#ifndef RELCERT_SHOW_NAMES_H
#define RELCERT_SHOW_NAMES_H

#include <glib.h>

#include "checker/syntax/statement.h"

typedef struct {
    GArray *binders;      /* those of the source */
    GHashTable *declared; /* the names of the statement's variables and fields */
    GHashTable *taken;    /* the names that stand for something just now */
    GHashTable *counts;   /* for each stem, how many numbered names it has */
    GStringChunk *texts;
} Names;

Names names_new(const Kernel *k); /* NULL for no statement */
void names_free(Names *names);
/* Notes the binders in a source term. */
void names_learn(Names *names, const Term *source);

/* Takes a name for the variable, of that type, of a quantifier in `sight`: that of the source's binder whose
 * formula is most like it, with a number if that would clash. The search for a clash spends `fuel`. */
const char *names_take(Names *names, const Term *quantifier, const Type *type, const Term *sight, long *fuel);
/* The next of stem@1, stem@2 and so on. If `bare`, it takes the stem itself where that means nothing else. */
const char *names_version(Names *names, const char *stem, bool bare);

#endif
