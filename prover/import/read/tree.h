/* A C file as clang reads it, in a tree of our own. Nothing outside read/ calls libclang.
 *
 * Reading never fails on a construct: one that is not modelled becomes a node or type that says so, and only the
 * translation of a function that reaches it is refused. */
#ifndef RELCERT_IMPORT_TREE_H
#define RELCERT_IMPORT_TREE_H

#include "prover/import/text.h"

typedef struct Type Type;
typedef struct Node Node;
typedef struct Symbol Symbol;

typedef enum { T_REFUSED, T_VOID, T_BOOL, T_INTEGER, T_FLOAT, T_POINTER, T_ARRAY, T_STRUCT } TypeKind;

typedef struct {
    const char *name; /* an anonymous member has its number */
    const Type *type;
    int64_t offset;
} Field;

struct Type {
    TypeKind kind;
    const char *name;    /* as in C, without qualifiers; for T_REFUSED, the construct */
    const char *layout;  /* equal for types that are laid out alike, whatever their names and qualifiers */
    int64_t size, align; /* in bytes; the size is negative if it is not known */
    bool is_signed, is_const, is_restrict;
    const Type *element; /* of an array, or what a pointer points to */
    int64_t length;      /* of an array; negative if it is not known */
    GPtrArray *fields;
};

typedef enum {
    N_REFUSED,     /* text: the construct */
    N_NUMBER,      /* number, or real */
    N_STRING,      /* children: its characters, without the last zero */
    N_NAME,        /* symbol */
    N_LITERAL,     /* a compound literal. symbol */
    N_MEMBER,      /* field, of the child. `p->f` is `(*p).f` */
    N_INDEX,       /* the array or pointer, then the index */
    N_CONTENTS,    /* `*` */
    N_ADDRESS,     /* `&` */
    N_CAST,        /* written or not */
    N_UNARY,       /* text: the operator */
    N_BINARY,      /* text: the operator */
    N_LOGICAL,     /* text: && or || */
    N_CHOICE,      /* `?:` */
    N_COMMA,       /* `,` */
    N_ASSIGN,      /* text: the operator before `=`, or "" */
    N_STEP,        /* `++` or `--`. text: + or -; number: 1 if it is written after its operand */
    N_CALL,        /* symbol; children: the arguments */
    N_BLOCK_VALUE, /* `({ ... })` */
    N_LIST,        /* an initializer in braces */
    N_DESIGNATED,  /* children: N_MEMBERs with only a text, and indices; then the initializer */
    N_BLOCK,       /* locals */
    N_DECLARE,     /* symbol */
    N_IF,          /* test, then, else */
    N_LOOP,        /* test, body, step. number: 1 if the body runs first */
    N_SWITCH,      /* value, body */
    N_CASE,        /* lowest value, highest value, statement; or for `default`, the statement alone */
    N_LABEL,       /* text; the statement */
    N_GOTO,        /* text */
    N_BREAK,
    N_CONTINUE,
    N_RETURN
} NodeKind;

struct Node {
    NodeKind kind;
    Spot spot;
    const Type *type; /* void for a statement */
    GPtrArray *children, *locals;
    const char *text;
    Wide number;
    double real;
    Symbol *symbol;
    const Field *field;
    const Type *cast_to; /* what it points to once it has been cast, if it is; else NULL */
    unsigned first,
        last;        /* it and the nodes inside it have the numbers from first to last, in the text's order */
    bool has_effect; /* it holds an assignment or a call */
    bool has_sequence; /* it holds a sequence point */
};

/* A variable or a function. */
struct Symbol {
    const char *name;
    const char *key; /* the same in both versions of a file; NULL for a local that is not static */
    Spot spot;
    const Type *type; /* of a function, that of its result */
    const char *refusal;
    const char *attribute_names; /* the symbol that a refused attribute makes it depend on */
    bool is_function, is_external, is_defined, is_from_system;
    Node *definition; /* a body or an initializer, or NULL */

    GPtrArray *parameters;
    GPtrArray *requires, *invariants; /* from `//@` comments: Nodes, and Remarks */
    GPtrArray *lengths;               /* the Nodes inside its variable-length types */
    bool is_variadic, never_returns;
    bool makes_promises; /* to the compiler, as `pure` and `int a[static 4]` do */

    bool is_assigned; /* somewhere in the file */
    bool escapes;     /* its address is taken there, other than to index it at once */

    const char *digest;  /* of its definition, without those of the symbols that it names */
    GPtrArray *users;    /* the symbols whose definitions name it */
    Symbol *twin;        /* in the other version */
    bool meets_restrict; /* it, or a function that it depends on, has a `restrict` parameter */
    bool differs;        /* from its twin, or something that it depends on does */
};

typedef struct {
    const char *path;
    Table *symbols;      /* by key */
    GPtrArray *in_order; /* the same, as the file has them */
    bool wraps;          /* -fwrapv */
    bool has_pragma;     /* or an `optimize` attribute, that may change its arithmetic */
    bool is_cut;         /* some code was nested too deeply to be read, and may do anything */
} File;

static inline Node *child(const Node *node, guint index)
{
    return node->children->pdata[index];
}

static inline bool is_sequence_point(const Node *node)
{
    return node->kind == N_LOGICAL || node->kind == N_CHOICE || node->kind == N_COMMA ||
           node->kind == N_CALL || node->kind == N_BLOCK_VALUE || node->kind == N_LITERAL;
}

/* type.c */
const Type *type_void(void);
const Type *type_bool(void);
const Type *type_integer(int64_t size, bool is_signed);
const Type *type_pointer(const Type *element);
bool type_is_scalar(const Type *type);
/* The type without its array dimensions. */
const Type *type_innermost(const Type *type);

/* file.c. Prints clang's errors and returns NULL if there are any. */
File *file_read(const char *path, const GPtrArray *flags);
/* flags.c. The flags that a compile_commands.json near the file has for it, or NULL if there is none. */
GPtrArray *flags_recorded(const char *path);

/* survey.c */
void file_survey(File *file);
void files_compare(File *old, File *new);
/* Whether the variable has its first value for good, and that value is known. */
bool symbol_is_constant(const Symbol *symbol);
bool function_has_restrict(const Symbol *function);
/* The array that an N_INDEX selects from, or NULL if it goes through a pointer. */
const Node *indexed_array(const Node *node);

#endif
