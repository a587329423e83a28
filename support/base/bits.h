/* Words, unaligned little-endian loads, and integers packed at any bit offset. */
#ifndef SUPPORT_BASE_BITS_H
#define SUPPORT_BASE_BITS_H

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the index file is used in place");
_Static_assert(sizeof(size_t) == 8, "rlcst needs a 64-bit address space");

#define ALWAYS_INLINE inline __attribute__((always_inline))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* The widest field that one unaligned load holds at every bit offset. */
enum { BITS_MAX_WIDTH = 57 };

enum { CACHE_LINE = 64 };

static inline uint64_t min_u64(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static inline uint64_t max_u64(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

static inline uint64_t divide_up(uint64_t a, uint64_t b) {
    return a / b + (a % b != 0);
}

/* The bits needed to write `value`; 0 for 0. */
static inline unsigned bit_width(uint64_t value) {
    return value ? 64 - (unsigned)__builtin_clzll(value) : 0;
}

/* `word` is not 0. */
static inline unsigned lowest_bit(uint64_t word) {
    return (unsigned)__builtin_ctzll(word);
}

static inline unsigned highest_bit(uint64_t word) {
    return 63 - (unsigned)__builtin_clzll(word);
}

/* Baseline x86-64 has no instruction for this. Testing for it costs far less than the compiler's library
 * call. */
static inline unsigned count_bits(uint64_t word) {
#if defined(__x86_64__) && !defined(__POPCNT__)
    if (LIKELY(__builtin_cpu_supports("popcnt"))) {
        __asm__ volatile("popcnt %0, %0" : "+r"(word) : : "cc");
        return (unsigned)word;
    }
#endif
    return (unsigned)__builtin_popcountll(word);
}

/* Where set bit number `nth` lies in a word that has one: the byte by sideways addition (Vigna, 2008), then
 * the bit by the same sums over that byte's bits. */
static inline unsigned select_in_word(uint64_t word, uint64_t nth) {
    const uint64_t ones = 0x0101010101010101U, tops = ones << 7;
    uint64_t sums = word - (word >> 1 & ones * 0x55);
    sums = (sums & ones * 0x33) + (sums >> 2 & ones * 0x33);
    sums = ((sums + (sums >> 4)) & ones * 0x0f) * ones;
    unsigned shift = lowest_bit(~((nth * ones | tops) - sums) & tops) - 7;
    nth -= sums << 8 >> shift & 0xff;
    uint64_t spread = (((word >> shift & 0xff) * ones & 0x8040201008040201U) + ones * 0x7f) >> 7 & ones;
    return shift + lowest_bit(~((nth * ones | tops) - spread * ones) & tops) / 8;
}

/* `width` is less than 64. */
static inline uint64_t low_mask(unsigned width) {
    return ((uint64_t)1 << width) - 1;
}

static inline uint64_t load_u64(const void *bytes) {
    uint64_t value;
    memcpy(&value, bytes, sizeof value);
    return value;
}

static inline uint32_t load_u32(const void *bytes) {
    uint32_t value;
    memcpy(&value, bytes, sizeof value);
    return value;
}

static inline void store_u64(void *bytes, uint64_t value) {
    memcpy(bytes, &value, sizeof value);
}

/* Reads the 8 bytes from that of `bit` on. */
static inline uint64_t bits_get(const uint8_t *bytes, uint64_t bit, unsigned width) {
    return (load_u64(bytes + bit / 8) >> (bit % 8)) & low_mask(width);
}

/* Rewrites the same 8 bytes. `value` fits in `width` bits. */
static inline void bits_set(uint8_t *bytes, uint64_t bit, unsigned width, uint64_t value) {
    assert(width <= BITS_MAX_WIDTH && value <= low_mask(width));
    uint64_t word = load_u64(bytes + bit / 8) & ~(low_mask(width) << (bit % 8));
    store_u64(bytes + bit / 8, word | value << (bit % 8));
}

/* How many last bytes two strings of one length have in common. */
static inline size_t common_suffix(const void *first, const void *second, size_t length) {
    const uint8_t *a = first, *b = second;
    size_t left = length;
    for (; left >= 8; left -= 8) {
        uint64_t difference = load_u64(a + left - 8) ^ load_u64(b + left - 8);
        if (difference)
            return length - left + 7 - highest_bit(difference) / 8;
    }
    while (left > 0 && a[left - 1] == b[left - 1])
        left--;
    return length - left;
}

/* A bijection whose every output bit depends on every input bit (the finaliser of SplitMix64). */
static inline uint64_t mix_u64(uint64_t x) {
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9U;
    x = (x ^ x >> 27) * 0x94d049bb133111ebU;
    return x ^ x >> 31;
}

#endif
