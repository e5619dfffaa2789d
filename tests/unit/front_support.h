/* What the suites of the front end share: loading text from a scratch folder, and printing the result. */
#ifndef RELCERT_FRONT_SUPPORT_H
#define RELCERT_FRONT_SUPPORT_H

#include <check.h>

#include "prover/front/program.h"

/* A test case each of whose tests has an empty scratch folder. Strings returned below last until it ends. */
TCase *front_case(Suite *suite, const char *name);
/* Hands a string from GLib's allocator over to the test. */
const char *kept(char *text);
/* Writes a file in the scratch folder and returns its path. A negative length: up to the NUL. */
const char *front_write(const char *name, const char *bytes, gssize length);
const char *front_read(const char *path);

/* These fail the test if the file is ill formed. The program lasts until the test ends. */
const Program *front_load_file(const char *path);
const Program *front_load_text(const char *text);
const char *statement_of(const Program *program);
/* This one fails the test if it is well formed. */
const char *errors_of(const char *path);

void front_assert_contains(const char *text, const char *part);
/* The printed statement loads, and prints the same. */
void front_assert_round_trip(const Program *program);

#endif
