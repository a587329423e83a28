/* From a front end's runs to an open index. */
#ifndef CST_BUILD_ASSEMBLE_H
#define CST_BUILD_ASSEMBLE_H

#include "cst/index/index.h"

/* Builds an index from the segments in `text` and the section "records" in `records`, which it empties. The
 * source has no runs yet, and its options have the alphabet that was detected. */
RLCST_MUST_CHECK rlcst_status index_assemble(index_source *source, front_end *text, buffer *records,
                                             rlcst_index **index, rlcst_error *error);

#endif
