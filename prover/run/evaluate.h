/* The value of a source term in the machine's states. UNKNOWN means "cannot tell": any other result is exact. */
#ifndef RELCERT_EVALUATE_H
#define RELCERT_EVALUATE_H

#include "prover/run/machine.h"

typedef struct Environment Environment;

struct Binder {
    const Term *variable;
    Side side; /* where it is visible */
    Value value;
    /* For a parameter of a function or relation: the argument, and where that stands. */
    const Term *argument;
    const Environment *outer;
    const Binder *next;
    bool is_outside; /* its value is UNKNOWN, but is an index of no array */
};

/* Where a term stands. */
struct Environment {
    Side side;     /* BOTH in a relational formula */
    bool old;      /* inside old() */
    bool command;  /* a command evaluates it, so it may fault, and its reads are noted */
    uint8_t frame; /* a Visibility */
    const Binder *binders;
    const Locations *footprint; /* if not NULL, gains all that is read */
};

/* How much of the frame is in scope. */
typedef enum { SEES_LOCALS, SEES_SIGNATURE, SEES_NO_FRAME } Visibility;

Value value_of(Machine *m, const Environment *scope, const Term *term);
Value value_on(Machine *m, const Environment *scope, Side side, const Term *term);
Truth truth_in(Machine *m, const Environment *scope, const Term *formula);
Truth truth_of_all(Machine *m, const Environment *scope, Terms formulas);

/* Kleene's connectives. */
static inline Truth truth_of(bool value)
{
    return value ? TRUTH_TRUE : TRUTH_FALSE;
}

static inline Truth truth_not(Truth a)
{
    return a == TRUTH_UNKNOWN ? a : truth_of(a == TRUTH_FALSE);
}

static inline Truth truth_and(Truth a, Truth b)
{
    return a == TRUTH_FALSE || b == TRUTH_TRUE ? a : b;
}

static inline Truth truth_or(Truth a, Truth b)
{
    return truth_not(truth_and(truth_not(a), truth_not(b)));
}

/* The scope of the machine's requires and ensures clauses. */
Environment clause_scope(const Machine *m);
/* NULL if the scope has no state to read. */
State *scope_state(Machine *m, const Environment *scope);
const Binder *scope_binder(const Environment *scope, const Term *name);
/* The variable that an unbound OP_NAME stands for. False for a local that was never assigned. */
bool scope_variable(Machine *m, const Environment *scope, const Term *name, Location *location);
/* The same for an OP_FIELD or OP_CELL too, whose operands it evaluates. TRUTH_FALSE where a command faults. */
Truth scope_location(Machine *m, const Environment *scope, const Term *term, Location *location);

/* Where a variable of the list for `side` is visible, given the list for the other side. */
Side binder_side(const Term *variable, Side side, Terms others);
/* Looks through a term that only changes the scope: old, left, right, a defined function, a relation, or one
 * of their parameters. Returns the term inside and sets `inner`, or returns NULL for any other term. */
const Term *scope_look_inside(Machine *m, const Environment *scope, const Term *term, Environment *inner);

#endif
