/* The kinds of index, and opening one of any kind. */
#ifndef CST_KINDS_KINDS_H
#define CST_KINDS_KINDS_H

#include "cst/index/index.h"

extern const index_kind kind_tree, kind_runs, kind_lz, kind_cdawg, kind_fm;

/* NULL for a number that is no kind's. */
const index_kind *index_kind_of(uint64_t id);

/* Opens the parts of an index whose container has been read. */
RLCST_MUST_CHECK rlcst_status index_attach(rlcst_index *index, const rlcst_open_options *options,
                                           rlcst_error *error);

/* rlcst_open for the summary and the records alone. Every checksum is compared, but the rest of the file does
 * not stay in memory. */
RLCST_MUST_CHECK rlcst_status index_open_records(const char *path, rlcst_index **index, rlcst_error *error);

/* Opens just as much more of such an index as rlcst_extract needs, which takes index_letters_size bytes. */
RLCST_MUST_CHECK rlcst_status index_attach_letters(rlcst_index *index, rlcst_error *error);
uint64_t index_letters_size(const rlcst_index *index);

#endif
