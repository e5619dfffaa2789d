/* Runs commands and biprograms, from where machine_reset left the machine. How each side ended is in m->run. */
#ifndef RELCERT_EXECUTE_H
#define RELCERT_EXECUTE_H

#include "prover/run/machine.h"

/* A biprogram if `side` is BOTH; else a unary block, or a biprogram's projection, on that side. */
RunEnd execute_block(Machine *m, const Block *block, Side side);
/* The routine of one side. */
RunEnd execute_routine(Machine *m, Side side);

/* The proc that a call of `routine` runs on that side, once the links are followed. */
const Declaration *linked_proc(const Machine *m, Side side, const Term *routine);

#endif
