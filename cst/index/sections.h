/* Opening the sections that several kinds share. */
#ifndef CST_INDEX_SECTIONS_H
#define CST_INDEX_SECTIONS_H

#include "cst/index/index.h"

/* "bwt" into index->bwt, and "text" into index->text. */
RLCST_MUST_CHECK rlcst_status sections_attach_bwt(rlcst_index *index, bool check, rlcst_error *error);
RLCST_MUST_CHECK rlcst_status sections_attach_text(rlcst_index *index, bool check, rlcst_error *error);

/* "prefixes" and "reversed", as far as the index has them, once its kind is attached. */
RLCST_MUST_CHECK rlcst_status sections_attach_search(rlcst_index *index, bool check, rlcst_error *error);

/* The `extract` of a kind that has the section "text". */
void sections_extract(const rlcst_index *index, uint64_t position, size_t length, uint8_t *letters);

#endif
