/* Calls of procs without bodies, by an implementation that the start's seed chooses.
 *
 * A call faults outside the proc's requires. Otherwise it ends only with an outcome that meets the ensures and
 * the effects, that equals the outcome of every earlier call whose arguments and reads could agree with this
 * one's, and that with every earlier call, on either side, meets the relational hypotheses. So all the calls
 * since the start belong to one legitimate implementation: the one that diverges on every other input.
 *
 * A proc that `terminates` may not diverge, so a hypothesis about it binds calls that the program never makes.
 * Those are made too, on a copy of the state; where they are too many, the machine is marked as doubtful. */
#ifndef RELCERT_OPAQUE_H
#define RELCERT_OPAQUE_H

#include "prover/run/machine.h"

struct Call {
    const Declaration *proc;
    Side side;
    const State *entry, *exit;
    Locations read, assigned;
    uint64_t input, output; /* digests */
    bool implied;           /* by a hypothesis, and not made by the program */
    const Call *next;
};

/* The side's frame is the callee's, and holds the arguments. False if the run stops. */
bool opaque_call(Machine *m, Side side, const Declaration *proc);

/* What determines a call, in order: the parameters, then the entries of `reads`. NULL past the last. */
const Term *opaque_input(const Declaration *proc, size_t place);

#endif
