/* The operators that Z3 has too are in the table of operations. */
#include "prover/operators/operation.h"
