/* The records and genomes of an index, its segments, and what folding took out of the letters. */
#ifndef CST_RECORDS_COLLECTION_H
#define CST_RECORDS_COLLECTION_H

#include "cst/records/section.h"
#include "support/base/name_table.h"

typedef struct collection_record {
    uint64_t first_letter;  /* among all records laid end to end */
    uint64_t first_segment; /* its forward segments come first, then any reverse ones */
    uint64_t offset;        /* in its genome */
    uint64_t genome;
} collection_record;

/* Where a segment's letters lie in their record. */
typedef struct segment_origin {
    uint64_t offset; /* of the leftmost on the forward strand */
    uint32_t record;
    bool reverse;
} segment_origin;

typedef struct collection {
    uint64_t length, segment_count;
    uint64_t *starts;    /* the text position of each segment, then n */
    uint64_t *directory; /* entry i is the segment of position i << shift, or the last segment */
    unsigned shift;
    segment_origin *origins;

    name_table record_names, genome_names;
    collection_record *records; /* and one more, which holds the totals */
    uint64_t *genome_lengths;
    records_section stored; /* only the side tables are kept */
} collection;

/* Opens the section "records", which is untrusted, against the index's summary. */
RLCST_MUST_CHECK rlcst_status collection_open(span in, uint64_t length, uint64_t segments, bool both_strands,
                                              collection **opened, rlcst_error *error);
void collection_free(collection *records);

/* The bytes of memory that it takes. */
uint64_t collection_size(const collection *all);

/* The segment of a position; the last one for a position past the text. The directory has several entries for
 * each segment, so the loop seldom runs. */
static inline uint64_t collection_segment_of(const collection *records, uint64_t position) {
    position = min_u64(position, records->length - 1);
    const uint64_t *entry = &records->directory[position >> records->shift];
    uint64_t first = entry[0], last = entry[1];
    while (UNLIKELY(last - first > 1)) {
        uint64_t middle = first + (last - first) / 2;
        if (records->starts[middle] <= position)
            first = middle;
        else
            last = middle;
    }
    return first + (records->starts[first + 1] <= position);
}

/* The position of the terminator that ends the segment of a position. A few nanoseconds. */
static inline uint64_t collection_segment_end(const collection *records, uint64_t position) {
    return records->starts[collection_segment_of(records, position) + 1] - 1;
}

#endif
