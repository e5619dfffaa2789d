// Wrong: the block has no room for the terminator.
#include <stdlib.h>

char *f(const char *s, unsigned n)
{
    char *copy = malloc(n);
    if (!copy)
        return NULL;
    char *out = copy;
    while (n-- > 0)
        *out++ = *s++;
    *out = '\0';
    return copy;
}
