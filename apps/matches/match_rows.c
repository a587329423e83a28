/* Walks along each SMEM to the letters where matches start, and picks their rows out by bisection, so that
 * the time follows the matches and not the occurrences that merely go on. */
#include "apps/matches/match_rows.h"

#include <rlcst/rlcst.h>

enum { WALK_CHUNK = 128, FEW_STARTS = 1 << 12, FEW_ROWS = 16 };

/* A letter of the chunk, and the longest match that starts there. */
typedef struct match_start {
    uint64_t at, length;
    rlcst_node longest; /* the rows of that match */
    rlcst_node seed;    /* the rows of its first min_length letters */
} match_start;

/* Goes through the rows that a letter does not extend, in order. Each split halves the rows on top. Rows on
 * the second strand of an index are passed over: the query's other strand finds their matches. */
typedef struct row_sieve {
    const match_search *search;
    int letter; /* RLCST_NO_LETTER at the start of a query */
    rlcst_node ready, pending[66];
    size_t pending_count;
} row_sieve;

static int letter_before(const match_search *search, uint64_t at) {
    return at > 0 ? (uint8_t)search->string->letters[at - 1] : RLCST_NO_LETTER;
}

static void sieve_start(row_sieve *sieve, const match_search *search, uint64_t at, rlcst_node rows) {
    sieve->search = search;
    sieve->letter = letter_before(search, at);
    sieve->ready = (rlcst_node){0, 0};
    sieve->pending[0] = rows;
    sieve->pending_count = 1;
}

/* Drops the rows before the first on the forward strand, and returns whether any are left. */
static bool skip_to_forward(const match_search *search, rlcst_node *rows) {
    rows->lo = forward_rows_first(search->forward, search->tree, *rows);
    return rows->lo < rows->hi;
}

/* RLCST_NONE after the last row. */
static uint64_t sieve_next(row_sieve *sieve) {
    while (!skip_to_forward(sieve->search, &sieve->ready)) {
        if (sieve->pending_count == 0)
            return RLCST_NONE;
        rlcst_node rows = sieve->pending[--sieve->pending_count];
        if (node_width(rows) > FEW_ROWS && !skip_to_forward(sieve->search, &rows))
            continue;
        uint64_t extended = node_width(rlcst_wlink(sieve->search->tree, rows, sieve->letter));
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

static rlcst_status report_match(const match_search *search, uint64_t at, uint64_t length, uint64_t position,
                                 rlcst_error *error) {
    const query_chunk *chunk = search->chunk;
    uint64_t start = chunk->offset + at;
    rlcst_match match = {.query = chunk->query,
                         .query_offset = chunk->reverse ? search->query_length - start - length : start,
                         .length = length};
    rlcst_status status = place_of_match(rlcst_index_of(search->tree), position, length, &match.place, error);
    if (status != RLCST_OK)
        return status;
    match.place.reverse = chunk->reverse;
    buffer_append(&search->task->results, &match, sizeof match);
    return ordered_yield(search->task, error);
}

static bool is_over_limit(const match_search *search, rlcst_node rows) {
    uint64_t limit = search->max_occurrences;
    if (limit == 0 || node_width(rows) <= limit)
        return false;
    if (!rlcst_has_both_strands(rlcst_index_of(search->tree)))
        return true;
    uint64_t count = 0;
    for (; count <= limit && skip_to_forward(search, &rows); rows.lo++)
        count++;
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
    return rows.lo < rows.hi && sieve_next(&sieve) != RLCST_NONE;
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
        if (search->counts_capped)
            search->capped += holds_a_match(search, start->at, (rlcst_node){start->seed.lo, rows.lo}) ||
                              holds_a_match(search, start->at, (rlcst_node){rows.hi, start->seed.hi});
    }
    row_sieve sieve;
    sieve_start(&sieve, search, start->at, rows);
    rlcst_status status = RLCST_OK;
    for (uint64_t row; status == RLCST_OK && (row = sieve_next(&sieve)) != RLCST_NONE;)
        status = report_match(search, start->at, length_in_row(search->tree, start, row),
                              rlcst_sa(search->tree, row), error);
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

/* A point of the walk along an SMEM: the rows of its letters from `at` - 1 on. */
typedef struct walk_point {
    uint64_t at;
    rlcst_node rows;
} walk_point;

/* Collects the starts before a point, from right to left down to letter `first`. So that a long homopolymer
 * takes little memory, only the leftmost few are kept. Returns the letter before which those lie, and adds to
 * `unfinished` the points from which the others are to be found again. */
static uint64_t find_starts(const match_search *search, uint64_t end, walk_point from, uint64_t first,
                            buffer *starts, buffer *unfinished) {
    rlcst_node rows[WALK_CHUNK + 1];
    rows[0] = from.rows;
    starts->size = 0;
    for (uint64_t at = from.at, count; at > first; at -= count, rows[0] = rows[count]) {
        if (starts->size / sizeof(match_start) >= max_u64(search->starts_held, FEW_STARTS)) {
            buffer_append(unfinished, &from, sizeof from);
            from = (walk_point){at, rows[0]};
            starts->size = 0;
        }
        count = min_u64(at - first, WALK_CHUNK);
        for (size_t i = 1; i <= count; i++)
            rows[i] = rlcst_wlink(search->tree, rows[i - 1], letter_before(search, at - i));
        add_starts(search, end, at - 1, rows, count, starts);
    }
    return from.at;
}

/* An SMEM is the longest match at its letters before the next SMEM, whose rows lead to the rows of the
 * letters that the two share. */
static walk_point start_of_walk(const match_search *search, const smem *own, const smem *next) {
    uint64_t at = min_u64(next->start, own->end);
    rlcst_node shared = at < own->end
                            ? rlcst_ancestor_at_string_depth(search->tree, next->rows, own->end - at)
                            : rlcst_root(search->tree);
    return (walk_point){at, rlcst_wlink(search->tree, shared, letter_before(search, at))};
}

rlcst_status report_all_matches(match_search *search, rlcst_error *error) {
    buffer starts = {0}, unfinished = {0};
    smem_cursor cursor = {.string = search->string};
    rlcst_status status = RLCST_OK;
    for (smem own = smem_cursor_next(&cursor), next; status == RLCST_OK && own.start != RLCST_NONE;
         own = next) {
        next = smem_cursor_next(&cursor);
        walk_point from = start_of_walk(search, &own, &next);
        for (uint64_t first = max_u64(own.start, search->chunk->own_start); status == RLCST_OK;) {
            first = find_starts(search, own.end, from, first, &starts, &unfinished);
            status = starts.failed || unfinished.failed ? fail_memory(error) : RLCST_OK;
            for (size_t i = starts.size / sizeof(match_start); status == RLCST_OK && i-- > 0;)
                status = report_start(search, (const match_start *)starts.bytes + i, error);
            if (unfinished.size == 0)
                break;
            unfinished.size -= sizeof from;
            memcpy(&from, unfinished.bytes + unfinished.size, sizeof from);
        }
    }
    buffer_free(&starts);
    buffer_free(&unfinished);
    return status;
}

rlcst_status report_unique_smems(const match_search *search, rlcst_error *error) {
    smem_cursor cursor = {.string = search->string};
    uint64_t row = RLCST_NONE, position = 0;
    rlcst_status status = RLCST_OK;
    for (smem own; status == RLCST_OK && (own = smem_cursor_next(&cursor)).start < search->chunk->own_end;) {
        if (node_width(own.rows) != 1 || own.start < search->chunk->own_start)
            continue;
        if (own.rows.lo != row) /* as it is not within a series */
            position = rlcst_sa(search->tree, row = own.rows.lo);
        status = report_match(search, own.start, own.end - own.start, position, error);
    }
    return status;
}
