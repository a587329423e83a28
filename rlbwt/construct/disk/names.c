#include "rlbwt/construct/disk/names.h"

/* The two halves of a longer prefix. */
typedef struct pair {
    uint64_t first, second, second_state, position;
} pair;

typedef struct renaming {
    uint64_t position, name, state;
} renaming;

typedef struct doubling {
    tuples *prefixes;
    uint64_t half; /* the symbols of a first half; none in the first round, whose names are the caller's */
    tuples pairs;
} doubling;

static bool list_pairs(void *context, batch *part) {
    doubling *round = context;
    const tuples *prefixes = round->prefixes;
    uint64_t later = min_u64(part->first + round->half, prefixes->items.count);
    const uint8_t *firsts = batch_read(part, &prefixes->items, part->first, part->count);
    size_t later_count = min_u64(part->count, prefixes->items.count - later);
    const uint8_t *seconds = round->half ? batch_read(part, &prefixes->items, later, later_count) : firsts;
    uint8_t *items = batch_array(part, part->count, round->pairs.items.item_size), *next = items;
    if (part->failed)
        return false;
    for (size_t i = 0; i < part->count; i++) {
        named_prefix first = {0, PREFIX_OPEN}, second;
        if (round->half)
            TUPLE_GET(prefixes, firsts, i, &first);
        if (first.state != PREFIX_OPEN)
            continue;
        TUPLE_GET(prefixes, seconds, i, &second);
        next = TUPLE_PUT(&round->pairs, next, pair, first.name, second.name, second.state, part->first + i);
    }
    return batch_append(part, &round->pairs.items, items, next);
}

static ALWAYS_INLINE bool are_equal(pair a, pair b) {
    return a.first == b.first && a.second == b.second && a.second_state == b.second_state &&
           a.second_state != PREFIX_ALONE;
}

/* A name is the first row of its suffixes, so dividing those rows changes no other name. Gives the number of
 * prefixes that stay open. */
static uint64_t name_pairs(const tuples *pairs, tuples *renamings) {
    tuple_reader in = tuples_take(pairs);
    tuple_writer out = tuples_write(renamings);
    uint64_t row = 0, name = 0, open = 0;
    for (pair last = {.first = UINT64_MAX}, next, after; TUPLE_NEXT(&in, &next); last = next) {
        row = next.first == last.first ? row + 1 : next.first;
        name = are_equal(last, next) ? name : row;
        bool is_shared = name != row || (TUPLE_PEEK(&in, &after) && are_equal(next, after));
        uint64_t state = is_shared ? next.second_state : PREFIX_ALONE;
        open += state == PREFIX_OPEN;
        TUPLE_PUSH(&out, renaming, next.position, name, state);
    }
    tuple_reader_close(&in);
    tuple_writer_close(&out);
    return open;
}

static void apply(const tuples *renamings, tuples *prefixes) {
    uint64_t count = prefixes->items.count;
    tuples renamed = TUPLES_MAKE(prefixes->items.work, named_prefix, count, PREFIX_ALONE);
    tuple_reader in = tuples_take(prefixes), changes = tuples_take(renamings);
    tuple_writer out = tuples_write(&renamed);
    renaming change = {.position = count};
    TUPLE_NEXT(&changes, &change);
    named_prefix next;
    for (uint64_t position = 0; TUPLE_NEXT(&in, &next) && tuples_ok(prefixes); position++) {
        if (position == change.position) {
            next = (named_prefix){change.name, change.state};
            TUPLE_NEXT(&changes, &change);
        }
        TUPLE_PUSH(&out, named_prefix, next.name, next.state);
    }
    tuple_reader_close(&in);
    tuple_reader_close(&changes);
    tuple_writer_close(&out);
    spill_free(&prefixes->items);
    *prefixes = renamed;
}

bool name_suffixes(tuples *prefixes, uint64_t symbols) {
    job *work = prefixes->items.work;
    uint64_t count = prefixes->items.count, open = count;
    for (uint64_t half = 0; open > 0 && job_reach(work, 1 - (double)open / (double)count);
         half = half ? 2 * half : symbols) {
        doubling round = {prefixes, half,
                          TUPLES_MAKE(work, pair, half ? count : 0,
                                      TUPLES_LARGEST(prefixes, named_prefix, name), PREFIX_ALONE, count)};
        tuples renamings = TUPLES_MAKE(work, renaming, count, count, PREFIX_ALONE);
        if (tuples_scan(work, count, list_pairs, &round) &&
            TUPLES_SORT(&round.pairs, pair, first, second_state))
            open = name_pairs(&round.pairs, &renamings);
        spill_free(&round.pairs.items);
        if (TUPLES_SORT(&renamings, renaming, position, position))
            apply(&renamings, prefixes);
        spill_free(&renamings.items);
    }
    return tuples_ok(prefixes);
}
