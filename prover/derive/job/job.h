/* Derives a judgment that meets a spec, by way of a path from its first state. */
#ifndef RELCERT_DERIVE_JOB_H
#define RELCERT_DERIVE_JOB_H

#include "prover/derive/base/spec.h"
#include "prover/derive/walk/execute.h"

typedef struct {
    Spec *spec;
    Code code;
    void (*then)(Path *path, const void *data); /* takes the path further; may be NULL */
    const void *data;
    /* For a spec without a postcondition: the one that the path ends in, and that its assertion implies it. */
    const Term *(*conclude)(Path *path, const Spec *spec, const Proof **lemma);
    bool is_outside; /* the path runs the routines themselves, and not their bodies */
    bool own_hints;  /* those in the bodies must hold */
} Job;

/* Fails the attempt if it cannot. */
const Proof *job_derive(Attempt *attempt, const Job *job);
/* Starts from a copy of `fresh`. On failure it returns NULL, and spec->failure has the one that got furthest. */
const Proof *job_try(const Attempt *fresh, const Job *job);

#endif
