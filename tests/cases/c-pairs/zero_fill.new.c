// A loop becomes a call of memset.
#include <string.h>

void f(unsigned char *block, size_t used, size_t size)
{
    if (used < size)
        memset(block + used, 0, size - used);
}
