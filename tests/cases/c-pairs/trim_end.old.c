#include <string.h>

size_t f(char *s)
{
    size_t n = strlen(s);
    while (n > 0) {
        char c = s[n - 1];
        if (c != ' ' && c != '\t')
            break;
        s[n - 1] = '\0';
        n--;
    }
    return n;
}
