/* A place at which guesses are wanted, with the few variables and clauses that are likely to matter there.
 * Each list has a fixed limit, so the work for one place does not grow with the program. */
#ifndef RELCERT_SEARCH_SCENE_H
#define RELCERT_SEARCH_SCENE_H

#include "prover/search/code/code.h"

/* ---- surroundings.c: what the code before and around a loop tells about it. */

/* How many variables of a side that a loop leaves alone are spoken of. */
enum { MAX_KEPT = 12 };

/* The statements of a block from some place on, and what follows that block. */
typedef struct Sequel {
    const Block *block; /* NULL at the end of a loop's body, or of the routines */
    guint from;
    const struct Sequel *next; /* NULL at the end of an inlined call, or of the routines */
    const Stmt *loop;          /* whose body has ended; `next` follows if the loop does too */
} Sequel;

typedef struct {
    const Term *routine[2];
    const Sequel *sequel;
    Terms starts[2]; /* in step with the view's carried variables */
    Terms nearby[2]; /* what was assigned just before, and what the enclosing loops carry */
    Terms tested[2]; /* the tests of the conditionals just before */
    Terms fixed;     /* the names of the nearest `fix` statements */
} Surroundings;

/* Adds to `found` the Surroundings of each loop in a block, which is a biprogram if `side` is BOTH. */
void surroundings_find(Search *s, Memo *found, const Block *block, const Term *const routine[2], Side side);
/* Those of a loop of that side's procs with the other side out of view, which no plan changes; or NULL. */
const Surroundings *surroundings_alone(Search *s, const Stmt *loop, Side side);
/* The same, also for a loop that the claim's code does not reach as it stands, but that runs in `routine`. */
const Surroundings *surroundings_within(Search *s, const Stmt *loop, Side side, const Term *routine);

/* ---- outcome.c: what straight code comes to on one side, exactly, in terms of the state before it. */

typedef struct {
    const Term *routine;     /* that the code is in */
    Terms variables, values; /* in step */
    const Term *safe;        /* that it does not fault, and enters no spent loop */
    bool
        stopped; /* it came to a loop, a store in the heap, or a call of more than straight code, and says no more */
} Outcome;

/* Adds the statements from that place on. Start with only the routine. */
void outcome_extend(Search *s, Outcome *outcome, const Block *block, guint from, Side side);
/* That evaluating the unary expression does not fault. */
const Term *safety_of(Search *s, const Term *expression);

/* ---- scene.c: what there is to speak of at the head of a loop, or at the entry or exit of a recursion.
 * Every term here is relational, even if one side is out of view, except where a side's index says that it is
 * unary. */

typedef struct {
    Search *s;
    const Stmt *loop;       /* NULL at a routine's entry or exit */
    Side running, seen;     /* the sides that run the code, and those that are in view */
    const Term *routine[2]; /* NULL for a side that is out of view */
    const View *view[2];    /* NULL for a side that stands still */
    Terms moving[2];        /* the variables that the loop carries from one iteration to the next */
    Terms starts[2];        /* in step: their values before the loop, or themselves if unknown */
    Terms kept[2];          /* variables that it leaves alone, and that may matter to it */
    Terms tested[2];        /* the tests of the conditionals just before it */
    Terms fixed;            /* the names of `fix` */
    const Term *guard[2];
    const Sequel *sequel; /* of the loop */
    Terms hints;          /* the invariants written for the same code elsewhere */
    Terms goals;          /* the conjuncts of what is to be shown in the end */
    Terms givens;         /* and of what holds at first */
    bool entry;           /* it is a routine's entry, so nothing is known but what is guessed */
    bool exit;            /* it is a routine's exit */
} Scene;

/* `side` says who runs the loop. If `alone`, the other side is out of view. */
const Scene *scene_of_loop(Search *s, const Stmt *loop, Side side, const Surroundings *around, bool alone);
const Scene *scene_of_routines(Search *s, const Term *const routine[2], bool exit);

/* Whether all its variables are in view, and whether the loop may change its value. */
bool scene_sees(const Scene *scene, const Term *term);
bool scene_changes(const Scene *scene, const Term *term);
bool routines_see(Search *s, const Term *const routine[2], const Term *term);
/* Of a side: the moving variables, then the kept ones. */
Terms scene_variables(const Scene *scene, Side side);
Terms scene_reads(const Scene *scene, Side side);                             /* none if it stands still */
const Term *scene_start(const Scene *scene, Side side, const Term *variable); /* or NULL */
/* Whether the specification says that something on one side is less than something on the other. */
bool scene_is_about_order(const Scene *scene);
/* An OP_WRAP for each of the first few ranges in which the running sides compute. */
Terms scene_wraps(const Scene *scene);
/* Whether it is of aligned loops, one of which is left by a flag. */
bool scene_has_exits(const Scene *scene);
bool scene_has_guards(const Scene *scene);
/* When both sides iterate together; `true` for a unary loop. */
const Term *scene_in_step(const Scene *scene);

#endif
