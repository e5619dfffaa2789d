/* Turns a certificate's bytes into the messages of the schema, within the kernel's memory limit. */
#ifndef RELCERT_DECODE_H
#define RELCERT_DECODE_H

#include "checker/kernel.h"
#include "proto/certificate.pb-c.h"

/* The result is of this format version, has a statement and a derivation, and holds no unknown field at any
 * level. `bytes` are its one usual encoding. Numbers and enum values in it are still unchecked. */
const Relcert__Certificate *certificate_decode(Kernel *k, const uint8_t *bytes, size_t size);

#endif
