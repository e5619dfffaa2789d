/* The values that the language leaves open: of uninterpreted functions, of an operator outside its domain, and of
 * a selector on the wrong constructor. Each is a function of its arguments, fixed by the start, and is
 * recorded when used. */
#ifndef RELCERT_CHOICE_H
#define RELCERT_CHOICE_H

#include "prover/operators/random.h"
#include "prover/run/machine.h"

/* `use` is such a term. There is one argument for each child. */
Value choice_value(Machine *m, const Term *use, const Value *arguments);

/* A value of a plain type whose integers are about `size` at most, but for a few extremes of ranges. */
Value random_plain(Arena *arena, Random *random, const Type *type, uint32_t size);
/* A member of the range that is near an end of it, or else anywhere. */
Value random_extreme(Arena *arena, Random *random, const Type *range);

#endif
