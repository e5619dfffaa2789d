// Wrong: tabs are no longer trimmed.
#include <string.h>

size_t f(char *s)
{
    size_t n = strlen(s);
    while (n && (s[n - 1] == ' ' || s[n - 1] == '\n'))
        s[--n] = 0;
    return n;
}
