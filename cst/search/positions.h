/* Hands the positions of a pattern to a callback in batches, as a section finds them one by one. The BWT has
 * counted them before, which bounds the work that a damaged section can cause. */
#ifndef CST_SEARCH_POSITIONS_H
#define CST_SEARCH_POSITIONS_H

#include "cst/search/pattern.h"
#include "support/base/bits.h"

#include <rlcst/search.h>

typedef struct position_stream {
    const char *section_name;
    uint64_t left, last; /* how many are still to come, and the greatest that there can be */
    rlcst_positions_fn found;
    void *context;
    size_t count;
    uint64_t batch[POSITION_BATCH];
} position_stream;

/* Field by field, so that no time goes into clearing the batch. */
static inline void position_stream_begin(position_stream *out, const char *section_name, rlcst_node rows,
                                         uint64_t last, rlcst_positions_fn found, void *context) {
    out->section_name = section_name;
    out->left = rows.hi - rows.lo;
    out->last = last;
    out->found = found;
    out->context = context;
    out->count = 0;
}

static inline rlcst_status position_stream_fail(const position_stream *out, rlcst_error *error) {
    return fail_damaged(error, out->section_name, "the occurrences that it finds are not those of the BWT");
}

static inline rlcst_status position_stream_add(position_stream *out, uint64_t position, rlcst_error *error) {
    if (UNLIKELY(out->left == 0 || position > out->last))
        return position_stream_fail(out, error);
    out->batch[out->count++] = position;
    if (--out->left > 0 && out->count < POSITION_BATCH)
        return RLCST_OK;
    size_t count = out->count;
    out->count = 0;
    return out->found(out->context, out->batch, count) ? fail_stopped(error) : RLCST_OK;
}

static inline rlcst_status position_stream_end(const position_stream *out, rlcst_error *error) {
    return out->left > 0 ? position_stream_fail(out, error) : RLCST_OK;
}

#endif
