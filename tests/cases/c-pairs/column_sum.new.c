// A product in the index becomes an offset that grows.
#include <stddef.h>

unsigned f(const unsigned *cells, size_t rows, size_t column)
{
    unsigned sum = 0;
    for (size_t at = column; rows > 0; rows--, at += 3)
        sum += cells[at];
    return sum;
}
