/* Hashes and pseudo-random numbers that are the same on every machine. */
#ifndef RELCERT_RANDOM_H
#define RELCERT_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} Random;

/* The constants are those of SplitMix64. */
static inline uint64_t mix(uint64_t hash, uint64_t value)
{
    uint64_t z = hash * 0x2545F4914F6CDD1DULL + (value + 1) * 0x9E3779B97F4A7C15ULL;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9ULL;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBULL;
    return z ^ (z >> 31);
}

static inline uint64_t mix_text(uint64_t hash, const char *text)
{
    for (; *text; text++)
        hash = hash * 131 + (unsigned char)*text;
    return mix(hash, 0);
}

static inline uint64_t random_next(Random *random)
{
    random->state = mix(random->state, 0);
    return random->state;
}

/* 0 if `bound` is 0. */
static inline uint32_t random_below(Random *random, uint32_t bound)
{
    return (uint32_t)(((random_next(random) >> 32) * bound) >> 32);
}

static inline bool random_chance(Random *random, uint32_t percent)
{
    return random_below(random, 100) < percent;
}

#endif
