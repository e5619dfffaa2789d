/* Reads a certificate and replays its derivation. This does not yet make it valid: the solver must also
 * confirm every lemma in k->lemmas. */
#ifndef RELCERT_REPLAY_H
#define RELCERT_REPLAY_H

#include "checker/rules/rule.h"

enum { FORMAT_VERSION = 1 };

typedef struct {
    const Declaration *declaration;
    const Theorem *proof;
    const Declaration *
        *assumptions; /* the axioms and hypotheses that it rests on, in the statement's order */
    size_t assumption_count;
} Claim;

/* All of it lives in the kernel's memory. */
typedef struct {
    const char *statement; /* the canonical text */
    Claim *claims;
    size_t claim_count;
    Step *steps;
    const Theorem **conclusions; /* of each step */
    size_t step_count;
} Replay;

/* `k` must be new. False if the certificate is malformed or a step or claim fails; k->failure says why. */
bool certificate_replay(Kernel *k, const uint8_t *bytes, size_t size, Replay *replay);

#endif
