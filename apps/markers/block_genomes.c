#include "apps/markers/block_genomes.h"

_Static_assert((int)PAGE_ROWS <= (int)DIRECTORY_ROWS, "a page is decoded in one call");

void block_genomes_start(block_genomes *own, rlcst_node block) {
    own->block = block;
    memset(own->is_decoded, 0, sizeof own->is_decoded);
}

/* Takes rows from the front of `rows`, which is in the block, up to the end of a page. */
static const uint64_t *take_from_page(block_genomes *own, rlcst_node *rows, size_t *count) {
    uint64_t offset = rows->lo - own->block.lo, page = offset / PAGE_ROWS;
    uint64_t lo = own->block.lo + page * PAGE_ROWS, hi = min_u64(lo + PAGE_ROWS, own->block.hi);
    if (!own->is_decoded[page])
        genome_directory_take(own->directory, &(rlcst_node){lo, hi}, own->genomes + page * PAGE_ROWS);
    own->is_decoded[page] = true;
    *count = min_u64(hi, rows->hi) - rows->lo;
    rows->lo += *count;
    return own->genomes + offset;
}

size_t block_genomes_count(block_genomes *own, rlcst_node rows, uint64_t most) {
    genome_counts counts = own->counts; /* a copy, which the compiler need not read again after each store */
    uint64_t decoded[DIRECTORY_ROWS];
    for (uint64_t met = 0; rows.lo < rows.hi && met <= most;) {
        const uint64_t *genomes = decoded;
        size_t count;
        if (own->block.lo <= rows.lo && rows.lo < own->block.hi)
            genomes = take_from_page(own, &rows, &count);
        else
            count = genome_directory_take(own->directory, &rows, decoded);
        for (size_t i = 0; i < count; i++) {
            met += counts.counts[genomes[i]] == 0;
            genome_counts_add(&counts, genomes[i], 1);
        }
    }
    return genome_counts_take(&own->counts, 1);
}
