/* From a judgment about the commands of bodies to one about the bodies. A side of `run` may be no routine. */
#ifndef RELCERT_BODIES_H
#define RELCERT_BODIES_H

#include "prover/derive/path/path.h"

/* Undoes the rewrites. Fails the attempt if they do not lead from the bodies. */
const Proof *bodies_as_written(const Path *path, const Proof *judgment, const Term *const run[2],
                               Place place);
/* Does that, and declares the bodies' variables. */
const Proof *bodies_close(const Path *path, const Proof *judgment, const Term *const run[2], const Term *pre,
                          Place place);

#endif
