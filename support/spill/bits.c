#include "support/spill/bits.h"

enum { MOVED_BYTES = 1 << 20 };

void bit_writer_align(bit_writer *out, size_t alignment) {
    bit_writer_put(out, 0, (8 - out->used) % 8);
    uint64_t size = out->bytes.list->count + ((uintptr_t)out->bytes.at - (uintptr_t)out->bytes.buffer);
    for (; size % alignment; size++)
        bit_writer_put(out, 0, 8);
}

bool bit_writer_take_buffer(bit_writer *out, buffer *bytes) {
    bool ok = !bytes->failed || job_fail_memory(out->bytes.list->work);
    for (size_t i = 0; ok && i < bytes->size; i++)
        bit_writer_put(out, bytes->bytes[i], 8);
    buffer_free(bytes);
    return ok;
}

bool bit_writer_take_list(bit_writer *out, spill_list *bytes) {
    assert(out->used == 0 || out->bytes.failed);
    return spill_writer_flush(&out->bytes) && spill_concatenate(out->bytes.list, bytes);
}

bool bit_writer_close(bit_writer *out) {
    bit_writer_align(out, 1);
    return spill_writer_close(&out->bytes);
}

bool spill_into_buffer(spill_list *bytes, buffer *out) {
    bool ok = true;
    for (uint64_t first = 0, count; ok && first < bytes->count; first += count) {
        count = min_u64(MOVED_BYTES, bytes->count - first);
        uint8_t *room = buffer_extend(out, count);
        ok = room ? spill_take(bytes, first, count, room) : job_fail_memory(bytes->work);
    }
    spill_free(bytes);
    return ok;
}

bool spill_concatenate(spill_list *list, spill_list *tail) {
    assert(list->item_size == tail->item_size);
    size_t most = min_u64(tail->count, divide_up(MOVED_BYTES, tail->item_size));
    void *items = budget_array(tail->work, most, tail->item_size);
    bool ok = items;
    for (uint64_t first = 0, count; ok && first < tail->count; first += count) {
        count = min_u64(most, tail->count - first);
        ok = spill_take(tail, first, count, items) && spill_append(list, items, count);
    }
    budget_free(tail->work, items);
    spill_free(tail);
    return ok;
}
