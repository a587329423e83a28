/* rlcst locate: where each pattern occurs, as BED. */
#include "apps/cli/input/patterns.h"
#include "support/base/memory.h"

/* A pattern's hits are sorted this many at a time, which bounds the memory. */
enum { MAX_SORTED_HITS = 1 << 20, FLUSH_SIZE = 1 << 16 };

static pattern_settings settings = PATTERN_SETTINGS_INIT;

static const option options[] = {
    PATTERN_OPTIONS(settings),
    {0, "max", "N", "report at most N hits of each pattern, those with the fewest mismatches",
     .number = &settings.max_hits, .least = 1},
    {0},
};

typedef struct bed_hit {
    uint64_t record;
    uint64_t start : 55, reverse : 1, mismatches : 8;
} bed_hit;

/* The hits of one pattern that are not yet written. */
typedef struct hit_list {
    pattern_batch *batch;
    size_t pattern;
    bed_hit *hits;
    size_t count, capacity;
    rlcst_status status;
    rlcst_error error;
} hit_list;

static int compare_hits(const void *first, const void *second) {
    const bed_hit *a = first, *b = second;
    if (a->record != b->record)
        return a->record < b->record ? -1 : 1;
    return a->start != b->start ? (a->start < b->start ? -1 : 1) : (int)a->reverse - (int)b->reverse;
}

static void write_hits(hit_list *list) {
    pattern_batch *batch = list->batch;
    output *out = &batch->lines;
    const char *name = batch->names[list->pattern];
    size_t name_length = strlen(name);
    if (list->count > 1)
        qsort(list->hits, list->count, sizeof *list->hits, compare_hits);
    for (size_t i = 0; i < list->count && list->status == RLCST_OK; i++) {
        const bed_hit *hit = &list->hits[i];
        output_name(out, rlcst_record_name(batch->index, hit->record));
        output_char(out, '\t');
        output_field(out, hit->start, '\t');
        output_field(out, hit->start + batch->patterns[list->pattern].length, '\t');
        output_data(out, name, name_length);
        output_char(out, '\t');
        output_field(out, hit->mismatches, '\t');
        output_bytes(out, hit->reverse ? "-\n" : "+\n", 2);
        if (out->size >= FLUSH_SIZE)
            list->status = batch_flush(batch, &list->error);
    }
    list->count = 0;
}

static int take_hit(void *context, const rlcst_hit *hit) {
    hit_list *list = context;
    if (hit->pattern != list->pattern || list->count == MAX_SORTED_HITS)
        write_hits(list);
    list->pattern = hit->pattern;
    list->batch->counts[hit->pattern]++;
    if (MEMORY_RESERVE(list->hits, list->capacity, list->count + 1))
        list->hits[list->count++] = (bed_hit){hit->place.record, hit->place.offset & (UINT64_MAX >> 9),
                                              hit->place.reverse, (uint8_t)hit->mismatches};
    else
        list->status = fail_memory(&list->error);
    return list->status != RLCST_OK;
}

static rlcst_status locate_batch(pattern_batch *batch, rlcst_error *error) {
    hit_list list = {.batch = batch};
    memset(batch->counts, 0, sizeof batch->counts);
    rlcst_status status = rlcst_locate_hits(batch->index, batch->patterns, batch->count, batch->options,
                                            take_hit, &list, error);
    if (status == RLCST_OK)
        write_hits(&list);
    free(list.hits);
    if (list.status == RLCST_OK)
        return status;
    *error = list.error;
    return list.status;
}

static rlcst_status run(invocation *call) {
    return answer_patterns(call, &settings, RLCST_PART_SA, NULL, locate_batch);
}

const command locate_command = {
    .name = "locate",
    .summary = "list the occurrences of patterns as BED",
    .operands = PATTERN_OPERANDS,
    .strands = "the forward one, or both with -b or in an index built with -b. The contigs of a draft lie "
               "either way round, so drafts need -b.",
    .description = "Writes a line of BED6 for each hit, once for each strand that it is on:\n"
                   "  record  start  end  name  mismatches  strand\n"
                   "Coordinates count from 0 on the forward strand, and the end is excluded. With "
                   "--circular, the end may be greater than the record's length. The hits of a pattern "
                   "are in the order of the records and then of their starts, sorted 1,048,576 at a "
                   "time.\n" PATTERN_DESCRIPTION,
    .examples = "rlcst locate strains.rlcst -p GATTACAGATTACA\n"
                "rlcst locate -b -k 2 --max 100 strains.rlcst guides.fa > hits.bed",
    .options = options,
    .shared = SHARED_OUTPUT | SHARED_THREADS | SHARED_SEQUENCES,
    .min_operands = 1,
    .max_operands = 2,
    .run = run,
};
