/* Finds what may lead a user to believe more than a true claim says. It proves nothing, and its silence promises
 * nothing. It is deterministic, its work is bounded, and it makes no term, so it never fails in the kernel. */
#ifndef RELCERT_WARN_H
#define RELCERT_WARN_H

#include "prover/front/program.h"

/* A warning about one claim has that claim's place. That of a file without claims has no source. */
typedef void Warn(void *data, Place place, const char *message);

void program_warn(Program *program, Warn *warn, void *data);

#endif
