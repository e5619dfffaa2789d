/* What single calls, aligned calls and inlining share. A call is an OP_INVOKE, or the OP_ROUTINE of a theorem's
 * side. In `calls`, a side that does not run is NULL; `side` says which do. */
#ifndef RELCERT_DERIVE_CALL_H
#define RELCERT_DERIVE_CALL_H

#include "prover/derive/base/spec.h"
#include "prover/derive/walk/execute.h"

const Term *call_routine(const Term *call);
/* What a variable of a proc's first state is to a caller on `side` that passes these arguments. */
const Term *on_entry_to(const Path *path, const Declaration *proc, Terms arguments, const Term *variable,
                        Side side);
/* A formula about the callees' first state, as one about the caller's. A unary one is about the left side. */
const Term *at_call(const Path *path, const Term *formula, const Term *const calls[2], Side side);
/* That no argument faults. A command that is no call is passed over. */
void demand_arguments(Demand *demand, const Term *const calls[2], Place place);

/* A biprogram of two routines' bodies, or NULL. */
const Block *pair_plan(const Attempt *attempt, const Term *left, const Term *right);

/* The innermost open spec of the routine, or for a pair the inferred one, that has the marks; NULL if there is none. */
Spec *open_spec_for(const Prover *prover, const Term *left, const Term *right, Marks marks);

/* Clears keeps[i] unless formula i of the OP_LIST is seen to hold here. */
void inference_strike_out(const Path *path, Inference *inference, const Term *guesses, bool *keeps);

/* Judgments with the values at these calls put in. One that rests on an assumed contract is about the calls;
 * any other is about the routines. NULL if there is none. */
const Proof *judgment_assumed(const Path *path, const Term *contract, const Term *const calls[2], Side side);
const Proof *judgment_of_spec(const Path *path, Spec *spec, const Term *const calls[2], Side side);
const Proof *judgment_of_call(const Path *path, const Term *const calls[2], Side side, Marks marks,
                              PostKind *kind);
/* The unary judgments of both calls, with rLocEq if that applies. *related says whether it did. */
const Proof *judgment_of_pair(const Path *path, const Term *const calls[2], bool *related);
/* One about the routines becomes one about the calls. Any other, or NULL, stays as it is. */
const Proof *judgment_at_calls(Kernel *k, const Proof *judgment, const Term *const calls[2]);
/* Takes the path past the calls. `name` is that of the proc or theorem, for messages. */
void call_apply(Path *path, const Proof *judgment, const Term *const calls[2], PostKind kind,
                const char *name, Place place);

#endif
