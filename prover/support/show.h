/* Shows any term, core ones included, to a person. Unlike print.h it is for reading only: nothing parses it.
 *
 *   x, x'     a variable of the left state, and of the right     old(x)       its value on entry
 *   o.f, a[i] a field and a cell                                 f[o := v]    a map with one value replaced
 *   n#3       a logical variable                                 ?o1          a bound variable
 *   p =:= q'  two references are partners, or both null          partner(p)   the partner of a left object
 *
 * It never fails, and its time and output are bounded however terms are shared: the rest becomes "...". */
#ifndef RELCERT_SHOW_H
#define RELCERT_SHOW_H

#include <glib.h>

#include "checker/syntax/term.h"

/* Appends printable ASCII, of a length that suits a message. */
void show_term(GString *out, const Term *term);
/* The same, but it starts no further subterm once it has appended `limit` bytes. */
void show_term_within(GString *out, const Term *term, size_t limit);
/* A type that a user can write. */
void show_type(GString *out, const Type *type);
/* Whether the formula is shown as `a && b`, so that its halves may as well be shown apart. */
bool show_as_conjunction(const Term *formula);

#endif
