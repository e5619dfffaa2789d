/* The tests that run in one process with the kernel. Each is seeded, prints its counts as lines of `NUMBER what`,
 * and returns false, after printing the evidence, if the kernel has accepted something false. */
#ifndef RELCERT_HARNESS_H
#define RELCERT_HARNESS_H

#include "prover/front/program.h"

typedef struct {
    unsigned seed, count;
    char *const *files; /* ended by NULL */
} Campaign;

bool test_derivations(const Campaign *campaign); /* random derivations, against finite models */
bool test_scripts(const Campaign *campaign);     /* the SMT encoding, against evaluation */
bool test_bits(const Campaign *campaign);        /* that of lemmas about bits, against exact arithmetic */
bool test_meanings(const Campaign *campaign);    /* the meaning of source formulas, against the interpreter */
bool test_statements(const Campaign *campaign); /* whole statements, against the parser and the interpreter */
bool test_mutants(const Campaign *campaign);    /* changed certificates */

/* Exits if the file is ill formed. */
Program *load_or_exit(const char *path);
/* Whether a thorough search finds no counterexample to any claim of the file. It prints those that it finds. */
bool claims_survive(const char *path);

#endif
