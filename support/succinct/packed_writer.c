#include "support/succinct/packed_writer.h"

bool packed_write(const spill_list *items, item_field field, unsigned width, bit_writer *out) {
    spill_reader in = spill_reader_open(items, 0, items->count, false);
    packed_begin(out, items->count, width);
    for (const void *item; (item = spill_next(&in));)
        bit_writer_put(out, item_get(item, field), width);
    packed_end(out);
    return spill_reader_close(&in);
}
