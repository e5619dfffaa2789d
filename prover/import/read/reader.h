/* What the files of read/ share while they read one C file. */
#ifndef RELCERT_IMPORT_READER_H
#define RELCERT_IMPORT_READER_H

#include <clang-c/Index.h>

#include "prover/import/read/tree.h"

/* How a `//@ requires` is handed to clang: as this call, at the start of the function's body. */
#define REQUIRES_CALL "__builtin_annotation"

typedef struct {
    File *file;
    GHashTable *symbols;  /* by the address of the first declaration */
    GQueue unread;        /* of CXCursor: the symbols whose definitions are still to be read */
    const char *declared; /* a digest of all the file's types and variables, once it is needed */

    /* Of the definition that is being read. */
    Symbol *owner;
    const char
        *next_for;    /* in it as clang prints it, with macros expanded and the insides of literals blanked */
    bool has_range;   /* `a ... b`, other than in a case */
    bool hides_types; /* as _Generic does */
    Node *block;
    unsigned count, depth;
} Reader;

const char *string_of(CXString string);
Spot spot_of(CXSourceLocation location);
/* Of CXCursor. */
GPtrArray *cursor_children(CXCursor cursor);
const char *cursor_printed(CXCursor declaration);

const Type *type_read(CXType from);
/* As the type of a parameter, in which an array stands for a pointer. */
const Type *type_decayed(const Type *type);
Symbol *symbol_read(Reader *r, CXCursor declaration);
/* Adds what one declaration of a function promises, if the function is in use. */
void promises_read(Reader *r, CXCursor declaration);
/* Reads its definition, and those of all that it names. */
void symbol_define(Reader *r, CXCursor declaration);
Node *node_read(Reader *r, CXCursor cursor);
/* Gives the owner the array lengths that a declaration or cast computes: its expressions, but for the operand. */
void lengths_read(Reader *r, CXCursor cursor, CXCursor operand);

#endif
