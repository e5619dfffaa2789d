// A loop over an index with two exits becomes one over two pointers.
#include <stdbool.h>
#include <stddef.h>

bool f(const char *text, const char *prefix)
{
    while (*prefix && *text == *prefix) {
        text++;
        prefix++;
    }
    return *prefix == '\0';
}
