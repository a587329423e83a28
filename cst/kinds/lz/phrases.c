#include "cst/kinds/lz/phrases.h"

#include "support/base/memory.h"

enum { FAN = 1 << LZ_FAN_BITS, EXTRACT_DEPTH = 64 };

/* ---- Writing ---- */

static void put_text(buffer *out, const lz_phrase *phrases, uint64_t count, const uint8_t *codes,
                     unsigned letter_count, uint64_t *values) {
    const lz_phrase *last = &phrases[count - 1];
    uint64_t literals = last->literals_before + last->end - last->start - last->copied;
    for (uint64_t i = 0; i <= count; i++)
        values[i] = i < count ? phrases[i].start : last->end;
    elias_fano_put(out, values, count + 1, last->end);
    for (uint64_t i = 0; i <= count; i++)
        values[i] = i < count ? phrases[i].literals_before : literals;
    elias_fano_put(out, values, count + 1, literals);
    for (uint64_t i = 0; i < count; i++)
        values[i] = phrases[i].distance;
    packed_put(out, values, count);
    unsigned width = packed_width(letter_count - 1);
    uint8_t *bits = packed_put_zeros(out, literals, width);
    for (uint64_t i = 0; bits && i < literals; i++)
        bits_set(bits, i * width, width, codes[i]);
}

sort_item *lz_sort_and_put_keys(buffer *out, sort_item *items, uint64_t count, uint64_t largest) {
    items = sort_items(items, items + count, count);
    elias_fano_writer keys = elias_fano_begin(out, count, largest);
    for (uint64_t i = 0; i < count; i++)
        elias_fano_set(&keys, i, items[i].key);
    elias_fano_end(&keys);
    return items;
}

static void put_sources(buffer *out, const lz_phrase *phrases, uint64_t count, sort_item *items,
                        uint64_t *values) {
    uint64_t sources = 0;
    for (uint64_t i = 0; i < count; i++)
        if (phrases[i].copied)
            items[sources++] = (sort_item){phrases[i].start - phrases[i].distance, i};
    items = lz_sort_and_put_keys(out, items, sources, phrases[count - 1].end - 1);
    for (uint64_t i = 0; i < sources; i++)
        values[i] = phrases[items[i].value].distance;
    packed_put(out, values, sources);
    for (uint64_t i = 0; i < sources; i++)
        values[i] = items[i].key + phrases[items[i].value].copied;
    packed_put(out, values, sources);
    while (sources > FAN) {
        for (uint64_t i = 0; i < sources; i++)
            values[i / FAN] = i % FAN ? max_u64(values[i / FAN], values[i]) : values[i];
        sources = divide_up(sources, FAN);
        packed_put(out, values, sources);
    }
}

void lz_phrases_put(buffer *out, const lz_phrase *phrases, const uint64_t *last_rows, uint64_t count,
                    const uint8_t *codes, unsigned letter_count) {
    uint64_t *values = memory_array(count + 1, sizeof *values);
    sort_item *items = memory_array(count, 2 * sizeof *items);
    if (values && items) {
        put_text(out, phrases, count, codes, letter_count, values);
        for (uint64_t i = 0; i < count; i++)
            items[i] = (sort_item){last_rows[i], i};
        const sort_item *by_row = lz_sort_and_put_keys(out, items, count, phrases[count - 1].end - 1);
        for (uint64_t i = 0; i < count; i++)
            values[i] = by_row[i].value;
        packed_put(out, values, count);
        put_sources(out, phrases, count, items, values);
    } else {
        out->failed = true;
    }
    free(values);
    free(items);
}

/* ---- Opening ---- */

/* The phrase that two cursors have just passed the start of. */
static lz_phrase phrase_between(const lz_phrases *phrases, uint64_t start, elias_fano_cursor *starts,
                                uint64_t literals_before, elias_fano_cursor *literals) {
    uint64_t distance = packed_get(&phrases->distances, starts->index - 1);
    uint64_t end = elias_fano_next(starts), literal_count = elias_fano_next(literals) - literals_before;
    return (lz_phrase){start, end, end - start - literal_count, distance, literals_before};
}

lz_phrase lz_phrase_at(const lz_phrases *phrases, uint64_t number) {
    elias_fano_cursor starts = elias_fano_from(&phrases->starts, number);
    elias_fano_cursor literals = elias_fano_from(&phrases->literals_before, number);
    uint64_t start = elias_fano_next(&starts), literals_before = elias_fano_next(&literals);
    return phrase_between(phrases, start, &starts, literals_before, &literals);
}

static bool phrases_tile(const lz_phrases *phrases, uint64_t length) {
    elias_fano_cursor starts = elias_fano_from(&phrases->starts, 0);
    elias_fano_cursor literals = elias_fano_from(&phrases->literals_before, 0);
    uint64_t start = elias_fano_next(&starts), literals_before = elias_fano_next(&literals);
    if (start != 0 || literals_before != 0)
        return false;
    for (uint64_t i = 0; i < phrases->count; i++) {
        lz_phrase phrase = phrase_between(phrases, start, &starts, literals_before, &literals);
        if (phrase.end == start || phrase.copied > phrase.end - start ||
            phrase.end - start - phrase.copied > lz_most_literals(phrases) || phrase.distance > start ||
            (phrase.distance == 0) != (phrase.copied == 0) ||
            packed_get(&phrases->row_phrases, i) >= phrases->count)
            return false;
        literals_before += phrase.end - start - phrase.copied;
        start = phrase.end;
    }
    return start == length && literals_before == phrases->literals.count;
}

void lz_phrases_take(lz_phrases *phrases, span *in, uint64_t length, uint64_t skip, bool check) {
    phrases->skip = skip;
    phrases->starts = elias_fano_take(in, check);
    phrases->literals_before = elias_fano_take(in, check);
    phrases->distances = packed_take(in);
    phrases->literals = packed_take(in);
    phrases->last_rows = elias_fano_take(in, check);
    phrases->row_phrases = packed_take(in);
    phrases->source_starts = elias_fano_take(in, check);
    phrases->source_distances = packed_take(in);
    uint64_t count = phrases->count = phrases->distances.count, sources = phrases->source_starts.count;
    if (phrases->starts.count != count + 1 || phrases->literals_before.count != count + 1 ||
        phrases->literals.width > 8 || phrases->last_rows.count != count ||
        phrases->row_phrases.count != count || phrases->source_distances.count != sources)
        in->failed = true;
    for (phrases->levels = 0; !in->failed; sources = divide_up(sources, FAN)) {
        phrases->source_ends[phrases->levels] = packed_take(in);
        if (phrases->source_ends[phrases->levels++].count != sources)
            in->failed = true;
        if (sources <= FAN)
            break;
    }
    if (check && !in->failed && !phrases_tile(phrases, length))
        in->failed = true;
}

/* ---- Queries ---- */

typedef struct text_range {
    uint64_t from, to;
} text_range;

static uint8_t *write_literals(const lz_phrases *phrases, const uint8_t letters[256], uint64_t first,
                               uint64_t count, uint8_t *out) {
    for (uint64_t i = first; i < first + count; i++)
        *out++ = letters[packed_get(&phrases->literals, i)];
    return out;
}

/* The stack holds what is left of the ranges that are being spelled, each within the source of a copy in
 * the one below. When it is full, the top's rest is given back to the one below, and found again later. */
void lz_phrases_extract(const lz_phrases *phrases, const uint8_t letters[256], uint64_t position,
                        size_t length, uint8_t *out) {
    text_range stack[EXTRACT_DEPTH] = {{position, position + length}};
    for (size_t depth = length > 0; depth > 0;) {
        text_range *top = &stack[depth - 1];
        lz_phrase phrase = lz_phrase_at(phrases, elias_fano_rank(&phrases->starts, top->from + 1) - 1);
        uint64_t offset = top->from - phrase.start, wanted = top->to - top->from;
        if (offset >= phrase.copied) {
            uint64_t count = min_u64(wanted, phrase.end - top->from);
            out =
                write_literals(phrases, letters, phrase.literals_before + offset - phrase.copied, count, out);
            top->from += count;
            while (depth > 0 && stack[depth - 1].from == stack[depth - 1].to)
                depth--;
            continue;
        }
        /* A copy that overlaps its source repeats the letters before the phrase. */
        uint64_t source = phrase.start - phrase.distance + offset % phrase.distance;
        uint64_t count = min_u64(min_u64(wanted, phrase.copied - offset), phrase.start - source);
        if (count < wanted && depth == EXTRACT_DEPTH)
            top[-1].from -= wanted - count;
        else if (count < wanted)
            stack[depth++ - 1].from += count;
        stack[depth - 1] = (text_range){source, source + count};
    }
}

lz_copies lz_copies_of(const lz_phrases *phrases, uint64_t position, uint64_t length) {
    return (lz_copies){position + length, elias_fano_rank(&phrases->source_starts, position + 1)};
}

/* Leftwards through the tree of maxima: up at a group's start, and down where an end reaches far enough. */
uint64_t lz_copies_next(const lz_phrases *phrases, lz_copies *search) {
    unsigned level = 0;
    for (uint64_t limit = search->limit; limit > 0;) {
        if (packed_get(&phrases->source_ends[level], limit - 1) < search->end) {
            for (limit--; limit % FAN == 0 && level + 1 < phrases->levels; level++)
                limit /= FAN;
        } else if (level > 0) {
            limit = min_u64(limit * FAN, phrases->source_ends[--level].count);
        } else {
            search->limit = limit - 1;
            return packed_get(&phrases->source_distances, limit - 1);
        }
    }
    return 0;
}
