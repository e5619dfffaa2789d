/* Changes to the structure of a decoded certificate. */
#ifndef RELCERT_FUZZ_MUTATE_H
#define RELCERT_FUZZ_MUTATE_H

#include <glib.h>

#include "proto/certificate.pb-c.h"

/* Changes one field in place, within the memory that it has. It may happen to leave the field as it was. */
void certificate_mutate(Relcert__Certificate *certificate, GRand *random);

#endif
