/* Suffixes are sorted by a key of their first symbols. Those that tie are keyed again by where and how they
 * part from one of them, which passes over a long common prefix at once. Ranks decide after a period. */
#include "rlbwt/construct/sort/order.h"

enum { PREFETCH_SUFFIXES = 24, FEW_KEYS = 20, FEW_TIES = 2, MANY_TIES = 16, MOST_DIGIT_BITS = 11 };

/* The top of a second key says where a suffix parts from the pivot, and the rest has its symbols from there.
 */
enum { PARTING_SHIFT = PACKED_MAX_WIDTH };

static ALWAYS_INLINE bool is_less(const suffix_order *order, uint64_t a, uint64_t b, uint64_t depth) {
    const packed_text *text = &order->text, *ranks = &order->ranks;
    const cover *samples = &order->samples;
    uint64_t distance = ranks->bytes ? cover_distance(samples, a, b) : samples->period;
    if (depth < distance)
        depth += packed_text_common(text, a + depth, b + depth, distance - depth);
    if (depth < distance) {
        uint64_t of_a = packed_text_get(text, a + depth), of_b = packed_text_get(text, b + depth);
        return of_a == of_b ? a < b : of_a < of_b;
    }
    if (!ranks->bytes)
        return a < b;
    return packed_text_get(ranks, cover_number(samples, a + distance)) <
           packed_text_get(ranks, cover_number(samples, b + distance));
}

bool suffix_is_less(const suffix_order *order, uint64_t a, uint64_t b, uint64_t depth) {
    return is_less(order, a, b, depth);
}

static void insert_by_key(suffix *suffixes, size_t count) {
    for (size_t i = 1; i < count; i++) {
        suffix next = suffixes[i];
        size_t at = i;
        for (; at > 0 && suffixes[at - 1].key > next.key; at--)
            suffixes[at] = suffixes[at - 1];
        suffixes[at] = next;
    }
}

/* A radix sort from the highest bit in which keys differ, which leaves groups of a few keys unsorted. */
static void spread_by_key(suffix *suffixes, suffix *scratch, size_t count) {
    uint64_t differing = 0;
    for (size_t i = 1; i < count; i++)
        differing |= suffixes[i].key ^ suffixes[0].key;
    if (!differing)
        return;
    unsigned bits = (unsigned)min_u64(min_u64(bit_width(count) + 1, MOST_DIGIT_BITS), bit_width(differing));
    unsigned shift = bit_width(differing) - bits;
    uint32_t next[1 << MOST_DIGIT_BITS], largest = 0;
    memset(next, 0, sizeof *next << bits);
    for (size_t i = 0; i < count; i++) {
        scratch[i] = suffixes[i];
        next[suffixes[i].key >> shift & low_mask(bits)]++;
    }
    for (uint32_t digit = 0, before = 0; digit < 1U << bits; digit++) {
        uint32_t size = next[digit];
        next[digit] = before;
        before += size;
        largest = size > largest ? size : largest;
    }
    for (size_t i = 0; i < count; i++)
        suffixes[next[scratch[i].key >> shift & low_mask(bits)]++] = scratch[i];
    for (uint32_t digit = 0, first = 0; largest > FEW_KEYS && digit < 1U << bits; first = next[digit++])
        if (next[digit] - first > FEW_KEYS)
            spread_by_key(suffixes + first, scratch, next[digit] - first);
}

static void sort_by_key(suffix *suffixes, suffix *scratch, size_t count) {
    if (count > FEW_KEYS)
        spread_by_key(suffixes, scratch, count);
    insert_by_key(suffixes, count);
}

static void sort_by_position(suffix *suffixes, suffix *scratch, size_t count) {
    for (size_t i = 0; i < count; i++)
        suffixes[i].key = suffixes[i].position;
    sort_by_key(suffixes, scratch, count);
}

/* A merge sort of suffixes that share `depth` symbols. Those of a tandem repeat come in order or in reverse,
 * so that their halves need no merging. */
static void sort_by_comparing(const suffix_order *order, suffix *suffixes, suffix *scratch, size_t count,
                              uint64_t depth) {
    size_t half = count / 2;
    if (half > 1)
        sort_by_comparing(order, suffixes, scratch, half, depth);
    if (count - half > 1)
        sort_by_comparing(order, suffixes + half, scratch, count - half, depth);
    if (count > MANY_TIES && is_less(order, suffixes[half - 1].position, suffixes[half].position, depth))
        return;
    for (size_t i = 0; i < half; i++)
        scratch[i] = suffixes[i];
    if (count > MANY_TIES && is_less(order, suffixes[count - 1].position, suffixes[0].position, depth)) {
        memmove(suffixes, suffixes + half, (count - half) * sizeof *suffixes);
        memcpy(suffixes + count - half, scratch, half * sizeof *suffixes);
        return;
    }
    for (size_t left = 0, right = half, to = 0; left < half; to++) {
        bool takes_right =
            right < count && is_less(order, suffixes[right].position, scratch[left].position, depth);
        suffixes[to] = *(takes_right ? &suffixes[right] : &scratch[left]);
        right += takes_right;
        left += !takes_right;
    }
}

static void sort_by_rank(const suffix_order *order, suffix *suffixes, suffix *scratch, size_t count) {
    const cover *samples = &order->samples;
    if (!order->ranks.bytes) {
        sort_by_position(suffixes, scratch, count);
        return;
    }
    for (size_t i = 0; i < count; i++)
        for (uint64_t half = 0; half <= 2; half++)
            packed_text_prefetch(&order->ranks, (2 * (suffixes[i].position >> samples->shift) + half) *
                                                    samples->mark_count / 2);
    sort_by_comparing(order, suffixes, scratch, count, samples->period);
}

static size_t end_of_tie(const suffix *suffixes, size_t first, size_t count) {
    size_t end = first + 1;
    while (end < count && suffixes[end].key == suffixes[first].key)
        end++;
    return end;
}

/* Whether the first `symbols` of a key reach a terminator. */
static bool ends_within(const packed_text *text, uint64_t key, unsigned symbols) {
    return key << (symbols - 1) * text->width >> (64 - text->width) == 0;
}

/* Of the suffixes below the pivot, those that part from it first are the smallest, and of those above it the
 * largest. One that ends where the pivot does counts as below it. */
static void key_by_pivot(const suffix_order *order, suffix *suffixes, size_t count, uint64_t depth) {
    const packed_text text = order->text;
    uint64_t period = order->samples.period, pivot = suffixes[count / 2].position;
    unsigned kept_bits = PARTING_SHIFT / text.width * text.width;
    uint32_t reach = (uint32_t)packed_text_common(&text, pivot + depth, pivot + depth, period - depth);
    for (size_t i = 0; i < count; i++) {
        uint64_t position = suffixes[i].position;
        uint64_t shared = depth + packed_text_equal(&text, position + depth, pivot + depth, reach);
        uint64_t key = shared < period ? packed_text_key(&text, position + shared) : 0;
        bool above = key >> (64 - text.width) > packed_text_get(&text, pivot + shared);
        suffixes[i].key = (above ? 2 * period - shared : shared) << PARTING_SHIFT |
                          key >> (64 - kept_bits) << (PARTING_SHIFT - kept_bits);
    }
}

/* Sorts suffixes that share `depth` symbols, none of them a terminator. */
static void break_tie(const suffix_order *order, suffix *suffixes, suffix *scratch, size_t count,
                      uint64_t depth) {
    uint64_t period = order->samples.period;
    if (depth >= period) {
        sort_by_rank(order, suffixes, scratch, count);
        return;
    }
    if (count <= FEW_TIES) {
        sort_by_comparing(order, suffixes, scratch, count, depth);
        return;
    }
    key_by_pivot(order, suffixes, count, depth);
    sort_by_key(suffixes, scratch, count);
    unsigned kept = PARTING_SHIFT / order->text.width;
    for (size_t first = 0, end; first < count; first = end) {
        end = end_of_tie(suffixes, first, count);
        if (end - first == 1)
            continue;
        uint64_t key = suffixes[first].key, parting = key >> PARTING_SHIFT;
        uint64_t shared = min_u64(parting, 2 * period - parting);
        if (shared < period && ends_within(&order->text, key << (64 - PARTING_SHIFT), kept))
            sort_by_position(suffixes + first, scratch, end - first);
        else
            break_tie(order, suffixes + first, scratch, end - first, shared + kept);
    }
}

/* Fetches what follows a key, as far as a period but at most three cache lines further. */
static ALWAYS_INLINE void prefetch_period(const suffix_order *order, uint64_t position) {
    size_t step = min_u64(order->samples.period * order->text.width / 24 + 3, CACHE_LINE);
    for (size_t part = 0; part <= 3; part++)
        __builtin_prefetch(packed_text_at(&order->text, position) + part * step);
}

void sort_suffixes(const suffix_order *order, suffix *suffixes, suffix *scratch, size_t count) {
    const packed_text text = order->text;
    for (size_t i = 0; i < count; i++) {
        packed_text_prefetch(&text, suffixes[min_u64(i + PREFETCH_SUFFIXES, count - 1)].position);
        suffixes[i].key = packed_text_key(&text, suffixes[i].position);
    }
    sort_by_key(suffixes, scratch, count);
    for (size_t first = 0, end, fetched = 0; first < count; first = end) {
        end = end_of_tie(suffixes, first, count);
        for (; fetched < min_u64(end + 2 * PREFETCH_SUFFIXES, count); fetched++)
            if (suffixes[fetched].key == suffixes[fetched - (fetched > 0)].key)
                prefetch_period(order, suffixes[fetched].position);
        if (end - first == 1)
            continue;
        if (ends_within(&text, suffixes[first].key, text.key_symbols))
            sort_by_position(suffixes + first, scratch, end - first);
        else
            break_tie(order, suffixes + first, scratch, end - first, text.key_symbols);
    }
}
