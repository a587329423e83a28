/* Building the section "text": the grammar of all positions but the last. A terminator is stored as some
 * letter, since the segments say where the terminators are. */
#ifndef CST_KINDS_TREE_TEXT_H
#define CST_KINDS_TREE_TEXT_H

#include "cst/kinds/tree/differences.h"
#include "grammar/text/text.h"

/* Parses the text's letters, and writes the section into an empty list of bytes. */
RLCST_MUST_CHECK bool text_section_build(const run_store *runs, spill_list *section);

/* The same, but from the parse of differences_of_isa, whose labels are runs, if that is good enough. */
RLCST_MUST_CHECK bool text_section_from_parse(const run_store *runs, const differences *steps,
                                              const parse *parsed, spill_list *section);

#endif
