#include "rlbwt/samples/sample_writers.h"

#include "rlbwt/samples/marks.h"
#include "rlbwt/samples/walk.h"
#include "support/spill/sort.h"
#include "support/succinct/packed_writer.h"

static uint64_t mark_count(const marks_writer *writer) {
    return ((writer->length - 1) >> writer->shift) + 1;
}

void marks_begin(marks_writer *writer, uint64_t length, unsigned shift, bit_writer *out) {
    job *work = out->bytes.list->work;
    *writer = (marks_writer){length, .shift = shift, .out = out, .directory = spill_make(work, 1),
                             .lows = spill_make(work, 1)};
    writer->to_directory = bit_writer_open(&writer->directory);
    writer->to_lows = bit_writer_open(&writer->lows);
    bit_writer_put_u64(out, shift);
    packed_begin(out, mark_count(writer), packed_width(mark_count(writer) - 1));
    packed_begin(&writer->to_directory, divide_up(length, MARK_BUCKET_ROWS) + 1,
                 packed_width(mark_count(writer)));
}

void marks_add(marks_writer *writer, const uint64_t *sa, size_t count) {
    unsigned shift = writer->shift, width = packed_width(mark_count(writer) - 1);
    for (uint64_t i = 0, row = writer->rows; i < count; i++, row++) {
        if (row % MARK_BUCKET_ROWS == 0)
            bit_writer_put(&writer->to_directory, writer->marks, packed_width(mark_count(writer)));
        if (sa[i] & low_mask(shift))
            continue;
        bit_writer_put(writer->out, sa[i] >> shift, width);
        if (shift > 0)
            bit_writer_put(&writer->to_lows, row % MARK_BUCKET_ROWS, 8);
        writer->marks++;
    }
    writer->rows += count;
}

bool marks_end(marks_writer *writer) {
    assert(writer->marks == mark_count(writer));
    packed_end(writer->out);
    bit_writer_put(&writer->to_directory, writer->marks, packed_width(writer->marks));
    packed_end(&writer->to_directory);
    return writer->shift == 0 ||
           (bit_writer_close(&writer->to_directory) && bit_writer_close(&writer->to_lows) &&
            bit_writer_take_list(writer->out, &writer->directory) &&
            bit_writer_take_list(writer->out, &writer->lows));
}

void marks_writer_free(marks_writer *writer) {
    spill_writer_drop(&writer->to_directory.bytes);
    spill_writer_drop(&writer->to_lows.bytes);
    spill_free(&writer->directory);
    spill_free(&writer->lows);
}

static item_field number_field(const row_samples_writer *writer) {
    return (item_field){0, packed_width(row_sample_count(writer->length, writer->shift))};
}

static item_field row_field(const row_samples_writer *writer) {
    return (item_field){number_field(writer).width, packed_width(writer->length - 1)};
}

void row_samples_begin(row_samples_writer *writer, job *work, uint64_t length, unsigned shift) {
    *writer = (row_samples_writer){length, .shift = shift};
    writer->found = spill_make(work, divide_up(number_field(writer).width + row_field(writer).width, 8));
    writer->to_found = spill_writer_open(&writer->found);
}

void row_samples_add(row_samples_writer *writer, const uint64_t *sa, size_t count) {
    item_field row = row_field(writer);
    uint64_t between = low_mask(writer->shift), last = writer->length - 1;
    for (size_t i = 0; i < count; i++) {
        if (sa[i] & between && sa[i] != last)
            continue;
        uint8_t *item = spill_push(&writer->to_found);
        store_u64(item, (sa[i] + between) >> writer->shift);
        bits_set(item, row.offset, row.width, writer->rows + i);
    }
    writer->rows += count;
}

bool row_samples_end(row_samples_writer *writer, bit_writer *out) {
    if (!spill_writer_close(&writer->to_found) || !spill_sort(&writer->found, number_field(writer)))
        return false;
    item_field row = row_field(writer);
    bit_writer_put_u64(out, writer->shift);
    packed_begin(out, writer->found.count, row.width);
    spill_reader in = spill_reader_open(&writer->found, 0, writer->found.count, true);
    for (const void *item; (item = spill_next(&in));)
        bit_writer_put(out, item_get(item, row), row.width);
    packed_end(out);
    return spill_reader_close(&in);
}

void row_samples_writer_free(row_samples_writer *writer) {
    spill_writer_drop(&writer->to_found);
    spill_free(&writer->found);
}
