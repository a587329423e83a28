/* The `build` and `least_memory` of the kind `tree`. */
#ifndef CST_KINDS_TREE_BUILD_H
#define CST_KINDS_TREE_BUILD_H

#include "cst/index/index.h"

rlcst_status tree_build(rlcst_index *index, index_source *source, rlcst_error *error);
uint64_t tree_least_memory(const index_source *source);

#endif
