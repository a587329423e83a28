/* SMEMs and matching statistics over both strands. On an index of one strand, a query and its reverse
 * complement are scanned apart, and the SMEMs are those of either that lie in none of the other's. */
#include "apps/matches/smems.h"

#include "apps/matches/query_scan.h"
#include "support/base/options.h"

#include <rlcst/rlcst.h>

/* Letters of a chunk, with their rows in [0] and those of their reverse complement in [1]. */
typedef struct stranded_smem {
    uint64_t start, end;
    rlcst_node rows[2];
} stranded_smem;

typedef struct smem_merger {
    smem_cursor cursors[2];
    smem next[2];
    uint64_t last_end;
} smem_merger;

static smem_merger merger_start(const query_scan *scan, const scanned_string *strings) {
    smem_merger merger = {
        .cursors = {{.string = strings}, {scan->mirrored ? strings + 1 : NULL, .mirrored = true}}};
    for (int strand = 0; strand < 2; strand++)
        merger.next[strand] = smem_cursor_next(&merger.cursors[strand]);
    return merger;
}

/* Takes the leftmost SMEM that remains on either strand: the longer one of two that start together. */
static stranded_smem merger_take(smem_merger *merger) {
    smem forward = merger->next[0], reverse = merger->next[1];
    uint64_t start = min_u64(forward.start, reverse.start);
    uint64_t forward_end = forward.start == start ? forward.end : 0;
    uint64_t reverse_end = reverse.start == start ? reverse.end : 0;
    for (int strand = 0; strand < 2; strand++)
        if (merger->next[strand].start == start)
            merger->next[strand] = smem_cursor_next(&merger->cursors[strand]);
    stranded_smem taken = {.start = start, .end = max_u64(forward_end, reverse_end)};
    if (forward_end == taken.end)
        taken.rows[0] = forward.rows;
    if (reverse_end == taken.end)
        taken.rows[1] = reverse.rows;
    return taken;
}

/* After the last SMEM, the start is RLCST_NONE. */
static stranded_smem merger_next(smem_merger *merger) {
    stranded_smem next;
    do
        next = merger_take(merger);
    while (next.start != RLCST_NONE && next.end <= merger->last_end);
    merger->last_end = next.end;
    return next;
}

/* Locates the first `count` occurrences, which there are. */
static rlcst_status locate_smem(const rlcst_tree *tree, const stranded_smem *found, size_t count,
                                rlcst_place *places, rlcst_error *error) {
    const rlcst_index *index = rlcst_index_of(tree);
    uint64_t positions[256];
    for (int strand = 0; strand < 2; strand++) {
        for (rlcst_node rows = found->rows[strand]; count > 0 && rows.lo < rows.hi;) {
            size_t size = min_u64(min_u64(count, node_width(rows)), COUNT_OF(positions));
            size_t decoded = rlcst_sa_range(tree, rows.lo, size, positions);
            for (size_t i = 0; i < size; i++, places++) {
                uint64_t position = i < decoded ? positions[i] : RLCST_NONE;
                rlcst_status status =
                    place_of_match(index, position, found->end - found->start, places, error);
                if (status != RLCST_OK)
                    return status;
                places->reverse |= strand == 1;
            }
            rows.lo += size;
            count -= size;
        }
    }
    return RLCST_OK;
}

static rlcst_status scan_both_strands(query_scan *scan, bool forward_only, rlcst_error *error) {
    const rlcst_index *index = rlcst_index_of(scan->tree);
    bool holds_both = index && rlcst_has_both_strands(index);
    if (forward_only && holds_both)
        return FAIL(error, RLCST_ERROR_UNSUPPORTED,
                    "the index holds both strands, so it cannot answer for the forward one alone");
    scan->forward = true;
    scan->mirrored = index && !forward_only && !holds_both && rlcst_alphabet_of(index) == RLCST_ALPHABET_DNA;
    return query_scan_run(scan, error);
}

/* ---- SMEMs: a result is an rlcst_smem and then its places ---- */

typedef struct smem_job {
    query_scan scan;
    uint64_t max_places;
    rlcst_smem_fn found;
    void *context;
} smem_job;

static rlcst_status report_smems(void *context, const query_chunk *chunk, const scanned_string *strings,
                                 ordered_task *task, rlcst_error *error) {
    const smem_job *own = context;
    smem_merger merger = merger_start(&own->scan, strings);
    rlcst_status status = RLCST_OK;
    for (stranded_smem next; status == RLCST_OK && (next = merger_next(&merger)).start < chunk->own_end;) {
        if (next.start < chunk->own_start)
            continue;
        uint64_t count = node_width(next.rows[0]) + node_width(next.rows[1]);
        size_t place_count = min_u64(count, own->max_places);
        size_t size = sizeof(rlcst_smem) + place_count * sizeof(rlcst_place);
        rlcst_smem *result = (rlcst_smem *)buffer_extend(&task->results, size);
        if (!result)
            return fail_memory(error);
        *result = (rlcst_smem){
            chunk->query, chunk->offset + next.start, chunk->offset + next.end, count, NULL, place_count};
        status = locate_smem(own->scan.tree, &next, place_count, (rlcst_place *)(result + 1), error);
        if (status == RLCST_OK)
            status = ordered_yield(task, error);
        else
            task->results.size -= size;
    }
    return status;
}

static rlcst_status deliver_smems(void *context, span results, rlcst_error *error) {
    const smem_job *own = context;
    for (const rlcst_smem *stored; (stored = span_take(&results, 1, sizeof *stored));) {
        rlcst_smem result = *stored;
        result.places = span_take(&results, result.place_count, sizeof *result.places);
        if (own->found(own->context, &result))
            return fail_stopped(error);
    }
    return RLCST_OK;
}

rlcst_status smems_find(const rlcst_tree *tree, const rlcst_pattern *queries, size_t count,
                        const rlcst_smem_options *options, job *work, rlcst_smem_fn found, void *context,
                        rlcst_error *error) {
    smem_job own = {.max_places = options->max_places, .found = found, .context = context};
    own.scan = (query_scan){.tree = tree,
                            .queries = queries,
                            .count = count,
                            .min_length = options->min_length,
                            .work = work,
                            .needs_places = options->max_places > 0,
                            .report = report_smems,
                            .deliver = deliver_smems,
                            .context = &own};
    return scan_both_strands(&own.scan, options->forward_only, error);
}

rlcst_status rlcst_smems(const rlcst_tree *tree, const rlcst_pattern *queries, size_t count,
                         const rlcst_smem_options *options, rlcst_smem_fn found, void *context,
                         rlcst_error *error) {
    rlcst_smem_options chosen = RLCST_SMEM_OPTIONS_INIT;
    rlcst_status status = found ? options_adopt(&chosen, options, error) : fail_no_callback(error);
    if (status != RLCST_OK)
        return status;
    job work;
    job_init_with(&work, chosen.threads, chosen.max_memory, NULL, NULL);
    return smems_find(tree, queries, count, &chosen, &work, found, context, error);
}

/* ---- Matching statistics: from one SMEM's start to the next, each is what remains of that SMEM ---- */

typedef struct ms_job {
    query_scan scan;
    rlcst_ms_fn found;
    void *context;
} ms_job;

/* The statistics of `count` letters, of which the first one's tells the rest. */
typedef struct ms_series {
    rlcst_ms first;
    uint64_t count;
} ms_series;

static void drop_letters(rlcst_ms *statistic, uint64_t count) {
    statistic->offset += count;
    statistic->length -= min_u64(count, statistic->length);
    if (statistic->length == 0 || statistic->place.record == RLCST_NONE)
        statistic->place = (rlcst_place){.record = RLCST_NONE};
    else if (!statistic->place.reverse)
        statistic->place.offset += count;
}

static rlcst_status report_statistics(void *context, const query_chunk *chunk, const scanned_string *strings,
                                      ordered_task *task, rlcst_error *error) {
    const query_scan *scan = &((const ms_job *)context)->scan;
    smem_merger merger = merger_start(scan, strings);
    rlcst_status status = RLCST_OK;
    for (stranded_smem current = {0}, next; status == RLCST_OK && current.start < chunk->own_end;
         current = next) {
        next = merger_next(&merger);
        uint64_t from = max_u64(current.start, chunk->own_start), to = min_u64(next.start, chunk->own_end);
        if (from >= to)
            continue;
        ms_series series = {{chunk->query,
                             chunk->offset + current.start,
                             current.end - current.start,
                             {.record = RLCST_NONE}},
                            to - from};
        status = locate_smem(scan->tree, &current, scan->needs_places, &series.first.place, error);
        if (status != RLCST_OK)
            break;
        drop_letters(&series.first, from - current.start);
        buffer_append(&task->results, &series, sizeof series);
        status = ordered_yield(task, error);
    }
    return status;
}

static rlcst_status deliver_statistics(void *context, span results, rlcst_error *error) {
    const ms_job *own = context;
    for (const ms_series *series; (series = span_take(&results, 1, sizeof *series));) {
        rlcst_ms statistic = series->first;
        for (uint64_t i = 0; i < series->count; i++, drop_letters(&statistic, 1))
            if (own->found(own->context, &statistic))
                return fail_stopped(error);
    }
    return RLCST_OK;
}

rlcst_status rlcst_matching_statistics(const rlcst_tree *tree, const rlcst_pattern *queries, size_t count,
                                       const rlcst_ms_options *options, rlcst_ms_fn found, void *context,
                                       rlcst_error *error) {
    rlcst_ms_options chosen = RLCST_MS_OPTIONS_INIT;
    rlcst_status status = found ? options_adopt(&chosen, options, error) : fail_no_callback(error);
    if (status != RLCST_OK)
        return status;
    job work;
    job_init_with(&work, chosen.threads, chosen.max_memory, NULL, NULL);
    ms_job own = {.found = found, .context = context};
    own.scan = (query_scan){.tree = tree,
                            .queries = queries,
                            .count = count,
                            .min_length = 1,
                            .work = &work,
                            .needs_places = !chosen.lengths_only,
                            .report = report_statistics,
                            .deliver = deliver_statistics,
                            .context = &own};
    return scan_both_strands(&own.scan, chosen.forward_only, error);
}
