/* relview's views of a replayed certificate, and the wording that they share. */
#ifndef RELCERT_VIEW_H
#define RELCERT_VIEW_H

#include <stdio.h>

#include "checker/certificate/certificate.h"
#include "prover/support/show.h"

typedef struct {
    const char *file;
    Replay replay;
    GHashTable *places; /* the index of the step that concludes each Theorem */
    Namer *namer;
    size_t lemma_count;
    char *digest; /* of the statement */
} View;

/* What a reader must know first: that a view is no verdict. */
extern const char NOT_CHECKED[];

/* The view lasts no longer than the kernel of the replay. */
View view_open(Kernel *k, const char *file, Replay replay);

size_t view_index(const View *view, const Theorem *theorem);
size_t view_premise(const View *view, size_t step, size_t place); /* its index */
const Judgment *view_says(const View *view, size_t step);

/* Appends the side of a judgment and what it says of termination and faults, each between the two strings. */
void append_marks(GString *out, const Judgment *says, const char *before, const char *after);
/* Appends, in about `limit` bytes, the code that a judgment is about, or what a fact concludes. */
void append_summary(GString *out, const View *view, const Judgment *judgment, size_t limit);

/* Appends the text as valid UTF-8 in which control and invisible characters are spelt out, as in \u{1b}. */
void append_visible(GString *out, const char *text);

/* ---- outline.c lays a derivation out as trees: each step, and then its premises one level further in.
 *
 * A block of n commands is a chain of n Seq steps with Conseq steps between them. The links of a long chain,
 * and their premises, therefore stay on one level. A shared step is opened only where it first appears. */

typedef enum {
    ENTRY_OPEN,     /* its premises follow, one level further in; it may have none */
    ENTRY_LINK,     /* its premises follow on its own level */
    ENTRY_REPEATED, /* it was opened earlier */
    ENTRY_CUT       /* its premises are deeper than was asked for */
} EntryKind;

typedef struct {
    size_t step;
    unsigned depth;
    EntryKind kind;
} Entry;

/* A GArray of Entry for each claim, and a last one for the steps that no claim's proof uses as a premise,
 * which show that recursive functions end. No entry is deeper than `max_depth`. */
GPtrArray *outline_derivation(const View *view, unsigned max_depth);

/* ---- tree.c: the derivation as an indented tree, for a terminal. */

/* With `formulas`, each step is followed by its whole conclusion. */
void tree_print(FILE *out, const View *view, unsigned max_depth, bool formulas);

/* ---- page/: the certificate as one HTML page, which loads nothing else. */

GString *page_render(const View *view);

#endif
