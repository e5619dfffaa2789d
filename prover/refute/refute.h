/* Looks for a counterexample to a claim. The search is deterministic: its limits count work, never time. */
#ifndef RELCERT_REFUTE_H
#define RELCERT_REFUTE_H

#include "prover/front/program.h"

typedef enum {
    REFUTE_QUICK,   /* small inputs, the program's constants and a few long runs: milliseconds */
    REFUTE_THOROUGH /* that, and then more testing in turns with bounded symbolic execution */
} RefuteEffort;

/* True only if the interpreter has replayed a counterexample with a definite result: the requires holds, every
 * run ends, and there is a fault, a false ensures clause or a broken reads or writes clause. It then appends
 * the whole message to `report`, lines ended. Otherwise `report` is left alone. */
bool refute_claim(Program *program, const Unit *claim, RefuteEffort effort, GString *report);

/* Whether a first state was found that meets the claim's requires. False does not show that there is none. */
bool claim_has_start(Program *program, const Unit *claim);

#endif
