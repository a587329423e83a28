/* The one way back from an index to a builder. Whatever needs the text indexed again goes through it: the
 * reversed BWT, the measures, verifying, and by rlcst_builder_add_index the analyses' temporary trees. */
#ifndef CST_BUILD_REPLAY_H
#define CST_BUILD_REPLAY_H

#include "cst/index/index.h"

/* A one-off tree of the same text, in grammars, with these parts and the BWT. The reversed text is the
 * segments from last to first, each backwards. Errors: LIMIT, MEMORY, STOPPED, UNSUPPORTED. */
RLCST_MUST_CHECK rlcst_status replay_as_tree(const rlcst_index *index, bool reversed, unsigned parts,
                                             const job *work, rlcst_index **tree, rlcst_error *error);

#endif
