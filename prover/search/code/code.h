/* What the syntax says of the claim's code. None of it depends on a plan or a run, so each answer is worked
 * out once. */
#ifndef RELCERT_SEARCH_CODE_H
#define RELCERT_SEARCH_CODE_H

#include "prover/search/syntax/syntax.h"

/* ---- routines.c: the routines of a claim: their bodies, what their calls reach under the links, and the
 * names that they see. */

/* BOTH for a theorem; a proc runs on the LEFT. */
Side claim_sides(const Search *s);
/* Whether the left side's faults are excused and the right side's are not, so that the left should go first. */
bool left_leads(const Search *s);
/* What the claim runs on that side. */
const Term *claim_routine(Search *s, Side side);
/* A proc with the links of that side of the claim. */
const Term *linked_routine(Search *s, Side side, const Declaration *proc);
const Term *unlinked_routine(Search *s, const Declaration *proc);
/* The routine that a call reaches from `caller`, with the caller's links. */
const Term *callee_of(Search *s, const Term *invocation, const Term *caller);
const Block *routine_block(const Search *s, const Term *routine); /* NULL if it has no body */
/* Whether a theorem or hypothesis that the claim may use is about these two. */
bool routines_are_related(const Search *s, const Term *left, const Term *right);

/* In the pairs below, a side that is out of view is NULL. These are the others. */
Side sides_in_view(const Term *const routine[2]);
/* Whether the variable is a global or one of the routine's. */
bool routine_sees(const Term *routine, const Term *variable);
/* Whether a variable or function that the routines can see has this name. */
bool name_is_taken(Search *s, const Term *const routine[2], const Name *name);
/* `fix` for a relational value, under a name that is new, and that the routines do not use. */
const Stmt *fix_new(Search *s, const Term *const routine[2], const Term *value, Place place);

/* ---- facts.c: what a command may write, call and allocate, read off its syntax and that of its callees. It
 * errs towards more. */

enum { SKETCH_WORDS = 4 };

typedef struct {
    Terms assigned; /* variables: its own, and the globals of its callees */
    Terms stored;   /* the OP_FIELD and OP_CELL targets, and the images that a `writes` clause lists */
    Terms callees;  /* the OP_ROUTINE, without links, of each proc that it reaches */
    bool loops, allocates;
    bool opaque;                   /* it reaches a proc without a body */
    uint64_t sketch[SKETCH_WORDS]; /* a bit for each kind of part: similar code has similar bits */
    bool meets_twice;              /* some callee is reached in two ways: without that, none is recursive */
} Facts;

/* `routine` supplies the links. */
const Facts *command_facts(Search *s, const Term *command, const Term *routine);
const Facts *stmt_facts(Search *s, const Stmt *stmt, const Term *routine); /* of a unary one */
const Facts *routine_facts(Search *s, const Term *routine);

/* Whether running this code may change the value of a unary term. */
bool facts_change(const Facts *facts, const Term *term);
/* Whether it loops, allocates or calls. Other code gains nothing from being aligned. */
bool facts_have_substance(const Facts *facts);
/* From 0 to 100. */
int facts_similarity(const Facts *a, const Facts *b);

bool routine_is_recursive(Search *s, const Term *routine);
bool is_recursive_call(Search *s, const Stmt *stmt, const Term *caller);
/* How many statements the claim's code has, roughly. */
size_t claim_size(Search *s);

/* ---- relevance.c: which variables can bear on a claim: through its ensures, a test, a fault, a call or the
 * heap. */

/* Whether evaluating the term, or running the command, may fault. */
bool term_may_fault(const Term *term);
/* False only for a variable of the routine whose value is of no account, such as a secret result. */
bool variable_matters(Search *s, const Term *routine, const Term *variable);

/* ---- view.c: what one side of a loop does in an iteration, in terms of the state at the loop's head. It is
 * an estimate from the syntax: a read of the heap or of a map is taken to come before the iteration's
 * stores, and a counter not to wrap around. */

enum { MAX_PARTS = 24 }; /* of each kind */

/* An int variable that moves in one direction. */
typedef struct {
    const Term *variable;
    int direction;     /* 1 or -1 */
    int64_t step;      /* what every iteration adds; 0 if that varies */
    int64_t stride;    /* what it is moved by, whenever it is; 0 if that varies */
    const Term *bound; /* what the loop's test compares it with, or NULL */
} Counter;

typedef struct {
    const Term *target, *value, *condition;
} Store;

typedef struct {
    const Term *test;
    const Facts *facts;
    Terms carried;  /* the variables that it assigns, but for temporaries and those that do not matter */
    Terms next;     /* in step: their values after an iteration, or themselves if unknown */
    Terms flags;    /* those of them that are bool, or are given only numerals */
    Terms names;    /* all the variables that it mentions */
    Terms branches; /* the tests of its conditionals */
    Terms reads;    /* the cells, fields, lengths, applications, products and quotients that it evaluates */
    Terms wraps;    /* an OP_WRAP for each range in which it computes */
    Terms limits;   /* the int variables that inner loops test, and that it leaves alone */
    Counter *counters; /* those that the test bounds come first */
    Store stores[MAX_PARTS];
    size_t counter_count, store_count;
} View;

/* `loop` is an OP_WHILE of the routine, or a rewriting of one. */
const View *view_of(Search *s, const Term *loop, const Term *routine);
/* A routine's entry or exit, as if it were the head of a loop that changes its parameters, or its results. */
const View *view_of_routine(Search *s, const Term *routine, bool exit);
const Counter *view_counter(const View *view, const Term *variable); /* or NULL */
int64_t view_step(const View *view, const Term *variable);           /* 0 unless it is a steady counter */

#define FOR_COUNTERS(counter, view)                                                                          \
    for (const Counter *counter = (view)->counters; counter < (view)->counters + (view)->counter_count;      \
         counter++)

/* ---- clauses.c: what the user has written that bears on a place in the code, as relational conjuncts. Only
 * the first few of each contract or loop are taken, so that a long specification does not slow every
 * guess. */

typedef struct {
    Terms givens; /* what holds at first */
    Terms goals;  /* what is to be shown in the end, and the theorem's invariants */
} Specification;

/* Of the claim, and of the routines in view. */
Specification specification_of(Search *s, const Term *const routine[2]);
/* Adds the invariants written for a loop with this body, in the routine or in the claim's proof. Loops are
 * found by their bodies, which rewriting their tests leaves alone. */
void add_written_invariants(Search *s, Terms *found, Side side, const Term *routine, const Term *body);

#endif
