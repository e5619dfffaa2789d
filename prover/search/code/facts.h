/* What the search needs to know about a piece of code, and the statements that it makes up. */
#ifndef RELCERT_CODE_H
#define RELCERT_CODE_H

#include "prover/search/search.h"

enum { SKETCH_WORDS = 4 };

/* Of a command as one side runs it, its callees included. */
typedef struct {
    Terms assigned; /* variables: its own, and the globals of its callees */
    Terms stored;   /* the OP_FIELD and OP_CELL targets, and the images that a `writes` clause lists */
    Terms callees;  /* the OP_ROUTINE, without links, of each proc that it reaches */
    bool loops, allocates;
    bool opaque;                   /* it reaches a proc without a body */
    uint64_t sketch[SKETCH_WORDS]; /* a bit for each kind of part: similar code has similar bits */
} Facts;

/* `routine` supplies the links. */
const Facts *command_facts(Search *s, const Term *command, const Term *routine);
const Facts *stmt_facts(Search *s, const Stmt *stmt, const Term *routine);
const Facts *routine_facts(Search *s, const Term *routine);
/* From 0 to 100. */
int facts_similarity(const Facts *a, const Facts *b);

const Block *routine_block(Search *s, const Term *routine); /* NULL if it has no body */
/* The routine that a call reaches from `caller`, with the caller's links. */
const Term *callee_of(Search *s, const Term *invocation, const Term *caller);
bool routine_is_recursive(Search *s, const Term *routine);
/* Whether the variable is a global or one of the routine's. */
bool routine_sees(const Term *routine, const Term *variable);
/* Whether a theorem or hypothesis that the claim may use is about these two. */
bool routines_are_related(Search *s, const Term *left, const Term *right);

/* A unary statement's command, or a projection of a biprogram's. */
const Term *command_of(Search *s, const Stmt *stmt, Side side);
/* Whether a variable or function that the routines can see has this name. A routine may be NULL. */
bool name_is_taken(Search *s, const Term *const routine[2], const Name *name);
bool stmt_is(const Stmt *stmt, Op op); /* an atomic one with this operator */
/* The call that is all of the block, or NULL. */
const Term *lone_call(const Block *block);

Stmt *stmt_new(Search *s, StmtKind kind, Place place);
Block *block_of(Search *s, const Stmt *stmt); /* empty for NULL */
Block *block_slice(Search *s, const Block *block, guint from, guint to);
void block_append(Block *block, const Block *more);
Stmt *split_new(Search *s, Block *left, Block *right);
/* `fix` for a relational value, under a name that is new, and that the routines do not use. */
Stmt *fix_new(Search *s, const Term *const routine[2], const Term *value, Place place);
/* Asked twice for the same, these give the same statement. */
const Stmt *loop_with(Search *s, const Stmt *loop, const Term *test, Block *body);
const Stmt *loop_spent(Search *s, const Stmt *loop);  /* a copy that is meant never to be entered */
const Stmt *loop_peeled(Search *s, const Stmt *loop); /* `if E {C}` */

#endif
