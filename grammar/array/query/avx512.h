/* The searches inside a node with AVX-512 VBMI, for a source file that has enabled it. scalar.h says what
 * each does. */
#ifndef GRAMMAR_ARRAY_QUERY_AVX512_H
#define GRAMMAR_ARRAY_QUERY_AVX512_H

#include "grammar/array/query/vector.h"

static ALWAYS_INLINE unsigned count_ends_upto(const list_node *node, uint64_t offset) {
    if (UNLIKELY(node->end_shift > 1))
        return scalar_count_ends_upto(node, offset);
    __m256i ends = _mm256_loadu_si256((const __m256i *)node->ends);
    ends = _mm256_mask_cvtepu8_epi16(ends, (__mmask16)(node->end_shift - 1), _mm256_castsi256_si128(ends));
    __mmask16 upto = _mm256_cmple_epu16_mask(ends, _mm256_set1_epi16((short)min_u64(offset, UINT16_MAX)));
    return (unsigned)_mm_popcnt_u32(_bzhi_u32(upto, node->children));
}

/* Sixteen fields take 2 * `width` whole bytes, so one permutation and one shift serve every such group. */
typedef struct unpacker {
    __m512i byte_order, shift, mask;
} unpacker;

static ALWAYS_INLINE unpacker unpacker_for(unsigned width) {
    __m512i lanes = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    __m512i bits = _mm512_mullo_epi16(lanes, _mm512_set1_epi32((int)width));
    /* Every byte of a lane gets the lane's bits / 8. */
    __m512i first_bytes = _mm512_multishift_epi64_epi8(_mm512_set1_epi64(0x2323232303030303), bits);
    return (unpacker){_mm512_add_epi8(first_bytes, _mm512_set1_epi32(0x03020100)),
                      _mm512_and_si512(bits, _mm512_set1_epi32(7)), _mm512_set1_epi32((int)low_mask(width))};
}

static ALWAYS_INLINE __m512i unpack_sixteen(const unpacker *how, const uint8_t *group) {
    __m512i lanes = _mm512_permutexvar_epi8(how->byte_order, _mm512_loadu_si512(group));
    return _mm512_and_si512(_mm512_srlv_epi32(lanes, how->shift), how->mask);
}

static ALWAYS_INLINE uint64_t fields_below(const uint8_t *fields, unsigned width, unsigned count,
                                           uint64_t bound) {
    if (UNLIKELY(width > LANE_WIDTH))
        return scalar_fields_below(fields, width, count, bound);
    unpacker how = unpacker_for(width);
    __m512i limit = _mm512_set1_epi32((int)min_u64(bound, INT32_MAX));
    uint64_t below = 0;
    unsigned done = 0;
    do {
        below |= (uint64_t)_mm512_cmplt_epi32_mask(unpack_sixteen(&how, fields), limit) << done;
        fields += 2 * width;
        done += 16;
    } while (done < count);
    return _bzhi_u64(below, count);
}

static ALWAYS_INLINE uint64_t least_field(const uint8_t *fields, unsigned width, unsigned from, unsigned to) {
    if (UNLIKELY(width > LANE_WIDTH))
        return scalar_least_field(fields, width, from, to);
    unpacker how = unpacker_for(width);
    __m512i least = _mm512_set1_epi32(-1);
    uint64_t wanted = _bzhi_u64(UINT64_MAX << from, to);
    /* Always four groups, so that there is no branch to predict. The first stands in for those past the end.
     */
#pragma GCC unroll 4
    for (unsigned first = 0; first < 64; first += 16) {
        const uint8_t *group = fields + (first / 8 * width & (0U - (first < to)));
        least =
            _mm512_mask_min_epu32(least, (__mmask16)(wanted >> first), least, unpack_sixteen(&how, group));
    }
    return _mm512_reduce_min_epu32(least);
}

/* Eight fields at a time, which take `width` whole bytes. */
static ALWAYS_INLINE void unpack_fields(const uint8_t *fields, unsigned width, uint64_t first, uint64_t count,
                                        uint64_t base, uint64_t *out) {
    __m512i bits = _mm512_add_epi64(
        _mm512_mul_epu32(_mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7), _mm512_set1_epi64(width)),
        _mm512_set1_epi64((long long)(first * width % 8)));
    __m512i byte_order = _mm512_add_epi8(_mm512_multishift_epi64_epi8(_mm512_set1_epi8(3), bits),
                                         _mm512_set1_epi64(0x0706050403020100));
    __m512i shift = _mm512_and_si512(bits, _mm512_set1_epi64(7));
    __m512i mask = _mm512_set1_epi64((long long)low_mask(width)), added = _mm512_set1_epi64((long long)base);
    fields += first * width / 8;
    for (uint64_t done = 0; done < count; done += 8, fields += width) {
        __m512i words =
            _mm512_srlv_epi64(_mm512_permutexvar_epi8(byte_order, _mm512_loadu_si512(fields)), shift);
        _mm512_mask_storeu_epi64(out + done, (__mmask8)_bzhi_u32(0xff, (unsigned)min_u64(count - done, 8)),
                                 _mm512_add_epi64(_mm512_and_si512(words, mask), added));
    }
}

#endif
