/* The values that the language leaves open: of uninterpreted functions, of division by zero, and of a selector on
 * the wrong constructor. Each is a function of its arguments, fixed by the start, and is recorded when used. */
#ifndef RELCERT_CHOICE_H
#define RELCERT_CHOICE_H

#include "prover/run/machine.h"
#include "prover/run/state/random.h"

/* `use` is an OP_CALL, OP_DIV, OP_MOD or OP_SELECT, with one argument for each child. */
Value choice_value(Machine *m, const Term *use, const Value *arguments);

/* A value of a plain type whose integers are about `size` at most. */
Value random_plain(Arena *arena, Random *random, const Type *type, uint32_t size);

#endif
