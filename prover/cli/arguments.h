/* relprove's command line. */
#ifndef RELCERT_ARGUMENTS_H
#define RELCERT_ARGUMENTS_H

#include <stdbool.h>
#include <stdint.h>

#include "prover/support/tool.h"

typedef struct {
    const char *source;
    const char *output; /* "-": standard output. NULL if no certificate is to be written */
    bool json, statement, suggest;
    double seconds; /* for the whole file; infinite by default */
    size_t jobs;
    const char *only;  /* the one claim to prove, or NULL */
    const char *run;   /* the proc or theorem to run instead of proving, or NULL */
    GPtrArray *inputs; /* of strings: what to run it on */
    uint64_t max_steps;

    /* For C. `source` is then the new version. */
    const char *old_source; /* NULL for a .rel file; the same as `source` if there is one C file */
    GPtrArray *claim_words; /* the options that choose the claim, for relimport */
    GPtrArray *clang_flags;
    bool if_both_return, opens_helpers, is_timing;
    const char *reproducer; /* where to write it, or NULL */
} Arguments;

/* Exits after --help or --version, and on bad usage. */
Arguments arguments_parse(int argc, char **argv);

#endif
