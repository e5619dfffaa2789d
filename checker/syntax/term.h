/* Terms: expressions, formulas, commands, biprograms and effects, in one typed, hash-consed graph.
 *
 * term_make is the only way to get a term, and it checks the types, so every term is well typed and equal
 * terms are equal pointers. There are two layers. Source terms are what the user wrote: the statement and all
 * commands consist of them, and they leave the state implicit. Core terms are what the rules reason about: every
 * piece of state that they depend on is a variable in them. logic/meaning.h takes the first to the second. */
#ifndef RELCERT_TERM_H
#define RELCERT_TERM_H

#include "checker/syntax/type.h"

/* The numbers are part of the certificate format: add new operators at the end. */
typedef enum {
    /* In both layers. */
    OP_NUMBER = 1, /* name: the decimal digits, with no sign and no leading zero */
    OP_TRUE,
    OP_FALSE,
    OP_NULL,
    OP_NOT,
    OP_AND,
    OP_OR,
    OP_IMPLIES,
    OP_IFF,
    OP_ITE,
    OP_EQ,
    OP_NE,
    OP_LT,
    OP_LE,
    OP_GT,
    OP_GE,
    OP_NEG,
    OP_ADD,
    OP_SUB,
    OP_MUL,
    OP_DIV,
    OP_MOD,
    OP_CONSTRUCT, /* name: the constructor; (arguments...) */
    OP_SELECT,    /* name: the selector; (value) */
    OP_IS,        /* name: the constructor; (value) */
    OP_SET,       /* (references...) */
    OP_UNION,
    OP_INTERSECTION,
    OP_DIFFERENCE,
    OP_IN,
    OP_LENGTH,
    OP_LOGICAL, /* name, side, number, annotation: a variable that no command changes */

    /* Source expressions and formulas. */
    OP_NAME, /* name, annotation: a global, parameter, result, local or bound variable */
    OP_ALLOC,
    OP_FIELD, /* name; (object) */
    OP_CELL,  /* (array, index) */
    OP_IMAGE, /* name: a field, `elems` or `any`; (region) */
    OP_CALL,  /* name: a function; (arguments...) */
    OP_NOT_IN,
    OP_SUBSET,
    OP_DISJOINT,
    OP_FORALL,      /* (list of names, body) */
    OP_EXISTS,      /* likewise */
    OP_FORALL_PAIR, /* written with a bar: (left names, right names, body) */
    OP_EXISTS_PAIR, /* likewise */
    OP_OLD,
    OP_LEFT,
    OP_RIGHT,
    OP_BOTH,
    OP_SAME,  /* =:= */
    OP_AGREE, /* (expressions or images...) */
    OP_LATER,
    OP_RELATION, /* name; (list of left arguments, list of right arguments) */

    /* Core formulas. */
    OP_STATE,      /* name, side, number: a StateKind, annotation: a state variable */
    OP_ENTRY,      /* the same fields: the logical variable that contracts use for its first value */
    OP_LEVEL,      /* annotation: the measure of the running call, in a proof that a recursion ends */
    OP_BOUND,      /* number: a de Bruijn index, annotation */
    OP_FRESH,      /* number, annotation: stands for a bound variable while its formula is built */
    OP_ALL,        /* annotation: the sort; (body). Ranges over every value of the sort */
    OP_SOME,       /* likewise */
    OP_WITNESS,    /* (a quantified formula): a value that decides it, if there is one */
    OP_GET,        /* (map, key) */
    OP_PUT,        /* (map, key, value) */
    OP_TAG,        /* (reference): the tag of its type */
    OP_EVERYTHING, /* the region of all references, allocated or not */
    OP_VALUES,     /* name: the field; annotation: the type of its map; (region, map): an image */
    OP_APPLY,      /* name: a function; (the state that it reads..., arguments...) */
    OP_PART,       /* (part, whole): a proper part of a datatype value */

    /* Commands. A block is a chain of OP_SEQ to the right, with no OP_SKIP in it: use command_sequence. */
    OP_SKIP,
    OP_ASSIGN,  /* (target, value); a target is an OP_NAME, OP_FIELD or OP_CELL */
    OP_NEW,     /* annotation: a class; (target), or annotation: an array type; (target, length) */
    OP_INVOKE,  /* (routine, list of targets, list of arguments); no targets: the results are dropped */
    OP_SEQ,     /* (first, rest) */
    OP_IF,      /* (test, then, else) */
    OP_WHILE,   /* (test, body) */
    OP_BLOCK,   /* (list of names, body): sets the variables to zero, then runs the body */
    OP_ROUTINE, /* name: a proc; (links...): the proc's body, its calls redirected by the links */
    OP_LINK,    /* name: a proc without a body; (the routine, without links, that replaces it) */

    /* Biprograms. */
    OP_SPLIT,    /* (left, right) */
    OP_SYNC,     /* (atomic command) */
    OP_BI_SEQ,   /* (first, rest) */
    OP_BI_IF,    /* (left test, right test, then, else) */
    OP_BI_WHILE, /* (left test, right test, left guard, right guard, body) */

    /* Effects. An entry has the fields of the OP_STATE that it is about. */
    OP_READS,   /* (region): for a field map, the objects; otherwise OP_EVERYTHING */
    OP_WRITES,  /* likewise */
    OP_EFFECTS, /* (effects...): their union */

    OP_LIST,
    OP_CONTRACT, /* number: 1 if total; (left command, right command, pre, post, effects, list of 0 or 1 measure) */
    OP_COUNT
} Op;

typedef enum {
    STATE_VARIABLE,
    STATE_FIELD, /* a map from objects; `elems` has one for each array type */
    STATE_ALLOC,
    STATE_REFPERM /* a map from the objects of its side to their partners, or to null */
} StateKind;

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
    HAS_STATE = HAS_LEFT | HAS_RIGHT | HAS_REFPERM
};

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
    uint32_t stamp, depth;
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

enum { USES_NAME = 1, USES_SIDE = 2, USES_NUMBER = 4, USES_TYPE = 8 };

typedef struct {
    const char *name; /* as in the schema, without the prefix */
    const char
        *operands; /* one letter for each child (see typing.c); a final * repeats the letter before it */
    char result;   /* such a letter, or ? when it depends on the term */
    unsigned uses, has;
} Operator;
extern const Operator operators[OP_COUNT];

const Term *term_make(Kernel *k, Head head, const Term *const *children, size_t count);
/* For operators that use no field: TERM(k, OP_ADD, a, b). */
#define TERM(k, operator, ...) TERM_WITH(k, ((Head){.op = (operator)}), __VA_ARGS__)
#define TERM_WITH(k, head, ...)                                                                              \
    term_make(k, head, (const Term *const[]){__VA_ARGS__},                                                   \
              sizeof((const Term *const[]){__VA_ARGS__}) / sizeof(const Term *))

const Term *term_constant(Kernel *k, Op op);
const Term *term_number(Kernel *k, uint32_t value);
const Term *term_name(Kernel *k, const char *name, const Type *type);
const Term *term_list(Kernel *k, Op op, Terms children);
const Term *term_fresh(Kernel *k, const Type *type);
const Term *term_zero(Kernel *k, const Type *type);
Terms term_children(const Term *term); /* a view: nothing may be pushed on it */

bool terms_contain(Kernel *k, Terms terms, const Term *term);

static inline bool term_is(const Term *term, Op op)
{
    return term->head.op == op;
}

/* Conjunction and implication that leave out `true`. */
const Term *term_and(Kernel *k, const Term *a, const Term *b);
const Term *term_implies(Kernel *k, const Term *a, const Term *b);
const Term *term_and_all(Kernel *k, Terms conjuncts);

/* `first; rest`, regrouped and without skips, so that grouping never distinguishes two commands. */
const Term *command_sequence(Kernel *k, const Term *first, const Term *rest);

#endif
