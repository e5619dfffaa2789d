// Wrong: a colon counts as a digit.
#include <stddef.h>

size_t f(const char *s)
{
    const char *p = s;
    while ((unsigned)(*p - '0') <= 10)
        p++;
    return (size_t)(p - s);
}
