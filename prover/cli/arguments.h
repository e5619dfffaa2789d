/* relprove's command line and exit statuses. */
#ifndef RELCERT_ARGUMENTS_H
#define RELCERT_ARGUMENTS_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum { EXIT_PROVED, EXIT_NOT_PROVED, EXIT_BAD_INPUT, EXIT_BROKEN } ExitStatus;

typedef struct {
    const char *source;
    char *output; /* "-": standard output */
    bool json, statement, suggest;
    double seconds; /* for the whole file; infinite by default */
    size_t jobs;
    const char *only;  /* the one claim to prove, or NULL */
    const char *run;   /* the proc or theorem to run instead of proving, or NULL */
    GPtrArray *inputs; /* of strings: what to run it on */
    uint64_t max_steps;
} Arguments;

/* Exits after --help or --version, and on bad usage. */
Arguments arguments_parse(int argc, char **argv);

/* Prints "relprove: MESSAGE" on standard error, escaped for the terminal. */
void complain(const char *format, ...) G_GNUC_PRINTF(1, 2);

#endif
