// A hash table from names to pointers. It does not copy its keys, which must outlive it.
#ifndef LIB_BASE_MAP_H
#define LIB_BASE_MAP_H

#include "lib/base/str.h"

// Empty when zeroed. Set `ignore_case` before the first use.
typedef struct {
    struct MapSlot *slots;
    struct MapEntry *entries;
    size_t count, capacity;
    bool ignore_case;
} Map;

void map_free(Map *map);

// Returns NULL for a key that is absent.
void *map_get(const Map *map, Str key);

// Adds a key, or replaces its value.
void map_put(Map *map, Str key, void *value);

#endif
