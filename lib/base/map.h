/* A hash table from 64-bit keys to positions in an array that the caller keeps. */
#ifndef US_BASE_MAP_H
#define US_BASE_MAP_H

#include "base/pool.h"

#include <stdint.h>

#define US_ABSENT SIZE_MAX

struct us_map_entry {
    uint64_t key;
    size_t position_plus_one; /* 0 marks a free entry */
};

/* Zero-initialised, it is empty. */
struct us_map {
    size_t count;
    size_t capacity; /* a power of two */
    struct us_map_entry *entries;
};

static inline uint64_t us_hash(uint64_t key)
{
    const uint64_t golden_ratio = 0x9e3779b97f4a7c15U;
    key = (key ^ (key >> 32)) * golden_ratio;
    return key ^ (key >> 29);
}

/* The key's position, or US_ABSENT. */
static inline size_t us_map_find(const struct us_map *map, uint64_t key)
{
    if (map->count == 0)
        return US_ABSENT;
    for (size_t i = us_hash(key);; i++) {
        const struct us_map_entry *entry = &map->entries[i & (map->capacity - 1)];
        if (entry->position_plus_one == 0)
            return US_ABSENT;
        if (entry->key == key)
            return entry->position_plus_one - 1;
    }
}

/* The key must be absent. */
bool us_map_insert(struct us_map *map, uint64_t key, size_t position, struct us_pool *pool,
                   us_error *error);

#endif
