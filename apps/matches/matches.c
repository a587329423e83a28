/* MUMmer's three kinds of maximal match. A match that is unique in the reference is also unique in the query
 * unless another such match covers it in the reference: a second copy in the query would extend to one. */
#include "apps/common/anchor_list.h"
#include "apps/matches/match_rows.h"
#include "support/base/memory.h"
#include "support/base/options.h"

#include <rlcst/rlcst.h>
#include <stdlib.h>

/* Among related genomes, matches start at fewer letters than one in this many. In a gap they start at each.
 */
enum { LETTERS_PER_START = 16 };

typedef struct match_job {
    query_scan scan;
    rlcst_match_options options;
    rlcst_match_fn found;
    void *context;
    forward_rows *forward; /* for each thread */
    atomic_uint_least64_t capped;
    /* For matches unique in both: the candidates of one strand of one query, whose number is their record. */
    anchor_list candidates;
    rlcst_place strand;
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
                           .task = task,
                           .forward = &own->forward[task->worker],
                           .starts_held = own->options.max_memory ? 0 : chunk->length / LETTERS_PER_START,
                           .counts_capped = all};
    if (!all && !rlcst_has_both_strands(rlcst_index_of(search.tree)))
        return report_unique_smems(&search, error);
    rlcst_status status = report_all_matches(&search, error);
    if (search.capped > 0)
        own->capped += search.capped;
    return status;
}

static rlcst_status deliver_uncovered(match_job *own, rlcst_error *error) {
    anchor_list *list = &own->candidates;
    rlcst_status status = anchor_lists_check(list, 1, own->scan.work, error);
    anchor_list_sort(list);
    uint64_t covered = 0;
    for (size_t i = 0; status == RLCST_OK && i < list->count; i++) {
        const anchor *each = &list->items[i];
        if (each->end <= covered)
            continue;
        covered = each->end;
        if (i + 1 < list->count && each[1].start == each->start && each[1].end == each->end)
            continue;
        rlcst_match match = {each->place.record, each->place.offset, each->end - each->start, {0}};
        status =
            place_of_match(rlcst_index_of(own->scan.tree), each->start, match.length, &match.place, error);
        match.place.reverse = each->place.reverse;
        if (status == RLCST_OK && own->found(own->context, &match))
            status = fail_stopped(error);
    }
    list->count = 0;
    return status;
}

static rlcst_status add_candidate(match_job *own, const rlcst_match *match, rlcst_error *error) {
    rlcst_place in_query = {match->query, match->query_offset, match->place.reverse};
    if (in_query.record != own->strand.record || in_query.reverse != own->strand.reverse) {
        own->strand = in_query;
        rlcst_status status = deliver_uncovered(own, error);
        if (status != RLCST_OK)
            return status;
    }
    rlcst_place forward = {match->place.record, match->place.offset, false};
    uint64_t start = rlcst_position_of(rlcst_index_of(own->scan.tree), forward, match->length);
    anchor candidate = {start, start + match->length, in_query};
    return anchor_list_add(&own->candidates, candidate, own->scan.work) ? RLCST_OK : fail_memory(error);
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
    job work;
    job_init_with(&work, own.options.threads, own.options.max_memory, NULL, NULL);
    own.scan = (query_scan){.tree = tree,
                            .queries = queries,
                            .count = count,
                            .min_length = own.options.min_length,
                            .work = &work,
                            .forward = own.options.forward,
                            .reverse = own.options.reverse,
                            .accept_rna = true,
                            .needs_places = true,
                            .report = report_chunk,
                            .deliver = deliver_matches,
                            .context = &own};
    own.forward = memory_zeroed(work.threads, sizeof *own.forward);
    if (status == RLCST_OK)
        status = own.forward ? query_scan_run(&own.scan, error) : fail_memory(error);
    for (unsigned i = 0; own.forward && i < work.threads; i++)
        forward_rows_free(&own.forward[i]);
    free(own.forward);
    if (status == RLCST_OK)
        status = deliver_uncovered(&own, error);
    free(own.candidates.items);
    if (capped)
        *capped = own.capped;
    return status;
}
