/* A program that was translated from another language has states and functions that the original cannot have. Its
 * Origin keeps the interpreter to real ones, and words a counterexample in the original's terms. */
#ifndef RELCERT_ORIGIN_H
#define RELCERT_ORIGIN_H

#include "prover/run/generate/generate.h"

struct Origin {
    /* Fills in the blank states that the machine visits. False if it does not know the machine's procs. */
    bool (*draw)(Machine *m, Recipe recipe);
    /* The value of a function without a body, on known arguments. UNKNOWN if any will do. */
    Value (*compute)(Machine *m, const Term *call, const Value *arguments);
    /* Runs a proc without a body, in the frame that the machine has entered. */
    void (*call)(Machine *m, Side side, const Declaration *proc);
    /* Appends the report of a real counterexample like `start`, as refute_claim does. False if it finds none. */
    bool (*report)(Machine *m, const Unit *claim, const Start *start, GString *report);
};

#endif
