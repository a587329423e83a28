/* The section "cdawg": the compact directed acyclic word graph (Belazzougui et al., 2.3 and 4), numbered as
 * rlcst/cdawg.h says. An arc knows where its node's label lies in its target's, so a text position is the sum
 * of the offsets on a path to the sink. docs/format/cdawg.md gives the bytes. */
#ifndef CST_KINDS_CDAWG_CDAWG_H
#define CST_KINDS_CDAWG_CDAWG_H

#include "cst/index/index.h"
#include "support/succinct/elias_fano.h"

#include <rlcst/cdawg.h>

struct rlcst_cdawg {
    const rlcst_index *index;
    uint64_t sink;
    /* By node. */
    elias_fano lengths;
    packed first_arcs; /* with one more item for the end */
    packed occurrences, positions;
    /* By arc. */
    packed letters; /* 0 for a terminator, else 1 more than the letter's code in the BWT */
    packed targets, offsets;
};

/* Both walk the maximal repeats of a tree, with a few descents for each arc. Counting needs the part LCP, and
 * building, which appends the section, SA and ISA too. */
RLCST_MUST_CHECK rlcst_status cdawg_count(const rlcst_tree *tree, job *work, uint64_t *repeats,
                                          uint64_t *arcs, rlcst_error *error);
RLCST_MUST_CHECK rlcst_status cdawg_build(const rlcst_tree *tree, job *work, buffer *out, rlcst_error *error);

/* With `check`, every path leads to the sink and branches at every node, and every label lies in the text. */
RLCST_MUST_CHECK rlcst_status cdawg_open(rlcst_cdawg *graph, const rlcst_index *index, span in, bool check,
                                         rlcst_error *error);

/* Passes on the positions of a folded pattern that the BWT has found in `rows`, in O(length + rows). */
RLCST_MUST_CHECK rlcst_status cdawg_locate(const rlcst_cdawg *graph, const uint8_t *pattern, size_t length,
                                           rlcst_node rows, rlcst_positions_fn found, void *context,
                                           rlcst_error *error);

#endif
