/* Types and terms. Expressions, formulas, commands, biprograms and effects are one typed, hash-consed graph.
 *
 * term_make is the only way to get a term, and it checks the types, so every term is well typed and equal
 * terms are equal pointers. There are two layers. Source terms are what the user wrote: the statement and all
 * commands consist of them, and they leave the state implicit. Core terms are what the rules reason about: every
 * piece of state that they depend on is a variable in them. logic/meaning.c takes the first to the second. */
#ifndef RELCERT_TERM_H
#define RELCERT_TERM_H

#include "checker/kernel.h"

/* ---- type.c. Each type exists once, so equal types are equal pointers. */

struct Type {
    TypeKind kind;
    const Name *name;               /* of a class or datatype, or of a TYPE_INT that is a range: u8 */
    const Type *element;            /* of an array; the values of a map */
    const Type *sort;               /* without ranges, and with TYPE_REFERENCE for classes, arrays and null */
    const Declaration *declaration; /* of a class or datatype */
    uint32_t id;                    /* its place in k->types */
    uint32_t tag; /* classes and arrays count from 1: the value of OP_TAG on their objects */
    uint32_t depth;
    uint32_t bits; /* of a range; else 0 */
    bool is_signed;
    bool mentioned; /* the statement's text has it */
    Type *next;
};

/* A type that has neither name nor element. */
const Type *type_basic(Kernel *k, TypeKind kind);
/* A class, a datatype or, for TYPE_INT, a range. New classes, datatypes and arrays can be made only until the
 * statement is sealed. */
const Type *type_named(Kernel *k, TypeKind kind, const char *name);
/* TYPE_ARRAY, TYPE_MAP, TYPE_CELLS or TYPE_TABLE. */
const Type *type_of(Kernel *k, TypeKind kind, const Type *element);

bool type_is_written(const Type *type);   /* a user can write it */
bool type_is_value(const Type *type);     /* a formula can have it */
bool type_is_reference(const Type *type); /* its sort is TYPE_REFERENCE */
bool type_is_plain(const Type *type);     /* no reference or region: means the same on both sides */
bool type_is_ranged(const Type *type);    /* a range, or a table with one inside */
/* Every value of type `from` is one of type `to`. */
bool type_includes(const Type *to, const Type *from);
/* A `from` may be stored where a `to` is declared: that, or both are integers, and the store checks the range. */
bool type_accepts(const Type *to, const Type *from);

/* ---- operators.c: all that is tabulated about an operator. */

/* What occurs in a term. */
enum {
    HAS_LEFT = 1 << LEFT, /* a state variable of that side, other than the refperm */
    HAS_RIGHT = 1 << RIGHT,
    HAS_REFPERM = 1 << 2,
    HAS_LOGICAL = 1 << 3, /* OP_LOGICAL or OP_ENTRY */
    HAS_LEVEL = 1 << 4,
    HAS_FRESH = 1 << 5,
    HAS_SOURCE = 1 << 6, /* an operator of that layer alone */
    HAS_CORE = 1 << 7,
    HAS_LENGTH = 1 << 8, /* OP_LENGTH, also inside a function that a core term calls */
    HAS_EFFECT = 1 << 9, /* an entry: OP_READS or OP_WRITES */
    HAS_STATE = HAS_LEFT | HAS_RIGHT | HAS_REFPERM
};

enum { USES_NAME = 1, USES_SIDE = 2, USES_NUMBER = 4, USES_TYPE = 8 };

/* How tightly a form binds, loosest first. An open form extends as far right as it can. */
typedef enum {
    AS_OPEN,
    AS_IFF,
    AS_IMPLIES,
    AS_OR,
    AS_AND,
    AS_TEST,
    AS_BITS,
    AS_SUM,
    AS_PRODUCT,
    AS_PREFIX,
    AS_POSTFIX,
    AS_ATOM
} Precedence;

/* How a source term is printed. print.c explains the patterns. */
typedef struct {
    Precedence precedence;
    const char *pattern;
} Layout;

typedef struct {
    const char *name;     /* as in the schema, without the prefix */
    const char *operands; /* one letter for each child; a final * repeats the letter before it */
    char result;          /* such a letter, or ? when it depends on the term */
    unsigned uses, has;
    Layout text;
    const char *smt; /* its counterpart in SMT-LIB, if it has one */
} Operator;
extern const Operator operators[OP_COUNT];

/* ---- term.c */

/* The `number` of an OP_STATE, and of an OP_ENTRY or effect entry that is about it. */
typedef enum {
    STATE_VARIABLE,
    STATE_FIELD, /* a map from objects; `elems` has one for each array type */
    STATE_ALLOC,
    STATE_REFPERM /* a map from the objects of its side to their partners, or to null */
} StateKind;

/* An operator and the fields that it uses. The others must be zero. */
typedef struct {
    Op op;
    Side side;
    uint32_t number;
    const Name *name;
    const Type *annotation;
} Head;

/* Where a traversal keeps what it has found out about a term. It is no part of the term's value. */
typedef struct {
    uint32_t stamp;
    uint32_t number; /* each traversal says what these two mean */
    const Term *result;
} Note;

struct Term {
    Interned link;
    Head head;
    const Type *type;
    uint32_t id; /* in order of creation, so greater than that of any subterm */
    uint32_t depth;
    uint32_t loose; /* how many binders it needs around it; 0: closed */
    uint32_t has;
    Note note;
    size_t count;
    const Term *child[];
};

const Term *term_make(Kernel *k, Head head, Terms children);
/* For operators that use no field: TERM(k, OP_ADD, a, b). */
#define TERM(k, op, ...) term_list(k, op, TERMS(__VA_ARGS__))
const Term *term_list(Kernel *k, Op op, Terms children);
const Term *term_constant(Kernel *k, Op op);
const Term *term_number(Kernel *k, uint32_t value);
const Term *term_power(Kernel *k, uint32_t exponent); /* the numeral for that power of two */
const Term *term_name(Kernel *k, const char *name, const Type *type);
const Term *term_fresh(Kernel *k, const Type *type);
const Term *term_zero(Kernel *k, const Type *type);
Terms term_children(const Term *term); /* a view: nothing may be pushed on it */

static inline bool term_is(const Term *term, Op op)
{
    return term->head.op == op;
}

/* Conjunction and implication that leave out `true`. */
const Term *term_and(Kernel *k, const Term *a, const Term *b);
const Term *term_implies(Kernel *k, const Term *a, const Term *b);
const Term *term_or(Kernel *k, const Term *a, const Term *b); /* leaves out a first `false` */
const Term *term_and_all(Kernel *k, Terms conjuncts);
/* `first; rest`, regrouped and without skips, so that grouping never distinguishes two commands. */
const Term *command_sequence(Kernel *k, const Term *first, const Term *rest);

/* ---- typing.c, for term_make alone: the type of such a term. Fails if it has none. */

const Type *typing_check(Kernel *k, const Head *head, Terms children);

/* ---- variable.c. A bound variable is a de Bruijn index, and only closed terms are ever put in a variable's
 * place, so nothing can be captured. */

/* Replaces the variables, which must be distinct, by the values, all at once. */
const Term *term_substitute(Kernel *k, const Term *term, Terms variables, Terms values);
const Term *term_replace(Kernel *k, const Term *term, const Term *variable, const Term *value);
/* One OP_ALL or OP_SOME for each variable, the first outermost, around the closed `body`. */
const Term *term_quantify(Kernel *k, Op op, Terms variables, const Term *body);
const Term *term_bind(Kernel *k, Op op, const Term *variable, const Term *body);
/* The reverse: strips one quantifier, each of the same kind, for each value. */
const Term *term_instantiate(Kernel *k, const Term *quantified, Terms values);
bool term_is_quantifier(const Term *term); /* OP_ALL or OP_SOME */

/* The variables in `term` of the kinds in `has`, or for HAS_EFFECT its entries: each once, in order of appearance. */
Terms term_variables(Kernel *k, const Term *term, unsigned has);
bool term_mentions(Kernel *k, const Term *term, Terms variables);

/* A traversal takes a new stamp, and marks with it the terms that it has seen. Traversals do not nest. */
uint32_t stamp_new(Kernel *k);
Note *term_note(const Term *term);
/* Marks the term. False if it was marked already. */
bool term_visit(Kernel *k, const Term *term, uint32_t stamp);

#endif
