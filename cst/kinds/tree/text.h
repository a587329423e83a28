/* The section "text": the grammar of all positions but the last. A terminator is stored as some letter, since
 * the segments say where the terminators are. */
#ifndef CST_INDEX_TEXT_SECTION_H
#define CST_INDEX_TEXT_SECTION_H

#include "cst/index/index.h"

/* Packs the text plainly if the source has its suffix array, and parses it otherwise. */
RLCST_MUST_CHECK rlcst_status text_section_build(const index_source *source, buffer *out, rlcst_error *error);

/* The same, but from the parse of differences_of_isa, whose labels are runs, if that is good enough. */
RLCST_MUST_CHECK rlcst_status text_section_from_parse(const index_source *source, const parse *parsed,
                                                      buffer *out, rlcst_error *error);

/* Opens the section into `text`, which the kind keeps, and points index->text to it. */
RLCST_MUST_CHECK rlcst_status text_section_attach(rlcst_index *index, text_grammar *text, bool check,
                                                  rlcst_error *error);

/* A kind's `extract`. */
bool text_section_extract(const rlcst_index *index, uint64_t position, size_t length, uint8_t *letters);

#endif
