/* Hits of many patterns: strands, cores and limits around the exact, the branching and the circular
 * search. */

#include "cst/search/circular.h"
#include "cst/search/mismatches.h"
#include "cst/search/pattern.h"
#include "cst/search/search.h"
#include "cst/search/seed.h"
#include "support/base/memory.h"
#include "support/base/options.h"
#include "support/sequence/alphabet.h"

typedef struct hit_search {
    const rlcst_index *index;
    rlcst_hit_options options; /* max_hits is RLCST_NONE for no limit */
    unsigned strands;          /* to search: the pattern, and then its reverse complement */
    uint64_t *counts;          /* NULL when locating */
    rlcst_hit_fn found;
    void *context;
    rlcst_error *error;
    mismatch_finder finder;
    buffer letters;    /* of a group of patterns, folded */
    uint8_t *compared; /* the text after a seed */
    size_t compared_capacity;

    /* The pattern in hand. */
    size_t pattern;
    search_query query; /* of the strand in hand */
    query_seed seed;
    unsigned strand, least_mismatches, seed_mismatches;
    uint64_t hit_count;
    rlcst_status outcome; /* why the work on it stopped, if not for the limit */
} hit_search;

/* RLCST_STOPPED, with no message, ends the work on a pattern; search->outcome then tells what for. */
static rlcst_status status_of(const hit_search *search) {
    bool is_full = search->hit_count >= search->options.max_hits;
    return search->outcome != RLCST_OK || is_full ? RLCST_STOPPED : RLCST_OK;
}

static rlcst_status take_hit(void *context, rlcst_place place, unsigned mismatches) {
    hit_search *search = context;
    if (mismatches < search->least_mismatches || mismatches > search->query.budget)
        return RLCST_OK;
    search->hit_count++;
    place.reverse ^= search->strand > 0;
    if (search->found && search->found(search->context, &(rlcst_hit){search->pattern, place, mismatches}))
        search->outcome = RLCST_STOPPED;
    return status_of(search);
}

static bool seed_is_whole(const hit_search *search) {
    return search->seed.end - search->seed.begin == search->query.length;
}

/* The mismatches after the seed, of a query that fits at a text position. */
static unsigned compare_rest(const hit_search *search, uint64_t position) {
    const query_seed *seed = &search->seed;
    if (seed->end == seed->compared_end)
        return 0;
    search_query rest = query_slice(&search->query, seed->end, seed->compared_end);
    search->index->kind->extract(search->index, position + seed->end, rest.length, search->compared);
    return query_compare(&rest, search->compared);
}

static int take_positions(void *context, const uint64_t *positions, size_t count) {
    hit_search *search = context;
    for (size_t i = 0; i < count && status_of(search) == RLCST_OK; i++) {
        uint64_t start = positions[i] - search->seed.begin;
        rlcst_place place;
        if (rlcst_place_of(search->index, start, search->query.length, &place))
            take_hit(search, place, search->seed_mismatches + compare_rest(search, start));
        else if (seed_is_whole(search))
            search->outcome = RLCST_ERROR_DAMAGED;
    }
    return status_of(search) != RLCST_OK;
}

static rlcst_status take_variant(void *context, bwt_query variant, unsigned mismatches) {
    hit_search *search = context;
    if (seed_is_whole(search) && mismatches < search->least_mismatches)
        return RLCST_OK;
    if (seed_is_whole(search) && search->counts) {
        search->hit_count += variant.rows.hi - variant.rows.lo;
        return status_of(search);
    }
    search->seed_mismatches = mismatches;
    rlcst_error error;
    rlcst_status status = search->index->kind->locate(search->index, variant, take_positions, search, &error);
    if (status != RLCST_OK && status != RLCST_STOPPED && search->error)
        *search->error = error;
    return status;
}

/* Sets the query's core, as the strand in hand sees it. */
static void place_core(hit_search *search) {
    size_t length = search->query.length, core_length = min_u64(search->options.core_length, length);
    uint64_t offset = search->options.core_offset;
    size_t begin = offset == RLCST_NONE ? (length - core_length) / 2 : min_u64(offset, length);
    size_t end = min_u64(begin + core_length, length);
    search->query.core_begin = search->strand ? length - end : begin;
    search->query.core_end = search->strand ? length - begin : end;
}

/* A query of nothing but N fits anywhere, and searching for it would visit every string of the text. */
static rlcst_status count_all_places(hit_search *search) {
    const collection *all = search->index->records;
    for (uint64_t i = 0; i < all->segment_count && search->least_mismatches == 0; i++) {
        uint64_t with_terminator = all->starts[i + 1] - all->starts[i];
        search->hit_count += with_terminator - min_u64(with_terminator, search->query.length);
    }
    return status_of(search);
}

/* The hits that lie within a segment. The rows of an exact query are already known. */
static rlcst_status search_segments(hit_search *search, const bwt_query *exact) {
    const search_query *query = &search->query;
    if (query->budget == 0 && !query->degenerate) {
        search->seed = (query_seed){0, query->length, query->length};
        return exact->rows.lo < exact->rows.hi ? take_variant(search, *exact, 0) : RLCST_OK;
    }
    if (search->counts && query_weight(query) == 0)
        return count_all_places(search);
    query_seed seed = search->seed = seed_choose(search->index, query);
    if (!MEMORY_RESERVE(search->compared, search->compared_capacity, seed.compared_end - seed.end))
        return fail_memory(search->error);
    search_query searched = query_slice(query, seed.begin, seed.end);
    return mismatch_find(&search->finder, &searched, search->error);
}

static rlcst_status search_strands(hit_search *search, const bwt_query *strands, unsigned budget) {
    rlcst_status status = RLCST_OK;
    search->query.budget = budget;
    for (search->strand = 0; search->strand < search->strands && status == RLCST_OK; search->strand++) {
        search->query.places = strands[search->strand].letters;
        place_core(search);
        status = search_segments(search, &strands[search->strand]);
        if (status == RLCST_OK && search->options.circular)
            status = circular_find(search->index, &search->query, take_hit, search, search->error);
    }
    return status;
}

/* Under a limit, the budget rises one at a time, so that the best hits come first. */
static bool starts_exactly(const rlcst_hit_options *options) {
    return options->mismatches == 0 || options->max_hits != RLCST_NONE;
}

static rlcst_status search_pattern(hit_search *search, const bwt_query *strands, bool degenerate) {
    const rlcst_hit_options *options = &search->options;
    search->query = (search_query){.length = strands->length, .degenerate = degenerate};
    search->hit_count = search->least_mismatches = 0;
    rlcst_status status = RLCST_OK;
    for (unsigned budget = starts_exactly(options) ? 0 : options->mismatches;
         strands->length > 0 && budget <= options->mismatches && status == RLCST_OK;
         search->least_mismatches = ++budget)
        status = search_strands(search, strands, budget);
    if (search->counts)
        search->counts[search->pattern] = min_u64(search->hit_count, options->max_hits);
    if (search->outcome == RLCST_ERROR_DAMAGED)
        return fail_damaged(search->error, "records", "a hit lies outside them");
    if (search->outcome == RLCST_STOPPED)
        return fail_stopped(search->error);
    return status == RLCST_STOPPED ? RLCST_OK : status;
}

/* A pattern that is longer than the text, or than twice around it, counts as empty. */
static size_t searched_length(const hit_search *search, const rlcst_pattern *pattern) {
    return pattern->length < search->index->length << search->options.circular ? pattern->length : 0;
}

/* Makes a query of each strand of each pattern, and notes the patterns that have sets. */
static bool fold_group(hit_search *search, const rlcst_pattern *patterns, size_t count, bwt_query *queries,
                       bool *degenerate) {
    size_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += search->strands * searched_length(search, &patterns[i]);
    search->letters.size = 0;
    uint8_t *next = buffer_extend(&search->letters, total);
    if (!next)
        return false;
    for (size_t i = 0; i < count; i++) {
        size_t length = searched_length(search, &patterns[i]);
        pattern_fold_into(next, search->index->alphabet, patterns[i].letters, length);
        degenerate[i] =
            search->options.degenerate && pattern_restore_codes(next, patterns[i].letters, length);
        for (size_t j = 0; search->strands > 1 && j < length; j++)
            next[2 * length - 1 - j] = (uint8_t)alphabet_complement(next[j]);
        for (unsigned strand = 0; strand < search->strands; strand++, next += length)
            *queries++ = (bwt_query){.letters = next, .length = length};
    }
    return true;
}

static rlcst_status search_groups(hit_search *search, const rlcst_pattern *patterns, size_t count) {
    bwt_query queries[BWT_BATCH] = {0};
    bool degenerate[BWT_BATCH];
    rlcst_status status = RLCST_OK;
    while (search->pattern < count && status == RLCST_OK) {
        size_t size = min_u64(count - search->pattern, BWT_BATCH / search->strands);
        if (!fold_group(search, patterns + search->pattern, size, queries, degenerate))
            return fail_memory(search->error);
        if (starts_exactly(&search->options))
            search_find_batch(search->index, queries, size * search->strands);
        for (size_t i = 0; i < size && status == RLCST_OK; i++, search->pattern++)
            status = search_pattern(search, &queries[i * search->strands], degenerate[i]);
    }
    return status;
}

static rlcst_status adopt_options(hit_search *search, const rlcst_hit_options *given) {
    rlcst_hit_options *options = &search->options;
    *options = (rlcst_hit_options)RLCST_HIT_OPTIONS_INIT;
    rlcst_status status = options_adopt(options, given, search->error);
    if (status != RLCST_OK)
        return status;
    if (options->mismatches > RLCST_MAX_MISMATCHES)
        return FAIL(search->error, RLCST_ERROR_ARGUMENT, "%u mismatches are more than the limit of %d",
                    options->mismatches, RLCST_MAX_MISMATCHES);
    unsigned needed = INDEX_BWT | (options->circular ? RLCST_PART_SA | RLCST_PART_TEXT : 0);
    if (!index_has(search->index, needed))
        return index_require(search->index, needed, search->error);
    if (options->degenerate && search->index->alphabet != RLCST_ALPHABET_DNA)
        return FAIL(search->error, RLCST_ERROR_UNSUPPORTED,
                    "the index is not of DNA, so IUPAC codes cannot stand for bases in it");
    if (options->both_strands && search->index->alphabet != RLCST_ALPHABET_DNA)
        return FAIL(search->error, RLCST_ERROR_UNSUPPORTED,
                    "the index is not of DNA, so it has no second strand");
    options->max_hits = options->max_hits ? options->max_hits : RLCST_NONE;
    return RLCST_OK;
}

static rlcst_status search_all(hit_search *search, const rlcst_pattern *patterns, size_t count,
                               const rlcst_hit_options *options) {
    rlcst_status status = adopt_options(search, options);
    if (status != RLCST_OK)
        return status;
    search->strands = search->options.both_strands && !search->index->both_strands ? 2 : 1;
    search->finder = (mismatch_finder){
        .index = search->index, .found = take_variant, .context = search, .steps_left = UINT64_MAX};
    status = search_groups(search, patterns, count);
    free(search->compared);
    mismatch_finder_free(&search->finder);
    buffer_free(&search->letters);
    return status;
}

rlcst_status rlcst_count_hits(const rlcst_index *index, const rlcst_pattern *patterns, size_t count,
                              const rlcst_hit_options *options, uint64_t *counts, rlcst_error *error) {
    if (!counts && count > 0)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "counting needs an array for the counts");
    return search_all(&(hit_search){.index = index, .counts = counts, .error = error}, patterns, count,
                      options);
}

rlcst_status rlcst_locate_hits(const rlcst_index *index, const rlcst_pattern *patterns, size_t count,
                               const rlcst_hit_options *options, rlcst_hit_fn found, void *context,
                               rlcst_error *error) {
    if (!found)
        return fail_no_callback(error);
    hit_search search = {.index = index, .found = found, .context = context, .error = error};
    return search_all(&search, patterns, count, options);
}
