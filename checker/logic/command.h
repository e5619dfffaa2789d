/* What can be told of commands and biprograms from their syntax alone. */
#ifndef RELCERT_COMMAND_H
#define RELCERT_COMMAND_H

#include "checker/logic/meaning.h"

/* A command of `routine`'s proc in the form that the rules work on. Each call names the routine that it reaches
 * under the links. A call's results, and a new object that is not stored in a variable, go first to local
 * temporaries, which are added to `temporaries`. */
const Term *command_lower(Kernel *k, const Term *command, const Term *routine, Terms *temporaries);
/* What a routine runs: an OP_BLOCK of its results, locals and temporaries around its lowered body. */
const Term *routine_body(Kernel *k, const Term *routine);

const Term *biprogram_project(Kernel *k, const Term *biprogram, Side side);

/* Every run that ends assigns the variable, an OP_NAME, before it uses its value. */
bool command_assigns_first(Kernel *k, const Term *command, const Term *name);
/* False if, on every path, each use of the variable comes after an assignment to it. */
bool command_may_use(Kernel *k, const Term *command, const Term *name);
/* The first command of a block, and what follows it: skip, if nothing does. */
const Term *command_first(const Term *command);
const Term *command_rest(Kernel *k, const Term *command);
/* `to` is `from` after one of rEqu's rewrites, anywhere in it. */
bool command_rewrites(Kernel *k, const Term *from, const Term *to);

#endif
