/* The interpreter's memory: taken piece by piece, and given back all at once to an earlier mark. */
#ifndef RELCERT_ARENA_H
#define RELCERT_ARENA_H

#include <stddef.h>

typedef struct Chunk Chunk;

/* {0} is the empty arena. A copy of it is a mark. */
typedef struct {
    Chunk *chunk;
    size_t used;  /* of the chunk */
    size_t bytes; /* in all */
} Arena;

void *arena_allocate(Arena *arena, size_t bytes); /* zeroed */
/* A copy of `bytes` bytes, with zeros after it up to `room`. */
void *arena_copy(Arena *arena, const void *from, size_t bytes, size_t room);
void arena_release(Arena *arena, Arena mark);

#define ARENA_NEW(arena, type, count) ((type *)arena_allocate(arena, sizeof(type) * (count)))
#define ARENA_COPY(arena, from, count)                                                                       \
    arena_copy(arena, from, sizeof *(from) * (count), sizeof *(from) * (count))

#endif
