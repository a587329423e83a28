/* Fills the table of k-mers, one length after another. */
#include "apps/matches/kmer_table.h"

#include "support/base/bits.h"
#include "support/base/memory.h"

#include <rlcst/index.h>
#include <rlcst/tree.h>

static const char BASES[] = "ACGT";

static void extend_all(const rlcst_tree *tree, const rlcst_node *nodes, size_t count, char letter,
                       rlcst_node *links) {
    char letters[64];
    memset(letters, letter, sizeof letters);
    for (size_t i = 0; i < count; i += sizeof letters)
        rlcst_wlink_batch(tree, nodes + i, letters, min_u64(count - i, sizeof letters), links + i);
}

rlcst_status kmer_table_build(kmer_table *table, const rlcst_tree *tree, uint64_t query_letters,
                              rlcst_error *error) {
    const rlcst_index *index = rlcst_index_of(tree);
    uint64_t max_entries = min_u64(rlcst_length(index) / 4, query_letters / 16);
    table->k = (unsigned)min_u64(KMER_MAX_K, highest_bit(max_entries | 1) / 2);
    memset(table->codes, KMER_NO_CODE, sizeof table->codes);
    for (uint8_t code = 0; code < 4; code++)
        table->codes[(uint8_t)BASES[code]] = code;

    size_t entries = (size_t)1 << 2 * table->k;
    table->rows = memory_array(entries, sizeof *table->rows);
    if (!table->rows)
        return fail_memory(error);
    table->rows[0] = rlcst_root(tree);
    /* A comes last, because its strings take the places of the shorter ones that all four extend. */
    for (size_t shorter = 1; shorter < entries; shorter *= 4)
        for (size_t code = 4; code-- > 0;)
            extend_all(tree, table->rows, shorter, BASES[code], table->rows + code * shorter);
    return RLCST_OK;
}

void kmer_table_free(kmer_table *table) {
    free(table->rows);
    table->rows = NULL;
}
