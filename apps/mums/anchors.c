/* A maximal match that is unique in the reference lies inside no longer match, so anchors are the SMEMs that
 * occur once. Records are extracted and matched in batches that keep all threads at work. */
#include "apps/mums/anchors.h"

#include "apps/common/memory_limit.h"
#include "apps/matches/smems.h"
#include "support/base/memory.h"

enum { BATCH_LETTERS = 16 << 20, BATCH_RECORDS = 4096 };

typedef struct batch {
    const analysis_tree *first;
    anchor_list *lists;
    rlcst_pattern queries[BATCH_RECORDS];
    uint64_t records[BATCH_RECORDS];
    size_t count;
    char *letters;
    size_t length, capacity;
    uint64_t most_letters; /* a batch takes records until it has this many */
    uint64_t anchor_bytes; /* of all the lists */
    bool out_of_memory;
} batch;

/* Takes records from `record` on, and returns the first that is left. */
static uint64_t choose_records(batch *next, uint64_t record) {
    const rlcst_index *collection = next->first->collection;
    next->count = next->length = 0;
    for (; record < rlcst_record_count(collection) && next->count < BATCH_RECORDS &&
           next->length < next->most_letters;
         record++) {
        if (rlcst_record_genome(collection, record) == 0)
            continue;
        next->records[next->count] = record;
        next->queries[next->count].length = rlcst_record_length(collection, record);
        next->length += next->queries[next->count++].length;
    }
    return record;
}

static rlcst_status extract_record(void *context, size_t query, unsigned worker, rlcst_error *error) {
    (void)worker;
    const batch *next = context;
    char *letters = next->letters + (next->queries[query].letters - next->letters);
    return rlcst_extract(next->first->collection, next->records[query], 0, next->queries[query].length,
                         letters, error);
}

static int add_anchor(void *context, const rlcst_smem *smem) {
    batch *next = context;
    if (smem->count != 1)
        return 0;
    uint64_t record = next->records[smem->query], length = smem->end - smem->start;
    anchor_list *list = &next->lists[rlcst_record_genome(next->first->collection, record)];
    rlcst_place place = smem->places[0];
    uint64_t start =
        rlcst_position_of(next->first->index, (rlcst_place){place.record, place.offset, false}, length);
    anchor found = {start, start + length, {record, smem->start, place.reverse}};
    size_t capacity = list->capacity;
    next->out_of_memory = !anchor_list_add(list, found, next->first->work);
    next->anchor_bytes += (list->capacity - capacity) * sizeof found;
    return next->out_of_memory;
}

static rlcst_status match_batch(batch *next, uint64_t min_length, rlcst_error *error) {
    job *work = next->first->work;
    if (!MEMORY_RESERVE(next->letters, next->capacity, next->length + 1))
        return fail_memory(error);
    for (size_t i = 0, at = 0; i < next->count; at += next->queries[i++].length)
        next->queries[i].letters = next->letters + at;
    rlcst_smem_options options = RLCST_SMEM_OPTIONS_INIT;
    options.min_length = min_length;
    options.max_places = 1;
    options.forward_only = !rlcst_has_both_strands(next->first->index);
    rlcst_status status = job_run(work, work->threads, next->count, extract_record, next, error);
    if (status == RLCST_OK)
        status = smems_find(next->first->tree, next->queries, next->count, &options, work, add_anchor, next,
                            error);
    return next->out_of_memory ? fail_memory(error) : status;
}

static rlcst_status sort_list(void *context, size_t genome, unsigned worker, rlcst_error *error) {
    (void)worker;
    (void)error;
    anchor_list_sort((anchor_list *)context + genome);
    return RLCST_OK;
}

rlcst_status anchors_find(const analysis_tree *first, uint64_t min_length, anchor_list *lists,
                          rlcst_error *error) {
    batch *next = memory_zeroed(1, sizeof *next);
    if (!next)
        return fail_memory(error);
    next->first = first;
    next->lists = lists;
    uint64_t held = first->work->held + limit_bytes_of(first->collection);
    rlcst_status status = RLCST_OK;
    for (uint64_t record = 0, records = rlcst_record_count(first->collection);
         status == RLCST_OK && record < records;) {
        status = job_progress(first->work, "matching genomes", record, records, error);
        first->work->held = held + next->anchor_bytes; /* the last scan has given its memory back */
        next->most_letters = min_u64(BATCH_LETTERS, limit_spare(first->work) / 8 + 1);
        record = choose_records(next, record);
        if (status == RLCST_OK)
            status = match_batch(next, min_length, error);
    }
    free(next->letters);
    free(next);
    if (status == RLCST_OK)
        status = anchor_lists_check(lists, rlcst_genome_count(first->collection), first->work, error);
    if (status == RLCST_OK)
        status = job_run(first->work, first->work->threads, rlcst_genome_count(first->collection), sort_list,
                         lists, error);
    return status;
}
