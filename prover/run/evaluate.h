/* The value of a source term in the machine's states. UNKNOWN means "cannot tell": any other result is exact. */
#ifndef RELCERT_EVALUATE_H
#define RELCERT_EVALUATE_H

#include "prover/run/formula/environment.h"

Value value_of(Machine *m, const Environment *env, const Term *term);
Value value_on(Machine *m, const Environment *env, Side side, const Term *term);
Truth truth_in(Machine *m, const Environment *env, const Term *formula);
Truth truth_of_all(Machine *m, const Environment *env, Terms formulas);

/* Whether a command may store or pass the value of `term` as a `type`. If not, the side has faulted. */
bool range_check(Machine *m, Side side, const Type *type, Value value, const Term *term);

/* Where an unbound OP_NAME, an OP_FIELD or an OP_CELL is stored. TRUTH_FALSE if nowhere, as for a field of null. */
Truth location_of(Machine *m, const Environment *env, const Term *term, Location *location);

#endif
