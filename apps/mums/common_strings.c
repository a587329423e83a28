/* A string is common if it and its reverse complement occur at least as often as there are genomes. Any part
 * of a common string is common, so searches for its two ends find each maximal one in the first genome. A
 * strict multi-MUM is one of those that occurs once in each genome. */
#include "apps/mums/common_strings.h"

#include "apps/common/analysis_tree.h"
#include "apps/common/memory_limit.h"
#include "apps/common/strand.h"
#include "support/base/buffer.h"
#include "support/base/memory.h"
#include "support/base/rows.h"
#include "support/base/sort.h"

enum {
    /* This search has one thread, and takes about as long as matching so many genomes on one. */
    GENOMES_PER_THREAD = 32,
    /* Counting takes a small part of the time that matching does for a letter, as it jumps through the text.
     */
    BUDGET_PER_LETTER = 4,
    LEAST_BUDGET = 1 << 20,
};

/* A string's rows and those of its reverse complement. The first row puts strings in alphabetical order. */
typedef struct candidate {
    rlcst_node rows[2];
    uint64_t length;
} candidate;

typedef struct search {
    analysis_tree on;
    uint64_t genomes, min_length;
    uint64_t counted, budget; /* letters */
    char *letters;            /* one record, and then its reverse complement */
    uint64_t length;          /* of that record */
    buffer candidates;
} search;

static uint64_t count_of(candidate string) {
    return node_width(string.rows[0]) + node_width(string.rows[1]);
}

/* The reverse complement is left out if the string alone occurs too often for a multi-MUM. */
static candidate look_up(search *own, uint64_t start, uint64_t end) {
    candidate string = {{rlcst_find(own->on.index, own->letters + start, end - start)}, end - start};
    if (count_of(string) <= own->genomes)
        string.rows[1] = rlcst_find(own->on.index, own->letters + 2 * own->length - end, end - start);
    own->counted += end - start;
    return string;
}

/* How far a string can grow to one side, by at most `most` letters, and be common. Strides double from
 * `stride` until one fails, and then halve. */
static uint64_t grow(search *own, uint64_t start, uint64_t end, bool leftwards, uint64_t most,
                     uint64_t stride) {
    uint64_t least = 0;
    for (bool failed = false; least < most; stride *= 2) {
        uint64_t more = failed ? most - (most - least) / 2 : min_u64(least + stride, most);
        candidate string = leftwards ? look_up(own, start - more, end) : look_up(own, start, end + more);
        if (count_of(string) >= own->genomes) {
            least = more;
        } else {
            most = more - 1;
            failed = true;
        }
    }
    return least;
}

/* No common string that ends at `end` starts before `start`. */
static void search_record(search *own) {
    for (uint64_t start = 0, end = own->min_length; end <= own->length && own->counted <= own->budget;) {
        start = end - grow(own, end, end, true, end - start, own->min_length);
        if (end - start < own->min_length) {
            end = start + own->min_length;
            continue;
        }
        end += grow(own, start, end, false, own->length - end, own->min_length);
        candidate string = look_up(own, start, end);
        if (count_of(string) == own->genomes)
            buffer_append(&own->candidates, &string, sizeof string);
        start++;
        end++;
    }
}

static rlcst_status spell_record(search *own, uint64_t record, const strand_tables *tables,
                                 rlcst_error *error) {
    own->length = rlcst_record_length(own->on.index, record);
    rlcst_status status = rlcst_extract(own->on.index, record, 0, own->length, own->letters, error);
    rlcst_pattern letters = {own->letters, own->length};
    if (status == RLCST_OK)
        strand_copy(tables, &letters, true, 0, own->length, own->letters + own->length);
    return status;
}

static rlcst_status search_first_genome(search *own, rlcst_error *error) {
    const rlcst_index *index = own->on.index;
    uint64_t records = rlcst_record_count(index), longest = 0;
    for (uint64_t record = 0; record < records; record++)
        if (rlcst_record_genome(index, record) == 0)
            longest = max_u64(longest, rlcst_record_length(index, record));
    rlcst_status status =
        job_require_memory(own->on.work, limit_bytes_of(index) + 2 * longest, "matching", error);
    if (status != RLCST_OK)
        return status;
    own->letters = memory_array(longest, 2);
    if (!own->letters)
        return fail_memory(error);
    strand_tables tables;
    strand_tables_init(&tables, index, false);
    for (uint64_t record = 0; status == RLCST_OK && record < records; record++) {
        if (rlcst_record_genome(index, record) != 0)
            continue;
        status = job_progress(own->on.work, "matching genomes", record, records, error);
        if (status == RLCST_OK)
            status = spell_record(own, record, &tables, error);
        if (status == RLCST_OK)
            search_record(own);
    }
    free(own->letters);
    return status == RLCST_OK && own->candidates.failed ? fail_memory(error) : status;
}

/* Fills `by_genome`, and sets *is_mum unless some genome has the string twice. */
static rlcst_status place_candidate(const search *own, candidate string, rlcst_occurrence *by_row,
                                    rlcst_occurrence *by_genome, bool *is_mum, rlcst_error *error) {
    uint64_t forward = node_width(string.rows[0]);
    rlcst_status status = analysis_tree_locate_rows(&own->on, string.rows[0], string.length, by_row, error);
    if (status == RLCST_OK)
        status = analysis_tree_locate_rows(&own->on, string.rows[1], string.length, by_row + forward, error);
    for (uint64_t genome = 0; genome < own->genomes; genome++)
        by_genome[genome].genome = RLCST_NONE;
    *is_mum = status == RLCST_OK;
    for (uint64_t i = 0; *is_mum && i < own->genomes; i++) {
        by_row[i].place.reverse = i >= forward;
        *is_mum = by_genome[by_row[i].genome].genome == RLCST_NONE;
        by_genome[by_row[i].genome] = by_row[i];
    }
    return status;
}

static rlcst_status report(const search *own, rlcst_mum_fn found, void *context, rlcst_error *error) {
    candidate *candidates = (candidate *)own->candidates.bytes;
    size_t count = own->candidates.size / sizeof *candidates;
    if (count > 0)
        qsort(candidates, count, sizeof *candidates, compare_u64);
    rlcst_occurrence *occurrences = memory_array(2 * own->genomes, sizeof *occurrences);
    rlcst_status status = occurrences ? RLCST_OK : fail_memory(error);
    for (size_t i = 0; status == RLCST_OK && i < count; i++) {
        bool is_mum = false;
        status = place_candidate(own, candidates[i], occurrences + own->genomes, occurrences, &is_mum, error);
        rlcst_mum mum = {candidates[i].length, own->genomes, occurrences};
        if (is_mum)
            status = callback_status(found(context, &mum), error);
    }
    free(occurrences);
    return status;
}

rlcst_status common_strings_find(const rlcst_index *index, uint64_t min_length, job *work, rlcst_mum_fn found,
                                 void *context, bool *declined, rlcst_error *error) {
    search own = {{index, index, rlcst_tree_of(index), NULL, work},
                  rlcst_genome_count(index),
                  min_length,
                  .budget = LEAST_BUDGET + BUDGET_PER_LETTER * rlcst_length(index)};
    *declined = own.genomes / work->threads < GENOMES_PER_THREAD ||
                !analysis_tree_is_ready(index, false, RLCST_PART_ALL);
    if (*declined)
        return RLCST_OK;
    rlcst_status status = search_first_genome(&own, error);
    *declined = status == RLCST_OK && own.counted > own.budget;
    if (status == RLCST_OK && !*declined)
        status = report(&own, found, context, error);
    buffer_free(&own.candidates);
    return status;
}
