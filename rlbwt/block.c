/* Searches inside a block, with and without vectors. Rank needs no search: it is the sum, over the subruns
 * where a run of the code begins or ends, of plus or minus the distance from there to the offset. */
#include "rlbwt/block.h"

#if CPU_HAS_VECTOR_CODE
#include <immintrin.h>
#endif

enum { SUBRUN_GROUP = 32, LETTERS_PER_GROUP = 16 };

void block_set_geometry(rlbwt *bwt) {
    /* More letters take more links, which more subruns then share. */
    bwt->subruns = SUBRUN_GROUP * (unsigned)divide_up(bwt->column.letter_count, LETTERS_PER_GROUP);
    bwt->block_size = bwt->column.letter_count * sizeof(uint64_t) + bwt->subruns * (1 + bwt->offset_size);
    bwt->row_bits = bit_width(bwt->column.length);
    bwt->row_mask = low_mask(bwt->row_bits);
    unsigned link_bits = bwt->row_bits + bit_width(bwt->block_count);
    bwt->link_shift = link_bits > 64 ? link_bits - 64 : 0;
    bwt->directory_shift = highest_bit(bwt->column.length / bwt->block_count);
    /* The image of a block is cut into a part for each letter, so the inverse takes finer buckets. */
    bwt->source_shift = bwt->directory_shift > 2 ? bwt->directory_shift - 2 : 0;
    bool is_one_vector = bwt->subruns == SUBRUN_GROUP && bwt->offset_size == sizeof(uint16_t);
    vector_level most = is_one_vector ? VECTORS_AVX512 : VECTORS_AVX2;
    bwt->vectors =
        bwt->offset_size > sizeof(uint32_t) ? VECTORS_NONE : (vector_level)min_u64(cpu_vectors(), most);
}

static rank_pair ranks_portable(const rlbwt *bwt, const uint8_t *codes, unsigned code, uint64_t lo,
                                uint64_t hi) {
    rank_pair ranks = {0, 0};
    uint64_t start = 0;
    for (unsigned subrun = 0; start < hi; subrun++) {
        uint64_t end = subrun + 1 < bwt->subruns ? min_u64(subrun_start(bwt, codes, subrun + 1), hi) : hi;
        uint64_t counts = -(uint64_t)(codes[subrun] == code);
        ranks.lo += (min_u64(end, lo) - min_u64(start, lo)) & counts;
        ranks.hi += (end - start) & counts;
        start = end;
    }
    return ranks;
}

static unsigned subrun_portable(const rlbwt *bwt, const uint8_t *codes, uint64_t offset) {
    unsigned subrun = 0;
    for (unsigned left = bwt->subruns; left > 1; left -= left / 2)
        subrun += subrun_start(bwt, codes, subrun + left / 2) <= offset ? left / 2 : 0;
    return subrun;
}

#if CPU_HAS_VECTOR_CODE
static inline TARGET_AVX2 __m256i load_vector(const uint8_t *bytes) {
    return _mm256_loadu_si256((const __m256i *)bytes);
}

/* For 16 subruns: 1 where a run of the code begins, -1 where one has just ended, else 0. */
static inline TARGET_AVX2 __m128i run_signs(const uint8_t *codes, __m128i code) {
    return _mm_sub_epi8(_mm_cmpeq_epi8(_mm_loadu_si128((const __m128i *)(codes - 1)), code),
                        _mm_cmpeq_epi8(_mm_loadu_si128((const __m128i *)codes), code));
}

/* The byte before the first subrun is no code. If it looks like this one, it took the whole offset away. */
static inline uint64_t first_subrun_correction(const uint8_t *codes, unsigned code, uint64_t offset) {
    return codes[-1] == code ? offset : 0;
}

/* The sums of the even and of the odd 16-bit lanes, in the two halves of a word. */
static ALWAYS_INLINE TARGET_AVX2 uint32_t sum_pairs(__m256i pairs) {
    __m128i sums = _mm_add_epi16(_mm256_castsi256_si128(pairs), _mm256_extracti128_si256(pairs, 1));
    sums = _mm_add_epi16(sums, _mm_srli_si128(sums, 8));
    return (uint32_t)_mm_cvtsi128_si32(_mm_add_epi16(sums, _mm_srli_si128(sums, 4)));
}

static TARGET_AVX2 rank_pair ranks_avx2_16(const uint8_t *codes, unsigned subruns, unsigned code, uint64_t lo,
                                           uint64_t hi) {
    __m256i los = _mm256_set1_epi16((short)lo), his = _mm256_set1_epi16((short)hi);
    __m256i lo_sums = _mm256_setzero_si256(), hi_sums = lo_sums;
    for (unsigned subrun = 0; subrun < subruns; subrun += 16) {
        __m256i signs = _mm256_cvtepi8_epi16(run_signs(codes + subrun, _mm_set1_epi8((char)code)));
        __m256i starts = load_vector(codes + subruns + subrun * sizeof(uint16_t));
        lo_sums = _mm256_add_epi16(lo_sums, _mm256_sign_epi16(_mm256_subs_epu16(los, starts), signs));
        hi_sums = _mm256_add_epi16(hi_sums, _mm256_sign_epi16(_mm256_subs_epu16(his, starts), signs));
    }
    uint32_t pair = sum_pairs(
        _mm256_add_epi16(_mm256_unpacklo_epi16(lo_sums, hi_sums), _mm256_unpackhi_epi16(lo_sums, hi_sums)));
    return (rank_pair){(uint16_t)(pair + first_subrun_correction(codes, code, lo)),
                       (uint16_t)((pair >> 16) + first_subrun_correction(codes, code, hi))};
}

/* A subrun with the code adds its distance to the offset, and the subrun after it takes its own away. */
static ALWAYS_INLINE TARGET_AVX512 __m512i rank_terms(uint64_t offset, __m512i starts, uint32_t matches) {
    __m512i distances = _mm512_subs_epu16(_mm512_set1_epi16((short)offset), starts);
    return _mm512_sub_epi16(_mm512_maskz_mov_epi16(matches, distances),
                            _mm512_maskz_mov_epi16(matches << 1, distances));
}

/* For a block whose offsets fill one vector, as those of DNA do. */
static TARGET_AVX512 rank_pair ranks_avx512(const uint8_t *codes, unsigned code, uint64_t lo, uint64_t hi) {
    uint32_t matches = _mm256_cmpeq_epi8_mask(load_vector(codes), _mm256_set1_epi8((char)code));
    __m512i starts = _mm512_loadu_si512(codes + SUBRUN_GROUP);
    __m512i los = rank_terms(lo, starts, matches), his = rank_terms(hi, starts, matches);
    __m512i both = _mm512_add_epi16(_mm512_unpacklo_epi16(los, his), _mm512_unpackhi_epi16(los, his));
    uint32_t pair =
        sum_pairs(_mm256_add_epi16(_mm512_castsi512_si256(both), _mm512_extracti64x4_epi64(both, 1)));
    return (rank_pair){(uint16_t)pair, pair >> 16};
}

static inline TARGET_AVX2 __m256i signed_distances(__m256i offsets, __m256i starts, __m256i signs) {
    return _mm256_sign_epi32(_mm256_sub_epi32(_mm256_max_epu32(offsets, starts), starts), signs);
}

static TARGET_AVX2 rank_pair ranks_avx2_32(const uint8_t *codes, unsigned subruns, unsigned code, uint64_t lo,
                                           uint64_t hi) {
    __m256i los = _mm256_set1_epi32((int)lo), his = _mm256_set1_epi32((int)hi);
    __m256i lo_sums = _mm256_setzero_si256(), hi_sums = lo_sums;
    for (unsigned subrun = 0; subrun < subruns; subrun += 8) {
        __m256i signs = _mm256_cvtepi8_epi32(run_signs(codes + subrun, _mm_set1_epi8((char)code)));
        __m256i starts = load_vector(codes + subruns + subrun * sizeof(uint32_t));
        lo_sums = _mm256_add_epi32(lo_sums, signed_distances(los, starts, signs));
        hi_sums = _mm256_add_epi32(hi_sums, signed_distances(his, starts, signs));
    }
    __m256i both =
        _mm256_add_epi32(_mm256_unpacklo_epi32(lo_sums, hi_sums), _mm256_unpackhi_epi32(lo_sums, hi_sums));
    __m128i sums = _mm_add_epi32(_mm256_castsi256_si128(both), _mm256_extracti128_si256(both, 1));
    uint64_t pair = (uint64_t)_mm_cvtsi128_si64(_mm_add_epi32(sums, _mm_srli_si128(sums, 8)));
    return (rank_pair){(uint32_t)(pair + first_subrun_correction(codes, code, lo)),
                       (uint32_t)((pair >> 32) + first_subrun_correction(codes, code, hi))};
}

static TARGET_AVX2 unsigned subrun_avx2_16(const uint8_t *starts, unsigned subruns, uint64_t offset) {
    __m256i offsets = _mm256_set1_epi16((short)offset);
    unsigned reached = 0;
    for (unsigned subrun = 0; subrun < subruns; subrun += 16) {
        __m256i later = _mm256_max_epu16(load_vector(starts + subrun * sizeof(uint16_t)), offsets);
        reached += count_bits((uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi16(later, offsets)));
    }
    return reached / (unsigned)sizeof(uint16_t) - 1;
}

static TARGET_AVX2 uint32_t group_matches_avx2(const uint8_t *codes, unsigned code) {
    return (uint32_t)_mm256_movemask_epi8(
        _mm256_cmpeq_epi8(load_vector(codes), _mm256_set1_epi8((char)code)));
}
#endif

rank_pair block_ranks(const rlbwt *bwt, uint64_t block, unsigned code, uint64_t lo, uint64_t hi) {
    const uint8_t *codes = block_codes(bwt, block);
#if CPU_HAS_VECTOR_CODE
    if (bwt->vectors == VECTORS_AVX512)
        return ranks_avx512(codes, code, lo, hi);
    if (bwt->vectors == VECTORS_AVX2)
        return bwt->offset_size == sizeof(uint16_t) ? ranks_avx2_16(codes, bwt->subruns, code, lo, hi)
                                                    : ranks_avx2_32(codes, bwt->subruns, code, lo, hi);
#endif
    return ranks_portable(bwt, codes, code, lo, hi);
}

unsigned block_subrun(const rlbwt *bwt, uint64_t block, uint64_t offset) {
    const uint8_t *codes = block_codes(bwt, block);
#if CPU_HAS_VECTOR_CODE
    if (bwt->vectors != VECTORS_NONE && bwt->offset_size == sizeof(uint16_t))
        return subrun_avx2_16(codes + bwt->subruns, bwt->subruns, offset);
#endif
    return subrun_portable(bwt, codes, offset);
}

/* A bit for each of SUBRUN_GROUP subruns that has the code. */
static uint32_t group_matches(const rlbwt *bwt, const uint8_t *codes, unsigned code) {
#if CPU_HAS_VECTOR_CODE
    if (bwt->vectors != VECTORS_NONE)
        return group_matches_avx2(codes, code);
#else
    (void)bwt;
#endif
    uint32_t matches = 0;
    for (unsigned subrun = 0; subrun < SUBRUN_GROUP; subrun++)
        matches |= (uint32_t)(codes[subrun] == code) << subrun;
    return matches;
}

uint64_t block_select(const rlbwt *bwt, uint64_t block, unsigned code, uint64_t rank) {
    const uint8_t *codes = block_codes(bwt, block);
    for (unsigned group = 0;; group += SUBRUN_GROUP)
        for (uint32_t matches = group_matches(bwt, codes + group, code); matches; matches &= matches - 1) {
            unsigned subrun = group + lowest_bit(matches);
            uint64_t start = subrun_start(bwt, codes, subrun);
            uint64_t length = subrun_end(bwt, block, subrun) - start;
            if (rank < length)
                return start + rank;
            rank -= length;
        }
}
