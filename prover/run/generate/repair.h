/* Changes states until formulas hold, by a random walk that each false formula steers: a false comparison moves
 * one of its operands, a false agreement copies from one side to the other, and so on.
 *
 * It is a heuristic. Only the evaluator says whether it has succeeded. */
#ifndef RELCERT_REPAIR_H
#define RELCERT_REPAIR_H

#include "prover/operators/random.h"
#include "prover/run/evaluate.h"

typedef struct {
    Machine *m;
    Random random;
    uint32_t size; /* of the values that it makes up */
    uint32_t bias; /* how often, in percent, it moves the right operand or side rather than the left */

    /* BOTH for a first state, where all may change but results. Else the outcome of a call on that side, where
     * only results, new objects and `writable` may change. */
    Side side;
    uint32_t first_new; /* the first object that the call has allocated */
    Locations writable;
    Locations assigned; /* gains what is changed of `writable` */
} Repair;

/* Whether the formulas hold in the end. */
bool repair_all(Repair *r, const Environment *env, Terms formulas, unsigned rounds);

/* The moves that it is made of. Those that return a bool say whether they changed anything. */
void repair_formula(Repair *r, const Environment *env, const Term *formula, bool wanted);

/* ---- aim.c */

bool repair_aim(Repair *r, const Environment *env, const Term *term, Value value);
/* Gives a term any other value. */
bool repair_shake(Repair *r, const Environment *env, const Term *term);
bool repair_member(Repair *r, const Environment *env, const Term *region, uint32_t object, bool wanted);

/* ---- edit.c */

bool repair_may_change(const Repair *r, Side side);
bool repair_set(Repair *r, Side side, Location location, Value value);
bool repair_resize(Repair *r, Side side, uint32_t array, Value length);
/* A new object, or 0 if none may be allocated. */
uint32_t repair_allocate(Repair *r, Side side, const Type *type);
/* Any value of the type, which may be a new object. */
Value repair_invent(Repair *r, Side side, const Type *type);
/* Any member of the region that is of the type (NULL: of any type), or 0. */
uint32_t repair_pick(Repair *r, Side side, Value region, const Type *type);

#endif
