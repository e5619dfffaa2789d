// A branch in the inner loop of a CRC becomes a mask.
#include <stddef.h>
#include <stdint.h>

uint32_t f(uint32_t crc, const uint8_t *data, size_t n)
{
    while (n--) {
        crc ^= *data++;
        for (int k = 8; k > 0; k--)
            crc = (crc >> 1) ^ (0xEDB88320u & -(crc & 1));
    }
    return crc;
}
