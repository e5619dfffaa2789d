/* What the evaluation of a core term needs and reads, part by part, with `&&`, `||`, `==>` and `if`
 * evaluating only the operands that decide them. */
#ifndef RELCERT_CONDITION_H
#define RELCERT_CONDITION_H

#include "checker/logic/meaning.h"

/* The expression does not fault. */
const Term *condition_safe(Kernel *k, const Term *expression);
/* The function's measure decreases at each call of itself. It is over logical variables alone, so it must
 * hold of all maps, and not only of those in well-formed states. */
const Term *condition_decreases(Kernel *k, const Declaration *function);

/* Adds to `entries` the read effects of evaluating `expression`, which is about one side. Those of a quantifier
 * or of a function that reads the heap cannot be told exactly: they are overestimated if `generous`, else left out. */
void footprint_add(Kernel *k, Terms *entries, const Term *expression, Side side, bool generous);

#endif
