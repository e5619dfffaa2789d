/* A right side that may fault sooner than the left: a read that was moved out of a loop, say. The proof is split on
 * the condition for that fault. Where it holds, what is left of the left side has to end in `false`. */
#include "prover/derive/walk/ahead.h"

enum { MAX_DOOMS = 8 };

typedef struct {
    Path *path;
    Code code;
} Stretch;

static void run_stretch(Kernel *k, void *data)
{
    (void)k;
    const Stretch *stretch = data;
    execute_plainly(stretch->path, stretch->code);
}

static void run_trapped(Kernel *k, void *data)
{
    (void)k;
    const Stretch *stretch = data;
    const Stmt *loop = stretch->code.block->pdata[0];
    execute_trapped(stretch->path, loop, trap_for(stretch->path, loop));
}

/* From the fork's start to `false`, with the right side never run. */
static void run_doomed(Kernel *k, void *data)
{
    const Stretch *stretch = data;
    Path *fork = stretch->path, left = path_fork(fork, LEFT, stretch->code.block, 0);
    const Term *falsity = term_constant(k, OP_FALSE);
    execute(&left, stretch->code);
    const Obligation faults = {"the left side faults too", fork->prover->failure.obligation.place,
                               FOR_CORRECTNESS};
    const Proof *doomed =
        path_close(&left, falsity, demand_conclude(&(Demand){.path = &left}, falsity, faults));
    const Proof *right =
        proof_by(k, RULE_ABSURD, RIGHT, NO_PROOFS, TERMS(code_command(fork, stretch->code, RIGHT)));
    path_add_step(fork, proof_by(k, RULE_R_EMB, BOTH, PROOFS(doomed, right), NO_TERMS));
}

/* Leaves the path and its attempt as they were if it fails. */
static bool try_stretch(void (*action)(Kernel *k, void *data), Path *path, Code code)
{
    const Attempt attempt = *path->attempt;
    const Activation activation = *path->activation;
    Path trial = *path;
    trial.values = terms_copy(path->k, path->values);
    const bool passed = prover_try(path->prover, action, &(Stretch){&trial, code});
    if (passed) {
        *path = trial;
    } else {
        *path->attempt = attempt;
        *path->activation = activation;
    }
    return passed;
}

/* What the path would have to know for the right side to be safe where it failed; NULL if it cannot be said here. */
static const Term *condition_for(const Path *path, const Failure *failure, uint32_t serial)
{
    Kernel *k = path->k;
    const Survey here = {.serial = serial};
    if (!failure->fault || !survey_knows(k, &here, failure->fault))
        return NULL;
    const Term *guard = term_constant(k, OP_TRUE);
    for (size_t i = path->facts.count; i < failure->facts->count; i++)
        if (survey_knows(k, &here, failure->facts->child[i]))
            guard = term_and(k, guard, failure->facts->child[i]);
    return term_implies(k, guard, failure->fault);
}

static Code slice(Kernel *k, Code code, unsigned from, unsigned to)
{
    return (Code){block_slice_of(k, code.block, from, to), code.is_biprogram};
}

/* The same code, with the split that it starts with in pieces: its left side, and each statement of its right. So a
 * value that one of them names is there for the condition of the next. NULL if there is nothing to take apart. */
static const Block *in_pieces(Kernel *k, const Block *block)
{
    const Stmt *split = block->pdata[0];
    if (split->kind != STMT_SPLIT || split->body || split->sides[RIGHT]->len < 2)
        return NULL;
    Stmt piece = *split;
    piece.sides[RIGHT] = block_slice_of(k, block, 0, 0);
    Block *pieces = block_with(k, NULL, piece);
    piece.sides[LEFT] = piece.sides[RIGHT];
    for (guint i = 0; i < split->sides[RIGHT]->len; i++) {
        piece.sides[RIGHT] = block_slice_of(k, split->sides[RIGHT], i, i + 1);
        pieces = block_with(k, pieces, piece);
    }
    Block *all = block_slice_of(k, block, 0, 0);
    all->pdata = scratch_allocate(k, (pieces->len + block->len) * sizeof(void *));
    for (; all->len + 1 < pieces->len + block->len; all->len++)
        all->pdata[all->len] =
            all->len < pieces->len ? pieces->pdata[all->len] : block->pdata[all->len - pieces->len + 1];
    return all;
}

/* Its first test shows already that the loop's right side is a step ahead. */
static bool starts_ahead(const Path *path, const Stmt *stmt)
{
    Kernel *k = path->k;
    return stmt->kind == STMT_BI_WHILE && !path->activation->marks.total &&
           !path_holds(path, term_implies(k, expression_safe(k, LEFT, stmt->test[LEFT], NULL),
                                          expression_safe(k, RIGHT, stmt->test[RIGHT], NULL))) &&
           trap_for(path, stmt);
}

/* A `fix` takes the rest of its block with it. */
void execute_excused(Path *path, Code code)
{
    Kernel *k = path->k;
    Prover *prover = path->prover;
    const unsigned count = code.block->len;
    for (unsigned at = 0; at < count; at++) {
        const Stmt *stmt = code.block->pdata[at];
        const uint32_t serial = prover->serial;
        const unsigned end = stmt->kind == STMT_FIX ? count : at + 1;
        const bool is_ahead = starts_ahead(path, stmt);
        if (try_stretch(is_ahead ? run_trapped : run_stretch, path, slice(k, code, at, end))) {
            at = end - 1;
            continue;
        }
        const Failure failure = prover->failure;
        const bool may_be_ahead = !is_ahead && stmt->kind == STMT_BI_WHILE &&
                                  failure.obligation.purpose == FOR_SAFETY && !path->activation->marks.total;
        if (may_be_ahead && path->attempt->dooms++ < MAX_DOOMS && trap_for(path, stmt) &&
            try_stretch(run_trapped, path, slice(k, code, at, end)))
            continue;
        const Term *safe = path->attempt->dooms++ < MAX_DOOMS ? condition_for(path, &failure, serial) : NULL;
        const Code rest = slice(k, code, at, count);
        const Block *pieces =
            failure.fault && !safe && path->attempt->dooms <= MAX_DOOMS ? in_pieces(k, rest.block) : NULL;
        if (pieces) {
            execute_excused(path, (Code){pieces, true});
            return;
        }
        Branch branches[2] = {0};
        if (safe)
            branches[1].path =
                branch_start(path, TERM(k, OP_NOT, safe), stmt, MAX_BRANCHES + path->attempt->dooms);
        if (!safe || !try_stretch(run_doomed, &branches[1].path, rest))
            prover_fail(prover, failure);
        branches[1].absurd = path_close(&branches[1].path, term_constant(k, OP_FALSE), NULL);
        branches[0].path = branch_start(path, safe, stmt, MAX_BRANCHES);
        execute_excused(&branches[0].path, rest);
        cases_join(path, safe, branches, stmt);
        return;
    }
}
