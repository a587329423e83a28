/* The tree that an analysis walks: the caller's own if it suits the question, or else a temporary one built
 * from the caller's records. Records have the same numbers in both, unless it holds one genome alone. */
#ifndef APPS_COMMON_ANALYSIS_TREE_H
#define APPS_COMMON_ANALYSIS_TREE_H

#include "apps/common/places.h"
#include "support/base/job.h"

#include <rlcst/rlcst.h>

typedef struct analysis_tree {
    const rlcst_index *collection; /* the caller's, which knows the genomes */
    const rlcst_index *index;      /* that of `tree`, whose text positions are the ones in use */
    const rlcst_tree *tree;
    rlcst_index *temporary;
    job *work;
} analysis_tree;

/* Whether an index has a tree of exactly these strands, with these RLCST_PART_ flags. */
bool analysis_tree_is_ready(const rlcst_index *index, bool both_strands, unsigned parts);

/* With a `genome` other than RLCST_NONE, the tree holds that one alone. Closing is safe after a failure. */
RLCST_MUST_CHECK rlcst_status analysis_tree_open(analysis_tree *on, const rlcst_index *collection,
                                                 uint64_t genome, bool both_strands, unsigned parts,
                                                 job *work, rlcst_error *error);
void analysis_tree_close(analysis_tree *on);

/* The builder's options for a temporary tree within the limits of a job. */
rlcst_build_options analysis_tree_build_options(const job *work, rlcst_alphabet alphabet, unsigned parts);

/* Where the letters at a text position are. Only a damaged index gives positions that fail. */
RLCST_MUST_CHECK rlcst_status analysis_tree_locate(const analysis_tree *on, uint64_t position,
                                                   uint64_t length, rlcst_occurrence *occurrence,
                                                   rlcst_error *error);

/* analysis_tree_locate for the suffix in each of the rows. */
RLCST_MUST_CHECK rlcst_status analysis_tree_locate_rows(const analysis_tree *on, rlcst_node rows,
                                                        uint64_t length, rlcst_occurrence *occurrences,
                                                        rlcst_error *error);

/* The status for what a caller's callback returned. */
static inline rlcst_status callback_status(int result, rlcst_error *error) {
    return result ? fail_stopped(error) : RLCST_OK;
}

#endif
