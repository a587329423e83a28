#include "rlbwt/packed_bwt_writer.h"

#include "support/succinct/elias_fano.h"

typedef struct found_terminator {
    uint64_t row, start, stand_ins_before;
} found_terminator;

bool packed_bwt_begin(packed_bwt_writer *writer, job *work, uint64_t segments,
                      const uint64_t letter_counts[256]) {
    *writer = (packed_bwt_writer){work, segments, segments, .rows = 0};
    uint64_t counts[256];
    memcpy(counts, letter_counts, sizeof counts);
    for (unsigned letter = 0; letter < 256; letter++) {
        writer->length += counts[letter];
        if (counts[letter] && (!counts[writer->stand_in] || counts[letter] < counts[writer->stand_in]))
            writer->stand_in = (uint8_t)letter;
    }
    counts[writer->stand_in] += segments;
    wavelet_begin(&writer->letters, work, counts);
    return (writer->ends = budget_array(work, segments, sizeof *writer->ends)) &&
           (writer->found = budget_array(work, segments, sizeof *writer->found));
}

void packed_bwt_add(packed_bwt_writer *writer, const int16_t *letters, const uint64_t *sa, size_t count) {
    for (size_t i = 0; i < count && writer->rows + i < writer->segments; i++)
        writer->ends[writer->rows + i] = sa[i];
    uint8_t bytes[1024], stand_in = writer->stand_in;
    uint64_t stand_ins = writer->stand_ins;
    for (size_t first = 0, size; first < count; first += size) {
        size = min_u64(count - first, sizeof bytes);
        for (size_t i = first; i < first + size; i++) {
            if (UNLIKELY(letters[i] == RLCST_TERMINATOR))
                writer->found[writer->terminators++] = (found_terminator){writer->rows + i, sa[i], stand_ins};
            stand_ins += letters[i] == stand_in;
            bytes[i - first] = letters[i] == RLCST_TERMINATOR ? stand_in : (uint8_t)letters[i];
        }
        wavelet_add(&writer->letters, bytes, size);
    }
    writer->stand_ins = stand_ins;
    writer->rows += count;
}

static bool put_terminators(const packed_bwt_writer *writer, bit_writer *to) {
    buffer out = {0};
    buffer_put_u64(&out, writer->stand_in);
    elias_fano_writer rows = elias_fano_begin(&out, writer->segments, writer->length - 1);
    for (uint64_t i = 0; i < writer->segments; i++)
        elias_fano_set(&rows, i, writer->found[i].row);
    elias_fano_end(&rows);
    unsigned width = packed_width(writer->length - 1);
    uint8_t *starts = packed_put_zeros(&out, writer->segments, width);
    for (uint64_t i = 0; starts && i < writer->segments; i++)
        bits_set(starts, i * width, width, writer->found[i].start);
    return bit_writer_take_buffer(to, &out);
}

/* The text is a cycle, so the last segment ends before position 0. */
static uint64_t segment_ended(const packed_bwt_writer *writer, uint64_t terminator) {
    uint64_t start = writer->found[terminator].start, segment = 0;
    for (uint64_t left = writer->segments; left > 1; left -= left / 2)
        segment += writer->ends[segment + left / 2] <= start - 1 ? left / 2 : 0;
    return segment;
}

static bool put_cycle(const packed_bwt_writer *writer, bit_writer *to) {
    buffer out = {0};
    unsigned width = packed_width(writer->segments - 1);
    uint8_t *ended = packed_put_zeros(&out, writer->segments, width);
    for (uint64_t i = 0; ended && i < writer->segments; i++)
        bits_set(ended, i * width, width, segment_ended(writer, i));
    uint8_t *enders = packed_put_zeros(&out, writer->segments, width);
    for (uint64_t i = 0; enders && i < writer->segments; i++)
        bits_set(enders, segment_ended(writer, i) * width, width, i);
    elias_fano_writer before = elias_fano_begin(&out, writer->segments, writer->stand_ins);
    for (uint64_t i = 0; i < writer->segments; i++)
        elias_fano_set(&before, i, writer->found[i].stand_ins_before);
    elias_fano_end(&before);
    return bit_writer_take_buffer(to, &out);
}

bool packed_bwt_end(packed_bwt_writer *writer, bool cycle, bit_writer *out) {
    assert(writer->rows == writer->length && writer->terminators == writer->segments);
    return put_terminators(writer, out) && wavelet_end(&writer->letters, cycle, out) &&
           (!cycle || put_cycle(writer, out));
}

void packed_bwt_writer_free(packed_bwt_writer *writer) {
    budget_free(writer->work, writer->ends);
    budget_free(writer->work, writer->found);
    wavelet_writer_free(&writer->letters);
}
