/* The steps of a run as text: one column for a proc, and two aligned columns for a biprogram. */
#ifndef RELCERT_TRACE_H
#define RELCERT_TRACE_H

#include "prover/run/machine.h"

typedef struct Trace Trace;

/* Watches the machine until trace_finish, which appends the steps to `out` and frees the trace. */
Trace *trace_begin(Machine *m);
void trace_finish(Trace *trace, GString *out);

#endif
