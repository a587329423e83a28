#include "rlbwt/construct/pfp/triggers.h"

#include "support/base/cpu.h"

#if CPU_HAS_VECTOR_CODE
#include <immintrin.h>
#endif

enum { WORDS = PFP_MAX_WINDOW / 2 };

pfp_triggers pfp_triggers_make(unsigned window, unsigned spacing, unsigned letter_size) {
    /* With these, no repeat of one or two bases holds a trigger at a spacing of 32 or more. */
    static const uint16_t weights[WORDS] = {0x9e11, 0xc981, 0xf845, 0xa1d7, 0xdf13};
    pfp_triggers triggers = {.bound = (int16_t)(INT16_MIN + (int)(UINT16_MAX / spacing)),
                             .letter_starts = UINT64_MAX / low_mask(letter_size),
                             .avx2 = cpu_vectors() >= VECTORS_AVX2};
    memcpy(triggers.weights, weights, window / 2 * sizeof *weights);
    return triggers;
}

typedef uint16_t hash_lanes __attribute__((vector_size(16)));
typedef int16_t signed_lanes __attribute__((vector_size(16)));
typedef uint64_t word_lanes __attribute__((vector_size(16)));

/* All ones in lane i if the window at letters + 2 * i is a trigger. */
static ALWAYS_INLINE hash_lanes every_other_portable(pfp_triggers triggers, const uint8_t *letters) {
    hash_lanes hash = {0}, words;
    for (size_t word = 0; word < WORDS; word++) {
        memcpy(&words, letters + 2 * word, sizeof words);
        hash += words * triggers.weights[word];
    }
    return (hash_lanes)((signed_lanes)hash < triggers.bound);
}

/* Sets a bit for each trigger. Bits past `count` may be anything. */
static void mark_portable(pfp_triggers triggers, const uint8_t *letters, size_t count, uint8_t *bits) {
    const uint64_t gather = 0x0102040810204080U; /* from the bottom of each byte to the top byte */
    for (size_t at = 0; at < count; at += 16) {
        word_lanes flags = (word_lanes)((every_other_portable(triggers, letters + at) & 0x0001) |
                                        (every_other_portable(triggers, letters + at + 1) & 0x0100));
        bits[at / 8] = (uint8_t)(flags[0] * gather >> 56);
        bits[at / 8 + 1] = (uint8_t)(flags[1] * gather >> 56);
    }
}

#if CPU_HAS_VECTOR_CODE
/* Bits 2 * i and 2 * i + 1 are set if the window at letters + 2 * i is a trigger. */
TARGET_AVX2 static ALWAYS_INLINE uint32_t every_other_avx2(pfp_triggers triggers, const uint8_t *letters) {
    __m256i hash = _mm256_setzero_si256();
    for (size_t word = 0; word < WORDS; word++)
        hash =
            _mm256_add_epi16(hash, _mm256_mullo_epi16(_mm256_loadu_si256((const void *)(letters + 2 * word)),
                                                      _mm256_set1_epi16((int16_t)triggers.weights[word])));
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpgt_epi16(_mm256_set1_epi16(triggers.bound), hash));
}

TARGET_AVX2 static void mark_avx2(pfp_triggers triggers, const uint8_t *letters, size_t count,
                                  uint8_t *bits) {
    for (size_t at = 0; at < count; at += 32) {
        uint32_t found = (every_other_avx2(triggers, letters + at) & 0x55555555U) |
                         (every_other_avx2(triggers, letters + at + 1) & 0xaaaaaaaaU);
        memcpy(bits + at / 8, &found, sizeof found);
    }
}
#else
#define mark_avx2 mark_portable
#endif

size_t pfp_triggers_find(const pfp_triggers *triggers, const uint8_t *letters, size_t count,
                         uint16_t *starts) {
    uint64_t bits[PFP_TRIGGER_BLOCK / 64 + 1];
    bits[count / 64] = 0;
    (triggers->avx2 ? mark_avx2 : mark_portable)(*triggers, letters, count, (uint8_t *)bits);
    bits[count / 64] &= low_mask(count % 64);
    /* Most words have no trigger or one, so the first is listed without a branch, and counted if real. */
    size_t found = 0;
    for (size_t at = 0; at < count; at += 64) {
        uint64_t word = bits[at / 64] & triggers->letter_starts;
        do {
            starts[found] = (uint16_t)(at + lowest_bit(word | (uint64_t)1 << 63));
            found += word != 0;
            word &= word - 1;
        } while (word);
    }
    return found;
}
