/* Building a kind that has `derive`, from a temporary suffix tree. */
#ifndef CST_BUILD_DERIVED_H
#define CST_BUILD_DERIVED_H

#include "cst/index/index.h"

enum { DERIVED_FROM = INDEX_BWT | RLCST_PART_SA | RLCST_PART_ISA | RLCST_PART_LCP };

RLCST_MUST_CHECK rlcst_status derived_build(rlcst_index *index, index_source *source, rlcst_error *error);

#endif
