/* The typing of terms, for term_make alone. */
#ifndef RELCERT_TYPING_H
#define RELCERT_TYPING_H

#include "checker/syntax/term.h"

/* The type of the term with this head and these children. Fails if there is none. */
const Type *typing_check(Kernel *k, const Head *head, Terms children);

#endif
