/* The genomes of any rows, for a thread that works on one block of rows at a time. Nested nodes ask for the
 * same rows again and again, so those of the block are kept, a page at a time and only once they are needed.
 */
#ifndef APPS_MARKERS_BLOCK_GENOMES_H
#define APPS_MARKERS_BLOCK_GENOMES_H

#include "apps/genomes/counts.h"
#include "apps/genomes/directory.h"
#include "apps/markers/block_nodes.h"

enum { PAGE_ROWS = 256 };

typedef struct block_genomes {
    const genome_directory *directory;
    genome_counts counts;
    rlcst_node block;
    bool is_decoded[BLOCK_ROWS / PAGE_ROWS];
    uint64_t genomes[BLOCK_ROWS];
} block_genomes;

void block_genomes_start(block_genomes *own, rlcst_node block);

/* Lists the genomes of the rows in own->counts.shares, in order, and returns how many. Once they are more
 * than `most`, the list may be incomplete. */
size_t block_genomes_count(block_genomes *own, rlcst_node rows, uint64_t most);

#endif
