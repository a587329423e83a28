#include "rlbwt/prefix_table.h"

rlcst_status prefix_table_open(prefix_table *table, const bwt_view *bwt, span in, rlcst_error *error) {
    unsigned row_bits = bit_width(bwt->column.length);
    uint64_t depth = span_u64(&in), gap_bits = span_u64(&in), count = 1;
    in.failed |= depth > PREFIX_MAX_DEPTH || gap_bits > row_bits;
    for (uint64_t i = 0; i < depth && !in.failed; i++)
        in.failed = (count *= bwt->column.letter_count) > bwt->column.length;
    unsigned entry_bits = row_bits + (unsigned)gap_bits;
    const uint8_t *entries = span_take(&in, divide_up((count + 1) * entry_bits, 8), 1);
    if (!entries)
        return fail_damaged(error, "prefixes", "its sizes do not fit together");
    *table = (prefix_table){(unsigned)depth, row_bits, (unsigned)gap_bits, entry_bits, entries};
    return RLCST_OK;
}

/* The first bit of the entry for the last letters of a pattern that has enough; RLCST_NONE if one of them is
 * not in the text. */
static uint64_t entry_of(const prefix_table *table, const bwt_view *bwt, const uint8_t *pattern,
                         size_t length) {
    uint64_t number = 0;
    int all_codes = 0;
    for (size_t i = length - table->depth; i < length; i++) {
        int code = bwt->column.codes[pattern[i]];
        number = number * bwt->column.letter_count + (uint64_t)code;
        all_codes |= code;
    }
    return all_codes < 0 ? RLCST_NONE : number * table->entry_bits;
}

static rlcst_node rows_of(const prefix_table *table, const bwt_view *bwt, uint64_t entry) {
    if (entry == RLCST_NONE)
        return (rlcst_node){0, 0};
    uint64_t lo = bits_get(table->entries, entry, table->row_bits);
    uint64_t hi = bits_get(table->entries, entry + table->entry_bits, table->row_bits) -
                  bits_get(table->entries, entry + table->row_bits, table->gap_bits);
    return lo < hi && hi <= bwt->column.length ? (rlcst_node){lo, hi} : (rlcst_node){0, 0};
}

static bool covers(const prefix_table *table, size_t length) {
    return table->depth > 0 && length >= table->depth;
}

bwt_query prefix_table_start(const prefix_table *table, const bwt_view *bwt, const uint8_t *pattern,
                             size_t length) {
    if (!covers(table, length))
        return (bwt_query){{0, bwt->column.length}, pattern, length, 1};
    return (bwt_query){rows_of(table, bwt, entry_of(table, bwt, pattern, length)), pattern,
                       length - table->depth, 1};
}

rlcst_node prefix_table_find(const prefix_table *table, const bwt_view *bwt, const uint8_t *pattern,
                             size_t length) {
    bwt_query query = prefix_table_start(table, bwt, pattern, length);
    return query.rows.hi && query.length ? bwt_search(bwt, query.rows, pattern, query.length) : query.rows;
}

void prefix_table_find_batch(const prefix_table *table, const bwt_view *bwt, bwt_query *queries,
                             size_t count) {
    uint64_t entries[PREFIX_BATCH];
    for (size_t i = 0; i < count; i++) {
        bool covered = covers(table, queries[i].length);
        entries[i] = covered ? entry_of(table, bwt, queries[i].letters, queries[i].length) : RLCST_NONE;
        if (entries[i] != RLCST_NONE)
            __builtin_prefetch(table->entries + entries[i] / 8);
    }
    for (size_t i = 0; i < count; i++) {
        bool covered = covers(table, queries[i].length);
        queries[i].rows = covered ? rows_of(table, bwt, entries[i]) : (rlcst_node){0, bwt->column.length};
        queries[i].length -= covered ? table->depth : 0;
    }
    bwt_search_batch(bwt, queries, count);
    for (size_t i = 0; i < count; i++)
        queries[i].rows = queries[i].length ? (rlcst_node){0, 0} : queries[i].rows;
}
