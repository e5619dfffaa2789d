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

/* Whether writing `output` would destroy the file `input` ("-": standard input), under whatever name. */
bool output_overwrites(const char *output, const char *input);

#endif
