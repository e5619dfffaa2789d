/* Expressions of .rel, as text with what is known of their values. They fold constants, and nothing more. */
#ifndef RELCERT_IMPORT_NUMBER_H
#define RELCERT_IMPORT_NUMBER_H

#include "prover/import/read/tree.h"

/* How tightly an expression binds. */
typedef enum { AT_IF, AT_OR, AT_AND, AT_TEST, AT_BITS, AT_SUM, AT_PRODUCT, AT_PREFIX, AT_ATOM } Level;

/* An integer or a truth value. Where the other is wanted, C's rule converts it. */
typedef struct {
    const char *text;
    Level level;
    bool is_truth;
    bool can_fault; /* so it has to be evaluated, even if its value is not used */
    Wide low, high; /* bounds on its value, wherever it does not fault */
} Expr;

Expr number(Wide value);
Expr truth(bool value);
/* A name or an application, with the values of that type; NULL stands for any integer. */
Expr atom(const char *words, const Type *type);
Expr applied(const char *function, const Type *type, const Expr *arguments, size_t count);
#define APPLY(function, type, ...)                                                                           \
    applied(function, type, (Expr[]){__VA_ARGS__}, sizeof((Expr[]){__VA_ARGS__}) / sizeof(Expr))
Expr indexed(Expr map, Expr key, const Type *type);

bool is_constant(Expr e);
bool is_exactly(Expr e, Wide value);
Expr as_number(Expr e);
Expr as_truth(Expr e);

/* The operator is one of C's, on unbounded integers: + - * / % & | ^ << >> < <= > >= == != && || */
Expr operate(Expr a, const char *op, Expr b);
/* Never negative, unlike C's remainder. */
Expr modulo(Expr e, Wide divisor);
Expr negated(Expr e);
Expr complemented(Expr e);
Expr logical_not(Expr e);
Expr chosen(Expr test, Expr yes, Expr no);

Wide type_least(const Type *type);
Wide type_most(const Type *type);
/* `e as T`, and `T(e)`, which faults outside the type's range. */
Expr wrapped(Expr e, const Type *type);
Expr narrowed(Expr e, const Type *type);

#endif
