/* `relprove FILE.rel --run NAME [--steps N] [INPUT...]`. docs/running.md describes the inputs. */
#ifndef RELCERT_COMMAND_H
#define RELCERT_COMMAND_H

#include "prover/front/program.h"

enum { RUN_DEFAULT_STEPS = 1000000 };

/* Runs a proc, or a theorem's biprogram as two aligned columns, and prints the run on standard output and any
 * error on standard error. A `max_steps` of 0 means RUN_DEFAULT_STEPS. Returns the exit status: 0 if the run
 * ended and broke no clause; 1 if it faulted, lost its alignment, broke a clause or reached a limit; 2 for an
 * unknown name or a bad input. */
int run_command(Program *program, const char *name, const char *const *inputs, size_t count,
                uint64_t max_steps);
/* The same, but appends the text, of the run or of the error, to `out`. */
int run_to_text(Program *program, const char *name, const char *const *inputs, size_t count,
                uint64_t max_steps, GString *out);

#endif
