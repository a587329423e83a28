/* Opening a part of the tree, with the queries that suit its form and the processor. */
#ifndef CST_PARTS_OPEN_H
#define CST_PARTS_OPEN_H

#include "cst/parts/part.h"
#include "support/io/container.h"

/* Opens "sa", "isa" or "lcp". `bwt` need not be open yet, and stays where it is. With `check`, no content of
 * the section can make a later query read out of bounds or loop. */
RLCST_MUST_CHECK rlcst_status part_open(tree_part *part, const container *file, const char *name,
                                        const bwt_view *bwt, uint64_t length, bool check, rlcst_error *error);

const part_queries *grammar_queries_for(vector_level vectors);

#endif
