#include "cst/inspect/spelling.h"

#include "support/base/memory.h"

/* Long enough that a kind which walks from samples has many walks to take side by side. */
enum { CHUNK_SIZE = 1 << 20 };

typedef struct spelling {
    const rlcst_index *index;
    const bwt_view *bwt;
    bool reversed;
} spelling;

/* LF reads a segment from its end in the forward text, which is from its start in the reversed one. */
static rlcst_status spell_segment(void *context, size_t segment, unsigned worker, rlcst_error *error) {
    (void)worker;
    const spelling *task = context;
    const rlcst_index *index = task->index;
    uint64_t start = rlcst_segment_start(index, segment), end = rlcst_segment_end(index, segment);
    uint64_t row = task->reversed ? index->segment_count - 1 - segment : segment;
    bwt_cursor at = bwt_cursor_at(task->bwt, row);
    uint8_t *chunk = memory_array(min_u64(end - start, CHUNK_SIZE), 1);
    if (!chunk)
        return fail_memory(error);
    bool same = true;
    for (uint64_t done = 0, length; same && start + done < end; done += length) {
        length = min_u64(end - start - done, CHUNK_SIZE);
        index->kind->extract(index, task->reversed ? start + done : end - done - length, length, chunk);
        for (size_t i = 0; same && i < length; i++)
            same = bwt_step_back(task->bwt, &at) == chunk[task->reversed ? i : length - 1 - i];
    }
    free(chunk);
    if (same && bwt_step_back(task->bwt, &at) == RLCST_TERMINATOR &&
        at.row == (row ? row : index->segment_count) - 1)
        return RLCST_OK;
    return fail_damaged(error, task->reversed ? "reversed" : "bwt", "it does not spell the text");
}

rlcst_status verify_spelling(const rlcst_index *index, const bwt_view *bwt, bool reversed, job *work,
                             rlcst_error *error) {
    spelling task = {index, bwt, reversed};
    return job_run(work, work->threads, index->segment_count, spell_segment, &task, error);
}
