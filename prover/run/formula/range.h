/* Bounds on an integer variable, from the linear comparisons in a formula. */
#ifndef RELCERT_RANGE_H
#define RELCERT_RANGE_H

#include "prover/run/evaluate.h"

/* Empty if low > high. Finite bounds are far from overflow. */
typedef struct {
    int64_t low, high;
} Range;
#define NO_BOUND (INT64_C(1) << 61)
#define WHOLE_RANGE ((Range){-NO_BOUND, NO_BOUND})

Range range_of_type(const Type *type);

/* Variables that are in scope with an UNKNOWN value, and what is known of each. */
typedef struct Unknowns {
    const Binder *binders;
    const Range *ranges;
    size_t count;
    const struct Unknowns *outer; /* those of an enclosing quantifier, or NULL */
} Unknowns;

/* A range outside which `formula` cannot have the truth `wanted`, for the variable at that place. */
Range range_where(Machine *m, const Environment *env, const Term *formula, bool wanted, Unknowns unknowns,
                  size_t variable);

#endif
