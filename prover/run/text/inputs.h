/* Reads the inputs of --run into a start.
 *
 *   input   [left. | right.] NAME = value     [left. | right.] @LABEL = object     @LABEL =:= @LABEL
 *   value   -5   true   Cons(1, Nil)   null   @LABEL   [@LABEL :] object   {reference or *, ...}
 *   object  Node{val: 1, nxt: value}   [1, 2]   int[]{1, 2}
 *
 * An input without a side goes to each side that has the name, and the objects that it makes are paired. */
#ifndef RELCERT_INPUTS_H
#define RELCERT_INPUTS_H

#include "prover/run/machine.h"

/* Leaves the machine visiting the start. On a bad input, returns false and sets `error` to one line. */
bool inputs_read(Machine *m, const char *const *inputs, size_t count, Start *start, GString *error);

#endif
