/* The kind `lz`: the indexes of Belazzougui et al., section 3, over a run-length BWT and a sparse LZ77 parse.
 *
 * An occurrence is secondary if it lies within a phrase's copy, and primary otherwise. Each secondary one is
 * a copy of exactly one earlier occurrence. The variants differ only in how they find the primary ones. */
#ifndef CST_KINDS_LZ_LZ_H
#define CST_KINDS_LZ_LZ_H

#include "cst/index/index.h"
#include "cst/kinds/lz/borders.h"

/* Version 1 of the section has no head, and stands for the light variant with the default skip. */
enum { LZ_VERSION_PLAIN = 1, LZ_VERSION_WITH_HEAD = 2 };

typedef struct lz_state {
    lz_phrases phrases;
    bool has_borders;
    lz_borders borders;
} lz_state;

/* The kind's `derive` and `locate`. */
RLCST_MUST_CHECK rlcst_status lz_derive(derivation *made, rlcst_error *error);
RLCST_MUST_CHECK rlcst_status lz_locate(const rlcst_index *index, bwt_query pattern, rlcst_positions_fn found,
                                        void *context, rlcst_error *error);

#endif
