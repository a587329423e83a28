/* Follows the locus of the l-mer along letters that occur in the text, from right to left, and notes how its
 * occurrences change. A backward step shifts them by one letter and loses those that the letter does not
 * precede. A climb back to string depth l then gains those that differed only in the letter that was dropped.
 * Most steps do neither, and leave nothing to note. */
#ifndef APPS_GENOMES_LOCUS_WALK_H
#define APPS_GENOMES_LOCUS_WALK_H

#include "support/base/buffer.h"

#include <rlcst/core.h>

typedef enum change_kind {
    CHANGE_RESTART, /* the rows are all the occurrences there are */
    CHANGE_GAIN,
    CHANGE_LOSS,
} change_kind;

/* It holds from the l-mer that starts at `at` leftwards. The rows matter only for their genomes. */
typedef struct locus_change {
    rlcst_node rows;
    uint32_t at;
    change_kind kind;
} locus_change;

/* The l-mers that start at `first` to `last`, whose letters occur as one string. */
typedef struct locus_path {
    const char *letters; /* folded */
    uint32_t first, last;
    buffer changes; /* emptied and filled by the walk, from `last` on. The first is a restart */
} locus_path;

/* Walks many paths in turn, so that their cache misses overlap. The tree has LCP. False without memory. */
RLCST_MUST_CHECK bool locus_walk(const rlcst_tree *tree, uint64_t length, locus_path *paths, size_t count);

#endif
