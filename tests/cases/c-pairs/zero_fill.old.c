#include <string.h>

void f(unsigned char *block, size_t used, size_t size)
{
    for (size_t i = used; i < size; i++)
        block[i] = 0;
}
