/* Shows any term, core ones included, to a person, as nearly as it can in the way that the source would have it.
 * Unlike print.h it is for reading only: nothing parses it.
 *
 *   x, x'        a variable of the left state, and of the right   x@1          another value of x
 *   partner(p)   the partner of a left object                     p.f@1        p.f in another value of the field
 *   f[p := v]    a field, but with v at p                         g[f@1](x)    g(x), reading that in place of f
 *
 * It never fails, and its time and output are bounded however terms are shared: the rest becomes "...". */
#ifndef RELCERT_SHOW_H
#define RELCERT_SHOW_H

#include <glib.h>

#include "checker/syntax/term.h"

/* Keeps the names of witnesses and logical variables from one term to the next. It lasts no longer than its
 * kernel, whose statement must be sealed. Making one adds terms to the kernel; using it does not. */
typedef struct Namer Namer;

/* For one message, which may also show these state variables. Refperms are not told apart. */
Namer *namer_new(Kernel *k, Terms variables);
/* For a whole derivation. Every witness and logical variable has a number, as in x@1, and so has a refperm. */
Namer *namer_for_derivation(Kernel *k);
void namer_free(Namer *n);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Namer, namer_free)
/* Offers it the names of the binders in a source term that the statement lacks, such as a hint. */
void namer_learn(Namer *n, const Term *source);
/* The class or array type that the quantifier of an OP_WITNESS ranges over, and else its sort. */
const Type *namer_witness_type(Namer *n, const Term *witness);

/* Appends printable ASCII. It starts no further subterm once it has appended `limit` bytes. */
void show_named(GString *out, Namer *n, const Term *term, size_t limit);
enum { SHOW_MESSAGE_BYTES = 600 };
/* Appends the witnesses that have been shown so far, as in "b: Bag, i: int". */
void show_witnesses(GString *out, const Namer *n);
/* Whether the formula is shown as `a && b`, so that its halves may as well be shown apart. */
bool show_as_conjunction(Namer *n, const Term *formula);

/* For source terms and values. Without a Namer, what the kernel has made of a formula is spelt out. */
void show_term(GString *out, const Term *term);
void show_term_within(GString *out, const Term *term, size_t limit);
void show_type(GString *out, const Type *type);

#endif
