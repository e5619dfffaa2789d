#include "prover/warn/warn.h"

void program_warn(Program *program, Warn *warn, void *data)
{
    bool has_claim = false;
    for (const Declaration *d = program->kernel->declarations; d; d = d->next)
        has_claim |= declaration_is_claim(d);
    if (!has_claim)
        warn(data, (Place){0},
             "the file has no claim, so nothing is proved: add a theorem, or an `ensures` on a proc");
}
