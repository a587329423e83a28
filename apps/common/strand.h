/* The folded letters of either strand of a query. */
#ifndef APPS_COMMON_STRAND_H
#define APPS_COMMON_STRAND_H

#include <rlcst/index.h>
#include <rlcst/matches.h>

/* What each byte becomes on the query's own strand, and on the other. */
typedef struct strand_tables {
    char forward[256], reverse[256];
} strand_tables;

/* With `accept_rna`, T and U are one letter on a literal index of nucleotides that has only one of them. */
void strand_tables_init(strand_tables *tables, const rlcst_index *index, bool accept_rna);

/* Writes letters [offset, offset + length) of the query, or of its reverse complement. */
void strand_copy(const strand_tables *tables, const rlcst_pattern *query, bool reverse, uint64_t offset,
                 uint64_t length, char *letters);

#endif
