/* The statement: the declarations that a certificate is about, in source terms and without hints.
 *
 * It is built in three steps. Declare every name with its signature; fill in the bodies and clauses, which may
 * then mention any of them; seal it, with logic/seal.c. */
#ifndef RELCERT_STATEMENT_H
#define RELCERT_STATEMENT_H

#include "checker/syntax/term.h"

typedef struct {
    Terms requires, ensures;
    /* An OP_LIST of globals, OP_ALLOC and images, or NULL when left out. A proc has only LEFT; a theorem or
     * hypothesis has both sides or neither. */
    const Term *reads[2], *writes[2];
    bool terminates, refines;
    unsigned unless; /* the sides whose faults are not covered, each as 1 << side */
} Clauses;

/* The schema says which parts each kind has. */
struct Declaration {
    DeclarationKind kind;
    const Name *name;
    const Type *type;
    Terms parameters, results; /* of OP_NAME */

    /* Filled in after statement_declare. */
    Terms locals;
    const Term *body, *measure;
    const Term *sides[2]; /* OP_ROUTINE */
    Clauses clauses;

    /* The kernel's own. From `assumption` on, they are set by statement_seal. */
    size_t index;
    Declaration *next;
    const Term *assumption; /* an axiom's meaning; the contract of a hypothesis or of a proc without a body */
    const char *reads_text; /* of a proc without a body: its `reads` list, for the verdict */
    /* Of a function. */
    Terms state;            /* the left state variables that it reads */
    Terms formals;          /* those, then a logical variable for each parameter */
    const Term *definition; /* the body's meaning, over the formals */
    const Term *rank;       /* the measure's, likewise */
    bool recursive;
    bool uses_state;  /* its text mentions some, even if its meaning has none */
    bool uses_length; /* of an array: no state variable, yet it counts as reading `elems` */
    bool executable;  /* it reads no state and tests no region */
};

/* ---- statement.c */

/* Appends a declaration. `type` is NULL for the kinds that have none; a class or datatype passes its own. */
Declaration *statement_declare(Kernel *k, DeclarationKind kind, const char *name, const Type *type,
                               Terms parameters, Terms results);

/* A theorem, or a proc with a body and a clause. */
bool declaration_is_claim(const Declaration *declaration);
bool declaration_has_clause(const Declaration *declaration);
/* The keyword that starts an axiom, proc, theorem or hypothesis. */
const char *declaration_word(const Declaration *declaration);
/* Which runs a claim covers, as the words that follow its name in a verdict. */
const char *declaration_coverage(const Declaration *claim);
/* The constructor of a datatype after `previous`, or its first one for NULL; NULL at the end. */
const Declaration *constructor_after(const Type *datatype, const Declaration *previous);
/* The constructor that has this selector, and the selector's place in it; NULL if there is none. */
const Declaration *selector_find(Kernel *k, const Type *datatype, const Name *selector, size_t *place);
/* The first of `names` whose head has this name, or NULL. */
const Term *names_find(Kernel *k, Terms names, const Name *name);
/* Whether the text is one of the language's reserved words. */
bool word_is_reserved(const char *text);
/* Fails unless these are distinct variables that a .rel file could declare. */
void binders_check(Kernel *k, Terms names);

/* ---- print.c. The text is canonical: it parses back to the same statement, and no two sealed statements
 * with different meanings print alike. */

const char *type_printed(Kernel *k, const Type *type);
/* A source expression or formula, on one line; or a command, whose last line is not ended. */
void print_term(Kernel *k, Text *out, const Term *term);
void print_statement(Kernel *k, Text *out);

#endif
