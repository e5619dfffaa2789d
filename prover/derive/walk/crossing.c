/* Relates the calls of a split that no one alignment can take together: two in the opposite order, or one with
 * two. The split is proved once for each shift of the left calls against the right ones, and rConj joins all that
 * those proofs come to know of the last states. */
#include "prover/derive/walk/execute.h"

enum { MAX_CALLS = 8 };

/* The first few calls among the statements of one side. */
typedef struct {
    const Block *block;
    unsigned at[MAX_CALLS];
    const Term *routines[MAX_CALLS];
    int count;
} Calls;

static Calls calls_of(const Path *path, const Stmt *split, Side side)
{
    Calls calls = {.block = split->sides[side]};
    for (unsigned i = 0; i < calls.block->len && calls.count < MAX_CALLS; i++) {
        const Stmt *stmt = calls.block->pdata[i];
        if (stmt->kind == STMT_ATOMIC && term_is(stmt->command, OP_INVOKE)) {
            calls.at[calls.count] = i;
            calls.routines[calls.count++] = command_first(stmt_command(path, stmt, side))->child[0];
        }
    }
    return calls;
}

/* Whether there is something to learn from left call i together with right call j.  */
static bool are_related(Prover *prover, const Calls calls[2], int i, int j)
{
    if (j < 0 || j >= calls[RIGHT].count)
        return false;
    const Term *left = calls[LEFT].routines[i], *right = calls[RIGHT].routines[j];
    return left == right || prover_theorems(prover, left, right);
}

/* Runs both sides from `done` up to the statements `to`, which then count as done. */
static void run_apart(Path *path, const Calls calls[2], unsigned done[2], const unsigned to[2])
{
    Code code[2];
    FOR_SIDES(side) {
        code[side] = (Code){block_slice_of(path->k, calls[side].block, done[side], to[side]), false};
        done[side] = to[side];
    }
    if (code[LEFT].block->len || code[RIGHT].block->len)
        execute_split(path, code[LEFT], code[RIGHT], calls[LEFT].block);
}

const Proof *judgment_of_fork(const Path *fork, Terms written)
{
    Kernel *k = fork->k;
    const Term *known = fork->since;
    FOR_EACH(variable, written)
        known = term_and(k, known, TERM(k, OP_EQ, variable, path_value(fork, variable)));
    const Proof *lemma;
    const Term *post = path_postcondition(fork, known, &lemma);
    return path_close(fork, post, lemma);
}

/* The judgment about the split with each left call i aligned with right call i + shift, where they are related. */
static const Proof *shifted(const Path *path, const Stmt *split, const Calls calls[2], int shift,
                            Terms written)
{
    Kernel *k = path->k;
    Path fork = path_fork(path, BOTH, split, (unsigned)(MAX_CALLS + shift));
    unsigned done[2] = {0, 0};
    for (int i = 0; i < calls[LEFT].count; i++) {
        if (!are_related(path->prover, calls, i, i + shift))
            continue;
        run_apart(&fork, calls, done, (unsigned[]){calls[LEFT].at[i], calls[RIGHT].at[i + shift]});
        Stmt pair = {.kind = STMT_SPLIT, .place = split->place};
        FOR_SIDES(side) {
            pair.sides[side] = block_slice_of(k, calls[side].block, done[side], done[side] + 1);
            done[side]++;
        }
        execute(&fork, (Code){block_holding(k, pair), true});
    }
    run_apart(&fork, calls, done, (unsigned[]){calls[LEFT].block->len, calls[RIGHT].block->len});
    return judgment_of_fork(&fork, written);
}

static bool relates_any(Prover *prover, const Calls calls[2], int shift)
{
    for (int i = 0; i < calls[LEFT].count; i++)
        if (are_related(prover, calls, i, i + shift))
            return true;
    return false;
}

/* Each proof has grown a ghost of its own. No refperm need extend them all, so the path keeps the one it had. */
void execute_jointly(Path *path, Proofs judgments, Terms written)
{
    Kernel *k = path->k;
    const Proof *judgment = judgments.items[0];
    for (size_t i = 1; i < judgments.count; i++)
        judgment = proof_by(k, RULE_CONJ, BOTH, PROOFS(judgment, judgments.items[i]), NO_TERMS);
    const Path before = *path;
    const Proof *framed = proof_framed(k, judgment, path_frame(path, written));
    path_add_step(path, proof_from(k, framed, path_assertion(path), NO_PROOFS));
    path_advance(path, framed->says->post, judgment->says->post, written, NAME_CHANGED);
    FOR_SIDES(side)
        path->ghost[side] = before.ghost[side];
}

bool execute_crossing(Path *path, const Stmt *split)
{
    Kernel *k = path->k;
    if (!(path->attempt->methods & WITH_CROSSING) || path->attempt->mode == SURVEY ||
        split->sides[LEFT]->len + split->sides[RIGHT]->len <= 2)
        return false;
    const Calls calls[2] = {calls_of(path, split, LEFT), calls_of(path, split, RIGHT)};
    int shifts[2 * MAX_CALLS], count = 0;
    for (int shift = 1 - calls[LEFT].count; shift < calls[RIGHT].count; shift++)
        if (relates_any(path->prover, calls, shift))
            shifts[count++] = shift;
    if (!count)
        return false;

    Terms written = {0};
    FOR_SIDES(side)
        written =
            terms_join(k, written, command_written(path->prover, stmt_command(path, split, side), side));
    Proofs judgments = {0};
    for (int i = 0; i < count; i++)
        proofs_push(k, &judgments, shifted(path, split, calls, shifts[i], written));
    execute_jointly(path, judgments, written);
    return true;
}
