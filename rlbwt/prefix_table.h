/* The rows of every string of a few letters, which saves backward search its first steps. */
#ifndef RLBWT_PREFIX_TABLE_H
#define RLBWT_PREFIX_TABLE_H

#include "rlbwt/bwt.h"
#include "support/spill/bits.h"

/* A view of a section; it owns nothing. Zeroed, it is a table of no letters. */
typedef struct prefix_table {
    unsigned depth; /* the letters of each string */
    /* A string's entry is its first row and its gap: the rows between its last and the next string's first,
     * whose suffixes end sooner. */
    unsigned row_bits, gap_bits, entry_bits;
    const uint8_t *entries;
} prefix_table;

enum { PREFIX_MAX_DEPTH = 16, PREFIX_BATCH = 8 * BWT_BATCH };

/* The depth at which the table is a small share of the index, whether or not the text repeats. */
unsigned prefix_table_depth(const bwt_view *bwt, uint64_t run_count);

/* Writes the section into an empty list of bytes. `mapped` is the
 * mapping that the BWT lies in, if any, which is kept within the budget. */
RLCST_MUST_CHECK bool prefix_table_build(const bwt_view *bwt, span mapped, unsigned depth, spill_list *bytes);

/* Whatever the entries hold, the rows that come from them are in range. */
RLCST_MUST_CHECK rlcst_status prefix_table_open(prefix_table *table, const bwt_view *bwt, span in,
                                                rlcst_error *error);

/* Starts the search for a pattern: the rows of its last letters, and those that are left before them. */
bwt_query prefix_table_start(const prefix_table *table, const bwt_view *bwt, const uint8_t *pattern,
                             size_t length);

/* The rows of a pattern; {0, 0} if it does not occur. */
rlcst_node prefix_table_find(const prefix_table *table, const bwt_view *bwt, const uint8_t *pattern,
                             size_t length);

/* prefix_table_find for the letters of up to PREFIX_BATCH queries, whose rows it sets. */
void prefix_table_find_batch(const prefix_table *table, const bwt_view *bwt, bwt_query *queries,
                             size_t count);

#endif
