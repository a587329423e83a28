#include "rlbwt/construct/disk/text.h"

/* Pieces and views start at multiples of 8 symbols, and so on whole bytes. */
enum { PIECE_SYMBOLS = 1 << 16 };

bool disk_text_step(const disk_text *text, unsigned from, unsigned to) {
    double total = (double)text->shape.length;
    return job_begin_step(text->work, "sorting on disk", total * from / 100, total * to / 100, total);
}

bool disk_text_pack(disk_text *text, spool *segments, job *work) {
    *text = (disk_text){work, spill_make(work, 1), .symbols = letter_symbols_of(segments->letter_counts)};
    packed_text *piece = &text->shape;
    bool ok = packed_text_create(piece, work, PIECE_SYMBOLS, text->symbols.count);
    piece->length = segments->length;
    ok = ok && disk_text_step(text, 0, 4);
    for (uint64_t done = 0, count; ok && done < piece->length; done += count) {
        count = min_u64(piece->length - done, PIECE_SYMBOLS);
        size_t size = packed_text_size(count, text->symbols.count);
        ok = spool_take(segments, &text->symbols, piece, count) &&
             spill_append(&text->bytes, piece->bytes, size) &&
             job_reach(work, (double)done / (double)piece->length);
        memset(piece->bytes, 0, size);
    }
    packed_text_free(piece);
    spool_free(segments);
    return ok;
}

void text_view_open(text_view *view, const disk_text *text) {
    view->text = text;
    view->first = UINT64_MAX - VIEW_SYMBOLS;
    view->part = text->shape;
    view->part.bytes = view->bytes;
}

void text_view_move(text_view *view, uint64_t position) {
    const spill_list *bytes = &view->text->bytes;
    view->first = position - position % 8;
    size_t size = VIEW_SYMBOLS / 8 * view->part.width + 2 * sizeof(uint64_t);
    uint64_t from = min_u64(view->first / 8 * view->part.width, bytes->count);
    size_t held = min_u64(size, bytes->count - from);
    if (!spill_read(bytes, from, held, view->bytes))
        held = 0;
    memset(view->bytes + held, 0, size - held);
}

uint64_t text_views_common(text_view *of_a, uint64_t a, text_view *of_b, uint64_t b, uint64_t limit) {
    const packed_text *shape = &of_a->part;
    for (uint64_t shared = 0; shared < limit; shared += shape->key_symbols) {
        uint64_t key = text_view_key(of_a, a + shared);
        uint64_t stop = (key ^ text_view_key(of_b, b + shared)) | terminators_in(shape, key);
        if (stop)
            return min_u64(shared + (63 - highest_bit(stop)) / shape->width, limit);
    }
    return limit;
}

rlcst_status disk_text_letters(const disk_text *text, letters_fn take, void *context, rlcst_error *error) {
    text_view view;
    text_view_open(&view, text);
    rlcst_status status = RLCST_OK;
    for (uint64_t position = 0; position < text->shape.length && status == RLCST_OK;) {
        uint8_t letters[VIEW_SYMBOLS];
        text_view_move(&view, position);
        uint64_t inside = position - view.first;
        size_t count =
            packed_text_letters(&view.part, &text->symbols, inside, VIEW_SYMBOLS - inside, letters);
        status = job_status(text->work, !text->work->stopped, error);
        if (count && status == RLCST_OK)
            status = take(context, position, letters, count, error);
        position += max_u64(count, 1);
    }
    return status;
}
