#include <stdbool.h>
#include <stddef.h>

bool f(const char *text, const char *prefix)
{
    for (size_t i = 0; prefix[i]; i++)
        if (text[i] != prefix[i])
            return false;
    return true;
}
