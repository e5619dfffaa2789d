/* Where a term stands: which state it reads, and what its names mean there. */
#ifndef RELCERT_ENVIRONMENT_H
#define RELCERT_ENVIRONMENT_H

#include "prover/run/machine.h"

typedef struct Binder Binder;
typedef struct Environment Environment;

/* A bound variable, or a parameter of a function or relation, and those bound before it. */
struct Binder {
    const Term *variable;
    Side side; /* where it is visible */
    Value value;
    /* For a parameter of a function or relation: the argument, and where that stands. */
    const Term *argument;
    const Environment *outer;
    const Binder *next;
    /* If not NULL, its value is UNKNOWN, but is an index of no array, and no unusual key of a map that it is looked
     * up in. This set, which is a map, gains those keys. */
    Value *avoided;
};

/* How much of the frame is in scope. */
typedef enum { SEES_LOCALS, SEES_SIGNATURE, SEES_NO_FRAME } Visibility;

struct Environment {
    Side side;    /* BOTH in a relational formula */
    bool old;     /* inside old() */
    bool command; /* a command evaluates it, so it may fault, and its reads are noted */
    Visibility frame;
    const Binder *binders;
    const Locations *footprint; /* if not NULL, gains all that is read */
};

static inline Environment env_on(const Environment *env, Side side)
{
    Environment inner = *env;
    inner.side = side;
    return inner;
}

/* NULL if the environment has no state to read. */
static inline State *env_state(const Machine *m, const Environment *env)
{
    if (env->side == BOTH)
        return NULL;
    return env->old ? m->run[env->side].entry : m->run[env->side].now;
}

/* NULL if the name is not bound. */
static inline const Binder *env_binder(const Environment *env, const Term *name)
{
    const Binder *b = env->binders;
    while (b && (b->variable->head.name != name->head.name || (b->side != BOTH && b->side != env->side)))
        b = b->next;
    return b;
}

/* That of the machine's requires and ensures clauses. */
Environment clause_environment(const Machine *m);
/* Where a variable of the list for `side` is visible, given the list for the other side. */
Side binder_side(const Term *variable, Side side, Terms others);
/* Looks through a term that only changes the environment: old, left, right, a defined function, a relation,
 * or one of their parameters. Returns the term inside and sets `inner`, or returns NULL for any other term. */
const Term *env_look_inside(Machine *m, const Environment *env, const Term *term, Environment *inner);

#endif
