/* The `verify` of the kind `tree`. */
#ifndef CST_KINDS_TREE_VERIFY_H
#define CST_KINDS_TREE_VERIFY_H

#include "cst/index/index.h"

rlcst_status tree_verify(const rlcst_index *index, job *work, rlcst_error *error);

#endif
