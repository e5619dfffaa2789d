// Wrong: a byte is shifted as a signed int, which can overflow.
#include <stdint.h>

uint32_t f(const uint8_t *p)
{
    return p[0] << 24 | (uint32_t)p[1] << 16 | (uint32_t)p[2] << 8 | p[3];
}
