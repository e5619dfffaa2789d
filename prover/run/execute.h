/* Runs commands and biprograms, from where machine_reset left the machine. How each side ended is in m->run. */
#ifndef RELCERT_EXECUTE_H
#define RELCERT_EXECUTE_H

#include "prover/run/machine.h"

/* A biprogram if `side` is BOTH; else a unary block, or a biprogram's projection, on that side. */
RunEnd execute_block(Machine *m, const Block *block, Side side);
/* The routine of one side, which has the whole limit on steps to itself. */
RunEnd execute_routine(Machine *m, Side side);

#endif
