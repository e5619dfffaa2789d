#include <stddef.h>
#include <stdint.h>

uint16_t f(const uint8_t *data, size_t n)
{
    uint16_t sum = 0;
    for (size_t i = 0; i < n; i++)
        sum = (uint16_t)(sum + data[i]);
    return (uint16_t)~sum;
}
