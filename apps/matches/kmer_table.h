/* The rows of every string of k letters A, C, G and T. One look-up stands for the first k steps of a backward
 * search, which are most of a search that fails.
 *
 * The index has a table of the same kind, behind rlcst_find_batch. That one is packed, and is sized by the
 * index's runs. This one is sized by the queries, and a scan prefetches its entries a turn ahead. With
 * rlcst_find_batch in its place, `rlcst smems` on four S. aureus genomes saves 4 MB, but takes 2.1 s of CPU
 * for 1.9 s against a fifth genome, and 3.0 s for 2.4 s against a collection that they do not match. */
#ifndef APPS_MATCHES_KMER_TABLE_H
#define APPS_MATCHES_KMER_TABLE_H

#include "support/base/error.h"

/* Each further letter would take four times the memory to save one step. */
enum { KMER_MAX_K = 9, KMER_TABLE_BYTES = sizeof(rlcst_node) << 2 * KMER_MAX_K };
enum { KMER_NO_CODE = 4 };

typedef struct kmer_table {
    unsigned k;
    uint8_t codes[256]; /* 0 to 3 for A, C, G and T */
    rlcst_node *rows;   /* by the letters' codes, the first letter highest */
} kmer_table;

/* Chooses a k that repays its building over `query_letters` letters of queries. The table takes at most
 * a byte for each of those. */
RLCST_MUST_CHECK rlcst_status kmer_table_build(kmer_table *table, const rlcst_tree *tree,
                                               uint64_t query_letters, rlcst_error *error);

void kmer_table_free(kmer_table *table);

/* The entry of the k folded letters at `letters`, which is no node if they do not occur. NULL unless they are
 * all bases. */
static inline const rlcst_node *kmer_table_entry(const kmer_table *table, const char *letters) {
    size_t kmer = 0;
    unsigned seen = 0;
    for (unsigned i = 0; i < table->k; i++) {
        unsigned code = table->codes[(uint8_t)letters[i]];
        seen |= code;
        kmer = kmer << 2 | code;
    }
    return seen & KMER_NO_CODE ? NULL : &table->rows[kmer];
}

#endif
