/* Items whose size and fields are only known at run time, because they are as narrow as the input allows. */
#ifndef SUPPORT_SPILL_ITEM_H
#define SUPPORT_SPILL_ITEM_H

#include "support/base/bits.h"

/* An unsigned number of up to BITS_MAX_WIDTH bits, `offset` bits into an item. */
typedef struct item_field {
    unsigned offset, width;
} item_field;

/* Loads a whole word, which may reach past the item. */
static ALWAYS_INLINE uint64_t item_get(const void *item, item_field field) {
    return bits_get(item, field.offset, field.width);
}

/* Exactly `size` bytes. Two moves that overlap are much faster than a call of memcpy. */
static ALWAYS_INLINE void item_copy(uint8_t *to, const uint8_t *from, size_t size) {
    if (size >= 8 && size <= 16) {
        memcpy(to, from, 8);
        memcpy(to + size - 8, from + size - 8, 8);
    } else if (size > 16 && size <= 32) {
        memcpy(to, from, 16);
        memcpy(to + size - 16, from + size - 16, 16);
    } else if (size >= 4 && size < 8) {
        memcpy(to, from, 4);
        memcpy(to + size - 4, from + size - 4, 4);
    } else {
        memcpy(to, from, size);
    }
}

#endif
