/* All that the prover knows of an operator whose value is a function of its operands' values: how to compute it,
 * when it faults, how Z3 spells it, and what laws it obeys. The interpreter, the refuter, the search and the lemma
 * engine ask this table. They name an operator only to build a term, or to state a law of that one operator.
 *
 * A new operator needs its number in the schema, its rows in the kernel's and the parser's tables, the kernel's
 * condition if it can fault, and a row in operation.c. With `.traits = ARITHMETIC` and a `value` it is run, tested,
 * repaired and guessed about; `z3` lets the refuter solve for it. operation_test.c holds the two to each other. */
#ifndef RELCERT_OPERATION_H
#define RELCERT_OPERATION_H

#include <z3.h>

#include "prover/operators/value.h"

typedef enum {
    CONNECTIVE = 1 << 0, /* of truth values */
    ARITHMETIC = 1 << 1, /* from integers to an integer */
    ON_REGIONS = 1 << 2,
    COMMUTES = 1 << 3,
    LINEAR = 1 << 4,     /* a sum of its operands, with signs */
    POLYNOMIAL = 1 << 5, /* that, or their product */
    DIVIDES = 1 << 6,    /* its first operand by its second */
    SCALES = 1 << 7,     /* Z3 finds it linear if its last operand is a numeral, or either if it commutes */
    PERIODIC = 1 << 8,   /* as its first operand grows, its values come round again */
    /* A comparison has those of these for which it holds, by where its first operand lies. */
    IF_BELOW = 1 << 9,
    IF_EQUAL = 1 << 10,
    IF_ABOVE = 1 << 11,
    COMPARES = IF_BELOW | IF_EQUAL | IF_ABOVE,
    ON_MAPS = 1 << 12,
    BITWISE = 1 << 13, /* Z3 has no counterpart on integers */
    CONVERTS = 1 << 14 /* to the range that is the term's type; so the table has no value for it */
} Trait;

enum { MAX_OPERANDS = 3, MAX_DEMANDS = 2 };

typedef struct {
    unsigned traits;
    /* For known operands within the domain. NULL for a comparison, and where an operand may go unevaluated. */
    Value (*value)(Arena *arena, const Value *x);
    /* At most one of these is set. */
    struct {
        Z3_ast (*constant)(Z3_context);
        Z3_ast (*unary)(Z3_context, Z3_ast);
        Z3_ast (*binary)(Z3_context, Z3_ast, Z3_ast);
        Z3_ast (*ternary)(Z3_context, Z3_ast, Z3_ast, Z3_ast);
        Z3_ast (*chain)(Z3_context, unsigned, const Z3_ast *); /* binary here, but Z3 takes any number */
    } z3;
    Z3_decl_kind kind; /* of Z3's terms that are read back as this operator */
    Op opposite;       /* holds of the same operands just when this one does not */
    /* If there is a `fault`, the last operand must compare so with each bound. Otherwise a command faults, and a
     * formula has a value that is left open. */
    const char *fault;
    struct {
        Op comparison;
        int64_t bound;
    } domain[MAX_DEMANDS];
} Operation;

extern const Operation operations[OP_COUNT];

/* Whether the term's operator has any of these traits. */
static inline bool term_is_any(const Term *term, unsigned traits)
{
    return operations[term->head.op].traits & traits;
}

/* Whether it is <, <=, > or >=. */
static inline bool term_is_order(const Term *term)
{
    return term_is_any(term, IF_BELOW) != term_is_any(term, IF_ABOVE);
}

/* What an order says when it has that truth: that operand `low` is at least `gap` below the other. */
typedef struct {
    size_t low;
    int gap;
} Order;
Order order_of(const Term *order, bool truth);

/* Whether operation_value applies to the operator. */
bool operation_is_strict(Op op);
bool operation_admits(Op op, Value last_operand);
/* UNKNOWN if an operand is, or is outside the domain, or if the result is too large. */
Value operation_value(Arena *arena, Op op, const Value *x, size_t count);

static inline Value value_apply(Arena *arena, Op op, Value a, Value b)
{
    return operation_value(arena, op, (const Value[]){a, b}, 2);
}

/* The operator applied to the operands `x`, or NULL if Z3 has no counterpart. One on regions has one only if they
 * are bit vectors, with bit 0 for null, and a reference is the region that holds only it. */
Z3_ast z3_operation(Z3_context z3, Op op, const Z3_ast *x);
/* The operator that one of Z3's functions is, or OP_COUNT. */
Op z3_operator(Z3_decl_kind kind);
/* Its term, for as many operands as Z3 gave that function. NULL for a chain of none, and for a
 * constant map that is not zero. */
const Term *operation_term(Kernel *k, Op op, Terms operands);

#endif
