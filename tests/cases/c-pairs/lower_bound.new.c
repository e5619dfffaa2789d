// The midpoint is computed by a shift, and the branches change places.
#include <stddef.h>

size_t f(const int *a, size_t n, int key)
{
    size_t first = 0;
    while (first != n) {
        size_t mid = first + ((n - first) >> 1);
        if (key <= a[mid])
            n = mid;
        else
            first = mid + 1;
    }
    return first;
}
