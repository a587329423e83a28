#include "support/succinct/elias_fano.h"

enum {
    SCAN_LIMIT = 512, /* bits of `highs` that are faster to scan than to search */
    MAX_VALUE_WIDTH = 56,
};

/* A word of `highs` with ones where it holds `kind`. */
static inline uint64_t word_of(const uint8_t *highs, uint64_t word, bool kind) {
    return load_u64(highs + word * 8) ^ (kind ? 0 : UINT64_MAX);
}

/* Where bit number `nth` of a kind lies, counting from `bit` on. */
static inline uint64_t scan(const uint8_t *highs, bool kind, uint64_t bit, uint64_t nth) {
    uint64_t at = bit / 64;
    uint64_t word = word_of(highs, at, kind) & ~low_mask(bit % 64);
    for (unsigned found; (found = count_bits(word)) <= nth; word = word_of(highs, ++at, kind))
        nth -= found;
    return at * 64 + select_in_word(word, nth);
}

/* Where one kind of bit is sparse the other is dense, so its marks lead close to the goal. */
static uint64_t select_by_other_kind(const elias_fano *sequence, bool kind, uint64_t nth, uint64_t bit) {
    const packed *other = &sequence->marks[!kind];
    uint64_t before = nth - nth % ELIAS_FANO_MARK_STEP;
    uint64_t lo = divide_up(bit - before, ELIAS_FANO_MARK_STEP), hi = other->count - 1;
    while (lo < hi) {
        uint64_t middle = lo + (hi - lo) / 2;
        uint64_t place = packed_get(other, middle);
        if (place - middle * ELIAS_FANO_MARK_STEP <= nth) {
            bit = place;
            before = place - middle * ELIAS_FANO_MARK_STEP;
            lo = middle + 1;
        } else {
            hi = middle;
        }
    }
    return scan(sequence->highs, kind, bit, nth - before);
}

static ALWAYS_INLINE uint64_t select_bit(const elias_fano *sequence, bool kind, uint64_t nth) {
    uint64_t bit = packed_get(&sequence->marks[kind], nth / ELIAS_FANO_MARK_STEP);
    if (UNLIKELY(packed_get(&sequence->marks[kind], nth / ELIAS_FANO_MARK_STEP + 1) - bit > SCAN_LIMIT))
        return select_by_other_kind(sequence, kind, nth, bit);
    return scan(sequence->highs, kind, bit, nth % ELIAS_FANO_MARK_STEP);
}

static inline uint64_t low_of(const elias_fano *sequence, uint64_t i) {
    return bits_get(sequence->lows, i * sequence->low_width, sequence->low_width);
}

static inline uint64_t value_at(const elias_fano *sequence, uint64_t i, uint64_t bit) {
    return (bit - i) << sequence->low_width | low_of(sequence, i);
}

uint64_t elias_fano_get(const elias_fano *sequence, uint64_t i) {
    return value_at(sequence, i, select_bit(sequence, true, i));
}

/* The items [*first, *end) have the high part of `value`, which is at most the largest. */
static ALWAYS_INLINE void find_bucket(const elias_fano *sequence, uint64_t value, uint64_t *first,
                                      uint64_t *end) {
    uint64_t high = value >> sequence->low_width;
    uint64_t bit = high ? select_bit(sequence, false, high - 1) + 1 : 0;
    uint64_t zeros = ~bits_get(sequence->highs, bit, BITS_MAX_WIDTH) & low_mask(BITS_MAX_WIDTH);
    *first = bit - high;
    *end = LIKELY(zeros) ? *first + lowest_bit(zeros) : select_bit(sequence, false, high) - high;
}

/* The first item of [lo, hi) whose low bits are at least `low`, or hi. */
static inline uint64_t search_lows(const elias_fano *sequence, uint64_t lo, uint64_t hi, uint64_t low) {
    while (lo < hi) {
        uint64_t middle = lo + (hi - lo) / 2;
        if (low_of(sequence, middle) < low)
            lo = middle + 1;
        else
            hi = middle;
    }
    return lo;
}

bool elias_fano_find(const elias_fano *sequence, uint64_t value, uint64_t *rank) {
    *rank = sequence->count;
    if (value > sequence->largest)
        return false;
    uint64_t first, end, low = value & low_mask(sequence->low_width);
    find_bucket(sequence, value, &first, &end);
    *rank = search_lows(sequence, first, end, low);
    return *rank < end && low_of(sequence, *rank) == low;
}

uint64_t elias_fano_rank(const elias_fano *sequence, uint64_t value) {
    uint64_t rank;
    elias_fano_find(sequence, value, &rank);
    return rank;
}

elias_fano_cursor elias_fano_from(const elias_fano *sequence, uint64_t first) {
    return (elias_fano_cursor){sequence, first,
                               first < sequence->count ? select_bit(sequence, true, first) : 0};
}

uint64_t elias_fano_next(elias_fano_cursor *cursor) {
    uint64_t word;
    while (!(word = bits_get(cursor->sequence->highs, cursor->bit, BITS_MAX_WIDTH)))
        cursor->bit += BITS_MAX_WIDTH;
    cursor->bit += lowest_bit(word);
    return value_at(cursor->sequence, cursor->index++, cursor->bit++);
}

/* ---- Writing and checking ---- */

static uint64_t low_bytes(uint64_t count, unsigned low_width) {
    return divide_up(count * low_width, 64) * 8;
}

elias_fano_writer elias_fano_begin(buffer *out, uint64_t count, uint64_t largest) {
    unsigned low_width = elias_fano_low_width(count, largest);
    buffer_put_u64(out, count);
    buffer_put_u64(out, largest);
    uint64_t high_bytes = divide_up(count + elias_fano_zeros(largest, low_width), 64) * 8;
    uint8_t *lows = buffer_extend(out, low_bytes(count, low_width) + high_bytes);
    return (elias_fano_writer){out,       count, largest,
                               low_width, lows,  lows ? lows + low_bytes(count, low_width) : NULL};
}

void elias_fano_set(const elias_fano_writer *writer, uint64_t i, uint64_t value) {
    if (!writer->lows)
        return;
    bits_set(writer->lows, i * writer->low_width, writer->low_width, value & low_mask(writer->low_width));
    bits_set(writer->highs, (value >> writer->low_width) + i, 1, 1);
}

/* The mark after that at `bit`, among `marks` of which the last is the length of `highs`. */
static uint64_t mark_after(const uint8_t *highs, bool kind, uint64_t bit, uint64_t number, uint64_t marks,
                           uint64_t length) {
    return number + 1 == marks ? length : scan(highs, kind, bit, number ? ELIAS_FANO_MARK_STEP : 0);
}

void elias_fano_end(const elias_fano_writer *writer) {
    if (!writer->highs)
        return;
    size_t highs_at = (size_t)(writer->highs - writer->out->bytes);
    uint64_t totals[2] = {elias_fano_zeros(writer->largest, writer->low_width), writer->count};
    uint64_t length = totals[0] + totals[1];
    unsigned width = packed_width(length);
    for (unsigned kind = 0; kind < 2; kind++) {
        uint64_t count = divide_up(totals[kind], ELIAS_FANO_MARK_STEP) + 1;
        uint8_t *marks = packed_put_zeros(writer->out, count, width);
        for (uint64_t i = 0, bit = 0; marks && i < count; i++) {
            bit = mark_after(writer->out->bytes + highs_at, kind, bit, i, count, length);
            bits_set(marks, i * width, width, bit);
        }
    }
}

void elias_fano_put(buffer *out, const uint64_t *values, uint64_t count, uint64_t largest) {
    elias_fano_writer writer = elias_fano_begin(out, count, largest);
    for (uint64_t i = 0; i < count; i++)
        elias_fano_set(&writer, i, values[i]);
    elias_fano_end(&writer);
}

static bool marks_hold(const elias_fano *sequence, bool kind, uint64_t total, uint64_t length) {
    const packed *marks = &sequence->marks[kind];
    if (marks->count != divide_up(total, ELIAS_FANO_MARK_STEP) + 1)
        return false;
    for (uint64_t i = 0, bit = 0; i < marks->count; i++) {
        bit = mark_after(sequence->highs, kind, bit, i, marks->count, length);
        if (packed_get(marks, i) != bit)
            return false;
    }
    return true;
}

static bool holds_together(const elias_fano *sequence, uint64_t length) {
    uint64_t i = 0, previous = 0;
    for (uint64_t at = 0; at * 64 < length; at++) {
        for (uint64_t word = word_of(sequence->highs, at, true); word; word &= word - 1) {
            if (i == sequence->count)
                return false;
            uint64_t value = value_at(sequence, i++, at * 64 + lowest_bit(word));
            if (value < previous || value > sequence->largest)
                return false;
            previous = value;
        }
    }
    return i == sequence->count && marks_hold(sequence, false, length - i, length) &&
           marks_hold(sequence, true, i, length);
}

elias_fano elias_fano_take(span *in, bool check) {
    elias_fano sequence = {0};
    sequence.count = span_u64(in);
    sequence.largest = span_u64(in);
    if (bit_width(sequence.count | sequence.largest) > MAX_VALUE_WIDTH)
        in->failed = true;
    sequence.low_width = elias_fano_low_width(sequence.count, sequence.largest);
    uint64_t length = sequence.count + elias_fano_zeros(sequence.largest, sequence.low_width);
    sequence.lows = span_take(in, low_bytes(sequence.count, sequence.low_width), 1);
    sequence.highs = span_take(in, divide_up(length, 64), 8);
    sequence.marks[0] = packed_take(in);
    sequence.marks[1] = packed_take(in);
    if (in->failed || (check && !holds_together(&sequence, length))) {
        in->failed = true;
        return (elias_fano){0};
    }
    return sequence;
}
