/* Opening the text's grammar, and reading letters from it. */
#include "grammar/text/text.h"

static bool check_phrases(const text_grammar *text) {
    for (uint64_t phrase = 0; phrase < text->phrase_count; phrase++) {
        uint64_t start = phrase_start(text, phrase), end = phrase_start(text, phrase + 1);
        uint64_t source = phrase_source(text, phrase), pooled = text->pool.count;
        if (start >= end || (source < pooled ? source + (end - start) > pooled : source - pooled >= start))
            return false;
    }
    return phrase_start(text, 0) == 0;
}

static bool check_directory(const text_grammar *text) {
    for (uint64_t bucket = 0; bucket < text->directory.count; bucket++) {
        uint64_t position = min_u64(bucket << text->shift, text->length - 1);
        uint64_t phrase = packed_get(&text->directory, bucket);
        if (phrase >= text->phrase_count || position < phrase_start(text, phrase) ||
            position >= phrase_start(text, phrase + 1))
            return false;
    }
    return true;
}

rlcst_status text_grammar_open(text_grammar *text, span in, bool check, rlcst_error *error) {
    uint64_t shift = span_u64(&in);
    const uint8_t *letters = span_take(&in, TEXT_MAX_LETTERS, 1);
    text->phrases = packed_take(&in);
    text->directory = packed_take(&in);
    text->pool = packed_take(&in);
    if (in.failed || shift > BITS_MAX_WIDTH || text->pool.width > 8 || text->phrases.count < 3)
        return fail_damaged(error, "text", "its sizes do not fit together");
    text->shift = (unsigned)shift;
    text->phrase_count = (text->phrases.count - 1) / 2;
    text->length = phrase_start(text, text->phrase_count);
    if (text->directory.count != ((text->length - 1) >> shift) + 2 ||
        (check && !(check_phrases(text) && check_directory(text))))
        return fail_damaged(error, "text", "its phrases do not make a text");
    memcpy(text->letters, letters, TEXT_MAX_LETTERS);
    for (unsigned byte = 0; byte < COUNT_OF(text->quartets); byte++) {
        uint8_t four[] = {letters[byte & 3], letters[byte >> 2 & 3], letters[byte >> 4 & 3],
                          letters[byte >> 6]};
        text->quartets[byte] = load_u32(four);
    }
    return RLCST_OK;
}

/* Where the letter at `offset` in a copy comes from. A copy that overlaps its source is a power. */
static inline uint64_t copied_from(uint64_t start, uint64_t source, uint64_t offset) {
    uint64_t period = start - source;
    return source + (LIKELY(offset < period) ? offset : offset % period);
}

uint8_t text_letter(const text_grammar *text, uint64_t position) {
    for (;;) {
        uint64_t phrase = text_phrase_of(text, position);
        uint64_t start = phrase_start(text, phrase), source = phrase_source(text, phrase);
        if (source < text->pool.count)
            return text->letters[packed_get(&text->pool, source + position - start)];
        position = copied_from(start, source - text->pool.count, position - start);
    }
}

void text_prefetch(const text_grammar *text, const uint64_t *positions, size_t count) {
    assert(count <= TEXT_MOST_PREFETCHED);
    uint64_t open[TEXT_MOST_PREFETCHED];
    size_t left = 0;
    for (size_t i = 0; i < count; i++)
        if (positions[i] < text->length)
            packed_prefetch(&text->directory, (open[left++] = positions[i]) >> text->shift);
    while ((count = left) > 0) {
        for (size_t i = 0; i < count; i++) {
            uint64_t first = packed_get(&text->directory, open[i] >> text->shift);
            packed_prefetch(&text->phrases, 2 * first);
            packed_prefetch(&text->phrases, 2 * first + 10);
        }
        left = 0;
        for (size_t i = 0; i < count; i++) {
            uint64_t phrase = text_phrase_of(text, open[i]);
            uint64_t start = phrase_start(text, phrase), source = phrase_source(text, phrase),
                     offset = open[i] - start;
            if (source < text->pool.count)
                packed_prefetch(&text->pool, source + offset);
            else
                packed_prefetch(&text->directory,
                                (open[left++] = copied_from(start, source - text->pool.count, offset)) >>
                                    text->shift);
        }
    }
}

static void unpack(const text_grammar *text, uint64_t from, size_t length, uint8_t *letters) {
    enum { STRIDE = 28 }; /* the 2-bit codes that one load holds at any offset */
    size_t done = 0;
    if (text->pool.width == 2) {
        for (; done + STRIDE <= length; done += STRIDE) {
            uint64_t codes = bits_get(text->pool.bytes, 2 * (from + done), 2 * STRIDE);
            for (unsigned i = 0; i < STRIDE; i += 4, codes >>= 8)
                memcpy(letters + done + i, &text->quartets[codes & 255], 4);
        }
        for (; done + 4 <= length; done += 4)
            memcpy(letters + done, &text->quartets[bits_get(text->pool.bytes, 2 * (from + done), 8)], 4);
    }
    for (; done < length; done++)
        letters[done] = text->letters[packed_get(&text->pool, from + done)];
}

/* Repeats the `period` letters before `letters` over the next `length`, doubling the step. */
static void repeat_period(uint8_t *letters, uint64_t period, size_t length) {
    for (size_t done = 0; done < length; done += period, period *= 2)
        memcpy(letters + done, letters + done - period, min_u64(period, length - done));
}

/* Text that is still to be written, with the phrase that it starts in and the letters that it has given. */
typedef struct text_range {
    uint64_t position, end, phrase, written;
} text_range;

static inline text_range text_range_at(const text_grammar *text, uint64_t position, uint64_t length) {
    return (text_range){position, position + length, text_phrase_of(text, position), 0};
}

/* Writes a prefix of the range, and returns its length. That is all of it unless the pointers nest too deep
 * for the stack, which then forgets the outer ranges. */
static size_t extract_some(const text_grammar *text, uint64_t position, size_t length, uint8_t *letters) {
    text_range stack[64], now = text_range_at(text, position, length);
    size_t depth = 0, done = 0;
    for (;;) {
        uint64_t start = phrase_start(text, now.phrase), end = phrase_start(text, now.phrase + 1);
        uint64_t source = phrase_source(text, now.phrase), offset = now.position - start;
        uint64_t count = min_u64(end, now.end) - now.position;
        text_range inner = {0};
        if (source < text->pool.count) {
            unpack(text, source + offset, count, letters + done);
            done += count;
        } else if ((source -= text->pool.count) + now.written >= start) {
            repeat_period(letters + done, start - source, count);
            done += count;
        } else {
            uint64_t from = copied_from(start, source, offset);
            count = min_u64(count, start - from);
            inner = text_range_at(text, from, count);
        }
        now.position += count;
        now.written += count;
        now.phrase += now.position == end;
        if (inner.end) {
            if (now.position < now.end) {
                depth %= COUNT_OF(stack);
                stack[depth++] = now;
            }
            now = inner;
        } else if (now.position == now.end) {
            if (depth == 0)
                return done;
            now = stack[--depth];
        }
    }
}

void text_extract(const text_grammar *text, uint64_t position, size_t length, uint8_t *letters) {
    for (size_t done = 0; done < length;)
        done += extract_some(text, position + done, length - done, letters + done);
}

size_t text_common_suffix(const text_grammar *text, uint64_t end, const uint8_t *letters, size_t length) {
    uint8_t window[4096];
    size_t matched = 0;
    /* The window grows with the match, so that little is extracted in vain. */
    for (size_t size = 256; matched < length; size = min_u64(2 * size, sizeof window)) {
        size = min_u64(size, length - matched);
        text_extract(text, end - matched - size, size, window);
        size_t common = common_suffix(window, letters + length - matched - size, size);
        matched += common;
        if (common < size)
            break;
    }
    return matched;
}
