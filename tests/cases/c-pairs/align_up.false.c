// Wrong: a size that is aligned already grows.
#include <stddef.h>

size_t f(size_t size)
{
    return (size + 16) & ~(size_t)15;
}
