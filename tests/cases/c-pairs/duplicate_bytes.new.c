// The test of malloc's result becomes an early return, and the copy uses pointers.
#include <stdlib.h>

char *f(const char *s, unsigned n)
{
    char *copy = malloc((size_t)n + 1);
    if (!copy)
        return NULL;
    char *out = copy;
    while (n-- > 0)
        *out++ = *s++;
    *out = '\0';
    return copy;
}
