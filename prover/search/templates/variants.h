/* Candidates for what decreases, from the tests and the types. */
#ifndef RELCERT_VARIANTS_H
#define RELCERT_VARIANTS_H

#include "prover/search/code/scene.h"

/* Unary int and datatype terms of that side, likeliest first, for a loop or for a routine's entry. */
Terms variants_for(const Scene *scene, Side side);

#endif
