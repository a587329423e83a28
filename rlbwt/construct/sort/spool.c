#include "rlbwt/construct/sort/spool.h"

void spool_init(spool *text, job *work) {
    *text = (spool){.letters = spill_make(work, 1), .lengths = spill_make(work, sizeof(uint64_t))};
    text->letters_out = spill_writer_open(&text->letters);
    text->lengths_out = spill_writer_open(&text->lengths);
}

bool spool_add(spool *text, const uint8_t *letters, size_t length) {
    spill_writer *out = &text->letters_out;
    for (size_t i = 0; i < length; i++)
        text->letter_counts[letters[i]]++;
    for (size_t done = 0, count; done < length; done += count) {
        if (out->at == out->stop && !spill_writer_flush(out))
            return false;
        count = min_u64(length - done, (size_t)(out->stop - out->at));
        memcpy(out->at, letters + done, count);
        out->at += count;
    }
    text->open_length += length;
    return true;
}

bool spool_terminate(spool *text) {
    store_u64(spill_push(&text->lengths_out), text->open_length);
    text->count++;
    text->open_length = 0;
    return !text->lengths_out.failed;
}

bool spool_pack(spool *text, packed_text *packed, letter_symbols *symbols) {
    *symbols = letter_symbols_of(text->letter_counts);
    if (!spill_writer_close(&text->letters_out) || !spill_writer_close(&text->lengths_out) ||
        !packed_text_create(packed, text->letters.work, text->letters.count + text->lengths.count,
                            symbols->count))
        return false;
    spill_reader letters = spill_reader_open(&text->letters, 0, text->letters.count, true);
    spill_reader lengths = spill_reader_open(&text->lengths, 0, text->lengths.count, true);
    uint64_t position = 0;
    for (const void *length; (length = spill_next(&lengths)); position++)
        for (uint64_t end = position + load_u64(length), count; position < end && spill_peek(&letters);
             position += count) {
            count = min_u64(end - position, (size_t)(letters.stop - letters.at));
            packed_text_put_letters(packed, symbols, position, letters.at, count);
            letters.at += count;
        }
    bool ok = spill_reader_close(&letters);
    return spill_reader_close(&lengths) && ok;
}

void spool_free(spool *text) {
    spill_writer_drop(&text->letters_out);
    spill_writer_drop(&text->lengths_out);
    spill_free(&text->letters);
    spill_free(&text->lengths);
}
