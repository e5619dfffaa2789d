/* Random well-typed terms over the statement in world.rel. */
#ifndef RELCERT_FUZZ_RANDOM_H
#define RELCERT_FUZZ_RANDOM_H

#include "checker/logic/logic.h"
#include "tests/fuzz/harness/model.h"

#define ONE_OF(m, ...) pick(m, TERMS(__VA_ARGS__))
const Term *pick(Model *m, Terms terms);
const Term *named(Model *m, Op op, const char *name, Terms children);
/* A global, or a variable of the proc `scope`. */
const Term *variable_named(Model *m, const char *name);

typedef enum { IN_COMMAND, IN_FORMULA, IN_ENSURES } Setting;

const Type *random_type(Model *m); /* one that can be written */
const Term *random_name(Model *m, const Type *type);
const Term *random_source(Model *m, Setting setting, const Type *type, int depth);
const Term *random_relational(Model *m, Setting setting, int depth);
const Term *random_test(Model *m);
/* A `simple` command has no loop, call or allocation. */
const Term *random_command(Model *m, int depth, bool simple);

const Term *random_state(Model *m);
const Term *random_logical(Model *m, const Type *type);
const Term *random_core(Model *m, const Type *type, int depth);
const Term *random_formula(Model *m, int depth);
const Term *random_effect(Model *m);

#endif
