#include <stdint.h>

uint32_t f(const uint8_t *p)
{
    uint32_t word = 0;
    for (int i = 0; i < 4; i++)
        word = (word << 8) | p[i];
    return word;
}
