/* relcheck's command line. No option makes it accept a certificate that it would refuse otherwise, except by
 * naming another solver or giving it more time. */
#ifndef RELCERT_OPTIONS_H
#define RELCERT_OPTIONS_H

#include "checker/cli/check.h"

typedef struct {
    bool json, show, stats, no_assumptions, print_manifest;
    const char *solver, *export_folder, *manifest;
    Digest expected; /* of the statement; empty if any will do */
    double seconds;
    size_t jobs, shard, shards; /* the shard counts from 1 */
    char *const *paths;
    size_t path_count;
} Options;

/* Exits after --help or --version, and with status 2 on bad usage. */
Options options_parse(int argc, char **argv);

#endif
