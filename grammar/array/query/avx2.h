/* The searches inside a node with AVX2 and BMI2, for a source file that has enabled it. scalar.h says what
 * each does. */
#ifndef GRAMMAR_ARRAY_QUERY_AVX2_H
#define GRAMMAR_ARRAY_QUERY_AVX2_H

#include "grammar/array/query/vector.h"

static ALWAYS_INLINE __m256i load_256(const uint8_t *bytes) {
    return _mm256_loadu_si256((const __m256i *)bytes);
}

static ALWAYS_INLINE __m256i load_halves(const uint8_t *low, const uint8_t *high) {
    return _mm256_loadu2_m128i((const __m128i *)high, (const __m128i *)low);
}

static ALWAYS_INLINE unsigned count_ends_upto(const list_node *node, uint64_t offset) {
    if (UNLIKELY(node->end_shift > 1))
        return scalar_count_ends_upto(node, offset);
    __m256i wide = load_256(node->ends);
    __m256i ends = _mm256_blendv_epi8(_mm256_cvtepu8_epi16(_mm256_castsi256_si128(wide)), wide,
                                      _mm256_set1_epi8((char)-(int)node->end_shift));
    __m256i bound = _mm256_set1_epi16((short)min_u64(offset, UINT16_MAX));
    uint32_t upto = (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi16(_mm256_min_epu16(ends, bound), ends));
    return (unsigned)_mm_popcnt_u32(_bzhi_u32(upto, 2 * node->children)) / 2;
}

/* Eight fields take `width` whole bytes, so one shuffle and one shift serve every group of eight. */
typedef struct unpacker {
    __m256i shuffle, shift, mask;
    unsigned high_half;
} unpacker;

static ALWAYS_INLINE unpacker unpacker_for(unsigned width) {
    __m256i bits =
        _mm256_mullo_epi16(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), _mm256_set1_epi32((int)width));
    __m256i half = _mm256_blend_epi32(_mm256_setzero_si256(), _mm256_set1_epi32((int)(width / 2)), 0xf0);
    __m256i bytes = _mm256_sub_epi32(_mm256_srli_epi32(bits, 3), half);
    __m256i spread =
        _mm256_setr_epi32(0, 0x04040404, 0x08080808, 0x0c0c0c0c, 0, 0x04040404, 0x08080808, 0x0c0c0c0c);
    return (unpacker){_mm256_add_epi32(_mm256_shuffle_epi8(bytes, spread), _mm256_set1_epi32(0x03020100)),
                      _mm256_and_si256(bits, _mm256_set1_epi32(7)), _mm256_set1_epi32((int)low_mask(width)),
                      width / 2};
}

static ALWAYS_INLINE __m256i unpack_eight(const unpacker *how, const uint8_t *group) {
    __m256i lanes = _mm256_shuffle_epi8(load_halves(group, group + how->high_half), how->shuffle);
    return _mm256_and_si256(_mm256_srlv_epi32(lanes, how->shift), how->mask);
}

static ALWAYS_INLINE uint64_t fields_below(const uint8_t *fields, unsigned width, unsigned count,
                                           uint64_t bound) {
    if (UNLIKELY(width > LANE_WIDTH))
        return scalar_fields_below(fields, width, count, bound);
    unpacker how = unpacker_for(width);
    __m256i limit = _mm256_set1_epi32((int)min_u64(bound, INT32_MAX));
    uint64_t below = 0;
    unsigned done = 0;
    /* Sixteen at a time makes the number of turns easier to predict. */
    do {
        __m256i low = _mm256_cmpgt_epi32(limit, unpack_eight(&how, fields));
        __m256i high = _mm256_cmpgt_epi32(limit, unpack_eight(&how, fields + width));
        below |= (uint64_t)(_mm256_movemask_ps(_mm256_castsi256_ps(low)) |
                            _mm256_movemask_ps(_mm256_castsi256_ps(high)) << 8)
                 << done;
        fields += 2 * width;
        done += 16;
    } while (done < count);
    return _bzhi_u64(below, count);
}

static ALWAYS_INLINE uint64_t least_field(const uint8_t *fields, unsigned width, unsigned from, unsigned to) {
    if (UNLIKELY(width > LANE_WIDTH))
        return scalar_least_field(fields, width, from, to);
    unpacker how = unpacker_for(width);
    __m256i least = _mm256_set1_epi32(-1);
    __m256i first = _mm256_set1_epi32((int)from), last = _mm256_set1_epi32((int)to - 1);
    for (unsigned group = from / 8; group * 8 < to; group++) {
        __m256i index =
            _mm256_add_epi32(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), _mm256_set1_epi32((int)group * 8));
        __m256i outside = _mm256_or_si256(_mm256_cmpgt_epi32(first, index), _mm256_cmpgt_epi32(index, last));
        least = _mm256_min_epu32(least, _mm256_or_si256(unpack_eight(&how, fields + group * width), outside));
    }
    __m128i folded = _mm_min_epu32(_mm256_castsi256_si128(least), _mm256_extracti128_si256(least, 1));
    folded = _mm_min_epu32(folded, _mm_shuffle_epi32(folded, 0x4e));
    return (uint32_t)_mm_cvtsi128_si32(_mm_min_epu32(folded, _mm_shuffle_epi32(folded, 0xb1)));
}

/* Four fields at a time. Two of up to 57 bits lie within 16 bytes, so each half is loaded at its first. */
static ALWAYS_INLINE void unpack_fields(const uint8_t *fields, unsigned width, uint64_t first, uint64_t count,
                                        uint64_t base, uint64_t *out) {
    __m256i mask = _mm256_set1_epi64x((long long)low_mask(width)),
            added = _mm256_set1_epi64x((long long)base);
    __m256i lanes = _mm256_setr_epi64x(0, 1, 2, 3);
    __m256i bits = _mm256_mul_epu32(_mm256_add_epi64(lanes, _mm256_set1_epi64x((long long)first)),
                                    _mm256_set1_epi64x(width));
    __m256i spread = _mm256_setr_epi64x(0, 0x0808080808080808, 0, 0x0808080808080808);
    for (uint64_t done = 0, bit = first * width; done < count; done += 4, bit += 4 * width) {
        __m256i bytes = _mm256_srli_epi64(bits, 3);
        bytes = _mm256_sub_epi64(bytes, _mm256_unpacklo_epi64(bytes, bytes));
        __m256i shuffle =
            _mm256_add_epi8(_mm256_shuffle_epi8(bytes, spread), _mm256_set1_epi64x(0x0706050403020100));
        __m256i words =
            _mm256_shuffle_epi8(load_halves(fields + bit / 8, fields + (bit + 2 * width) / 8), shuffle);
        words = _mm256_srlv_epi64(words, _mm256_and_si256(bits, _mm256_set1_epi64x(7)));
        words = _mm256_add_epi64(_mm256_and_si256(words, mask), added);
        if (LIKELY(count - done >= 4))
            _mm256_storeu_si256((__m256i *)(out + done), words);
        else
            scalar_unpack_fields(fields, width, first + done, count - done, base, out + done);
        bits = _mm256_add_epi64(bits, _mm256_set1_epi64x(4 * width));
    }
}

#endif
