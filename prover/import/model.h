/* The fixed names and numbers of a translation, which docs/c-model.md explains. relprove reads counterexamples by them. */
#ifndef RELCERT_IMPORT_MODEL_H
#define RELCERT_IMPORT_MODEL_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

/* The state besides the C's own variables and the memories of integers and floats. */
#define MEM_BLOCK "mem'block"   /* the block of each pointer in memory */
#define MEM_OFFSET "mem'offset" /* and its offset */
#define MEM_SIZE "mem'size" /* of each block, in bytes: 0 if it is dead, and negative if malloc may give it */
#define MEM_HEAP "mem'heap" /* whether a block is alive and from malloc */
#define MEM_NEXT "mem'next" /* the block that the next malloc tries */
#define MEM_FRAME "mem'frame"     /* the block of the next local whose address is taken */
#define MEM_WRITTEN "mem'written" /* whether a cell of such a local has been set */
#define MEM_WORLD "mem'world"     /* all else that external functions know and do */
#define MEM_TRACE "mem'trace"     /* the branches, addresses and divisions so far */

/* Blocks from here on are locals. Block 0 is null's, and negative ones are constant. */
#define FIRST_LOCAL_BLOCK 4611686018427387904

/* A check is `u8(if CONDITION then 0 else -FAULT)`. */
typedef enum {
    FAULT_READ = 1,
    FAULT_WRITE,
    FAULT_INDEX,
    FAULT_ARITHMETIC,
    FAULT_APART,
    FAULT_ALIGNMENT,
    FAULT_UNSET,
    FAULT_SHIFT,
    FAULT_OVERFLOW,
    FAULT_CONVERSION,
    FAULT_FREE,
    FAULT_OVERLAP,
    FAULT_SEQUENCE,
    FAULT_NO_RESULT,
    FAULT_UNREACHABLE,
    FAULT_ASSERT,
    FAULT_NO_RETURN,
    /* These are not undefined behaviour for certain, but what follows them is not modelled. */
    FAULT_RESTRICT,
    FAULT_COPY_UNSET,
    FAULT_PART,
    FAULT_END
} Fault;

/* A float or double as an integer: the bits of its magnitude, complemented if its sign is minus. */
static inline int64_t real_encode(double real, bool is_single)
{
    const union {
        float single;
        uint32_t bits;
    } narrow = {(float)fabs(real)};
    const union {
        double wide;
        int64_t bits;
    } full = {isnan(real) ? NAN : fabs(real)};
    const int64_t magnitude = !is_single ? full.bits : isnan(real) ? 0x7FC00000 : narrow.bits;
    return signbit(real) && !isnan(real) ? ~magnitude : magnitude;
}

static inline double real_decode(int64_t code, bool is_single)
{
    const int64_t magnitude = code < 0 ? ~code : code;
    const union {
        uint32_t bits;
        float single;
    } narrow = {(uint32_t)(magnitude < INT32_MAX ? magnitude : INT32_MAX)};
    const union {
        int64_t bits;
        double wide;
    } full = {magnitude};
    return copysign(is_single ? narrow.single : full.wide, code < 0 ? -1 : 1);
}

#endif
