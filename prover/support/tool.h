/* What relprove and relview do alike as programs. */
#ifndef RELCERT_TOOL_H
#define RELCERT_TOOL_H

#include <glib.h>

typedef enum { EXIT_DONE, EXIT_REFUSED, EXIT_BAD_INPUT, EXIT_BROKEN } ExitStatus;

/* Runs `body` on a stack of KERNEL_STACK_BYTES, flushes standard output and exits. */
_Noreturn void tool_run(const char *name, ExitStatus (*body)(int argc, char **argv), int argc, char **argv);
/* Prints "NAME: MESSAGE" on standard error, escaped for the terminal, and returns the status. */
ExitStatus complain(ExitStatus status, const char *format, ...) G_GNUC_PRINTF(2, 3);

#endif
