#include <stddef.h>

unsigned f(const unsigned *cells, size_t rows, size_t column)
{
    unsigned sum = 0;
    for (size_t r = 0; r < rows; r++)
        sum += cells[r * 3 + column];
    return sum;
}
