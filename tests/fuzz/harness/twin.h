/* The prover's interpreter, kept in the same states as a model. */
#ifndef RELCERT_FUZZ_TWIN_H
#define RELCERT_FUZZ_TWIN_H

#include "prover/front/program.h"
#include "prover/run/outcome.h"
#include "tests/fuzz/harness/model.h"

/* The value of a relational source formula over the proc `routine`. The model's present states are the first
 * ones, which old() reads; it then advances to the last ones. */
Truth twin_advance_and_evaluate(Model *m, Program *program, const Term *routine, const Term *formula);

#endif
