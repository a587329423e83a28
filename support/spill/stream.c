#include "support/spill/stream.h"

/* Small enough to come from malloc and to stay in the processor's cache. */
enum { STREAM_BYTES = 48 << 10 };

bool spill_reader_refill(spill_reader *in) {
    if (in->failed || in->next >= in->end)
        return false;
    const spill_list *list = in->list;
    size_t count = min_u64(in->end - in->next, divide_up(STREAM_BYTES, list->item_size));
    if (!in->buffer)
        in->buffer = budget_array(list->work, count, list->item_size);
    in->failed = !in->buffer || list->work->stopped ||
                 !(in->consumes ? spill_take : spill_read)(list, in->next, count, in->buffer);
    if (in->failed)
        return false;
    in->next += count;
    in->at = in->buffer;
    in->stop = in->buffer + count * list->item_size;
    return true;
}

bool spill_reader_close(spill_reader *in) {
    if (in->buffer)
        budget_free(in->list->work, in->buffer);
    in->buffer = in->at = in->stop = NULL;
    return !in->failed;
}

bool spill_writer_flush(spill_writer *out) {
    spill_list *list = out->list;
    size_t capacity = STREAM_BYTES / list->item_size;
    if (out->failed)
        return false;
    if (out->buffer)
        out->failed = !spill_append(list, out->buffer, (size_t)(out->at - out->buffer) / list->item_size);
    else
        out->failed = !(out->buffer = budget_array(list->work, capacity, list->item_size));
    out->at = out->buffer;
    out->stop = out->failed ? out->at : out->at + capacity * list->item_size;
    return !out->failed;
}

bool spill_writer_close(spill_writer *out) {
    if (out->buffer) {
        spill_writer_flush(out);
        budget_free(out->list->work, out->buffer);
    }
    out->buffer = out->at = out->stop = NULL;
    return !out->failed;
}

void spill_writer_drop(spill_writer *out) {
    if (out->buffer)
        budget_free(out->list->work, out->buffer);
    out->buffer = out->at = out->stop = NULL;
}
