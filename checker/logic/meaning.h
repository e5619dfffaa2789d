/* What source terms mean: their translation into core terms. It also checks their scopes. */
#ifndef RELCERT_MEANING_H
#define RELCERT_MEANING_H

#include "checker/logic/state.h"
#include "checker/syntax/statement.h"

/* What a source term may mention besides the globals and its own bound variables. */
typedef struct {
    const Declaration *proc[2]; /* its parameters... */
    bool results, locals;       /* ...and these too */
    bool old;
    bool open; /* any variable at all, and logical ones: for commands in a derivation, and hints */
    const Declaration
        *within; /* in a function or relation: it may use only earlier ones, a function also itself */
} Scope;

/* `side` is BOTH for a relational formula. old(x) becomes the OP_ENTRY of x. */
const Term *meaning(Kernel *k, const Scope *scope, Side side, const Term *source);
/* The meaning of an expression in a command. Fails unless a command can evaluate it. */
const Term *meaning_in_command(Kernel *k, const Scope *scope, Side side, const Term *source);

/* Whether a core term uses an array's length, itself or in a function that it calls. */
bool term_uses_length(Kernel *k, const Term *term);
/* Sets the parts of a function's declaration that are the kernel's own. */
void function_define(Kernel *k, Declaration *function);
/* The meaning of a function's measure, over its formals. */
const Term *function_measure(Kernel *k, const Declaration *function);
/* Checks a relation's body. */
void relation_check(Kernel *k, const Declaration *relation);

/* Fails unless these are distinct variables whose names can be written. */
void binders_check(Kernel *k, Terms names);

#endif
