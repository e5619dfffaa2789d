// Wrong: the text may end before the prefix does.
#include <stdbool.h>
#include <stddef.h>

bool f(const char *text, const char *prefix)
{
    while (*prefix && *text == *prefix) {
        text++;
        prefix++;
    }
    return *prefix == '\0' || *text == '\0';
}
