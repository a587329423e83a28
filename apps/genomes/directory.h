/* From text positions, and so from rows, to genomes. Neighbouring segments of one genome share an entry, so
 * the directory stays in the processor's cache however many contigs there are. */
#ifndef APPS_GENOMES_DIRECTORY_H
#define APPS_GENOMES_DIRECTORY_H

#include "support/base/error.h"
#include "support/base/rows.h"

/* Text that belongs to one genome. It starts where the entry before it ends. */
typedef struct directory_entry {
    uint64_t end, genome;
} directory_entry;

/* Immutable, so any number of threads may use it. */
typedef struct genome_directory {
    const rlcst_tree *tree; /* NULL for a kind without one */
    uint64_t genome_count;
    directory_entry *entries;
    uint64_t *buckets; /* bucket i has the entry of position i << shift */
    unsigned shift;
} genome_directory;

/* Linear in the segments. Freeing is safe after a failure. */
RLCST_MUST_CHECK rlcst_status genome_directory_init(genome_directory *directory, const rlcst_index *index,
                                                    rlcst_error *error);
void genome_directory_free(genome_directory *directory);

/* Of a position below n. There are many buckets for each entry, so the loop seldom runs. */
static inline uint64_t genome_directory_at(const genome_directory *directory, uint64_t position) {
    const directory_entry *entry = &directory->entries[directory->buckets[position >> directory->shift]];
    while (UNLIKELY(entry->end <= position))
        entry++;
    return entry->genome;
}

enum { DIRECTORY_ROWS = 512 };

/* Takes up to DIRECTORY_ROWS rows from the front of `rows`, writes their genomes, and returns how many. The
 * rows are in range, and the tree has SA. */
size_t genome_directory_take(const genome_directory *directory, rlcst_node *rows, uint64_t *genomes);

/* Replaces each of some rows, which are in range, by its genome. The tree has SA. */
void genome_directory_batch(const genome_directory *directory, uint64_t *rows, size_t count);

#endif
