/* Hits of many patterns: strands, cores and limits around the exact and the inexact search. */

#include "cst/search/mismatches.h"
#include "cst/search/pattern.h"
#include "cst/search/search.h"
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
    buffer letters; /* of a group of patterns, folded */

    /* The pattern in hand. */
    size_t pattern, length;
    unsigned strand, least_mismatches, mismatches;
    uint64_t hit_count;
    rlcst_status outcome; /* why take_positions stopped, if not for the limit */
} hit_search;

static bool is_full(const hit_search *search) {
    return search->hit_count >= search->options.max_hits;
}

static int take_positions(void *context, const uint64_t *positions, size_t count) {
    hit_search *search = context;
    rlcst_hit hit = {.pattern = search->pattern, .mismatches = search->mismatches};
    for (size_t i = 0; i < count && search->outcome == RLCST_OK && !is_full(search);
         i++, search->hit_count++) {
        if (!rlcst_place_of(search->index, positions[i], search->length, &hit.place)) {
            search->outcome = RLCST_ERROR_DAMAGED;
        } else {
            hit.place.reverse ^= search->strand > 0;
            search->outcome = search->found(search->context, &hit) ? RLCST_STOPPED : RLCST_OK;
        }
    }
    return search->outcome != RLCST_OK || is_full(search);
}

/* RLCST_STOPPED, with no message, ends the work on a pattern; search->outcome then tells what for. */
static rlcst_status take_variant(void *context, rlcst_node rows, const uint8_t *letters,
                                 unsigned mismatches) {
    hit_search *search = context;
    if (mismatches < search->least_mismatches)
        return RLCST_OK;
    if (search->counts) {
        search->hit_count += rows.hi - rows.lo;
        return is_full(search) ? RLCST_STOPPED : RLCST_OK;
    }
    search->mismatches = mismatches;
    const rlcst_index *index = search->index;
    rlcst_error error;
    rlcst_status status = index->kind->locate(index, (bwt_query){rows, letters, search->length},
                                              take_positions, search, &error);
    if (status != RLCST_OK && status != RLCST_STOPPED && search->error)
        *search->error = error;
    return status;
}

static mismatch_query query_of(const hit_search *search, const bwt_query *strand, unsigned budget) {
    size_t length = strand->length, core_length = min_u64(search->options.core_length, length);
    uint64_t offset = search->options.core_offset;
    size_t begin = offset == RLCST_NONE ? (length - core_length) / 2 : min_u64(offset, length);
    size_t end = min_u64(begin + core_length, length);
    uint8_t *letters = search->letters.bytes + (strand->letters - search->letters.bytes);
    return search->strand ? (mismatch_query){letters, length, length - end, length - begin, budget}
                          : (mismatch_query){letters, length, begin, end, budget};
}

static rlcst_status search_strands(hit_search *search, const bwt_query *strands, unsigned budget) {
    rlcst_status status = RLCST_OK;
    for (search->strand = 0; search->strand < search->strands && status == RLCST_OK; search->strand++) {
        const bwt_query *strand = &strands[search->strand];
        if (budget > 0) {
            mismatch_query query = query_of(search, strand, budget);
            status = mismatch_find(&search->finder, &query);
        } else if (strand->rows.lo < strand->rows.hi) {
            status = take_variant(search, strand->rows, strand->letters, 0);
        }
    }
    return status;
}

/* Under a limit, the budget rises one at a time, so that the best hits come first. */
static bool starts_exactly(const rlcst_hit_options *options) {
    return options->mismatches == 0 || options->max_hits != RLCST_NONE;
}

static rlcst_status search_pattern(hit_search *search, const bwt_query *strands) {
    const rlcst_hit_options *options = &search->options;
    search->length = strands->length;
    search->hit_count = search->least_mismatches = 0;
    rlcst_status status = RLCST_OK;
    for (unsigned budget = starts_exactly(options) ? 0 : options->mismatches;
         search->length > 0 && budget <= options->mismatches && status == RLCST_OK;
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

/* A pattern that is longer than the text counts as empty. */
static size_t searched_length(const hit_search *search, const rlcst_pattern *pattern) {
    return pattern->length < search->index->length ? pattern->length : 0;
}

/* Makes a query of each strand of each pattern. */
static bool fold_group(hit_search *search, const rlcst_pattern *patterns, size_t count, bwt_query *queries) {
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
        for (size_t j = 0; search->strands > 1 && j < length; j++)
            next[2 * length - 1 - j] = (uint8_t)alphabet_complement(next[j]);
        for (unsigned strand = 0; strand < search->strands; strand++, next += length)
            *queries++ = (bwt_query){.letters = next, .length = length};
    }
    return true;
}

static rlcst_status search_groups(hit_search *search, const rlcst_pattern *patterns, size_t count) {
    bwt_query queries[BWT_BATCH] = {0};
    rlcst_status status = RLCST_OK;
    while (search->pattern < count && status == RLCST_OK) {
        size_t size = min_u64(count - search->pattern, BWT_BATCH / search->strands);
        if (!fold_group(search, patterns + search->pattern, size, queries))
            return fail_memory(search->error);
        if (starts_exactly(&search->options))
            search_find_batch(search->index, queries, size * search->strands);
        for (size_t i = 0; i < size && status == RLCST_OK; i++, search->pattern++)
            status = search_pattern(search, &queries[i * search->strands]);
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
    if (!index_has(search->index, INDEX_BWT))
        return index_require(search->index, INDEX_BWT, search->error);
    if (options->both_strands && search->index->alphabet != RLCST_ALPHABET_DNA)
        return FAIL(search->error, RLCST_ERROR_UNSUPPORTED,
                    "the index is not of DNA, so it has no second strand");
    options->max_hits = options->max_hits ? options->max_hits : RLCST_NONE;
    search->strands = options->both_strands && !search->index->both_strands ? 2 : 1;
    return RLCST_OK;
}

static rlcst_status search_all(hit_search *search, const rlcst_pattern *patterns, size_t count,
                               const rlcst_hit_options *options) {
    rlcst_status status = adopt_options(search, options);
    if (status != RLCST_OK)
        return status;
    bool ready = search->options.mismatches == 0 ||
                 mismatch_finder_init(&search->finder, search->index, take_variant, search);
    status = ready ? search_groups(search, patterns, count) : fail_memory(search->error);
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
