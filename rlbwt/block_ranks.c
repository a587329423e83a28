/* Rank for each shape of block, with and without vectors. */
#include "rlbwt/block_ranks.h"

static uint64_t rank_portable(const rlbwt *bwt, block_place at, unsigned code) {
    uint64_t rank = 0, start = 0;
    for (unsigned subrun = 0; start < at.offset; subrun++) {
        uint64_t end = subrun + 1 < bwt->subruns ? subrun_start(bwt, at.codes, subrun + 1) : at.offset;
        rank += (min_u64(end, at.offset) - start) & -(uint64_t)(at.codes[subrun] == code);
        start = end;
    }
    return rank;
}

#if CPU_HAS_VECTOR_CODE
/* A subrun with the code adds its distance to the offset, and the subrun after it takes its own away. */
static ALWAYS_INLINE TARGET_AVX512 __m512i rank_terms_avx512(block_place at, unsigned code) {
    uint32_t matches = _mm256_cmpeq_epi8_mask(load_vector(at.codes), _mm256_set1_epi8((char)code));
    __m512i distances =
        _mm512_subs_epu16(_mm512_set1_epi16((short)at.offset), _mm512_loadu_si512(at.codes + SUBRUN_GROUP));
    return _mm512_sub_epi16(_mm512_maskz_mov_epi16(matches, distances),
                            _mm512_maskz_mov_epi16(matches << 1, distances));
}

/* For blocks whose offsets fill one vector, as those of DNA do. */
static TARGET_AVX512 rank_pair ranks_avx512(block_place lo, block_place hi, unsigned code) {
    __m512i los = rank_terms_avx512(lo, code), his = rank_terms_avx512(hi, code);
    __m512i both = _mm512_add_epi16(_mm512_unpacklo_epi16(los, his), _mm512_unpackhi_epi16(los, his));
    uint32_t pair =
        sum_pairs(_mm256_add_epi16(_mm512_castsi512_si256(both), _mm512_extracti64x4_epi64(both, 1)));
    return (rank_pair){(uint16_t)pair, pair >> 16};
}

static TARGET_AVX2 rank_pair ranks_avx2_16(block_place lo, block_place hi, unsigned code, unsigned subruns) {
    return ranks_of_short_offsets(lo, hi, code, subruns);
}

static ALWAYS_INLINE TARGET_AVX2 __m256i rank_terms_32(block_place at, unsigned code, unsigned subruns) {
    __m256i offsets = _mm256_set1_epi32((int)at.offset), sums = _mm256_setzero_si256();
    for (unsigned subrun = 0; subrun < subruns; subrun += 8) {
        __m256i signs = _mm256_cvtepi8_epi32(run_signs(at.codes + subrun, _mm_set1_epi8((char)code)));
        __m256i starts = load_vector(at.codes + subruns + subrun * sizeof(uint32_t));
        __m256i distances = _mm256_sub_epi32(_mm256_max_epu32(offsets, starts), starts);
        sums = _mm256_add_epi32(sums, _mm256_sign_epi32(distances, signs));
    }
    return sums;
}

static TARGET_AVX2 rank_pair ranks_avx2_32(block_place lo, block_place hi, unsigned code, unsigned subruns) {
    __m256i los = rank_terms_32(lo, code, subruns), his = rank_terms_32(hi, code, subruns);
    __m256i both = _mm256_add_epi32(_mm256_unpacklo_epi32(los, his), _mm256_unpackhi_epi32(los, his));
    __m128i sums = _mm_add_epi32(_mm256_castsi256_si128(both), _mm256_extracti128_si256(both, 1));
    uint64_t pair = (uint64_t)_mm_cvtsi128_si64(_mm_add_epi32(sums, _mm_srli_si128(sums, 8)));
    return (rank_pair){(uint32_t)(pair + first_subrun_correction(lo, code)),
                       (uint32_t)((pair >> 32) + first_subrun_correction(hi, code))};
}
#endif

rank_pair block_ranks(const rlbwt *bwt, block_place lo, block_place hi, unsigned code) {
#if CPU_HAS_VECTOR_CODE
    if (bwt->vectors == VECTORS_AVX512)
        return ranks_avx512(lo, hi, code);
    if (bwt->vectors == VECTORS_AVX2)
        return bwt->offset_size == sizeof(uint16_t) ? ranks_avx2_16(lo, hi, code, bwt->subruns)
                                                    : ranks_avx2_32(lo, hi, code, bwt->subruns);
#endif
    return (rank_pair){rank_portable(bwt, lo, code), rank_portable(bwt, hi, code)};
}
