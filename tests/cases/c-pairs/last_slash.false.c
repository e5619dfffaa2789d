// Wrong: it stops at the first slash.
#include <stddef.h>

const char *f(const char *path)
{
    const char *base = path;
    while (*path) {
        if (*path++ == '/')
            return path;
    }
    return base;
}
