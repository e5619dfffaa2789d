/* C as relprove sees it: the statement that relimport has made of it, and the C's own names, types and places.
 * Nothing in this folder bears on what a claim says, or on whether it is proved. */
#ifndef RELCERT_C_TRANSLATION_H
#define RELCERT_C_TRANSLATION_H

#include "prover/front/program.h"

typedef enum { C_OTHER, C_VOID, C_BOOL, C_INTEGER, C_FLOAT, C_POINTER, C_ARRAY, C_STRUCT } CKind;

/* A type; or something that has one, such as a field, a parameter, a global or a function; or a message. */
typedef struct Item {
    const char *text; /* its C name, or the message */
    Place place;
    const struct Item *type; /* of a type: its element, or what it points to */
    GPtrArray *parts;        /* of Item: its fields or parameters */

    CKind kind; /* of a type */
    int64_t size;
    bool is_signed, is_const;

    const char *
        rel; /* its name in the statement; of a field, what it adds to its variable's; of a string, its C text */
    const char *link;      /* the symbol of an external function */
    int64_t block, offset; /* of a global, if it is in memory; of a field; and of a fact */
    bool is_secret, is_one_sided, is_static_local, is_defined;
    bool is_large; /* a helper that has no body for its size alone */
} Item;

typedef struct {
    const Item *function; /* `rel` is its theorem, and NULL if it is refused */
    const char *old_name;
    GPtrArray *refusals, *assumptions, *warnings, *objects; /* of Item */
    GPtrArray *facts; /* `text` is the value of the map `rel` at a block, or at a block and an offset */
    const Item *behind_void; /* the type that it takes a `void *` to point to, or NULL */
    const Declaration *theorem;
} CClaim;

typedef struct {
    const char *paths[2]; /* for constant time, the same */
    bool is_timing;
    GPtrArray *claims;
    GPtrArray *externals, *warnings, *flags; /* of Item */
    Program *program;
} Translation;

/* Runs relimport with these arguments, and loads its statement. There can be only one. After an error it appends the
 * message to `errors` and returns NULL; *is_broken says whether relimport itself is to blame. */
const Translation *translation_load(const char *const paths[2], const GPtrArray *arguments, GString *errors,
                                    bool *is_broken);
/* Runs the program of that name that stands beside this one, and returns its exit status and its two outputs. */
int sibling_run(const char *name, const GPtrArray *arguments, char **out, char **errors);
/* The one that has been loaded. */
const Translation *translation_get(void);

/* witness.c. Whether an input was found on which the old version does not fault. If none is, a proof may say nothing. */
bool claim_has_input(const CClaim *claim);

/* A report of a counterexample ends with this character; then 1 if both versions return in it, or else 0; and then the
 * text of a C program that shows it. */
#define REPRODUCER_MARK '\f'

#define EACH(Element, element, list)                                                                         \
    for (Element **element##_at = (Element **)(list)->pdata, *element = NULL;                                \
         element##_at && element##_at < (Element **)(list)->pdata + (list)->len &&                           \
         (element = *element##_at);                                                                          \
         element##_at++)

#endif
