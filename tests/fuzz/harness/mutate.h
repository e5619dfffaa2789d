/* Changes to the structure of a decoded certificate. */
#ifndef RELCERT_FUZZ_MUTATE_H
#define RELCERT_FUZZ_MUTATE_H

#include <glib.h>
#include <stdbool.h>

#include "proto/certificate.pb-c.h"

/* It has declarations, terms and steps, and its operators are known. */
bool certificate_is_mutable(Relcert__Certificate *certificate);
/* Changes one field in place, within the memory that it has. It may happen to leave the field as it was. */
void certificate_mutate(Relcert__Certificate *certificate, GRand *random);

#endif
