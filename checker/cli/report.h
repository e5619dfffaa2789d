/* Puts a verdict into words, JSON and files. Text from a certificate, a path or a solver is always escaped. */
#ifndef RELCERT_REPORT_H
#define RELCERT_REPORT_H

#include <stdio.h>

#include "checker/cli/batch.h"

typedef struct {
    bool stats, statement; /* whether to include these */
    size_t solver_count;
    const char *solvers[MAX_SOLVERS];
    Reply versions[MAX_SOLVERS];
} Detail;

void report_text(FILE *out, const char *path, const Check *check, const Detail *detail);
void report_json(FILE *out, const char *path, const Check *check, const Detail *detail);
/* Writes each query to a file of its own in `folder`. Exits if it cannot. */
void report_scripts(const char *folder, const Check *check);

/* "axiom", "theorem", "hypothesis" or "proc". */
const char *declaration_word(const Declaration *declaration);
/* Writes text that can neither steer a terminal nor end a line. Beyond ASCII, only letters stay as they are. */
void print_escaped(FILE *out, const char *text);
/* Reports an error of usage or of a file, and exits with status 2. */
_Noreturn void die(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
