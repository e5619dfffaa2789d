#include "prover/derive/path/bodies.h"

#include "prover/derive/base/rewrite.h"
#include "prover/derive/base/routine.h"

const Proof *bodies_as_written(const Path *path, const Proof *judgment, const Term *const run[2], Place place)
{
    if (judgment->says->side != BOTH)
        return judgment;
    Prover *prover = path->prover;
    judgment = proof_unrewritten(prover, path->activation->marks.excused, judgment,
                                 routine_command(prover, run[LEFT]), routine_command(prover, run[RIGHT]));
    if (!judgment)
        attempt_fail(
            path->attempt,
            (Obligation){path->activation->marks.excused
                             ? "a test that the proof adds may fault, or it is not about the two bodies"
                             : "the proof is not a biprogram of the two bodies",
                         place, FOR_HINT});
    return judgment;
}

const Proof *bodies_close(const Path *path, const Proof *judgment, const Term *const run[2], const Term *pre,
                          Place place)
{
    Kernel *k = path->prover->k;
    const Side about = judgment->says->side;
    Terms blocks = {0};
    FOR_SIDES_OF(side, about)
        terms_push(k, &blocks,
                   term_is(run[side], OP_ROUTINE) ? routine_info(path->prover, run[side])->body->child[0]
                                                  : term_constant(k, OP_SKIP));
    judgment = proof_by(k, RULE_VAR, about, PROOFS(bodies_as_written(path, judgment, run, place)), blocks);
    return proof_from(k, judgment, pre, NO_PROOFS);
}
