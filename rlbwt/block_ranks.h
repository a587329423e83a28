/* Rank in a block of the run-length BWT. It needs no search: it is the sum, over the subruns where a run of
 * the code begins or ends, of plus or minus the distance from there to the offset. */
#ifndef RLBWT_BLOCK_RANKS_H
#define RLBWT_BLOCK_RANKS_H

#include "rlbwt/block.h"

typedef struct rank_pair {
    uint64_t lo, hi;
} rank_pair;

/* An offset up to a block's span, with the block's codes. */
typedef struct block_place {
    const uint8_t *codes;
    uint64_t offset;
} block_place;

/* The rows with a code before each of two places, each counted from the start of its own block. */
rank_pair block_ranks(const rlbwt *bwt, block_place lo, block_place hi, unsigned code);

/* The commonest case is here, for loops that cannot afford a call. */
#if CPU_HAS_VECTOR_CODE
#include <immintrin.h>

static inline TARGET_AVX2 __m256i load_vector(const uint8_t *bytes) {
    return _mm256_loadu_si256((const __m256i *)bytes);
}

/* For 16 subruns: 1 where a run of the code begins, -1 where one has just ended, else 0. */
static inline TARGET_AVX2 __m128i run_signs(const uint8_t *codes, __m128i code) {
    return _mm_sub_epi8(_mm_cmpeq_epi8(_mm_loadu_si128((const __m128i *)(codes - 1)), code),
                        _mm_cmpeq_epi8(_mm_loadu_si128((const __m128i *)codes), code));
}

/* The byte before the first subrun is no code. If it looks like this one, it took the whole offset away. */
static inline uint64_t first_subrun_correction(block_place at, unsigned code) {
    return at.offset & -(uint64_t)(at.codes[-1] == code);
}

/* The sums of the even and of the odd 16-bit lanes, in the two halves of a word. */
static ALWAYS_INLINE TARGET_AVX2 uint32_t sum_pairs(__m256i pairs) {
    __m128i sums = _mm_add_epi16(_mm256_castsi256_si128(pairs), _mm256_extracti128_si256(pairs, 1));
    sums = _mm_add_epi16(sums, _mm_srli_si128(sums, 8));
    return (uint32_t)_mm_cvtsi128_si32(_mm_add_epi16(sums, _mm_srli_si128(sums, 4)));
}

static ALWAYS_INLINE TARGET_AVX2 __m256i rank_terms_16(block_place at, unsigned code, unsigned subruns) {
    __m256i offsets = _mm256_set1_epi16((short)at.offset), sums = _mm256_setzero_si256();
    for (unsigned subrun = 0; subrun < subruns; subrun += 16) {
        __m256i signs = _mm256_cvtepi8_epi16(run_signs(at.codes + subrun, _mm_set1_epi8((char)code)));
        __m256i starts = load_vector(at.codes + subruns + subrun * sizeof(uint16_t));
        sums = _mm256_add_epi16(sums, _mm256_sign_epi16(_mm256_subs_epu16(offsets, starts), signs));
    }
    return sums;
}

/* block_ranks where an offset takes two bytes. */
static ALWAYS_INLINE TARGET_AVX2 rank_pair ranks_of_short_offsets(block_place lo, block_place hi,
                                                                  unsigned code, unsigned subruns) {
    __m256i los = rank_terms_16(lo, code, subruns), his = rank_terms_16(hi, code, subruns);
    uint32_t pair =
        sum_pairs(_mm256_add_epi16(_mm256_unpacklo_epi16(los, his), _mm256_unpackhi_epi16(los, his)));
    return (rank_pair){(uint16_t)(pair + first_subrun_correction(lo, code)),
                       (uint16_t)((pair >> 16) + first_subrun_correction(hi, code))};
}
#endif

#endif
