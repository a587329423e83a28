/* Bits 1 and 2 of A, C, T and G are 0, 1, 2 and 3, so bases are packed and unpacked eight to a word. */
#include "cst/build/unsorted.h"

#include "support/base/memory.h"

#define EACH_BYTE(value) ((uint64_t)0x0101010101010101U * (value))

static uint64_t pack_bases(uint64_t letters) {
    uint64_t codes = letters >> 1 & EACH_BYTE(3);
    codes = (codes | codes >> 6) & 0x000f000f000f000fU;
    codes = (codes | codes >> 12) & 0x000000ff000000ffU;
    return (codes | codes >> 24) & 0xffffU;
}

static uint64_t unpack_bases(uint64_t codes) {
    codes = (codes | codes << 24) & 0x000000ff000000ffU;
    codes = (codes | codes << 12) & 0x000f000f000f000fU;
    codes = (codes | codes << 6) & EACH_BYTE(3);
    uint64_t is_t = codes >> 1 & ~codes & EACH_BYTE(1);
    return EACH_BYTE('A') + 2 * codes + ('T' - 'E') * is_t;
}

rlcst_status unsorted_text_add(unsorted_text *text, rlcst_alphabet alphabet, const uint8_t *letters,
                               size_t length, const job *work, rlcst_error *error) {
    uint64_t first = text->length;
    text->length += length;
    size_t size = alphabet == RLCST_ALPHABET_DNA ? divide_up(text->length, 4) : text->length;
    rlcst_status status = job_require_memory(work, size, "holding the text", error);
    if (status != RLCST_OK)
        return status;
    uint8_t *room = buffer_extend(&text->symbols, size - text->symbols.size);
    if (!room)
        return fail_memory(error);
    if (alphabet != RLCST_ALPHABET_DNA) {
        memcpy(room, letters, length);
        return RLCST_OK;
    }
    size_t done = 0;
    for (; done + 8 <= length; done += 8)
        bits_set(text->symbols.bytes, 2 * (first + done), 16, pack_bases(load_u64(letters + done)));
    for (; done < length; done++)
        bits_set(text->symbols.bytes, 2 * (first + done), 2, pack_bases(letters[done]));
    return RLCST_OK;
}

rlcst_status unsorted_text_terminate(unsorted_text *text, rlcst_alphabet alphabet, const job *work,
                                     rlcst_error *error) {
    text->segments++;
    return unsorted_text_add(text, alphabet, (const uint8_t *)"A", 1, work, error);
}

static void extract(const rlcst_index *index, uint64_t position, size_t length, uint8_t *letters) {
    const uint8_t *symbols = index->state;
    if (index->alphabet != RLCST_ALPHABET_DNA) {
        memcpy(letters, symbols + position, length);
        return;
    }
    size_t done = 0;
    for (; done + 8 <= length; done += 8)
        store_u64(letters + done, unpack_bases(bits_get(symbols, 2 * (position + done), 16)));
    for (; done < length; done++)
        letters[done] = (uint8_t)unpack_bases(bits_get(symbols, 2 * (position + done), 2));
}

/* It is never opened from a file or verified. */
static const index_kind kind_records = {.name = "records", .extract = extract};

rlcst_status kind_records_assemble(const rlcst_build_options *options, unsorted_text *text, buffer *records,
                                   bool qualified, rlcst_index **index, rlcst_error *error) {
    index_source source = {options, .parts = RLCST_PART_TEXT, .qualified = qualified,
                           .runs = {.length = text->length, .segments = text->segments}};
    rlcst_index *built = NULL;
    rlcst_status status = index_begin(&kind_records, &source, records, NULL, &built, error);
    if (status == RLCST_OK) {

        built->state = text->symbols.bytes;
        *text = (unsorted_text){0};
    }
    return index_hand_over(status, built, index);
}
