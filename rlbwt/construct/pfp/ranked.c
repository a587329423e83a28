#include "rlbwt/construct/pfp/ranked.h"

#include "support/spill/stream.h"

enum { POSITION_STEP = 8 };

/* Gives the largest symbol. Wide letters are their own symbols. */
static uint64_t choose_symbols(ranked_parse *ranked, const pfp_dictionary *dictionary) {
    uint64_t occurs[256] = {0}, largest = 0;
    if (dictionary->letter_size == 1)
        pfp_dictionary_mark_bytes(dictionary, occurs);
    for (uint64_t at = 0; dictionary->letter_size > 1 && at < dictionary->symbols; at += PFP_WIDE_LETTER)
        largest =
            max_u64(largest, __builtin_bswap32(load_u32((const uint8_t *)dictionary->letters.bytes + at)));
    ranked->symbols = letter_symbols_of(occurs);
    return max_u64(largest, ranked->symbols.count);
}

static bool pack_dictionary(ranked_parse *ranked, const pfp_text *text, const uint32_t *symbol_of,
                            job *work) {
    const pfp_dictionary *dictionary = &text->dictionary;
    unsigned size = dictionary->letter_size;
    ranked->phrases =
        pages_create(&ranked->phrase_memory, work, dictionary->count + 1, sizeof *ranked->phrases);
    if (!ranked->phrases || !packed_text_create(&ranked->dictionary, work, dictionary->symbols / size,
                                                choose_symbols(ranked, dictionary)))
        return false;
    ranked->phrases[0].advance = 1;
    for (uint64_t number = 0; number < dictionary->count; number++) {
        phrase of = pfp_dictionary_get(dictionary, number);
        uint64_t start = pfp_dictionary_start(dictionary, number) / size;
        if (size == 1)
            packed_text_put_letters(&ranked->dictionary, &ranked->symbols, start, of.letters, of.length);
        for (uint64_t i = 0; size > 1 && i < of.length / size; i++)
            packed_text_set(&ranked->dictionary, start + i,
                            __builtin_bswap32(load_u32(of.letters + i * size)));
        ranked->phrases[symbol_of[number]] = (ranked_phrase){start, phrase_advance(of, text->window) / size};
        ranked->openings += of.flags & PHRASE_OPENS;
    }
    return true;
}

static bool pack_parse(ranked_parse *ranked, const pfp_text *text, const uint32_t *symbol_of, job *work) {
    uint64_t length = text->parse.count;
    ranked->positions =
        pages_create(&ranked->position_memory, work, length / POSITION_STEP + 1, sizeof(uint64_t));
    if (!ranked->positions || !packed_text_create(&ranked->parse, work, length, text->dictionary.count))
        return false;
    spill_reader in = spill_reader_open(&text->parse, 0, length, true);
    const void *item;
    for (uint64_t index = 0, position = 0; (item = spill_next(&in)); index++) {
        if (index % POSITION_STEP == 0)
            ranked->positions[index / POSITION_STEP] = position;
        uint32_t symbol = load_u32(item) == PFP_TERMINATOR ? 0 : symbol_of[load_u32(item)];
        packed_text_set(&ranked->parse, index, symbol);
        position += ranked->phrases[symbol].advance;
    }
    return spill_reader_close(&in);
}

bool ranked_parse_pack(ranked_parse *ranked, pfp_text *text, const uint32_t *symbol_of, job *work) {
    unsigned size = text->dictionary.letter_size;
    *ranked = (ranked_parse){.length = text->length / size, .window = text->window / size};
    bool ok = pack_dictionary(ranked, text, symbol_of, work);
    pfp_dictionary_free(&text->dictionary);
    ok = ok && pack_parse(ranked, text, symbol_of, work);
    spill_free(&text->parse);
    return ok;
}

pfp_place ranked_parse_place(const ranked_parse *ranked, uint64_t index) {
    uint64_t position = ranked->positions[index / POSITION_STEP];
    for (uint64_t before = index - index % POSITION_STEP; before < index; before++)
        position += ranked->phrases[packed_text_get(&ranked->parse, before)].advance;
    bool after_trigger = packed_text_get(&ranked->parse, index) != 0;
    return (pfp_place){index, after_trigger ? position + ranked->window : position};
}

uint64_t ranked_parse_common(const ranked_parse *ranked, pfp_place a, pfp_place b) {
    uint64_t equal = packed_text_common(&ranked->parse, a.index, b.index, UINT64_MAX);
    uint64_t shared = equal ? ranked_parse_place(ranked, a.index + equal).end - a.end : 0;
    uint64_t next_a = packed_text_get(&ranked->parse, a.index + equal);
    if (next_a == 0)
        return shared;
    uint64_t next_b = packed_text_get(&ranked->parse, b.index + equal);
    return shared + packed_text_common(&ranked->dictionary, ranked->phrases[next_a].start + ranked->window,
                                       ranked->phrases[next_b].start + ranked->window, UINT64_MAX);
}

rlcst_status ranked_parse_letters(const ranked_parse *ranked, letters_fn take, void *context,
                                  rlcst_error *error) {
    uint8_t letters[LETTERS_AT_ONCE];
    uint64_t position = 0; /* of the first of them */
    size_t held = 0;
    for (uint64_t index = 0; index < ranked->parse.length; index++) {
        uint64_t symbol = packed_text_get(&ranked->parse, index);
        for (ranked_phrase rest = ranked->phrases[symbol]; rest.advance > 0;) {
            if (held == sizeof letters || (symbol == 0 && held > 0)) {
                rlcst_status status = take(context, position, letters, held, error);
                if (status != RLCST_OK)
                    return status;
                position += held;
                held = 0;
            }
            if (symbol == 0)
                break;
            size_t count = packed_text_letters(&ranked->dictionary, &ranked->symbols, rest.start,
                                               min_u64(rest.advance, sizeof letters - held), letters + held);
            held += count;
            rest = (ranked_phrase){rest.start + count, rest.advance - count};
        }
        position += symbol == 0;
    }
    return RLCST_OK;
}

void ranked_parse_free(ranked_parse *ranked) {
    packed_text_free(&ranked->dictionary);
    packed_text_free(&ranked->parse);
    pages_free(&ranked->phrase_memory);
    pages_free(&ranked->position_memory);
}
