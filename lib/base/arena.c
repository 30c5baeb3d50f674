#include "lib/base/arena.h"

#include <string.h>

#include "lib/base/buffer.h"
#include "lib/base/memory.h"

enum { BLOCK_SIZE = 64 * 1024, ALIGNMENT = sizeof(uint64_t) };

typedef struct ArenaBlock {
    struct ArenaBlock *older;
    uint64_t contents[];
} ArenaBlock;

void arena_free(Arena *arena) {
    while (arena->blocks) {
        ArenaBlock *block = arena->blocks;
        arena->blocks = block->older;
        free(block);
    }
    *arena = (Arena){0};
}

static uint8_t *add_block(Arena *arena, size_t size) {
    ArenaBlock *block = mem_alloc(1, sizeof *block + size);
    block->older = arena->blocks;
    arena->blocks = block;
    return (uint8_t *)block->contents;
}

void *arena_alloc(Arena *arena, size_t size) {
    // A large piece gets a block of its own, so that the current one is not wasted.
    if (size > BLOCK_SIZE / 4) {
        return add_block(arena, size);
    }
    const size_t rounded = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (!arena->next || rounded > arena->room) {
        arena->next = add_block(arena, BLOCK_SIZE);
        arena->room = BLOCK_SIZE;
    }
    uint8_t *piece = arena->next;
    arena->next += rounded;
    arena->room -= rounded;
    return piece;
}

void *arena_copy(Arena *arena, const void *data, size_t size) {
    void *copy = arena_alloc(arena, size);
    return size ? memcpy(copy, data, size) : copy;
}

char *arena_text(Arena *arena, Str s) {
    char *copy = arena_alloc(arena, s.length + 1);
    return s.length ? memcpy(copy, s.text, s.length) : copy;
}

char *arena_printf(Arena *arena, const char *format, ...) {
    Buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);

    char *copy = arena_text(arena, buffer_str(&text));
    buffer_free(&text);
    return copy;
}
