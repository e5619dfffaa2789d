// Wrong: the inner loop has seven rounds.
#include <stddef.h>
#include <stdint.h>

uint32_t f(uint32_t crc, const uint8_t *data, size_t n)
{
    while (n--) {
        crc ^= *data++;
        for (int k = 8; k > 1; k--)
            crc = (crc >> 1) ^ (0xEDB88320u & -(crc & 1));
    }
    return crc;
}
