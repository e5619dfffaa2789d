#include <stddef.h>

size_t f(size_t size)
{
    size_t rest = size % 16;
    if (rest != 0)
        size += 16 - rest;
    return size;
}
