#include "support/base/radix_sort.h"

#include "support/base/bits.h"

enum { MAX_DIGIT_BITS = 11 };

sort_item *sort_items(sort_item *items, sort_item *scratch, size_t count) {
    uint64_t all_keys = 0;
    for (size_t i = 0; i < count; i++)
        all_keys |= items[i].key;
    unsigned key_bits = bit_width(all_keys | 1);
    uint64_t passes = divide_up(key_bits, min_u64(MAX_DIGIT_BITS, bit_width(count | 15)));
    unsigned digit_bits = (unsigned)divide_up(key_bits, passes);
    uint64_t mask = low_mask(digit_bits);
    for (unsigned shift = 0; shift < key_bits; shift += digit_bits) {
        size_t next[1 << MAX_DIGIT_BITS];
        memset(next, 0, sizeof *next << digit_bits);
        for (size_t i = 0; i < count; i++)
            next[items[i].key >> shift & mask]++;
        for (size_t digit = 0, before = 0; digit <= mask; digit++) {
            before += next[digit];
            next[digit] = before - next[digit];
        }
        for (size_t i = 0; i < count; i++)
            scratch[next[items[i].key >> shift & mask]++] = items[i];
        sort_item *sorted = scratch;
        scratch = items;
        items = sorted;
    }
    return items;
}
