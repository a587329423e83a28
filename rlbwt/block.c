/* Searches inside a block, with and without vectors. */
#include "rlbwt/block.h"

#if CPU_HAS_VECTOR_CODE
#include <immintrin.h>
#endif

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

static unsigned subrun_portable(const rlbwt *bwt, const uint8_t *codes, uint64_t offset) {
    unsigned subrun = 0;
    for (unsigned left = bwt->subruns; left > 1; left -= left / 2)
        subrun += subrun_start(bwt, codes, subrun + left / 2) <= offset ? left / 2 : 0;
    return subrun;
}

#if CPU_HAS_VECTOR_CODE
static TARGET_AVX2 unsigned subrun_avx2_16(const uint8_t *starts, unsigned subruns, uint64_t offset) {
    __m256i offsets = _mm256_set1_epi16((short)offset);
    unsigned reached = 0;
    for (unsigned subrun = 0; subrun < subruns; subrun += 16) {
        __m256i later =
            _mm256_max_epu16(_mm256_loadu_si256((const void *)(starts + subrun * sizeof(uint16_t))), offsets);
        reached += count_bits((uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi16(later, offsets)));
    }
    return reached / (unsigned)sizeof(uint16_t) - 1;
}

static TARGET_AVX2 uint32_t group_matches_avx2(const uint8_t *codes, unsigned code) {
    return (uint32_t)_mm256_movemask_epi8(
        _mm256_cmpeq_epi8(_mm256_loadu_si256((const void *)codes), _mm256_set1_epi8((char)code)));
}
#endif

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
