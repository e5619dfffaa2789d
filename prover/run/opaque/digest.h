/* Hashes of part of a state that do not depend on how its objects are numbered, so that two parts that agree
 * under any refperm have equal digests. Objects are told apart by labels, refined from their neighbours'. */
#ifndef RELCERT_DIGEST_H
#define RELCERT_DIGEST_H

#include "prover/run/machine.h"

typedef struct {
    uint32_t from, to;   /* slots of the frame */
    Locations locations; /* with every location of an object that the set is too small for */
} Part;

/* `labels` has one entry for each record. An object that the part neither holds nor points to keeps its label. */
uint64_t digest_part(Machine *m, const State *state, Part part, uint64_t *labels);

bool part_has(const Machine *m, const State *state, Part part, Location location);

#endif
