// A test at the end of the loop with a break moves into the loop's condition.
#include <string.h>

size_t f(char *s)
{
    size_t n = strlen(s);
    while (n && (s[n - 1] == ' ' || s[n - 1] == '\t'))
        s[--n] = 0;
    return n;
}
