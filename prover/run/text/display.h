/* Values and states as text, in source names and in the notation that --run takes as input. */
#ifndef RELCERT_DISPLAY_H
#define RELCERT_DISPLAY_H

#include "prover/run/machine.h"

void display_value(GString *out, const Type *type, Value value);
/* An expression or an atomic command, on one line. */
void display_term(GString *out, Machine *m, const Term *term);
/* "on the left, " to start a clause; "" if there is only one side. */
const char *display_side(const Machine *m, Side side);
/* That the run of a side stopped, and why. */
void display_stop(GString *out, Machine *m, Side side);

/* These write whole, indented lines. */
void display_first_states(GString *out, const Machine *m); /* with the refperm */
void display_last_states(GString *out, const Machine *m);
void display_refperm(GString *out, const State *left, const char *title);
/* What the runs took unspecified values and procs without bodies to be. False if they used none. */
bool display_choices(GString *out, const Machine *m);

/* The inputs of --run that give the machine's start, quoted for a shell. */
void display_inputs(GString *out, const Machine *m);

#endif
