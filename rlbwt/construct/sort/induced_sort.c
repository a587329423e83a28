/* SA-IS (Nong, Zhang and Chan, 2009). A suffix is S-type if it is smaller than the next one, else L-type, and
 * LMS if it is S-type after an L-type. Types are never stored: they follow from the symbols and from a row's
 * place in its bucket. An empty row holds 0, since position 0 induces nothing either. */
#include "rlbwt/construct/sort/induced_sort.h"

enum { PREFETCH_ROWS = 32 };

typedef struct level {
    offsets text, sa;
    uint64_t length, alphabet;
    offsets bucket_ends, cursors;
} level;

static ALWAYS_INLINE uint64_t symbol_at(const level *at, uint64_t position) {
    return offsets_get(at->text, position);
}

static ALWAYS_INLINE void prefetch_suffix(const level *at, uint64_t row) {
    if (row < at->length)
        __builtin_prefetch(offsets_from(at->text, offsets_get(at->sa, row)).items);
}

static void clear_rows(const level *at, uint64_t from, uint64_t to) {
    memset(offsets_from(at->sa, from).items, 0, (to - from) * offset_size(at->sa.wide));
}

/* The caller frees bucket_ends, and the cursors with it. */
static bool count_buckets(level *at) {
    offsets ends = {memory_zeroed(2 * at->alphabet, offset_size(at->sa.wide)), at->sa.wide};
    if (!ends.items)
        return false;
    for (uint64_t position = 0; position < at->length; position++)
        offsets_set(ends, symbol_at(at, position), offsets_get(ends, symbol_at(at, position)) + 1);
    for (uint64_t symbol = 1; symbol < at->alphabet; symbol++)
        offsets_set(ends, symbol, offsets_get(ends, symbol - 1) + offsets_get(ends, symbol));
    at->bucket_ends = ends;
    at->cursors = offsets_from(ends, at->alphabet);
    return true;
}

static void point_at_tails(const level *at) {
    memcpy(at->cursors.items, at->bucket_ends.items, at->alphabet * offset_size(at->sa.wide));
}

static void point_at_heads(const level *at) {
    offsets_set(at->cursors, 0, 0);
    memcpy(offsets_from(at->cursors, 1).items, at->bucket_ends.items,
           (at->alphabet - 1) * offset_size(at->sa.wide));
}

static ALWAYS_INLINE void put_at_head(const level *at, uint64_t position) {
    uint64_t symbol = symbol_at(at, position), row = offsets_get(at->cursors, symbol);
    offsets_set(at->cursors, symbol, row + 1);
    offsets_set(at->sa, row, position);
}

static ALWAYS_INLINE void put_at_tail(const level *at, uint64_t position) {
    uint64_t symbol = symbol_at(at, position), row = offsets_get(at->cursors, symbol) - 1;
    offsets_set(at->cursors, symbol, row);
    offsets_set(at->sa, row, position);
}

/* The LMS position before `position`, which is LMS itself or the length; 0 if there is none. */
static ALWAYS_INLINE uint64_t previous_lms(const level *at, uint64_t position) {
    position--;
    while (position > 0 && symbol_at(at, position - 1) >= symbol_at(at, position))
        position--;
    while (position > 0 && symbol_at(at, position - 1) <= symbol_at(at, position))
        position--;
    return position;
}

static void induce_l_type(level at) {
    point_at_heads(&at);
    put_at_head(&at, at.length - 1);
    for (uint64_t row = 0; row < at.length; row++) {
        prefetch_suffix(&at, row + PREFETCH_ROWS);
        uint64_t position = offsets_get(at.sa, row);
        if (position > 0 && symbol_at(&at, position - 1) >= symbol_at(&at, position))
            put_at_head(&at, position - 1);
    }
}

/* With `gather_lms`, leaves the LMS positions in order in the last rows, which the scan has passed. */
static void induce_s_type(level at, bool gather_lms) {
    point_at_tails(&at);
    for (uint64_t row = at.length, gathered = at.length; row-- > 0;) {
        prefetch_suffix(&at, row - PREFETCH_ROWS);
        uint64_t position = offsets_get(at.sa, row);
        if (position == 0)
            continue;
        uint64_t before = symbol_at(&at, position - 1), symbol = symbol_at(&at, position);
        bool s_type = row >= offsets_get(at.cursors, symbol);
        if (before < symbol + s_type)
            put_at_tail(&at, position - 1);
        else if (gather_lms && s_type)
            offsets_set(at.sa, --gathered, position);
    }
}

/* Returns the number of LMS substrings, which end up in the last rows. */
static uint64_t sort_lms_substrings(level at) {
    uint64_t count = 0;
    clear_rows(&at, 0, at.length);
    point_at_tails(&at);
    for (uint64_t position = at.length; (position = previous_lms(&at, position)) > 0; count++)
        put_at_tail(&at, position);
    induce_l_type(at);
    induce_s_type(at, true);
    return count;
}

static ALWAYS_INLINE bool same_symbols(const level *at, uint64_t a, uint64_t b, uint64_t count) {
    if (max_u64(a, b) + count > at->length)
        return false;
    while (count > 0 && symbol_at(at, a + count - 1) == symbol_at(at, b + count - 1))
        count--;
    return count == 0;
}

/* Replaces the sorted substrings by their ranks in text order, and returns how many are distinct. LMS
 * positions are two apart at least, so half of one is a free row for its length and then its rank. */
static uint64_t name_lms_substrings(level at, uint64_t count) {
    uint64_t first = at.length - count, names = 0;
    clear_rows(&at, 0, first);
    for (uint64_t end = at.length, position; (position = previous_lms(&at, end)) > 0; end = position)
        offsets_set(at.sa, position / 2, end - position + 1);
    for (uint64_t row = first, previous = 0, previous_size = 0; row < at.length; row++) {
        prefetch_suffix(&at, row + PREFETCH_ROWS);
        uint64_t ahead = offsets_get(at.sa, min_u64(row + PREFETCH_ROWS, at.length - 1));
        __builtin_prefetch(offsets_from(at.sa, ahead / 2).items, 1);
        uint64_t position = offsets_get(at.sa, row), size = offsets_get(at.sa, position / 2);
        names += size != previous_size || !same_symbols(&at, previous, position, size);
        offsets_set(at.sa, position / 2, names);
        previous = position;
        previous_size = size;
    }
    for (uint64_t row = 0, to = first; to < at.length; row++) {
        uint64_t name = offsets_get(at.sa, row);
        offsets_set(at.sa, to, name - 1);
        to += name != 0;
    }
    return names;
}

/* From the names' suffix array, in the first rows, to the LMS suffixes at the tails of their buckets. */
static void place_lms_suffixes(level at, uint64_t count) {
    offsets positions = offsets_from(at.sa, at.length - count);
    for (uint64_t position = at.length, i = count; (position = previous_lms(&at, position)) > 0;)
        offsets_set(positions, --i, position);
    for (uint64_t row = 0; row < count; row++) {
        if (row + PREFETCH_ROWS < count)
            __builtin_prefetch(offsets_from(positions, offsets_get(at.sa, row + PREFETCH_ROWS)).items);
        offsets_set(at.sa, row, offsets_get(positions, offsets_get(at.sa, row)));
    }
    clear_rows(&at, count, at.length);
    point_at_tails(&at);
    for (uint64_t row = count; row-- > 0;) {
        prefetch_suffix(&at, row - PREFETCH_ROWS);
        uint64_t position = offsets_get(at.sa, row);
        offsets_set(at.sa, row, 0);
        put_at_tail(&at, position);
    }
}

/* Each level is at most half as long as the one above, and frees its buckets while those below work. */
bool induced_sort(offsets text, uint64_t length, uint64_t alphabet, offsets sa) {
    level at = {.text = text, .sa = sa, .length = length, .alphabet = alphabet};
    if (!count_buckets(&at))
        return false;
    uint64_t count = sort_lms_substrings(at);
    free(at.bucket_ends.items);
    uint64_t distinct = name_lms_substrings(at, count);
    offsets names = offsets_from(sa, length - count);
    if (distinct == count) {
        for (uint64_t i = 0; i < count; i++)
            offsets_set(sa, offsets_get(names, i), i);
    } else if (!induced_sort(names, count, distinct, sa)) {
        return false;
    }
    if (!count_buckets(&at))
        return false;
    place_lms_suffixes(at, count);
    induce_l_type(at);
    induce_s_type(at, false);
    free(at.bucket_ends.items);
    return true;
}
