// Open addressing with linear probing, kept at most half full.
#include "lib/base/map.h"

#include "lib/base/memory.h"

typedef struct MapSlot {
    const char *key;
    void *value;
    uint32_t length;
    uint32_t hash; // 0 marks a free slot
} MapSlot;

// FNV-1a without the case bit, so that one hash serves both kinds of map.
static uint32_t hash_of(Str key) {
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < key.length; i++) {
        hash = (hash ^ ((uint8_t)key.text[i] | 0x20U)) * 16777619U;
    }
    return (hash ^ hash >> 15) | 1U << 31;
}

static bool holds(const Map *map, const MapSlot *slot, Str key) {
    const Str held = {slot->key, slot->length};
    return map->ignore_case ? str_equal_nocase(held, key) : str_equal(held, key);
}

// The slot that holds the key, or the free one where it belongs.
static MapSlot *find(const Map *map, Str key, uint32_t hash) {
    for (size_t i = hash;; i++) {
        MapSlot *slot = &map->slots[i & (map->capacity - 1)];
        if (slot->hash == 0 || (slot->hash == hash && holds(map, slot, key))) {
            return slot;
        }
    }
}

static void grow(Map *map) {
    const Map old = *map;
    map->capacity = old.capacity ? old.capacity * 2 : 64;
    map->slots = mem_alloc(map->capacity, sizeof *map->slots);
    for (size_t i = 0; i < old.capacity; i++) {
        const MapSlot *slot = &old.slots[i];
        if (slot->hash) {
            *find(map, (Str){slot->key, slot->length}, slot->hash) = *slot;
        }
    }
    free(old.slots);
}

void map_free(Map *map) {
    free(map->slots);
    *map = (Map){.ignore_case = map->ignore_case};
}

void *map_get(const Map *map, Str key) {
    return map->count ? find(map, key, hash_of(key))->value : NULL;
}

void map_put(Map *map, Str key, void *value) {
    if (map->count * 2 >= map->capacity) {
        grow(map);
    }
    const uint32_t hash = hash_of(key);
    MapSlot *slot = find(map, key, hash);
    map->count += slot->hash == 0;
    *slot = (MapSlot){key.text, value, (uint32_t)key.length, hash};
}
