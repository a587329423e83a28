/* The parts of a tree that are packed or sampled. They are written in one scan of the rows and one of the
 * letters. */
#ifndef CST_KINDS_TREE_SCANNED_H
#define CST_KINDS_TREE_SCANNED_H

#include "cst/index/index.h"

/* Adds the section of each part in `wanted`, whose forms are no grammars and not runs. */
RLCST_MUST_CHECK rlcst_status scanned_parts_build(rlcst_index *index, const index_source *source,
                                                  const tree_forms *forms, unsigned wanted,
                                                  rlcst_error *error);

#endif
