/* MUMmer's three kinds of maximal match. A match that is unique in the reference is also unique in the query
 * unless another such match covers it in the reference: a second copy in the query would extend to one. */
#include "apps/matches/match_rows.h"
#include "support/base/options.h"

#include <rlcst/rlcst.h>
#include <stdlib.h>

typedef struct match_job {
    query_scan scan;
    rlcst_match_options options;
    rlcst_match_fn found;
    void *context;
    atomic_uint_least64_t capped;
    buffer candidates; /* for matches unique in both: those of one strand of one query */
} match_job;

static rlcst_status report_chunk(void *context, const query_chunk *chunk, const scanned_string *strings,
                                 ordered_task *task, rlcst_error *error) {
    match_job *own = context;
    bool all = own->options.kind == RLCST_MATCH_ALL;
    match_search search = {.tree = own->scan.tree,
                           .min_length = own->options.min_length,
                           .max_occurrences = all ? own->options.max_occurrences : 1,
                           .chunk = chunk,
                           .string = strings,
                           .query_length = own->scan.queries[chunk->query].length,
                           .task = task};
    if (!all && !rlcst_has_both_strands(rlcst_index_of(search.tree)))
        return report_unique_smems(&search, error);
    rlcst_status status = report_all_matches(&search, error);
    if (all && search.capped > 0)
        own->capped += search.capped;
    return status;
}

/* By place in the reference, the longer first. */
static int compare_candidates(const void *left, const void *right) {
    const rlcst_match *a = left, *b = right;
    int order = place_compare(a->place, b->place);
    return order ? order : (a->length < b->length) - (a->length > b->length);
}

static rlcst_status deliver_uncovered(match_job *own, rlcst_error *error) {
    rlcst_match *candidates = (rlcst_match *)own->candidates.bytes;
    size_t count = own->candidates.size / sizeof *candidates;
    own->candidates.size = 0;
    if (count > 1)
        qsort(candidates, count, sizeof *candidates, compare_candidates);
    uint64_t covered = 0;
    for (size_t i = 0; i < count; i++) {
        const rlcst_match *match = &candidates[i];
        if (i > 0 && match->place.record != match[-1].place.record)
            covered = 0;
        if (match->place.offset + match->length <= covered)
            continue;
        covered = match->place.offset + match->length;
        bool has_twin = i + 1 < count && compare_candidates(match, match + 1) == 0;
        if (!has_twin && own->found(own->context, match))
            return fail_stopped(error);
    }
    return RLCST_OK;
}

static rlcst_status add_candidate(match_job *own, const rlcst_match *match, rlcst_error *error) {
    const rlcst_match *first = (const rlcst_match *)own->candidates.bytes;
    if (own->candidates.size > 0 &&
        (first->query != match->query || first->place.reverse != match->place.reverse)) {
        rlcst_status status = deliver_uncovered(own, error);
        if (status != RLCST_OK)
            return status;
    }
    buffer_append(&own->candidates, match, sizeof *match);
    return own->candidates.failed ? fail_memory(error) : RLCST_OK;
}

static rlcst_status deliver_matches(void *context, span results, rlcst_error *error) {
    match_job *own = context;
    rlcst_status status = RLCST_OK;
    for (const rlcst_match *match; status == RLCST_OK && (match = span_take(&results, 1, sizeof *match));) {
        if (own->options.kind == RLCST_MATCH_UNIQUE_IN_BOTH)
            status = add_candidate(own, match, error);
        else if (own->found(own->context, match))
            status = fail_stopped(error);
    }
    return status;
}

rlcst_status rlcst_matches(const rlcst_tree *tree, const rlcst_pattern *queries, size_t count,
                           const rlcst_match_options *options, rlcst_match_fn found, void *context,
                           uint64_t *capped, rlcst_error *error) {
    match_job own = {.options = RLCST_MATCH_OPTIONS_INIT, .found = found, .context = context};
    rlcst_status status = found ? options_adopt(&own.options, options, error) : fail_no_callback(error);
    if (status == RLCST_OK && (unsigned)own.options.kind > RLCST_MATCH_ALL)
        status = FAIL(error, RLCST_ERROR_ARGUMENT, "%d is no kind of match", (int)own.options.kind);
    own.scan = (query_scan){.tree = tree,
                            .queries = queries,
                            .count = count,
                            .min_length = own.options.min_length,
                            .threads = own.options.threads,
                            .forward = own.options.forward,
                            .reverse = own.options.reverse,
                            .accept_rna = true,
                            .needs_places = true,
                            .report = report_chunk,
                            .deliver = deliver_matches,
                            .context = &own};
    if (status == RLCST_OK)
        status = query_scan_run(&own.scan, error);
    if (status == RLCST_OK)
        status = deliver_uncovered(&own, error);
    buffer_free(&own.candidates);
    if (capped)
        *capped = own.capped;
    return status;
}
