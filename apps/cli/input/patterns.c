#include "apps/cli/input/patterns.h"

#include "apps/cli/input/load.h"
#include "apps/cli/io/report.h"
#include "support/base/memory.h"

/* A batch ends early at this many bytes. With mismatches it holds fewer patterns, so that threads share even
 * a short list of slow searches. */
enum { BATCH_MAX_BYTES = 1 << 18, INEXACT_BATCH_PATTERNS = 8 };

typedef struct pattern_stream {
    invocation *call;
    const text_list *given;
    size_t given_taken;
    rlcst_reader *reader;
    rlcst_hit_options options;
    batch_answer answer;
    pattern_batch *batches; /* one for each worker */
} pattern_stream;

/* The name is NULL at the end. */
static rlcst_status next_pattern(pattern_stream *stream, rlcst_sequence *next, rlcst_error *error) {
    *next = (rlcst_sequence){0};
    if (stream->given_taken < stream->given->count) {
        const char *pattern = stream->given->items[stream->given_taken++];
        *next = (rlcst_sequence){.name = pattern, .letters = pattern, .length = strlen(pattern)};
        return RLCST_OK;
    }
    const rlcst_sequence *record = NULL;
    rlcst_status status = stream->reader ? rlcst_reader_next(stream->reader, &record, error) : RLCST_OK;
    if (record)
        *next = *record;
    return status;
}

/* A pattern of raw bytes is its own name, which must stay within its column. */
static void store_name(buffer *storage, const char *name) {
    if (strpbrk(name, "\t\n\r"))
        escape_append(storage, ESCAPE_TERMINAL, name, strlen(name));
    else
        buffer_append(storage, name, strlen(name));
    buffer_append(storage, "", 1);
}

static rlcst_status fetch_batch(void *context, const ordered_task *task, bool *exhausted,
                                rlcst_error *error) {
    pattern_stream *stream = context;
    pattern_batch *batch = &stream->batches[task->worker];
    size_t limit = stream->options.mismatches ? INEXACT_BATCH_PATTERNS : BATCH_MAX_PATTERNS;
    batch->count = batch->storage.size = 0;
    rlcst_status status = RLCST_OK;
    while (batch->count < limit && batch->storage.size < BATCH_MAX_BYTES) {
        rlcst_sequence next;
        status = next_pattern(stream, &next, error);
        if (!next.name)
            break;
        store_name(&batch->storage, next.name);
        buffer_append(&batch->storage, next.letters, next.length);
        batch->patterns[batch->count++].length = next.length;
    }
    *exhausted = batch->count == 0;
    if (batch->storage.failed)
        return fail_memory(error);
    /* The patterns before a bad record are still answered: the reader repeats its failure at the next call.
     */
    return batch->count > 0 ? RLCST_OK : status;
}

rlcst_status batch_flush(pattern_batch *batch, rlcst_error *error) {
    buffer_append(&batch->task->results, batch->lines.bytes, batch->lines.size);
    batch->lines.size = 0;
    return ordered_yield(batch->task, error);
}

static rlcst_status run_batch(void *context, ordered_task *task, rlcst_error *error) {
    pattern_stream *stream = context;
    pattern_batch *batch = &stream->batches[task->worker];
    batch->index = stream->call->index;
    batch->options = &stream->options;
    batch->lines.terminal = stream->call->out->terminal;
    batch->task = task;
    const char *next = (const char *)batch->storage.bytes;
    for (size_t i = 0; i < batch->count; i++) {
        batch->names[i] = next;
        batch->patterns[i].letters = next + strlen(next) + 1;
        next = batch->patterns[i].letters + batch->patterns[i].length;
    }
    rlcst_status status = stream->answer(batch, error);
    return status == RLCST_OK ? batch_flush(batch, error) : status;
}

static rlcst_status deliver_lines(void *context, span lines, rlcst_error *error) {
    (void)error;
    output_bytes(((pattern_stream *)context)->call->out, lines.bytes, lines.size);
    return RLCST_OK;
}

static rlcst_status run_stream(pattern_stream *stream) {
    job work;
    job_init(&work, stream->call->threads);
    stream->batches = memory_zeroed(work.threads, sizeof *stream->batches);
    if (!stream->batches)
        return fail_memory(stream->call->error);
    ordered_plan plan = {.fetch = fetch_batch, .run = run_batch, .deliver = deliver_lines, .context = stream};
    rlcst_status status = ordered_run(&work, &plan, stream->call->error);
    for (unsigned i = 0; i < work.threads; i++) {
        output_free(&stream->batches[i].lines);
        buffer_free(&stream->batches[i].storage);
    }
    free(stream->batches);
    return status;
}

static rlcst_status check_usage(const invocation *call, const pattern_settings *settings) {
    if (call->operand_count < 2 && settings->patterns.count == 0)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT,
                    "no patterns: give -p PATTERN or a FILE ('-' is standard input)");
    if (settings->core_offset != RLCST_NONE && settings->core_length == 0)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT, "--core-start needs --core");
    return RLCST_OK;
}

static rlcst_status open_patterns(pattern_stream *stream, const char *path, bool strip_gaps) {
    rlcst_reader_options options = RLCST_READER_OPTIONS_INIT;
    bool bytes = rlcst_alphabet_of(stream->call->index) == RLCST_ALPHABET_BYTES;
    options.content = bytes ? RLCST_CONTENT_LINES : RLCST_CONTENT_PATTERNS;
    options.strip_gaps = strip_gaps;
    options.warning = report_warning;
    rlcst_error *error = stream->call->error;
    rlcst_status status = rlcst_reader_open(path, &options, &stream->reader, error);
    if (status == RLCST_ERROR_IO && !path[strspn(path, "ACGTUNacgtun")])
        return FAIL(error, status, "%s; a pattern is given with -p", error->message);
    return status;
}

rlcst_status answer_patterns(invocation *call, const pattern_settings *settings, batch_answer answer) {
    pattern_stream stream = {
        .call = call, .given = &settings->patterns, .options = RLCST_HIT_OPTIONS_INIT, .answer = answer};
    stream.options.mismatches = (unsigned)settings->mismatches;
    stream.options.both_strands = settings->both_strands;
    stream.options.core_length = settings->core_length;
    stream.options.core_offset = settings->core_offset;
    stream.options.max_hits = settings->max_hits;

    rlcst_status status = check_usage(call, settings);
    if (status == RLCST_OK)
        status = load_index(call, call->operands[0]);
    if (status != RLCST_OK)
        return status;
    status = rlcst_count_hits(call->index, NULL, 0, &stream.options, NULL, call->error);
    if (status != RLCST_OK)
        error_prefix(call->error, call->operands[0]);
    if (status == RLCST_OK && call->operand_count == 2)
        status = open_patterns(&stream, call->operands[1], settings->strip_gaps);
    if (status == RLCST_OK)
        status = run_stream(&stream);
    rlcst_reader_close(stream.reader);
    return status;
}
