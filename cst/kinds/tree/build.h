/* The `build` of the kind `tree`. */
#ifndef CST_KINDS_TREE_BUILD_H
#define CST_KINDS_TREE_BUILD_H

#include "cst/index/index.h"

rlcst_status tree_build(rlcst_index *index, index_source *source, rlcst_error *error);

#endif
