/* A replayed certificate, and the wording that the text tree and the page share. */
#ifndef RELCERT_VIEW_H
#define RELCERT_VIEW_H

#include <glib.h>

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

/* What a claim says about termination and faults, in words. */
const char *claim_meaning(const Claim *claim);
/* Appends, in about `limit` bytes, the code that a judgment is about, or what a fact concludes. */
void append_summary(GString *out, const View *view, const Judgment *judgment, size_t limit);

/* Appends the text as valid UTF-8 in which control and invisible characters are spelt out, as in \u{1b}. */
void append_visible(GString *out, const char *text);

#endif
