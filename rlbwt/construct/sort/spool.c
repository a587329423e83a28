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
    text->length += length;
    return true;
}

bool spool_terminate(spool *text) {
    store_u64(spill_push(&text->lengths_out), text->open_length);
    text->count++;
    text->length++;
    text->open_length = 0;
    return !text->lengths_out.failed;
}

bool spool_close(spool *text) {
    bool ok = spill_writer_close(&text->letters_out) && spill_writer_close(&text->lengths_out);
    text->letters_in = spill_reader_open(&text->letters, 0, text->letters.count, true);
    text->lengths_in = spill_reader_open(&text->lengths, 0, text->lengths.count, true);
    return ok;
}

bool spool_take(spool *text, const letter_symbols *symbols, const packed_text *packed, uint64_t count) {
    spill_reader *letters = &text->letters_in;
    for (uint64_t position = 0, taken; position < count; position += taken, text->left -= taken) {
        if (text->left == 0 && spill_peek(&text->lengths_in))
            text->left = load_u64(spill_next(&text->lengths_in)) + 1;
        taken = 1;
        if (text->left == 1)
            continue;
        if (text->left == 0 || !spill_peek(letters))
            return false;
        taken = min_u64(min_u64(count - position, text->left - 1), (size_t)(letters->stop - letters->at));
        packed_text_put_letters(packed, symbols, position, letters->at, taken);
        letters->at += taken;
    }
    return true;
}

void spool_free(spool *text) {
    spill_writer_drop(&text->letters_out);
    spill_writer_drop(&text->lengths_out);
    (void)!spill_reader_close(&text->letters_in);
    (void)!spill_reader_close(&text->lengths_in);
    spill_free(&text->letters);
    spill_free(&text->lengths);
}
