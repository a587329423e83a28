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

typedef struct scanned_string {
    const char *letters; /* folded */
    uint64_t length;
    const smem *smems; /* set by the scan, in order of start and so of end */
    size_t smem_count;
} scanned_string;

typedef struct smem_scanner smem_scanner;

/* Finds SMEMs of at least `min_length` letters, which is not 0. NULL without memory. */
smem_scanner *smem_scanner_create(const rlcst_tree *tree, const kmer_table *kmers, uint64_t min_length);

/* The SMEMs stay valid until the scanner is used again. False without memory. */
RLCST_MUST_CHECK bool smem_scan(smem_scanner *scanner, scanned_string *strings, size_t count);

void smem_scanner_free(smem_scanner *scanner);

#endif
