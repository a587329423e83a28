/* Building the section "text": the grammar of all positions but the last. A terminator is stored as some
 * letter, since the segments say where the terminators are. */
#ifndef CST_KINDS_TREE_TEXT_H
#define CST_KINDS_TREE_TEXT_H

#include "cst/index/index.h"

/* Packs the text plainly if the source has its suffix array, and parses it otherwise. */
RLCST_MUST_CHECK rlcst_status text_section_build(const index_source *source, buffer *out, rlcst_error *error);

/* The same, but from the parse of differences_of_isa, whose labels are runs, if that is good enough. */
RLCST_MUST_CHECK rlcst_status text_section_from_parse(const index_source *source, const parse *parsed,
                                                      buffer *out, rlcst_error *error);

#endif
