/* Lets an aligned loop assume that the next iteration of its excused left side does not fault, for a right side that
 * is a step ahead. Before the loop and after each iteration stands a *trap*: the left loop again, with a test that
 * holds only if its body will fault. The rewrites of rEqu add it, and no run that matters gets through its body. */
#ifndef RELCERT_AHEAD_H
#define RELCERT_AHEAD_H

#include "prover/derive/walk/execute.h"

/* The trap of an aligned loop, which only the left side runs; NULL if no test can tell that its left body will fault. */
const Stmt *trap_for(const Path *path, const Stmt *loop);
/* The biprogram, or none, and then the trap. */
Block *trap_after(Kernel *k, const Block *block, const Stmt *trap);
bool stmt_is_trap(const Stmt *loop);
void execute_trap(Path *path, const Stmt *trap);
/* loop.c: the aligned loop, with its trap. */
void execute_trapped(Path *path, const Stmt *stmt, const Stmt *trap);

#endif
