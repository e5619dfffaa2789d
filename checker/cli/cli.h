/* relcheck's command line. certificate/verdict.c decides what is valid; this layer finds the files, shares out
 * the work, adds the user's own demands and prints the verdicts. */
#ifndef RELCERT_CLI_H
#define RELCERT_CLI_H

#include <stdio.h>

#include "checker/certificate/certificate.h"

/* The release that the tools, the manual and the Debian package name. */
#define RELCERT_VERSION "1.0.0"

/* ---- options.c. No option makes relcheck accept a certificate that it would refuse otherwise, except by naming
 * another solver or giving it more time. */

enum { MAX_JOBS = 256, MAX_SOLVERS = 2 };

typedef struct {
    bool json, show, stats, no_assumptions, print_manifest;
    const char *export_folder, *manifest;
    Digest expected;                  /* of the statement; empty if any will do */
    const char *pin;                  /* its text, if the user gave that */
    const char *solvers[MAX_SOLVERS]; /* commands; each must confirm every lemma */
    Reply versions[MAX_SOLVERS];      /* theirs, once batch_run has asked */
    size_t solver_count;
    double seconds;
    size_t jobs, shard, shards; /* the shard counts from 1 */
    char *const *paths;
    size_t path_count;
} Options;

/* Exits after --help or --version, and with status 2 on bad usage. */
Options options_parse(int argc, char **argv);
/* How many cores this process may use, up to MAX_JOBS. */
size_t core_count(void);

/* ---- inputs.c: the certificates that a run is about. */

typedef struct {
    char *path;
    bool is_listed; /* in the manifest... */
    Digest listed;  /* ...with this digest; empty if the file is missing */
} Input;

typedef struct {
    Input *items;
    size_t count;
} Inputs;

/* Of the files named, every *.cert below the folders and what the manifest lists: those of the shard, in order. */
Inputs inputs_find(const Options *options);
/* The part of a path that follows its folder: what a manifest calls the file. */
const char *path_within(const char *folder, const char *path);
bool path_is_folder(const char *path);
/* The bytes of a file ("-": standard input), to be freed; or NULL, with errno set. It stops as soon as there are
 * more than MAX_CERTIFICATE_BYTES. */
uint8_t *file_read(const char *path, size_t *size);

/* ---- text.c: pins and manifests, however they were saved. What cannot be read ends the program. */

/* Whether the text starts with exactly 64 hexadecimal digits. */
bool digest_parse(const char *text, Digest digest);
/* A file's text, to be freed, with no byte-order mark, no blanks before a line break, and LF for CR and CRLF. Given
 * `line_end`, it also takes lines that end in NUL, and leaves those as they are. */
char *text_read(const char *path, size_t *size, char *line_end);
/* Returns the statement that the file holds, or NULL if it holds the digest alone. */
char *pin_read(const char *path, Digest digest);
/* Takes a line of sha256sum's apart, in place. Returns what is wrong with it, or NULL. */
const char *manifest_parse(char *line, Digest digest, char **name);

/* ---- demands.c */

/* Reads and replays the certificate, and refuses it unless it is what the options demand. */
void input_replay(const Options *options, const Input *input, Check *check);

/* ---- batch.c checks many certificates, and the lemmas of each, on several threads that keep their solvers. They
 * are reported in order, and, given the same answers, alike for any number of jobs. */

/* Counts the verdicts. False if no thread is to be had. A process calls it once. */
bool batch_run(Options *options, Inputs inputs, size_t verdicts[VERDICT_COUNT]);

/* ---- report.c. Text from a certificate, a path or a solver is always escaped. */

/* Prints the verdict, and exports the scripts, as the options ask. Exits if it cannot. */
void report(const Options *options, const char *path, const Check *check);
/* Writes text that can neither steer a terminal nor end a line. Beyond ASCII, only letters stay as they are. */
void print_escaped(FILE *out, const char *text);
/* Reports an error of usage or of a file, and exits with status 2. */
_Noreturn void die(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
