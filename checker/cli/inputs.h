/* The certificates that a run is about: files, folders, and what a manifest lists. */
#ifndef RELCERT_INPUTS_H
#define RELCERT_INPUTS_H

#include "checker/cli/check.h"

typedef struct {
    char *path;
    char
        *listed; /* its digest in the manifest: NULL if it is not listed, empty if it is listed but missing */
} Input;

typedef struct {
    Input *items;
    size_t count, capacity;
} Inputs;

/* Adds a file, or every *.cert below a folder, in the order of their paths. */
void inputs_add(Inputs *inputs, const char *path);
/* Merges in the manifest of `folder`, which must be all that was added. Exits if it is not a manifest. */
void inputs_add_manifest(Inputs *inputs, const char *folder, const char *manifest);
/* The part of a path that follows its folder: what a manifest calls the file. */
const char *path_within(const char *folder, const char *path);
bool path_is_folder(const char *path);

/* The bytes of a file ("-": standard input), to be freed; or NULL, with errno set. It stops as soon as there are
 * more than MAX_CERTIFICATE_BYTES. */
uint8_t *file_read(const char *path, size_t *size);

#endif
