// Wrong: the last byte of the block is not cleared.
#include <string.h>

void f(unsigned char *block, size_t used, size_t size)
{
    if (used < size)
        memset(block + used, 0, size - used - 1);
}
