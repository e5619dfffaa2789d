/* What commands and routines may touch, told from their syntax. */
#ifndef RELCERT_ROUTINE_H
#define RELCERT_ROUTINE_H

#include "prover/derive/base/prover.h"

/* All but `body` take in the routines that it calls, directly or not. */
typedef struct {
    const Term *body;    /* the OP_BLOCK; NULL for a proc without one */
    const Term *touches; /* OP_LIST of left effect entries, each for a whole global, field map or alloc */
    const Term *reaches; /* OP_LIST of the routines that a call of it can enter, itself first */
    size_t calls;        /* how many commands are calls */
    bool calls_itself, recursive, has_recursion, has_loop;
} RoutineInfo;

const RoutineInfo *routine_info(Prover *prover, const Term *routine);
const Unit *routine_unit(const Prover *prover, const Term *routine);

/* Appends the variables of a side: the proc's parameters, what the routine's body declares if it runs, the rest. */
void variables_of_side(Prover *prover, Terms *variables, const Declaration *proc, const Term *routine,
                       Side side);
/* As `touches`, but of a command alone, without its callees. */
Terms command_touches(Kernel *k, const Term *command);
/* The variables of `side` that a lowered command may write. */
Terms command_written(Prover *prover, const Term *command, Side side);
/* The lowered command of a routine's body, without its OP_BLOCK. Any other command is its own. */
const Term *routine_command(Prover *prover, const Term *routine);
bool command_contains(const Term *command, Op op);
bool block_connects(const Block *block);

#endif
