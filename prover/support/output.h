/* Writes a tool's output file so that it is either complete or untouched. */
#ifndef RELCERT_OUTPUT_H
#define RELCERT_OUTPUT_H

#include <stdbool.h>
#include <stddef.h>

/* Replaces the file at `path`, or the one that it links to, in one step and durably. An error, a full disk or
 * a kill leaves an older file as it was, and never a partial one under that name. "-" is standard output; that,
 * a device and a pipe are written directly. False on failure, with errno set. */
bool output_write(const char *path, const void *bytes, size_t size);

/* Whether output_write can be expected to work, to be asked before long work. If not, errno is set. */
bool output_is_possible(const char *path);

typedef enum { FILE_OTHER, FILE_CERTIFICATE, FILE_SOURCE } FileKind;

/* What writing a file of this kind at `path` would destroy: "certificate" or "source file", if the file there is one
 * by its name or by its first bytes, and that is another kind. Otherwise NULL. */
const char *output_victim(const char *path, FileKind kind);

#endif
