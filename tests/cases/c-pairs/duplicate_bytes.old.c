#include <stdlib.h>

char *f(const char *s, unsigned n)
{
    char *copy = malloc((size_t)n + 1);
    if (copy != NULL) {
        for (unsigned i = 0; i < n; i++)
            copy[i] = s[i];
        copy[n] = '\0';
    }
    return copy;
}
