/* Random whole statements, built as kernel terms and never as text. */
#ifndef RELCERT_FUZZ_INVENT_H
#define RELCERT_FUZZ_INVENT_H

#include <glib.h>

#include "checker/logic/logic.h"

/* Declares a statement in the new kernel, and does not seal it. Its types, globals and variables are those of a
 * model. Now and then it breaks a rule of the language, so the kernel may fail here or refuse to seal it. */
void invent_statement(Kernel *k, GRand *random);

#endif
