#include "support/base/name_table.h"

#include "support/base/memory.h"

#include <xxhash.h>

static size_t length_of(const name_table *table, uint64_t number) {
    return table->starts[number + 1] - table->starts[number] - 1;
}

/* The slot that holds the name, or the empty one where it belongs. */
static uint32_t *slot_of(const name_table *table, const char *name, size_t length) {
    for (uint64_t probe = XXH3_64bits_withSeed(name, length, table->seed);; probe++) {
        uint32_t *slot = &table->slots[probe & (table->slot_count - 1)];
        if (!*slot || (length_of(table, *slot - 1) == length &&
                       !memcmp(name_table_get(table, *slot - 1), name, length)))
            return slot;
    }
}

static bool double_slots(name_table *table) {
    size_t slot_count = max_u64(2 * table->slot_count, 64);
    uint32_t *slots = memory_zeroed(slot_count, sizeof *slots);
    if (!slots)
        return false;
    free(table->slots);
    table->slots = slots;
    table->slot_count = slot_count;
    table->seed = mix_u64((uintptr_t)slots);
    for (size_t i = 0; i < table->count; i++)
        *slot_of(table, name_table_get(table, i), length_of(table, i)) = (uint32_t)(i + 1);
    return true;
}

uint64_t name_table_add(name_table *table, const char *name, size_t length) {
    if (2 * table->count >= table->slot_count && !double_slots(table))
        return RLCST_NONE;
    uint32_t *slot = slot_of(table, name, length);
    if (*slot)
        return *slot - 1;
    if (table->count == NAME_TABLE_MAX_COUNT ||
        !MEMORY_RESERVE(table->starts, table->capacity, table->count + 2))
        return RLCST_NONE;
    table->starts[table->count] = table->text.size;
    uint8_t *copy = buffer_extend(&table->text, length + 1);
    if (!copy)
        return RLCST_NONE;
    memcpy(copy, name, length);
    table->starts[++table->count] = table->text.size;
    *slot = (uint32_t)table->count;
    return table->count - 1;
}

uint64_t name_table_find(const name_table *table, const char *name, size_t length) {
    uint32_t taken = table->count ? *slot_of(table, name, length) : 0;
    return taken ? taken - 1 : RLCST_NONE;
}

void name_table_free(name_table *table) {
    buffer_free(&table->text);
    free(table->starts);
    free(table->slots);
    *table = (name_table){0};
}
