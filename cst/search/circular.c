/* A junction splits a query in two. For each split, the BWT gives the records that end with the left side or
 * those that start with the right side, whichever side says more. Only their junctions are compared with the
 * query. Where that filter would take longer than comparing all junctions, it is given up. */
#include "cst/search/circular.h"

#include "cst/search/mismatches.h"
#include "support/base/memory.h"
#include "support/base/sort.h"

enum {
    SIDE_WEIGHT = 32, /* a side is cut to this many places that are not wild, which keeps the filter linear */
    JUNCTION_STEPS = 16, /* extracting a junction takes about as long as so many steps of backward search */
};

typedef struct junction_search {
    const rlcst_index *index;
    const search_query *query;
    search_query trimmed; /* without its wild ends, which need no comparing */
    junction_hit_fn found;
    void *context;
    rlcst_error *error;
    mismatch_finder finder;
    uint64_t *records; /* that passed the filter, with repeats */
    size_t count, capacity;
    rlcst_status outcome; /* why keep_starts stopped */
    uint8_t *letters;     /* around the junction in hand */
} junction_search;

/* ---- The filter. RLCST_STOPPED means that it ran out of steps. ---- */

static bool spend(junction_search *search, uint64_t steps) {
    bool affordable = steps <= search->finder.steps_left;
    search->finder.steps_left -= affordable ? steps : 0;
    return affordable;
}

static rlcst_status keep_record_of(junction_search *search, uint64_t segment) {
    if (!spend(search, 1))
        return RLCST_STOPPED;
    if (!MEMORY_RESERVE(search->records, search->capacity, search->count + 1))
        return fail_memory(search->error);
    search->records[search->count++] = search->index->records->origins[segment].record;
    return RLCST_OK;
}

/* Row i is the terminator of segment i, so halving the rows singles out the segments that end with a string.
 */
static rlcst_status keep_ends(junction_search *search, rlcst_node segments, const bwt_query *side) {
    if (!spend(search, side->length))
        return RLCST_STOPPED;
    rlcst_node rows = bwt_search(&search->index->bwt, segments, side->letters, side->length);
    if (rows.lo == rows.hi)
        return RLCST_OK;
    if (segments.hi - segments.lo == 1)
        return keep_record_of(search, segments.lo);
    uint64_t middle = segments.lo + (segments.hi - segments.lo) / 2;
    rlcst_status status = keep_ends(search, (rlcst_node){segments.lo, middle}, side);
    return status == RLCST_OK ? keep_ends(search, (rlcst_node){middle, segments.hi}, side) : status;
}

static rlcst_status take_left_side(void *context, bwt_query side, unsigned mismatches) {
    (void)mismatches;
    junction_search *search = context;
    return keep_ends(search, (rlcst_node){0, search->index->segment_count}, &side);
}

static int keep_starts(void *context, const uint64_t *positions, size_t count) {
    junction_search *search = context;
    const collection *all = search->index->records;
    for (size_t i = 0; i < count && search->outcome == RLCST_OK; i++) {
        uint64_t segment = collection_segment_of(all, positions[i]);
        if (all->starts[segment] == positions[i])
            search->outcome = keep_record_of(search, segment);
    }
    return search->outcome != RLCST_OK;
}

/* A row that no letter extends starts a segment. */
static bool starts_a_segment(const bwt_view *bwt, rlcst_node rows) {
    bwt_branch branches[BWT_MAX_LETTERS];
    bwt_range range = bwt_range_of(bwt, rows);
    uint64_t extended = 0;
    for (unsigned i = bwt_branches(bwt, &range, branches); i-- > 0;)
        extended += branches[i].range.hi.row - branches[i].range.lo.row;
    return extended < rows.hi - rows.lo;
}

static rlcst_status take_right_side(void *context, bwt_query side, unsigned mismatches) {
    (void)mismatches;
    junction_search *search = context;
    const rlcst_index *index = search->index;
    if (!starts_a_segment(&index->bwt, side.rows))
        return RLCST_OK;
    if (!spend(search, side.rows.hi - side.rows.lo))
        return RLCST_STOPPED;
    rlcst_error error;
    rlcst_status status = index->kind->locate(index, side, keep_starts, search, &error);
    if (status == RLCST_OK || status == RLCST_STOPPED)
        return search->outcome;
    return FAIL(search->error, status, "%s", error.message);
}

/* The places on one side of a split, up to the farthest of SIDE_WEIGHT that are not wild; at least one. */
static search_query side_of(const search_query *query, size_t split, bool left) {
    size_t room = left ? split : query->length - split, length = 1;
    for (size_t i = 0, weight = 0; i < room && weight < SIDE_WEIGHT; i++) {
        if (!query_is_wild(query, left ? split - 1 - i : split + i)) {
            weight++;
            length = i + 1;
        }
    }
    return left ? query_slice(query, split - length, split) : query_slice(query, split, split + length);
}

static rlcst_status filter_records(junction_search *search) {
    const search_query *query = search->query;
    size_t weight = query_weight(query), left_weight = 0;
    rlcst_status status = RLCST_OK;
    for (size_t split = 1; split < query->length && status == RLCST_OK; split++) {
        left_weight += !query_is_wild(query, split - 1);
        bool left = 2 * left_weight >= weight;
        search_query side = side_of(query, split, left);
        search->finder.found = left ? take_left_side : take_right_side;
        if (!spend(search, side.length))
            return RLCST_STOPPED;
        status = (left ? mismatch_find_at_ends : mismatch_find)(&search->finder, &side, search->error);
    }
    return status;
}

/* ---- Comparing junctions ---- */

/* Of one strand of a record, whose segments are `first` to `last`. */
static rlcst_status compare_junction(const junction_search *search, uint64_t first, uint64_t last) {
    const rlcst_index *index = search->index;
    const collection *all = index->records;
    size_t length = search->query->length;
    uint64_t end = all->starts[last + 1] - 1;
    size_t before = min_u64(length - 1, end - all->starts[last]);
    size_t after = min_u64(length - 1, all->starts[first + 1] - 1 - all->starts[first]);
    if (before + after < length)
        return RLCST_OK;
    index->kind->extract(index, end - before, before, search->letters);
    index->kind->extract(index, all->starts[first], after, search->letters + before);
    size_t skipped = (size_t)(search->trimmed.places - search->query->places);
    segment_origin origin = all->origins[first];
    rlcst_status status = RLCST_OK;
    for (size_t split = length - after; split <= before && status == RLCST_OK; split++) {
        unsigned mismatches = query_compare(&search->trimmed, search->letters + before - split + skipped);
        if (mismatches > search->query->budget)
            continue;
        uint64_t offset =
            rlcst_record_length(index, origin.record) - (origin.reverse ? length - split : split);
        status =
            search->found(search->context, (rlcst_place){origin.record, offset, origin.reverse}, mismatches);
    }
    return status;
}

static rlcst_status compare_record(const junction_search *search, uint64_t record) {
    const rlcst_index *index = search->index;
    /* A record that is empty, or has an N at either end, has no junction. */
    rlcst_place start = {record, 0, false}, end = {record, rlcst_record_length(index, record) - 1, false};
    if (rlcst_position_of(index, start, 1) == RLCST_NONE || rlcst_position_of(index, end, 1) == RLCST_NONE)
        return RLCST_OK;
    const collection_record *own = &index->records->records[record];
    uint64_t each = (own[1].first_segment - own->first_segment) >> index->both_strands;
    rlcst_status status = RLCST_OK;
    for (uint64_t first = own->first_segment; first < own[1].first_segment && status == RLCST_OK;
         first += each)
        status = compare_junction(search, first, first + each - 1);
    return status;
}

static rlcst_status compare_records(junction_search *search) {
    rlcst_status filtered = filter_records(search), status = RLCST_OK;
    if (filtered == RLCST_STOPPED) {
        for (uint64_t record = 0; record < rlcst_record_count(search->index) && status == RLCST_OK; record++)
            status = compare_record(search, record);
        return status;
    }
    if (filtered != RLCST_OK || search->count == 0)
        return filtered;
    qsort(search->records, search->count, sizeof *search->records, compare_u64);
    for (size_t i = 0; i < search->count && status == RLCST_OK; i++)
        if (i == 0 || search->records[i] != search->records[i - 1])
            status = compare_record(search, search->records[i]);
    return status;
}

rlcst_status circular_find(const rlcst_index *index, const search_query *query, junction_hit_fn found,
                           void *context, rlcst_error *error) {
    junction_search search = {
        .index = index, .query = query, .found = found, .context = context, .error = error};
    size_t begin, end;
    query_trim(query, &begin, &end);
    search.trimmed = query_slice(query, begin, end);
    uint64_t junctions = rlcst_record_count(index) << index->both_strands;
    search.finder = (mismatch_finder){
        .index = index, .context = &search, .steps_left = junctions * (JUNCTION_STEPS + query->length / 4)};
    search.letters = memory_array(query->length, 2);
    rlcst_status status = search.letters ? compare_records(&search) : fail_memory(error);
    mismatch_finder_free(&search.finder);
    free(search.records);
    free(search.letters);
    return status;
}
