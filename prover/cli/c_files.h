/* What relprove does for C files alone. */
#ifndef RELCERT_C_FILES_H
#define RELCERT_C_FILES_H

#include "prover/cli/results.h"

/* Reports any error itself. */
ExitStatus c_load(const Arguments *arguments, const Translation **translation);
void c_describe_refusal(GString *out, const CClaim *claim);
/* For a command that proves nothing. EXIT_DONE if there are none, or if the translation is NULL. */
ExitStatus c_report_refusals(const Translation *translation);
void c_warn(const Translation *translation, void (*warning)(void *data, Place place, const char *message));
/* The prover's report of a failure, without the reproducer and with advice that suits C. */
char *c_report(const char *report);
/* What a proof shows, and what it rests on, as sentences. */
const char *c_meaning(const Arguments *arguments);
GPtrArray *c_assumptions(const CClaim *claim, const Arguments *arguments);

ExitStatus c_check_reproducer(const Arguments *arguments);
/* After a failure: looks at the weaker claims in the time that is left, and writes the reproducer. */
ExitStatus c_follow_up(Results *results, const Arguments *arguments, double seconds);

#endif
