#include "apps/cli/input/patterns.h"

#include "apps/cli/input/load.h"
#include "apps/cli/io/report.h"
#include "support/base/memory.h"

#include <sys/stat.h>

/* A batch ends early at this many bytes. With mismatches or IUPAC codes it holds fewer patterns, so that
 * threads share even a short list of slow searches. */
enum { BATCH_MAX_BYTES = 1 << 18, INEXACT_BATCH_PATTERNS = 8 };

typedef struct pattern_stream {
    invocation *call;
    const text_list *given;
    uint64_t taken; /* patterns so far */
    rlcst_reader *reader;
    rlcst_hit_options options;
    batch_answer answer;
    pattern_batch *batches; /* one for each worker */
} pattern_stream;

/* The name is NULL at the end. */
static rlcst_status next_pattern(pattern_stream *stream, rlcst_sequence *next, rlcst_error *error) {
    *next = (rlcst_sequence){0};
    if (stream->taken < stream->given->count) {
        const char *pattern = stream->given->items[stream->taken];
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
    size_t limit = stream->options.mismatches || stream->options.degenerate ? INEXACT_BATCH_PATTERNS
                                                                            : BATCH_MAX_PATTERNS;
    batch->first = stream->taken;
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
        stream->taken++;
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

static rlcst_status explain_misses(const pattern_stream *stream, pattern_batch *batch, rlcst_error *error) {
    missed_pattern missed[BATCH_MAX_PATTERNS];
    size_t count = 0;
    for (size_t i = 0; i < batch->count; i++)
        if (batch->counts[i] == 0)
            missed[count++] = (missed_pattern){batch->first + i, batch->names[i], batch->patterns[i],
                                               batch->first + i < stream->given->count};
    return misses_explain(&batch->misses, batch->index, batch->options, missed, count, error);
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
    if (status == RLCST_OK)
        status = explain_misses(stream, batch, error);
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
    miss_notes misses = {0};
    for (unsigned i = 0; i < work.threads; i++) {
        misses_merge(&misses, &stream->batches[i].misses);
        output_free(&stream->batches[i].lines);
        buffer_free(&stream->batches[i].storage);
        rlcst_tally_free(stream->batches[i].tally);
    }
    free(stream->batches);
    if (status == RLCST_OK)
        misses_report(&misses);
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

static rlcst_status open_patterns(pattern_stream *stream, const char *path) {
    rlcst_reader_options options = RLCST_READER_OPTIONS_INIT;
    bool bytes = rlcst_alphabet_of(stream->call->index) == RLCST_ALPHABET_BYTES;
    options.content = bytes ? RLCST_CONTENT_LINES : RLCST_CONTENT_PATTERNS;
    options.strip_gaps = stream->call->build.strip_gaps;
    options.warning = report_warning;
    rlcst_error *error = stream->call->error;
    rlcst_status status = rlcst_reader_open(path, &options, &stream->reader, error);
    if (status == RLCST_ERROR_IO && !path[strspn(path, "ACGTUNacgtun")])
        return FAIL(error, status, "%s; a pattern is given with -p", error->message);
    return status;
}

/* With all of a tree's parts a long pattern is found many times faster, which repays their checks only if
 * there is much to find. */
static bool has_few_patterns(const invocation *call) {
    struct stat index, patterns;
    return call->operand_count < 2 ||
           (stat(call->operands[0], &index) == 0 && stat(call->operands[1], &patterns) == 0 &&
            S_ISREG(patterns.st_mode) && patterns.st_size < index.st_size / 8);
}

static rlcst_status load_for_patterns(invocation *call, const pattern_settings *settings, unsigned parts) {
    /* This option applies to the patterns too, so it is not out of place with an index. */
    if (call->reading_option && strcmp(call->reading_option, "strip-gaps") == 0)
        call->reading_option = NULL;
    if (settings->degenerate || settings->circular)
        parts |= RLCST_PART_SA | RLCST_PART_TEXT;
    call->unused_parts = has_few_patterns(call) ? RLCST_PART_ALL & ~parts : 0;
    return load_searched(call, parts | RLCST_PART_SA); /* a one-off index has at least one part */
}

rlcst_status answer_patterns(invocation *call, const pattern_settings *settings, unsigned parts,
                             void (*write_head)(invocation *call), batch_answer answer) {
    pattern_stream stream = {
        .call = call, .given = &settings->patterns, .options = RLCST_HIT_OPTIONS_INIT, .answer = answer};
    stream.options.mismatches = (unsigned)settings->mismatches;
    stream.options.both_strands = settings->both_strands;
    stream.options.degenerate = settings->degenerate;
    stream.options.circular = settings->circular;
    stream.options.core_length = settings->core_length;
    stream.options.core_offset = settings->core_offset;
    stream.options.max_hits = settings->max_hits;

    rlcst_status status = check_usage(call, settings);
    if (status == RLCST_OK)
        status = load_for_patterns(call, settings, parts);
    if (status != RLCST_OK)
        return status;
    status = rlcst_count_hits(call->index, NULL, 0, &stream.options, NULL, call->error);
    if (status != RLCST_OK)
        error_prefix(call->error, call->operands[0]);
    if (status == RLCST_OK && call->operand_count == 2)
        status = open_patterns(&stream, call->operands[1]);
    if (status == RLCST_OK && write_head)
        write_head(call);
    if (status == RLCST_OK)
        status = run_stream(&stream);
    rlcst_reader_close(stream.reader);
    return status;
}
