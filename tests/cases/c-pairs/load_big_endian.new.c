// A loop of four rounds is written out.
#include <stdint.h>

uint32_t f(const uint8_t *p)
{
    return (uint32_t)p[0] << 24 | (uint32_t)p[1] << 16 | (uint32_t)p[2] << 8 | p[3];
}
