/* What there is to speak of at the head of a loop. Every term here is relational, even if one side is out of
 * view, except where a side's index says that it is unary. */
#ifndef RELCERT_SCENE_H
#define RELCERT_SCENE_H

#include "prover/search/code/surroundings.h"

typedef struct {
    Search *s;
    const Term *routine[2]; /* NULL for a side that is out of view */
    const View *view[2];    /* NULL for a side that stands still */
    Terms moving[2];        /* the variables that the loop carries from one iteration to the next */
    Terms starts[2];        /* in step: their values before the loop, or themselves if unknown */
    Terms kept[2];          /* variables that it leaves alone, and that may matter to it */
    Terms tested[2];        /* the tests of the conditionals just before it */
    Terms fixed;            /* the names of `fix` */
    const Term *guard[2];
    Terms hints;  /* the invariants written for the same code elsewhere */
    Terms goals;  /* the conjuncts of what is to be shown in the end */
    Terms givens; /* and of what holds at first */
    bool entry;   /* it is a routine's entry, so nothing is known but what is guessed */
    bool exit;    /* it is a routine's exit */
} Scene;

/* `side` says who runs the loop. If `alone`, the other side is out of view. */
Scene *scene_of_loop(Search *s, const Stmt *loop, Side side, const Surroundings *around, bool alone);
Scene *scene_of_routines(Search *s, const Term *const routine[2], bool exit);

/* Whether all its variables are in view, and whether the loop may change its value. */
bool scene_sees(const Scene *scene, const Term *term);
bool scene_changes(const Scene *scene, const Term *term);
bool routines_see(Search *s, const Term *const routine[2], const Term *term);
/* Of a side: the moving variables, then the kept ones. */
Terms scene_variables(const Scene *scene, Side side);
const Term *scene_start(const Scene *scene, Side side, const Term *variable); /* or NULL */
/* Whether the specification says that something on one side is less than something on the other. */
bool scene_is_about_order(const Scene *scene);
bool scene_has_guards(const Scene *scene);
/* When both sides iterate together; `true` for a unary loop. */
const Term *scene_in_step(const Scene *scene);

#endif
