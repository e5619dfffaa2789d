/* The prover's interpreter, kept in the same states as a model. */
#ifndef RELCERT_FUZZ_TWIN_H
#define RELCERT_FUZZ_TWIN_H

#include "prover/run/machine.h"
#include "tests/fuzz/harness/model.h"

typedef struct {
    Model *m;
    Machine machine;           /* for the caller to initialise and clear */
    uint32_t objects[2][REFS]; /* the interpreter's number for each of the model's */
} Twin;

/* Draws first states, which are also those of the model's OP_ENTRYs, and gets the machine ready to run from them. */
void twin_start(Twin *t, uint64_t max_steps);
/* Moves both on to random last states, with the same parameters. */
void twin_advance(Twin *t);
/* Moves the model on to the states in which the machine's runs have ended. */
void twin_follow_run(Twin *t);

/* Whether the machine has used a value that the logic leaves open, on which the two do not agree. */
bool twin_has_chosen(const Twin *t);
/* The location_index, in the first state, of alloc or a global with object 0, or of an object's field. */
bool twin_location(const Twin *t, const Term *variable, Side side, int object, size_t *index);

#endif
