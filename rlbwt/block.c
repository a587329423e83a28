/* Searches inside a block, with and without vectors. */
#include "rlbwt/block.h"

#include "rlbwt/block_vectors.h"

enum { LETTERS_PER_GROUP = 16 };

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

static uint64_t rank_portable(const rlbwt *bwt, block_place at, unsigned code) {
    uint64_t rank = 0, start = 0;
    for (unsigned subrun = 0; start < at.offset; subrun++) {
        uint64_t end = subrun + 1 < bwt->subruns ? subrun_start(bwt, at.codes, subrun + 1) : at.offset;
        rank += (min_u64(end, at.offset) - start) & -(uint64_t)(at.codes[subrun] == code);
        start = end;
    }
    return rank;
}

static unsigned subrun_portable(const rlbwt *bwt, const uint8_t *codes, uint64_t offset) {
    unsigned subrun = 0;
    for (unsigned left = bwt->subruns; left > 1; left -= left / 2)
        subrun += subrun_start(bwt, codes, subrun + left / 2) <= offset ? left / 2 : 0;
    return subrun;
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
