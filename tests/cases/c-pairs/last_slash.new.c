// An index that runs over the string becomes a pointer.
#include <stddef.h>

const char *f(const char *path)
{
    const char *base = path;
    while (*path) {
        if (*path++ == '/')
            base = path;
    }
    return base;
}
