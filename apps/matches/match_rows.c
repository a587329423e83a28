/* Walks along each SMEM to the letters where matches start, and picks their rows out by bisection, so that
 * the time follows the matches and not the occurrences that merely go on. */
#include "apps/matches/match_rows.h"

#include <rlcst/rlcst.h>

enum { WALK_CHUNK = 128 };

/* A letter of the chunk, and the longest match that starts there. */
typedef struct match_start {
    uint64_t at, length;
    rlcst_node longest; /* the rows of that match */
    rlcst_node seed;    /* the rows of its first min_length letters */
} match_start;

/* Goes through the rows that a letter does not extend, in order. Each split halves the rows on top. */
typedef struct row_sieve {
    const rlcst_tree *tree;
    int letter; /* RLCST_NO_LETTER at the start of a query */
    rlcst_node ready, pending[66];
    size_t pending_count;
} row_sieve;

static int letter_before(const match_search *search, uint64_t at) {
    return at > 0 ? (uint8_t)search->string->letters[at - 1] : RLCST_NO_LETTER;
}

static void sieve_start(row_sieve *sieve, const match_search *search, uint64_t at, rlcst_node rows) {
    sieve->tree = search->tree;
    sieve->letter = letter_before(search, at);
    sieve->ready = (rlcst_node){0, 0};
    sieve->pending[0] = rows;
    sieve->pending_count = 1;
}

/* RLCST_NONE after the last row. */
static uint64_t sieve_next(row_sieve *sieve) {
    while (node_width(sieve->ready) == 0) {
        if (sieve->pending_count == 0)
            return RLCST_NONE;
        rlcst_node rows = sieve->pending[--sieve->pending_count];
        uint64_t extended = node_width(rlcst_wlink(sieve->tree, rows, sieve->letter));
        if (extended == 0) {
            sieve->ready = rows;
        } else if (extended < node_width(rows)) {
            uint64_t middle = rows.lo + node_width(rows) / 2;
            sieve->pending[sieve->pending_count++] = (rlcst_node){middle, rows.hi};
            sieve->pending[sieve->pending_count++] = (rlcst_node){rows.lo, middle};
        }
    }
    return sieve->ready.lo++;
}

/* A match on the second strand of an index is passed over: the query's other strand finds it. */
static rlcst_status report_match(const match_search *search, uint64_t at, uint64_t length, uint64_t row,
                                 rlcst_error *error) {
    const query_chunk *chunk = search->chunk;
    uint64_t start = chunk->offset + at;
    rlcst_match match = {.query = chunk->query,
                         .query_offset = chunk->reverse ? search->query_length - start - length : start,
                         .length = length};
    rlcst_status status = place_of_match(rlcst_index_of(search->tree), rlcst_sa(search->tree, row), length,
                                         &match.place, error);
    if (status != RLCST_OK || match.place.reverse)
        return status;
    match.place.reverse = chunk->reverse;
    buffer_append(&search->task->results, &match, sizeof match);
    return ordered_yield(search->task, error);
}

static bool is_on_forward_strand(const rlcst_tree *tree, uint64_t row) {
    const rlcst_index *index = rlcst_index_of(tree);
    rlcst_place place;
    return !rlcst_has_both_strands(index) ||
           (rlcst_place_of(index, rlcst_sa(tree, row), 1, &place) && !place.reverse);
}

static bool is_over_limit(const match_search *search, rlcst_node rows) {
    uint64_t limit = search->max_occurrences;
    if (limit == 0 || node_width(rows) <= limit)
        return false;
    if (!rlcst_has_both_strands(rlcst_index_of(search->tree)))
        return true;
    uint64_t count = 0;
    for (uint64_t row = rows.lo; row < rows.hi && count <= limit; row++)
        count += is_on_forward_strand(search->tree, row);
    return count > limit;
}

/* The rows of the shortest match at a start that is within the limit, given that the seed is not. */
static rlcst_node rows_within_limit(const match_search *search, const match_start *start) {
    if (is_over_limit(search, start->longest))
        return (rlcst_node){start->seed.lo, start->seed.lo};
    rlcst_node within = start->longest;
    for (uint64_t over = search->min_length, enough = start->length; over + 1 < enough;) {
        uint64_t depth = over + (enough - over) / 2;
        rlcst_node rows = rlcst_ancestor_at_string_depth(search->tree, within, depth);
        if (is_over_limit(search, rows)) {
            over = depth;
        } else {
            enough = depth;
            within = rows;
        }
    }
    return within;
}

static bool holds_a_match(const match_search *search, uint64_t at, rlcst_node rows) {
    row_sieve sieve;
    sieve_start(&sieve, search, at, rows);
    for (uint64_t row; rows.lo < rows.hi && (row = sieve_next(&sieve)) != RLCST_NONE;)
        if (is_on_forward_strand(search->tree, row))
            return true;
    return false;
}

static uint64_t length_in_row(const rlcst_tree *tree, const match_start *start, uint64_t row) {
    rlcst_node longest = start->longest;
    if (row >= longest.lo && row < longest.hi)
        return start->length;
    rlcst_node between =
        row < longest.lo ? (rlcst_node){row, longest.lo + 1} : (rlcst_node){longest.hi - 1, row + 1};
    return min_u64(rlcst_string_depth(tree, between), start->length);
}

static rlcst_status report_start(match_search *search, const match_start *start, rlcst_error *error) {
    rlcst_node rows = start->seed;
    if (is_over_limit(search, rows)) {
        rows = rows_within_limit(search, start);
        search->capped += holds_a_match(search, start->at, (rlcst_node){start->seed.lo, rows.lo}) ||
                          holds_a_match(search, start->at, (rlcst_node){rows.hi, start->seed.hi});
    }
    row_sieve sieve;
    sieve_start(&sieve, search, start->at, rows);
    rlcst_status status = RLCST_OK;
    for (uint64_t row; status == RLCST_OK && (row = sieve_next(&sieve)) != RLCST_NONE;)
        status = report_match(search, start->at, length_in_row(search->tree, start, row), row, error);
    return status;
}

/* Looks at `count` letters of an SMEM, from `at` leftwards. `rows` holds their rows, and then those of the
 * letter before. Mostly no other row shares min_length letters, which the LCP at the borders tells. */
static void add_starts(const match_search *search, uint64_t end, uint64_t at, const rlcst_node *rows,
                       size_t count, buffer *starts) {
    const rlcst_tree *tree = search->tree;
    uint64_t borders[2 * WALK_CHUNK];
    for (size_t i = 0; i < count; i++) {
        borders[2 * i] = rows[i].lo;
        borders[2 * i + 1] = rows[i].hi;
    }
    rlcst_lcp_batch(tree, borders, 2 * count, borders);
    for (size_t i = 0; i < count; i++, at--) {
        if (end - at < search->min_length || at >= search->chunk->own_end)
            continue;
        match_start start = {at, end - at, rows[i], rows[i]};
        uint64_t extended = node_width(rows[i + 1]);
        if (max_u64(borders[2 * i], borders[2 * i + 1]) >= search->min_length) {
            start.seed = rlcst_ancestor_at_string_depth(tree, rows[i], search->min_length);
            extended = node_width(rlcst_wlink(tree, start.seed, letter_before(search, at)));
        }
        if (extended < node_width(start.seed))
            buffer_append(starts, &start, sizeof start);
    }
}

/* Collects, from right to left, the starts at which SMEM `number` is the longest match and some match begins.
 * Those lie before the next SMEM, whose rows lead to the rows of the letters that the two share. */
static void find_starts(const match_search *search, size_t number, buffer *starts) {
    const rlcst_tree *tree = search->tree;
    const smem *own = &search->string->smems[number], *next = own + 1;
    uint64_t at = own->end, first = max_u64(own->start, search->chunk->own_start);
    rlcst_node shared = rlcst_root(tree), rows[WALK_CHUNK + 1];
    if (number + 1 < search->string->smem_count && next->start < own->end) {
        at = next->start;
        shared = rlcst_ancestor_at_string_depth(tree, next->rows, own->end - at);
    }
    rows[0] = rlcst_wlink(tree, shared, letter_before(search, at));
    while (at > first) {
        size_t count = min_u64(at - first, WALK_CHUNK);
        for (size_t i = 1; i <= count; i++)
            rows[i] = rlcst_wlink(tree, rows[i - 1], letter_before(search, at - i));
        add_starts(search, own->end, at - 1, rows, count, starts);
        rows[0] = rows[count];
        at -= count;
    }
}

rlcst_status report_all_matches(match_search *search, rlcst_error *error) {
    buffer starts = {0};
    rlcst_status status = RLCST_OK;
    for (size_t number = 0; status == RLCST_OK && number < search->string->smem_count; number++) {
        starts.size = 0;
        find_starts(search, number, &starts);
        status = starts.failed ? fail_memory(error) : RLCST_OK;
        for (size_t i = starts.size / sizeof(match_start); status == RLCST_OK && i-- > 0;)
            status = report_start(search, (const match_start *)starts.bytes + i, error);
    }
    buffer_free(&starts);
    return status;
}

rlcst_status report_unique_smems(const match_search *search, rlcst_error *error) {
    rlcst_status status = RLCST_OK;
    for (size_t i = 0; status == RLCST_OK && i < search->string->smem_count; i++) {
        const smem *own = &search->string->smems[i];
        if (node_width(own->rows) == 1 && own->start >= search->chunk->own_start &&
            own->start < search->chunk->own_end)
            status = report_match(search, own->start, own->end - own->start, own->rows.lo, error);
    }
    return status;
}
