#include "support/succinct/elias_fano_writer.h"

#include "support/succinct/elias_fano.h"

typedef enum part { LOWS, HIGHS, ZERO_MARKS, ONE_MARKS } part;

/* `zeros` have been passed, and `ones` lie before those up to number `end`. */
static void put_zeros(part which, uint64_t *zeros, uint64_t end, uint64_t ones, unsigned width,
                      bit_writer *out) {
    for (uint64_t left = end - *zeros, count; which == HIGHS && left > 0; left -= count)
        bit_writer_put(out, 0, (unsigned)(count = min_u64(left, 56)));
    for (uint64_t zero = divide_up(*zeros, ELIAS_FANO_MARK_STEP) * ELIAS_FANO_MARK_STEP;
         which == ZERO_MARKS && zero < end; zero += ELIAS_FANO_MARK_STEP)
        bit_writer_put(out, zero + ones, width);
    *zeros = end;
}

static bool put_part(const spill_list *items, item_field field, uint64_t largest, part which,
                     bit_writer *out) {
    unsigned low_width = elias_fano_low_width(items->count, largest);
    uint64_t all_zeros = elias_fano_zeros(largest, low_width), length = all_zeros + items->count, zeros = 0,
             ones = 0;
    unsigned width = packed_width(length);
    if (which >= ZERO_MARKS)
        packed_begin(out, divide_up(which == ZERO_MARKS ? all_zeros : items->count, ELIAS_FANO_MARK_STEP) + 1,
                     width);
    spill_reader in = spill_reader_open(items, 0, items->count, false);
    for (const void *item; (item = spill_next(&in)); ones++) {
        uint64_t value = item_get(item, field);
        put_zeros(which, &zeros, value >> low_width, ones, width, out);
        if (which == LOWS)
            bit_writer_put(out, value & low_mask(low_width), low_width);
        else if (which == HIGHS)
            bit_writer_put(out, 1, 1);
        else if (which == ONE_MARKS && ones % ELIAS_FANO_MARK_STEP == 0)
            bit_writer_put(out, zeros + ones, width);
    }
    put_zeros(which, &zeros, all_zeros, ones, width, out);
    if (which >= ZERO_MARKS)
        bit_writer_put(out, length, width);
    packed_end(out);
    return spill_reader_close(&in);
}

bool elias_fano_write(const spill_list *items, item_field field, uint64_t largest, bit_writer *out) {
    bit_writer_put_u64(out, items->count);
    bit_writer_put_u64(out, largest);
    bool ok = true;
    for (part which = LOWS; ok && which <= ONE_MARKS; which++)
        ok = put_part(items, field, largest, which, out);
    return ok;
}
