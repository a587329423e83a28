/* The SMEMs of many strings against the text as it is indexed, on one thread. Maximal matches and matching
 * statistics are all derived from these. */
#ifndef APPS_MATCHES_SMEM_SCAN_H
#define APPS_MATCHES_SMEM_SCAN_H

#include "apps/matches/kmer_table.h"
#include "support/base/buffer.h"
#include "support/base/rows.h"

/* Letters [start, end) of a string, and the rows where they occur. */
typedef struct smem {
    uint64_t start, end;
    rlcst_node rows;
} smem;

/* SMEMs of the same letters, each `period` after the one before. A gap or a tandem repeat that is longer than
 * the text's has one in each of its periods, and takes a single series. */
typedef struct smem_series {
    smem first;
    uint32_t copies, period;
} smem_series;

typedef struct scanned_string {
    const char *letters; /* folded */
    uint64_t length;
    const smem_series *series; /* set by the scan, in order of start and so of end */
    size_t series_count;
} scanned_string;

/* Goes through the SMEMs of a string from left to right. If the string is `mirrored`, it gives them as they
 * lie on its reverse complement. */
typedef struct smem_cursor {
    const scanned_string *string; /* NULL has none */
    bool mirrored;
    size_t series_done;
    uint32_t copies_done;
} smem_cursor;

/* After the last SMEM, the start is RLCST_NONE. */
static inline smem smem_cursor_next(smem_cursor *cursor) {
    const scanned_string *string = cursor->string;
    if (!string || cursor->series_done == string->series_count)
        return (smem){.start = RLCST_NONE};
    size_t number = cursor->mirrored ? string->series_count - 1 - cursor->series_done : cursor->series_done;
    const smem_series *series = &string->series[number];
    uint64_t copy = cursor->mirrored ? series->copies - 1 - cursor->copies_done : cursor->copies_done;
    if (++cursor->copies_done == series->copies) {
        cursor->series_done++;
        cursor->copies_done = 0;
    }
    uint64_t start = series->first.start + copy * series->period,
             end = series->first.end + copy * series->period;
    return cursor->mirrored ? (smem){string->length - end, string->length - start, series->first.rows}
                            : (smem){start, end, series->first.rows};
}

typedef struct smem_scanner smem_scanner;

/* Finds SMEMs of at least `min_length` letters, which is not 0. NULL without memory. */
smem_scanner *smem_scanner_create(const rlcst_tree *tree, const kmer_table *kmers, uint64_t min_length);

/* The SMEMs stay valid until the scanner is used again. False without memory. */
RLCST_MUST_CHECK bool smem_scan(smem_scanner *scanner, scanned_string *strings, size_t count);

void smem_scanner_free(smem_scanner *scanner);

#endif
