/* Writing the section of a text's grammar: its phrases, their directory and the pool of letters. */
#include "grammar/text/phrases.h"
#include "grammar/text/text.h"
#include "support/succinct/packed_writer.h"

static bool put_phrases(const phrase_list *text, bit_writer *out) {
    unsigned width = packed_width(text->pool_count + text->length);
    spill_reader in = spill_reader_open(&text->phrases, 0, text->phrases.count, false);
    packed_begin(out, 2 * text->phrases.count + 1, width);
    for (const phrase *next; (next = spill_next(&in));) {
        bit_writer_put(out, next->start, width);
        bit_writer_put(out, next->source / 2 + (phrase_is_pooled(*next) ? 0 : text->pool_count), width);
    }
    bit_writer_put(out, text->length, width);
    packed_end(out);
    return spill_reader_close(&in);
}

static bool put_directory(const phrase_list *text, unsigned shift, bit_writer *out) {
    uint64_t count = ((text->length - 1) >> shift) + 2;
    unsigned width = packed_width(text->phrases.count);
    spill_reader in = spill_reader_open(&text->phrases, 1, text->phrases.count, true);
    packed_begin(out, count, width);
    for (uint64_t bucket = 0, holder = 0; bucket < count; bucket++) {
        for (const phrase *next; (next = spill_peek(&in)) && next->start <= bucket << shift; holder++)
            spill_next(&in);
        bit_writer_put(out, holder, width);
    }
    packed_end(out);
    return spill_reader_close(&in);
}

/* A bucket of the directory holds two to four phrases on average. */
static bool put_section(phrase_list *text, text_alphabet alphabet, spill_list *section) {
    unsigned shift = highest_bit(text->length / text->phrases.count) + 2;
    bit_writer out = bit_writer_open(section);
    bit_writer_put_u64(&out, shift);
    for (unsigned code = 0; code < TEXT_MAX_LETTERS; code++)
        bit_writer_put(&out, code < alphabet.count ? alphabet.letters[code] : 0, 8);
    bool ok = put_phrases(text, &out) && put_directory(text, shift, &out);
    packed_begin(&out, text->pool_count, text->width);
    ok = ok && bit_writer_take_list(&out, &text->pool);
    packed_end(&out);
    return bit_writer_close(&out) && ok;
}

bool text_grammar_build(const parse *parsed, spill_list *codes, text_alphabet alphabet, spill_list *section) {
    job *work = section->work;
    phrase_list text = {spill_make(work, sizeof(phrase)), spill_make(work, 1), parsed->length, 0,
                        text_code_width(alphabet)};
    bool ok = text.length == 0 || (phrases_find(parsed, codes, &text) && phrases_resolve(&text) &&
                                   put_section(&text, alphabet, section));
    spill_free(&text.phrases);
    spill_free(&text.pool);
    return ok;
}
