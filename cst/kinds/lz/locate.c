/* Locating in the kind `lz`. A primary occurrence starts among a phrase's literals, or starts in its copy and
 * leaves it. The first sort is found by walking to the phrase's last symbol, whose row is known. The light
 * variant finds the second sort by walking further, and the others among the borders of the copies. */
#include "cst/kinds/lz/lz.h"

#include "cst/search/positions.h"
#include "support/base/memory.h"

/* Rows whose suffixes start `steps` letters after occurrences. Those of similar sequences stay neighbours,
 * and so take each step together. */
typedef struct bundle {
    rlcst_node rows;
    uint64_t steps;
} bundle;

typedef struct locating {
    const bwt_view *bwt;
    const lz_phrases *phrases;
    uint64_t length; /* of the pattern */
    uint64_t reach;  /* the walk finds the occurrences that start up to so many letters before a copy's end */
    uint64_t most_steps;
    bundle *bundles; /* both are stacks of work to do */
    uint64_t *occurrences;
    size_t bundle_count, bundle_capacity, occurrence_count, occurrence_capacity;
    position_stream *out;
} locating;

static bool push_occurrence(locating *search, uint64_t position) {
    if (!MEMORY_RESERVE(search->occurrences, search->occurrence_capacity, search->occurrence_count + 1))
        return false;
    search->occurrences[search->occurrence_count++] = position;
    return true;
}

/* Reports an occurrence, its copies, and theirs. */
static rlcst_status report_with_copies(locating *search, uint64_t position, rlcst_error *error) {
    const lz_phrases *phrases = search->phrases;
    for (;; position = search->occurrences[--search->occurrence_count]) {
        rlcst_status status = position_stream_add(search->out, position, error);
        if (status != RLCST_OK)
            return status;
        lz_copies copies = lz_copies_of(phrases, position, search->length);
        for (uint64_t distance; (distance = lz_copies_next(phrases, &copies));)
            if (!push_occurrence(search, position + distance))
                return fail_memory(error);
        if (search->occurrence_count == 0)
            return RLCST_OK;
    }
}

/* ---- Walking to the ends of phrases ---- */

/* Reports the primary occurrences whose phrase ends in one of the bundle's rows. */
static rlcst_status report_primaries(locating *search, bundle at, rlcst_error *error) {
    const lz_phrases *phrases = search->phrases;
    uint64_t first;
    uint64_t end = elias_fano_find(&phrases->last_rows, at.rows.lo, &first) ? first + 1 : first;
    if (at.rows.hi - at.rows.lo > 1)
        end = elias_fano_rank(&phrases->last_rows, at.rows.hi);
    rlcst_status status = RLCST_OK;
    for (uint64_t i = first; i < end && status == RLCST_OK; i++) {
        lz_phrase own = lz_phrase_at(phrases, packed_get(&phrases->row_phrases, i));
        uint64_t position = own.end - 1 - at.steps;
        if (at.steps < own.end - own.start && position + search->reach >= own.start + own.copied)
            status = report_with_copies(search, position, error);
    }
    return status;
}

/* Follows a bundle as far as a primary occurrence can be from its phrase's end. The inverse of LF keeps rows
 * together within a run, and the others are left for later. */
static rlcst_status follow_bundle(locating *search, bundle at, rlcst_error *error) {
    const bwt_view *bwt = search->bwt;
    for (;;) {
        if (at.rows.lo < bwt->column.segments)
            at.rows.lo = min_u64(at.rows.hi, bwt->column.segments);
        if (at.rows.lo == at.rows.hi || at.steps == search->most_steps || search->out->left == 0)
            return RLCST_OK;
        uint64_t row = bwt_lf_inverse(bwt, at.rows.lo), width = at.rows.hi - at.rows.lo;
        if (width > 1 &&
            (width > bwt->column.length - row || !bwt_is_one_run(bwt, (rlcst_node){row, row + width}))) {
            uint64_t run_end = bwt->column.length;
            bwt_run_starts(bwt, row + 1, &run_end, 1);
            width = min_u64(width, run_end - row);
            if (!MEMORY_RESERVE(search->bundles, search->bundle_capacity, search->bundle_count + 1))
                return fail_memory(error);
            search->bundles[search->bundle_count++] = (bundle){{at.rows.lo + width, at.rows.hi}, at.steps};
        }
        at = (bundle){{row, row + width}, at.steps + 1};
        rlcst_status status = report_primaries(search, at, error);
        if (status != RLCST_OK)
            return status;
    }
}

static rlcst_status walk(locating *search, rlcst_node rows, rlcst_error *error) {
    bundle all = {rows, 0};
    rlcst_status status = report_primaries(search, all, error);
    if (status == RLCST_OK)
        status = follow_bundle(search, all, error);
    while (status == RLCST_OK && search->out->left > 0 && search->bundle_count > 0)
        status = follow_bundle(search, search->bundles[--search->bundle_count], error);
    return status;
}

/* ---- Splitting the pattern over the borders ---- */

/* A place in the pattern, and the copies that are followed by the letters from there on. */
typedef struct split {
    uint64_t at;
    grid_range columns;
} split;

typedef struct splitting {
    const lz_state *state;
    const uint8_t *letters;
    split *splits; /* those that have columns, from right to left */
    size_t count, capacity;
    bwt_range prefix; /* in the reversed text, of the first `matched` letters */
    uint64_t matched;
} splitting;

static bwt_range all_rows(const bwt_view *bwt) {
    return bwt_range_of(bwt, (rlcst_node){0, bwt->column.length});
}

static bool find_splits(splitting *pattern, const bwt_view *bwt, uint64_t length) {
    bwt_range rest = all_rows(bwt);
    for (uint64_t at = length - 1; at > 0 && bwt_step(bwt, &rest, pattern->letters[at]); at--) {
        grid_range columns = lz_columns_before(&pattern->state->borders, bwt_rows_of(&rest));
        if (columns.lo == columns.hi)
            continue;
        if (!MEMORY_RESERVE(pattern->splits, pattern->capacity, pattern->count + 1))
            return false;
        pattern->splits[pattern->count++] = (split){at, columns};
    }
    return true;
}

/* The copies that end with the letters before a split. The full variant goes on from the split before. */
static grid_range lines_from_reversed(splitting *pattern, const bwt_view *reversed, uint64_t at) {
    for (; pattern->matched < at; pattern->matched++)
        if (!bwt_step(reversed, &pattern->prefix, pattern->letters[pattern->matched]))
            return (grid_range){0, 0};
    return lz_lines_ending_with(&pattern->state->borders, &pattern->state->phrases,
                                bwt_rows_of(&pattern->prefix), at);
}

/* The bidirectional variant has to search for them anew, from right to left. After each doubling of their
 * number it asks whether any copy still ends with them, so a search is at most twice as long as a copy. */
static grid_range lines_by_mirroring(const splitting *pattern, const bwt_view *bwt, uint64_t at) {
    enum { FIRST_CHECK = 16 };
    bwt_range range = all_rows(bwt);
    for (uint64_t length = 0, row = 0, check = FIRST_CHECK;; check *= 2) {
        while (length < min_u64(check, at))
            if (!bwt_step_mirrored(bwt, &range, pattern->letters[at - ++length], &row))
                return (grid_range){0, 0};
        rlcst_node rows = {row, row + range.hi.row - range.lo.row};
        grid_range lines =
            lz_lines_ending_with(&pattern->state->borders, &pattern->state->phrases, rows, length);
        if (length == at || lines.lo >= lines.hi)
            return lines;
    }
}

static rlcst_status report_rectangle(locating *search, const lz_borders *borders, split own, grid_range lines,
                                     rlcst_error *error) {
    grid_search points;
    grid_search_begin(&points, &borders->points, own.columns, lines);
    rlcst_status status = RLCST_OK;
    for (uint64_t line; status == RLCST_OK && grid_search_next(&points, &borders->points, &line);) {
        lz_phrase left = lz_phrase_of_line(borders, search->phrases, line);
        status = report_with_copies(search, left.start + left.copied - own.at, error);
    }
    return status;
}

static rlcst_status cross_borders(locating *search, const rlcst_index *index, const uint8_t *letters,
                                  rlcst_error *error) {
    splitting pattern = {index->state, letters, .matched = 0};
    if (index->bidirectional)
        pattern.prefix = all_rows(&index->reversed);
    rlcst_status status = find_splits(&pattern, search->bwt, search->length) ? RLCST_OK : fail_memory(error);
    while (status == RLCST_OK && search->out->left > 0 && pattern.count > 0) {
        split own = pattern.splits[--pattern.count];
        grid_range lines = index->bidirectional ? lines_from_reversed(&pattern, &index->reversed, own.at)
                                                : lines_by_mirroring(&pattern, search->bwt, own.at);
        status = report_rectangle(search, &pattern.state->borders, own, lines, error);
    }
    free(pattern.splits);
    return status;
}

rlcst_status lz_locate(const rlcst_index *index, bwt_query pattern, rlcst_positions_fn found, void *context,
                       rlcst_error *error) {
    const lz_state *state = index->state;
    uint64_t length = pattern.length;
    if (length == 0) /* a cursor that has not moved yet */
        return rlcst_locate(index, "", 0, found, context, error);
    /* A cursor does not know its letters, so it is located as in the light variant. */
    bool by_borders = state->has_borders && pattern.letters;
    position_stream out;
    position_stream_begin(&out, "lz", pattern.rows, index->length - min_u64(length, index->length), found,
                          context);
    locating search = {&index->bwt, &state->phrases, length, .reach = by_borders ? 0 : length - 1,
                       .out = &out};
    search.most_steps = min_u64(search.reach + lz_most_literals(&state->phrases) - 1, index->length);
    rlcst_status status = walk(&search, pattern.rows, error);
    if (status == RLCST_OK && by_borders && out.left > 0)
        status = cross_borders(&search, index, pattern.letters, error);
    free(search.bundles);
    free(search.occurrences);
    return status == RLCST_OK ? position_stream_end(&out, error) : status;
}
