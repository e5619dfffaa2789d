#include "prover/operators/arena.h"

#include <glib.h>
#include <stdint.h>
#include <string.h>

enum { CHUNK_BYTES = 1 << 16 };

struct Chunk {
    Chunk *previous;
    size_t size;
    uint64_t words[];
};

void *arena_allocate(Arena *arena, size_t bytes)
{
    bytes = (bytes + sizeof(uint64_t) - 1) / sizeof(uint64_t) * sizeof(uint64_t);
    if (!arena->chunk || arena->used + bytes > arena->chunk->size) {
        const size_t size = MAX(bytes, CHUNK_BYTES);
        Chunk *chunk = g_malloc(sizeof *chunk + size);
        *chunk = (Chunk){arena->chunk, size};
        arena->chunk = chunk;
        arena->used = 0;
    }
    void *piece = (char *)arena->chunk->words + arena->used;
    arena->used += bytes;
    arena->bytes += bytes;
    return memset(piece, 0, bytes);
}

void *arena_copy(Arena *arena, const void *from, size_t bytes, size_t room)
{
    void *copy = arena_allocate(arena, room);
    if (bytes)
        memcpy(copy, from, MIN(bytes, room));
    return copy;
}

void arena_release(Arena *arena, Arena mark)
{
    while (arena->chunk != mark.chunk) {
        Chunk *previous = arena->chunk->previous;
        g_free(arena->chunk);
        arena->chunk = previous;
    }
    *arena = mark;
}
