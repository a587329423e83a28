#include "cst/index/reread.h"

#include "support/base/memory.h"

/* Long enough that a kind which walks from samples has many walks to take side by side. */
enum { CHUNK_SIZE = 1 << 20 };

static void reverse_letters(uint8_t *letters, size_t length) {
    for (size_t i = 0; i < length / 2; i++) {
        uint8_t letter = letters[i];
        letters[i] = letters[length - 1 - i];
        letters[length - 1 - i] = letter;
    }
}

/* Streams segments into a front end, forwards or backwards. */
typedef struct text_stream {
    const rlcst_index *index;
    bool reversed;
    job *work;
    front_end *text;
    uint8_t *chunk;
    uint64_t done;
} text_stream;

static rlcst_status add_segment(text_stream *stream, uint64_t segment, rlcst_error *error) {
    const rlcst_index *index = stream->index;
    uint64_t start = rlcst_segment_start(index, segment), end = rlcst_segment_end(index, segment);
    rlcst_status status = RLCST_OK;
    for (uint64_t done = 0, length; start + done < end && status == RLCST_OK; done += length) {
        length = min_u64(end - start - done, CHUNK_SIZE);
        if (!index->kind->extract(index, stream->reversed ? end - done - length : start + done, length,
                                  stream->chunk))
            return FAIL(error, RLCST_ERROR_UNSUPPORTED, "the index was built without its text");
        if (stream->reversed)
            reverse_letters(stream->chunk, length);
        status = front_end_add(stream->text, stream->chunk, length, error);
        if (status == RLCST_OK)
            status = job_progress(stream->work, "rereading", stream->done += length, index->length, error);
    }
    return status == RLCST_OK ? front_end_terminate(stream->text, error) : status;
}

rlcst_status text_runs(const rlcst_index *index, bool reversed, job *work, run_list *runs,
                       rlcst_error *error) {
    *runs = (run_list){0};
    text_stream stream = {index, reversed, work,
                          .chunk = memory_array(min_u64(index->length, CHUNK_SIZE), 1)};
    rlcst_status status =
        stream.chunk ? front_end_create(RLCST_FRONT_END_AUTO, work, &stream.text, error) : fail_memory(error);
    for (uint64_t i = 0; i < index->segment_count && status == RLCST_OK; i++)
        status = add_segment(&stream, reversed ? index->segment_count - 1 - i : i, error);
    free(stream.chunk);
    if (status == RLCST_OK)
        status = front_end_finish(stream.text, runs, NULL, error);
    front_end_free(stream.text);
    return status;
}

typedef struct spelling {
    const rlcst_index *index;
    const rlbwt *bwt;
    bool reversed;
} spelling;

/* LF reads a segment from its end in the forward text, which is from its start in the reversed one. */
static rlcst_status spell_segment(void *context, size_t segment, unsigned worker, rlcst_error *error) {
    (void)worker;
    const spelling *task = context;
    const rlcst_index *index = task->index;
    uint64_t start = rlcst_segment_start(index, segment), end = rlcst_segment_end(index, segment);
    uint64_t row = task->reversed ? index->segment_count - 1 - segment : segment;
    rlbwt_cursor at = rlbwt_cursor_at(task->bwt, row);
    uint8_t *chunk = memory_array(min_u64(end - start, CHUNK_SIZE), 1);
    if (!chunk)
        return fail_memory(error);
    bool same = true;
    for (uint64_t done = 0, length; same && start + done < end; done += length) {
        length = min_u64(end - start - done, CHUNK_SIZE);
        same =
            index->kind->extract(index, task->reversed ? start + done : end - done - length, length, chunk);
        for (size_t i = 0; same && i < length; i++)
            same = rlbwt_step_back(task->bwt, &at) == chunk[task->reversed ? i : length - 1 - i];
    }
    free(chunk);
    if (same && rlbwt_step_back(task->bwt, &at) == RLCST_TERMINATOR &&
        at.row == (row ? row : index->segment_count) - 1)
        return RLCST_OK;
    return fail_damaged(error, task->reversed ? "reversed" : "bwt", "it does not spell the text");
}

rlcst_status verify_spelling(const rlcst_index *index, const rlbwt *bwt, bool reversed, job *work,
                             rlcst_error *error) {
    spelling task = {index, bwt, reversed};
    return job_run(work, work->threads, index->segment_count, spell_segment, &task, error);
}
