/* Two k-mers always occur together if each occurrence of the first is followed, one letter on, by the second,
 * and the second has no other. A unitig is a maximal chain of such k-mers. Each is found from its last k-mer
 * by backward steps, so no table of k-mers is needed. */
#ifndef APPS_MARKERS_UNITIGS_H
#define APPS_MARKERS_UNITIGS_H

#include "apps/markers/block_nodes.h"

/* The string of so many letters with which the suffixes in these rows, and no others, begin. */
typedef struct located_string {
    rlcst_node rows;
    uint64_t length;
} located_string;

enum { UNITIGS_OF_A_KMER = 5 };

/* Lists the unitigs of `min_rows` occurrences or more for which this k-mer answers, and returns how many.
 * Each unitig has one such k-mer. The node is its locus, with a depth that is capped above k. */
size_t unitigs_of_kmer(const rlcst_tree *tree, const block_node *kmer, uint64_t k, uint64_t min_rows,
                       located_string unitigs[UNITIGS_OF_A_KMER]);

#endif
