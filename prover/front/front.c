#include "prover/front/front.h"

void front_fail(Front *front, Place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    place_report(front->errors, place, "error", message);
    g_free(message);
    front->reported = true;
    kernel_fail(front->k, "the source is ill formed");
}

bool front_try(Front *front, void (*action)(Kernel *k, void *data), void *data)
{
    const bool passed = kernel_try(front->k, action, data);
    if (!passed && !front->reported)
        place_report(front->errors, front->here, "error", front->k->failure);
    front->reported = false;
    return passed;
}

const char *front_text(Front *front, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return pool_keep(front->pool, text, g_free);
}
