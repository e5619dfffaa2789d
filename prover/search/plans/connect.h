/* Pairs the objects that the two sides allocate at different places. */
#ifndef RELCERT_CONNECT_H
#define RELCERT_CONNECT_H

#include "prover/search/code/facts.h"

/* The biprogram, with a `connect` as soon as both of two such objects exist: those that go to variables of one name,
 * or else the only ones of their type. Nested blocks are left alone. */
Block *with_connections(Search *s, Block *biprogram, const Term *const routine[2]);

#endif
