/* A set of distinct strings, numbered in the order of their arrival. The hash is seeded by an address, so a
 * file cannot be made to collide in it; no result depends on the seed. */
#ifndef SUPPORT_BASE_NAME_TABLE_H
#define SUPPORT_BASE_NAME_TABLE_H

#include "support/base/buffer.h"

#include <rlcst/core.h>

#define NAME_TABLE_MAX_COUNT ((uint64_t)UINT32_MAX)

/* Starts zeroed. */
typedef struct name_table {
    buffer text;    /* the names, each with a NUL */
    size_t *starts; /* count + 1 offsets in the text */
    size_t count, capacity;
    uint32_t *slots; /* a name's number plus 1, or 0; at most half are taken */
    size_t slot_count;
    uint64_t seed;
} name_table;

/* The number of a name, which is the old count if the name is new. RLCST_NONE if there is no memory. */
uint64_t name_table_add(name_table *table, const char *name, size_t length);

/* The number of a name, or RLCST_NONE. */
uint64_t name_table_find(const name_table *table, const char *name, size_t length);

/* Names move when one is added. */
static inline const char *name_table_get(const name_table *table, uint64_t number) {
    return (const char *)table->text.bytes + table->starts[number];
}

/* The bytes of memory that it takes. */
static inline size_t name_table_size(const name_table *table) {
    return table->text.size + table->count * sizeof *table->starts + table->slot_count * sizeof *table->slots;
}

void name_table_free(name_table *table);

#endif
