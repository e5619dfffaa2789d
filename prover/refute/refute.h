/* Looks for a counterexample to a claim. The search is deterministic: its limits count work, never time. */
#ifndef RELCERT_REFUTE_H
#define RELCERT_REFUTE_H

#include "prover/front/program.h"

typedef enum {
    REFUTE_QUICK,   /* small inputs, the program's constants and a few long runs: milliseconds */
    REFUTE_THOROUGH /* that, and then more testing in turns with bounded symbolic execution */
} RefuteEffort;

/* True only if the interpreter has replayed a counterexample with a definite result: the requires holds, the claim
 * covers the runs, and there is a fault, an endless run, or a broken ensures, reads or writes clause. It then appends
 * the whole message to `report`, lines ended. Otherwise `report` is left alone. */
bool refute_claim(Program *program, const Unit *claim, RefuteEffort effort, GString *report);

/* Whether a first state was found that meets the claim's requires. False does not show that there is none. */
bool claim_has_start(Program *program, const Unit *claim);

#endif
