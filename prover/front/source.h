/* Source text. However a file was saved, its text here is valid UTF-8 whose lines end in LF. */
#ifndef RELCERT_SOURCE_H
#define RELCERT_SOURCE_H

#include "prover/front/program.h"

struct Source {
    char *name;
    GString *text; /* may hold NUL characters */
    GArray *lines; /* of size_t: where each line starts */
};

/* A source with no text yet. */
Source *source_new(const char *name);
void source_free(void *source);
/* Sets the text from a file's bytes. Returns NULL, or the name of the encoding that they claim and break. */
const char *source_decode(Source *source, const char *bytes, size_t length);

#endif
