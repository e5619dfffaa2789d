/* What finished runs say of a claim. */
#ifndef RELCERT_VERDICT_H
#define RELCERT_VERDICT_H

#include "prover/run/effects.h"

typedef enum {
    VERDICT_KEPT,
    VERDICT_EXCUSED, /* a side faulted whose faults the claim does not cover */
    VERDICT_UNKNOWN, /* a run did not end, the requires is not known to hold, or a clause cannot be decided */
    VERDICT_STOP,    /* a fault, or an endless run where the claim says that it ends */
    VERDICT_ENSURES,
    VERDICT_WRITES,
    VERDICT_READS
} VerdictKind;

typedef struct {
    VerdictKind kind;
    Side side;     /* of a stop or a breach */
    size_t clause; /* which ensures */
    Breach breach;
} Verdict;

static inline bool verdict_refutes(Verdict verdict)
{
    return verdict.kind > VERDICT_UNKNOWN;
}

static inline bool claim_excuses(const Declaration *claim, Side side)
{
    return claim->clauses.unless >> side & 1 || (side == LEFT && claim->clauses.refines);
}

/* Judges the runs that the machine has made. It takes the refperm back to the first one, as the claim means. */
Verdict verdict_judge(Machine *m, const Declaration *claim);
/* Checks the requires, runs each side on its own, and judges. The axioms are the caller's to establish. */
Verdict verdict_replay(Machine *m, const Declaration *claim, const Start *start, uint64_t max_steps);

#endif
