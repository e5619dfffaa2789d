#include "prover/derive/prover.h"

enum { MAX_MESSAGE_BYTES = 600 };

void attempt_fail(Attempt *attempt, Obligation obligation)
{
    attempt->prover->failure =
        (Failure){.obligation = obligation, .note = attempt->note, .progress = attempt->progress};
    kernel_fail(attempt->prover->k, "%s", "");
}

bool prover_try(Prover *prover, void (*action)(Kernel *k, void *data), void *data)
{
    Kernel *k = prover->k;
    if (kernel_try(k, action, data))
        return true;
    if (k->failure
            [0]) { /* the kernel's own failure: a limit, or a step that the prover should not have taken */
        const uint64_t limit = k->max_bytes;
        k->max_bytes = UINT64_MAX / 2;
        prover->failure =
            (Failure){.obligation = {.what = text_format(k, "%s", k->failure), .purpose = FOR_HINT}};
        k->max_bytes = limit;
    }
    return false;
}

bool survey_knows(Kernel *k, const Survey *survey, const Term *term)
{
    const Terms variables = term_variables(k, term, HAS_LOGICAL | HAS_LEVEL);
    FOR_EACH(variable, variables)
        if (term_is(variable, OP_LEVEL) ||
            (term_is(variable, OP_LOGICAL) && variable->head.number > survey->serial))
            return false;
    return true;
}

void failure_keep(Failure *best, const Failure *latest)
{
    if (!best->obligation.what || latest->progress > best->progress)
        *best = *latest;
}

const char *text_format(Kernel *k, const char *format, ...)
{
    char text[MAX_MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return name_intern(k, text)->text;
}

const char *lemma_name(Kernel *k, Obligation obligation)
{
    return obligation.place.line ? text_format(k, "%s, line %u", obligation.what, obligation.place.line)
                                 : obligation.what;
}

const Term *variable_new(Prover *prover, const Term *like)
{
    const char *name = like->head.name ? like->head.name->text : "value";
    return logical_new(prover->k, name, like->head.side, ++prover->serial, like->head.annotation);
}

bool side_runs(Side side, Side which)
{
    return side == BOTH || side == which;
}
