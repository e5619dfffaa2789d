/* Lays a derivation out as trees: each step, and then its premises one level further in.
 *
 * A block of n commands is a chain of n Seq steps with Conseq steps between them. The links of a long chain,
 * and their premises, therefore stay on one level. A shared step is opened only where it first appears. */
#ifndef RELCERT_OUTLINE_H
#define RELCERT_OUTLINE_H

#include "prover/view/view.h"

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

#endif
