// Wrong: the guard skips a single byte.
#include <stddef.h>
#include <stdint.h>

uint16_t f(const uint8_t *data, size_t n)
{
    uint16_t sum = 0;
    if (n > 1)
        do
            sum += *data++;
        while (--n);
    return (uint16_t)~sum;
}
