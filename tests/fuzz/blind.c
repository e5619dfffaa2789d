/* Linked into relprove in place of its refuter, so that it tries to prove false claims too. */
#include "prover/refute/refute.h"

bool __wrap_refute_claim(Program *program, const Unit *claim, RefuteEffort effort, GString *report);

bool __wrap_refute_claim(Program *program, const Unit *claim, RefuteEffort effort, GString *report)
{
    (void)program;
    (void)claim;
    (void)effort;
    (void)report;
    return false;
}
