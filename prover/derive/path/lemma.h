/* Lemmas: facts about one state, proved by induction on a measure, and their use in a proof. */
#ifndef RELCERT_DERIVE_LEMMA_H
#define RELCERT_DERIVE_LEMMA_H

#include "prover/derive/path/demand.h"

/* `all parameters. proper && requires ==> ensures`, with an implication even where the first half is `true`.
 * Fails unless that holds in the states of `side`. */
const Proof *lemma_prove(Prover *prover, const LemmaDecl *lemma, Side side);
/* Adds to the path's facts what a `use` gives on one side. */
void path_use(Path *path, const Stmt *use, Side side, Terms arguments);

#endif
