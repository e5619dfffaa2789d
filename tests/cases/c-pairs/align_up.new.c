// A remainder and a branch become a mask.
#include <stddef.h>

size_t f(size_t size)
{
    return (size + 15) & ~(size_t)15;
}
