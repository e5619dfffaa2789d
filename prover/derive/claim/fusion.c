/* Proves a theorem in which one loop does the work of several on the other side. It is aligned with each of them in
 * turn, and what those proofs come to know is joined. */
#include "prover/derive/claim/route.h"
#include "prover/derive/path/bodies.h"

static void run_pairings(Path *path, const void *data)
{
    Kernel *k = path->k;
    const Spec *spec = data;
    Terms written = {0};
    FOR_SIDES(side)
        written = terms_join(
            k, written, command_written(path->prover, routine_command(path->prover, spec->run[side]), side));
    Proofs proofs = {0};
    for (const Block *plan; (plan = planner_next_pairing(path->attempt->planner, proofs.count));) {
        Path fork = path_fork(path, BOTH, plan, 0);
        execute_body(&fork, (Code){plan, true});
        proofs_push(k, &proofs,
                    bodies_as_written(&fork, judgment_of_fork(&fork, written), spec->run, spec->unit->place));
    }
    if (!proofs.count)
        attempt_fail(path->attempt,
                     (Obligation){"there are loops to pair", spec->unit->place, FOR_ALIGNMENT});
    execute_jointly(path, proofs, written);
}

static size_t loops_in(const Term *command)
{
    size_t count = term_is(command, OP_WHILE);
    FOR_EACH(part,
             term_is(command, OP_SEQ) || term_is(command, OP_IF) || count ? term_children(command) : NO_TERMS)
        count += loops_in(part);
    return count;
}

bool may_be_fused(Prover *prover, const Spec *spec)
{
    const size_t left = loops_in(routine_command(prover, spec->run[LEFT])),
                 right = loops_in(routine_command(prover, spec->run[RIGHT]));
    return left && right && left + right > 2;
}

const Proof *by_fusion(const Tactics *tactics)
{
    Spec *spec = tactics->spec;
    const Failure before = spec->failure;
    Attempt attempt = tactics_attempt(tactics);
    attempt.planner = planner_new(tactics->prover->program, spec->unit);
    const Proof *proof = job_try(&attempt, &(Job){.spec = spec, .then = run_pairings, .data = spec});
    planner_free(attempt.planner);
    spec->failure = before;
    return spec_link(tactics->prover->k, spec, proof);
}
