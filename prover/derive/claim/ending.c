/* That one side of a theorem ends, whatever the other does. */
#include "prover/derive/claim/route.h"

const Proof *ending_prove(Prover *prover, Planner *planner, Spec *spec, Side side)
{
    Kernel *k = prover->k;
    const Term *routine = spec->run[side];
    Spec ends = {.side = side,
                 .proc = {spec->proc[LEFT], spec->proc[RIGHT]},
                 .pre = spec->pre,
                 .post = term_constant(k, OP_TRUE),
                 .marks = {.total = true, .excused = spec->marks.excused & 1U << side}};
    ends.run[side] = routine;
    ends.run[!side] = term_constant(k, OP_SKIP);
    ends.effects = spec_effects(prover, &ends);
    const Job call = {
        .spec = &ends, .code = {block_running(k, routine, spec->unit->place), false}, .is_outside = true};
    const Job body = {.spec = &ends, .code = {routine_unit(prover, routine)->body, false}};
    const bool has_contract =
        declaration_is_claim(spec->proc[side]) || routine_info(prover, routine)->recursive;
    Tactics tactics = tactics_start(prover, planner, &ends, ENDS_BY_BODY | (has_contract ? ENDS_BY_CALL : 0));
    const Proof *proof = NULL;
    while (!proof && tactics_next(&tactics)) {
        const Attempt attempt = tactics_attempt(&tactics);
        proof = tactics.tactic.route == ENDS_BY_CALL ? job_try(&attempt, &call)
                                                     : spec_link(k, &ends, job_try(&attempt, &body));
    }
    if (!proof)
        spec->failure = ends.failure;
    return proof;
}
