/* Holds the kernel's contracts, evaluated in a model, against the interpreter's reading of the clauses. */
#ifndef RELCERT_FUZZ_CONTRACTS_H
#define RELCERT_FUZZ_CONTRACTS_H

#include "prover/front/program.h"

/* How much has been compared. */
typedef struct {
    unsigned long formulas[2]; /* by value */
    unsigned long lists, runs, plain_reads;
} Tally;

/* Tries each axiom, proc, theorem and hypothesis in a few random states. Prints the first difference. */
bool contracts_agree(Program *program, GRand *random, Tally *tally);

#endif
