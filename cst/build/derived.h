/* What the kinds `lz` and `cdawg` share. Each is the run-length BWT and one section that is derived from a
 * temporary suffix tree. The text determines that section, so it is verified by deriving it again. */
#ifndef CST_KINDS_DERIVED_H
#define CST_KINDS_DERIVED_H

#include "cst/index/index.h"

typedef struct derivation {
    const char *section;
    bool keeps_text; /* the index also gets the tree's text grammar */
    /* Appends the section. The tree has SA, ISA and LCP. */
    rlcst_status (*put)(const rlcst_tree *tree, job *work, buffer *out, rlcst_error *error);
} derivation;

RLCST_MUST_CHECK rlcst_status derived_build(rlcst_index *index, const index_source *source,
                                            const derivation *recipe, rlcst_error *error);
RLCST_MUST_CHECK rlcst_status derived_verify(const rlcst_index *index, job *work, const derivation *recipe,
                                             span stored, rlcst_error *error);

/* index_temporary_tree for the text that an index of any kind extracts. */
RLCST_MUST_CHECK rlcst_status tree_of_text(const rlcst_index *index, job *work, unsigned parts,
                                           rlcst_index **tree, rlcst_error *error);

#endif
