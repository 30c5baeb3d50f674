// Memory that is handed out piece by piece and released all at once.
#ifndef LIB_BASE_ARENA_H
#define LIB_BASE_ARENA_H

#include "lib/base/compiler.h"
#include "lib/base/str.h"

// Empty when zeroed.
typedef struct {
    struct ArenaBlock *blocks;
    uint8_t *next;
    size_t room;
} Arena;

void arena_free(Arena *arena);

// Returns zeroed memory, aligned for any of the kit's types.
void *arena_alloc(Arena *arena, size_t size);
void *arena_copy(Arena *arena, const void *data, size_t size);

// Both return terminated text.
char *arena_text(Arena *arena, Str s);
char *arena_printf(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
