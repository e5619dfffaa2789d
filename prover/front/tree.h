/* The syntax tree: the source as written, before names are resolved. It lasts only while loading. */
#ifndef RELCERT_TREE_H
#define RELCERT_TREE_H

#include "prover/front/front.h"

/* A name, numeral or operator, and where it stands. */
typedef struct {
    const Name *name;
    Place place;
} Word;

typedef struct TypeNode {
    Word base;                     /* its name is NULL where a `var` leaves the type out */
    const struct TypeNode *values; /* of a map */
    unsigned dimensions;
} TypeNode;

typedef struct {
    Word word;
    TypeNode type;
} Binder;

static inline const Binder *binder_at(const GPtrArray *binders, size_t index)
{
    return binders->pdata[index];
}

/* Where only types can tell operators apart, one stands for all: OP_ADD also for a union, OP_FIELD for any
 * `.name`, OP_CALL for any `name(...)`. OP_LIST is a chain of comparisons; neighbours share an operand.
 * OP_NEW can only be a whole right-hand side, and its operand is an array's length. */
typedef struct Expr {
    Op op;
    unsigned depth;
    bool enclosed;        /* in parentheses */
    const TypeNode *type; /* after `new` or `as` */
    Place place;          /* of its start */
    Word word;            /* its name, or else its operator */
    const struct Expr *operand[3];
    /* A quantifier's Binders; otherwise Exprs. list[RIGHT] is what follows a bar, and NULL without one. */
    GPtrArray *list[2];
} Expr;

typedef enum { EXIT_CONTINUE = 1, EXIT_BREAK = 2, EXIT_RETURN = 4 } Exit;

typedef enum {
    NODE_VAR,     /* binders; an assignment to them if there are values */
    NODE_ASSIGN,  /* targets, values; a call alone has no targets */
    NODE_EXIT,    /* exit, values; value: the call that `return(...);` is if a proc has that name */
    NODE_BLOCK,   /* body. A `for` is a block of its first part and a NODE_WHILE */
    NODE_IF,      /* test, body, otherwise */
    NODE_WHILE,   /* test, guard, invariants, variant, body, step */
    NODE_ASSERT,  /* value */
    NODE_USE,     /* value: the lemma and its arguments, as a call */
    NODE_SPLIT,   /* sides */
    NODE_CONNECT, /* test */
    NODE_FIX,     /* word, value */
    NODE_CASES    /* value, body, otherwise */
} NodeKind;

/* A statement of a proc, lemma or biprogram. */
typedef struct {
    NodeKind kind;
    Place place;
    Word word;
    Exit exit;
    GPtrArray *binders, *targets, *values, *invariants;
    const Expr *value, *variant;
    const Expr *test[2], *guard[2];                /* a test written once is at both sides */
    GPtrArray *body, *otherwise, *step, *sides[2]; /* of Node */
} Node;

typedef struct {
    Place place;
    GPtrArray *locations[2]; /* of Expr; both NULL when left out */
} EffectNode;

typedef struct {
    Word proc;
    GPtrArray *links; /* of Word, in pairs: the proc without a body, then its replacement */
} SideNode;

/* Lemmas and constants are no part of the statement, so DeclarationKind lacks them. */
#define DECL_LEMMA ((DeclarationKind)0)
#define DECL_CONST ((DeclarationKind)(DECLARE_HYPOTHESIS + 1))

typedef struct {
    DeclarationKind kind;
    Word word;
    GPtrArray *parameters, *results; /* of Binder; as in Declaration */
    const TypeNode *type;            /* NULL for a predicate */
    const Expr *definition, *measure;
    GPtrArray *requires, *ensures, *invariants; /* of Expr */
    EffectNode reads, writes;
    Place terminates, refines; /* its source is NULL when left out */
    unsigned unless;           /* as in Clauses */
    SideNode sides[2];
    GPtrArray *body;   /* of Node: a proc's or lemma's body, or a theorem's proof; NULL if there is none */
    GPtrArray *locals; /* the Binders of every `var` in the body */
    GHashTable *assigned[2]; /* the Names that the body assigns: as `x := ...`, and as `x[i] := ...` */
    Place proof_place;
    GPtrArray *via; /* of Word; NULL without `proof by` */
} Decl;

/* The Decls of a file and of all that it includes, in order. Each global and constructor is one of its own. */
GPtrArray *parse_program(Front *front, const char *path);
GPtrArray *parse_text(Front *front, const char *text);

#endif
