/* Takes a path through statements and biprograms. */
#ifndef RELCERT_EXECUTE_H
#define RELCERT_EXECUTE_H

#include "prover/derive/base/routine.h"
#include "prover/derive/path/join.h"
#include "prover/derive/path/step.h"

/* A block, and whether it is a biprogram. On a path of one side, a biprogram stands for its projection. */
typedef struct {
    const Block *block; /* NULL for none */
    bool is_biprogram;
} Code;

/* block.c */
void execute(Path *path, Code code);
void execute_plainly(Path *path, Code code); /* without doom.c, at its top level */
void execute_body(Path *path, Code code);    /* all that the activation runs */
/* Blocks that the prover makes up. They live in scratch memory. */
Block *block_holding(Kernel *k, Stmt stmt);
Block *block_slice_of(Kernel *k, const Block *block, unsigned from, unsigned to);
Block *block_with(Kernel *k, const Block *block, Stmt stmt); /* after those of the block, or of none */
Block *block_running(Kernel *k, const Term *command, Place place);
/* The lowered command that the code is on one side. */
const Term *code_command(const Path *path, Code code, Side side);
const Term *stmt_command(const Path *path, const Stmt *stmt, Side side);
/* One of the statement's blocks, whether it is unary or not. */
Code stmt_code(const Stmt *stmt, const Block *block);

/* split.c */
void execute_pair(Path *path, const Stmt *split);
/* The left code, then the right. `where` is as for path_fork. */
void execute_split(Path *path, Code left, Code right, const void *where);

/* atomic.c */
void execute_command(Path *path, const Term *command, Place place);
void execute_aligned_new(Path *path, const Term *const commands[2], Place place);
void execute_connect(Path *path, const Stmt *stmt);

/* branch.c */
void execute_if(Path *path, const Stmt *stmt);
void execute_cases(Path *path, const Stmt *stmt);
/* A fork that knows the condition. `stmt` and `number` are as for path_fork. */
Path branch_start(const Path *path, const Term *condition, const Stmt *stmt, unsigned number);
/* Goes on from two branches that ran the same commands, where the formula holds and where it does not. */
void cases_join(Path *path, const Term *formula, Branch branches[2], const Stmt *stmt);

/* doom.c. Runs a biprogram whose left side is excused. Where the right side may fault, it tries to show that the
 * left then does not end normally either. */
void execute_excused(Path *path, Code code);

/* loop.c */
void execute_loop(Path *path, const Stmt *stmt);

/* exhaust.c: the iterations of a unary loop, after which it has nothing left to do. */
void execute_peeled(Path *path, const Stmt *loop);
Stmt loop_once(Kernel *k, const Stmt *loop); /* the conditional that is one of them */

/* call.c. A call is an OP_INVOKE, or the OP_ROUTINE of a theorem's side. */
void execute_call(Path *path, const Term *call, Place place);

/* aligned.c */
/* False, with nothing done, if there is nothing to gain from taking the two together. */
bool execute_aligned_calls(Path *path, const Term *const calls[2], Place place);
/* Adds rLocEq to a judgment about one command on both sides. With one about the left side alone, the right ends
 * as the left does; `left` may be NULL. */
const Proof *with_local_equivalence(const Path *path, const Proof *judgment, const Proof *left);

/* crossing.c: relates the calls inside a split. False, with nothing done, if that is not to be tried. */
bool execute_crossing(Path *path, const Stmt *split);
/* From the fork's start to all that it has come to know of the variables that it wrote. */
const Proof *judgment_of_fork(const Path *fork, Terms written);
/* Takes the path past commands of which it has several such judgments. */
void execute_jointly(Path *path, Proofs judgments, Terms written);

/* inline.c */
/* Follows each command that is a call into its body. `body` is that body, or aligns the two sides. */
void execute_inlined(Path *path, const Term *const commands[2], const Block *body, Place place);
/* How many calls of this routine, or pair of routines, are being followed. A side that is no call is NULL. */
size_t inlined_depth(const Attempt *attempt, const Term *left, const Term *right);

#endif
