/* The top of a subtree as a Graphviz picture. */
#ifndef APPS_CLI_TREE_QUERIES_SUBTREE_PICTURE_H
#define APPS_CLI_TREE_QUERIES_SUBTREE_PICTURE_H

#include "apps/cli/io/output.h"

#include <rlcst/rlcst.h>

/* Draws `top` and its children, then opens nodes level by level while the picture has at most `most`. */
RLCST_MUST_CHECK rlcst_status draw_subtree(const rlcst_tree *tree, rlcst_node top, size_t most, output *out,
                                           rlcst_error *error);

#endif
