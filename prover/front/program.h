/* A checked .rel file: its statement, sealed in a kernel, and the places and hints that the statement lacks.
 * Every expression here is a source term of that kernel. */
#ifndef RELCERT_PROGRAM_H
#define RELCERT_PROGRAM_H

#include <glib.h>

#include "checker/syntax/statement.h"

typedef struct Source Source; /* a file's name and decoded text */

typedef struct {
    const Source *source; /* NULL for what the prover made up */
    unsigned line, column;
} Place;

typedef struct {
    const Term *term;
    Place place;
} Located;

typedef struct Origin Origin; /* see run/origin.h */
typedef struct Stmt Stmt;
typedef struct LemmaDecl LemmaDecl;
typedef GPtrArray Block; /* of Stmt; never NULL where it applies, `skip` is left out, and exits are lowered */

typedef enum {
    /* In a proc, or inside a split. Only test[LEFT] is used. A hint is unary, unless term_is_relational. */
    STMT_ATOMIC, /* command: OP_ASSIGN, OP_NEW or OP_INVOKE, as written */
    STMT_IF,     /* test, body, otherwise */
    STMT_WHILE,  /* test, body, invariants, variant (its term is NULL when not written) */
    /* In a biprogram, where formulas are relational. */
    STMT_SPLIT,    /* sides; `synced` when written as one command */
    STMT_BI_IF,    /* test, body, otherwise */
    STMT_BI_WHILE, /* test, guard (`false` when not written), body, invariants */
    STMT_CONNECT,  /* test: the two references */
    STMT_FIX,      /* `fix k := e;`. command: the OP_LOGICAL k; formula: the relational value e */
    STMT_CASES, /* `cases P { } else { }`. formula; body and otherwise are biprograms of the same commands */
    /* In either. */
    STMT_ASSERT, /* formula */
    STMT_USE     /* `use l(args);`. lemma, arguments[LEFT]; in a biprogram, on both sides, arguments[side] */
} StmtKind;

struct Stmt {
    StmtKind kind;
    Place place;
    const Term *command, *formula;
    const Term *test[2], *guard[2];
    Block *body, *otherwise, *sides[2];
    bool synced;
    GArray *invariants; /* of Located; never NULL in a loop */
    Located variant;
    const LemmaDecl *lemma;
    Terms arguments[2];
};

/* `lemma l(binders) (requires e | ensures e | decreases e)* (; | block)`: a hint, proved by induction on its
 * measure. Its formulas may read globals and the heap. Its block holds only assert, use and if. */
struct LemmaDecl {
    const char *name;
    Place place;
    Terms parameters;
    GArray *requires, *ensures; /* of Located */
    Located measure;            /* its term is NULL when not written */
    Block *body;                /* empty when not written */
};

/* What the source says of one declaration beyond the statement. */
typedef struct {
    const Declaration *declaration;
    Place place;
    GArray *requires, *ensures; /* of Located, in step with the declaration's clauses */
    GArray *invariants;         /* of Located: a theorem's relational formulas, to be offered at every loop */
    Place reads, writes, terminates, refines;
    Located measure; /* a proc's `decreases`; its term is NULL when not written */
    Block *body;     /* of a proc; NULL if it has none */
    Block *proof;    /* of a theorem; NULL if it has none */
    Place proof_place;
    GPtrArray *via; /* the Units of the theorems that `proof by` chains; else NULL */
} Unit;

typedef struct {
    Kernel *kernel;
    GPtrArray *units;     /* of Unit; a declaration's is at its index */
    GPtrArray *lemmas;    /* of LemmaDecl, in order; each uses only itself and earlier ones */
    GPtrArray *owned;     /* the front end's own: what program_free releases */
    const Origin *origin; /* NULL unless it was translated from another language */
} Program;

/* Reads, parses and checks a file ("-": standard input) with all that it includes. On an error it appends the
 * message, with its source line and caret, to `errors` and returns NULL. */
Program *program_load(const char *path, GString *errors);
/* The same for text that a program has written. Messages point at `places`, which has a Place for each of its lines
 * and must outlive the result. */
Program *program_translated(const char *text, const GArray *places, GString *errors);
void program_free(Program *program);

/* The proc that an OP_ROUTINE runs. */
const Declaration *routine_proc(const Term *routine);
const Unit *program_unit(const Program *program, const Declaration *declaration);
/* Whether a source term has a relational operator. Such a hint is read with side BOTH wherever it stands. */
bool term_is_relational(const Term *source);
/* The test that a side evaluates in a conditional or a loop, unary or not. */
const Term *stmt_test(const Stmt *stmt, Side side);
/* The command of a block of unary statements, hints left out; or one projection of a biprogram. */
const Term *block_command(Kernel *k, const Block *block, Side side);
/* How many statements it has, with those in branches and loops; a split counts as one. */
size_t block_size(const Block *block);

/* Appends "FILE:LINE:COLUMN: SEVERITY: MESSAGE", then the source line and a caret. */
void place_report(GString *out, Place place, const char *severity, const char *message);
/* Appends text without the characters that could steer a terminal. */
void text_append_harmless(GString *out, const char *text, bool keep_newlines);
const char *place_file(Place place);

#endif
