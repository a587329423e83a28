/* With threads to spare, one reads the next batch while the others match this one. */
#include "apps/cli/input/query_batches.h"

#include "apps/cli/input/load.h"
#include "apps/cli/io/report.h"
#include "support/base/job.h"
#include "support/sequence/alphabet.h"

#include <errno.h>
#include <unistd.h>

enum {
    BYTES_PER_THREAD = 1 << 22,
    MAX_BATCH_THREADS = 64,
    BYTES_UNDER_LIMIT = 1 << 20, /* with --max-memory, for any number of threads */
    TELLING_LETTERS = 1 << 16,
    RECORD_BYTES = 64, /* what a record takes besides its name and letters */
    THREADS_TO_READ_AHEAD = 4,
};

/* `text` holds each record's letters and then its name. */
typedef struct stored_batch {
    buffer text, queries, names;
    query_batch view;
    rlcst_status status; /* of the reading, which ended after these records if it failed */
    rlcst_error error;
} stored_batch;

typedef struct batch_stream {
    invocation *call;
    query_batch_fn process;
    void *context;
    size_t next_operand;
    rlcst_reader *reader;
    stored_batch batches[2];
    size_t current, next; /* the same, unless the next is read ahead */
} batch_stream;

rlcst_status load_reference(invocation *call, unsigned parts) {
    for (size_t i = 1; i < call->operand_count; i++)
        if (strcmp(call->operands[i], "-") != 0 && access(call->operands[i], R_OK) != 0)
            return fail_errno(call->error, call->operands[i], "open", errno);
    /* This one applies to the queries too, and so makes sense beside an index. */
    if (call->reading_option && !strcmp(call->reading_option, "strip-gaps"))
        call->reading_option = NULL;
    return load_input(call, call->operands, 1, parts);
}

rlcst_status open_queries(const invocation *call, const char *path, rlcst_reader **reader,
                          rlcst_error *error) {
    rlcst_reader_options options = RLCST_READER_OPTIONS_INIT;
    options.strip_gaps = call->build.strip_gaps;
    options.warning = report_warning;
    if (call->index && rlcst_alphabet_of(call->index) == RLCST_ALPHABET_BYTES)
        options.content = RLCST_CONTENT_BYTES;
    return rlcst_reader_open(path, &options, reader, error);
}

/* *record is NULL after the last file. */
static rlcst_status next_record(batch_stream *stream, const rlcst_sequence **record, rlcst_error *error) {
    const invocation *call = stream->call;
    *record = NULL;
    rlcst_status status = stream->reader ? rlcst_reader_next(stream->reader, record, error) : RLCST_OK;
    while (status == RLCST_OK && !*record && stream->next_operand < call->operand_count) {
        rlcst_reader_close(stream->reader);
        status = open_queries(call, call->operands[stream->next_operand++], &stream->reader, error);
        if (status == RLCST_OK)
            status = rlcst_reader_next(stream->reader, record, error);
    }
    return status;
}

/* Points into the text, now that it has stopped moving. */
static void finish_batch(stored_batch *batch) {
    rlcst_pattern *queries = (rlcst_pattern *)batch->queries.bytes;
    size_t count = batch->queries.size / sizeof *queries;
    const char **names = (const char **)buffer_extend(&batch->names, count * sizeof *names);
    if (!names || batch->text.failed || batch->queries.failed) {
        batch->status = fail_memory(&batch->error);
        count = 0;
    }
    const char *text = (const char *)batch->text.bytes;
    for (size_t i = 0; i < count; i++) {
        queries[i].letters = text;
        names[i] = text + queries[i].length;
        text = names[i] + strlen(names[i]) + 1;
    }
    batch->view = (query_batch){.queries = queries, .names = names, .count = count};
}

static void read_batch(batch_stream *stream, stored_batch *batch) {
    size_t budget = stream->call->build.max_memory
                        ? BYTES_UNDER_LIMIT
                        : BYTES_PER_THREAD * min_u64(stream->call->threads, MAX_BATCH_THREADS);
    batch->text.size = batch->queries.size = batch->names.size = 0;
    for (size_t count = 0; batch->text.size + count * RECORD_BYTES < budget; count++) {
        const rlcst_sequence *record;
        batch->status = next_record(stream, &record, &batch->error);
        if (batch->status != RLCST_OK || !record)
            break;
        buffer_append(&batch->text, record->letters, record->length);
        buffer_append(&batch->text, record->name, strlen(record->name) + 1);
        buffer_append(&batch->queries, &(rlcst_pattern){NULL, record->length}, sizeof(rlcst_pattern));
    }
    finish_batch(batch);
}

typedef enum molecule { MOLECULE_UNKNOWN, MOLECULE_DNA, MOLECULE_PROTEIN } molecule;

static uint64_t count_of(const uint64_t *counts, const char *letters) {
    uint64_t sum = 0;
    for (; *letters; letters++)
        sum += counts[(uint8_t)*letters];
    return sum;
}

/* By the count of each letter. About a third of a protein's are no IUPAC code for bases. N and X tell
 * nothing. */
static molecule molecule_of(const uint64_t *counts) {
    uint64_t bases = count_of(counts, "ACGTU"), amino = count_of(counts, "EFIJLOPQZ");
    uint64_t all = bases + amino + count_of(counts, "BDHKMRSVWY");
    if (amino >= 3 && amino * 10 > all)
        return MOLECULE_PROTEIN;
    return bases >= 10 && bases * 10 >= all * 9 ? MOLECULE_DNA : MOLECULE_UNKNOWN;
}

/* Protein against DNA, or the reverse, gives nothing or only matches by chance. */
static bool warn_of_other_kind(const rlcst_index *index, const query_batch *batch) {
    uint64_t in_queries[256] = {0}, in_index[256] = {0}, seen = 0;
    for (const rlcst_pattern *query = batch->queries; query < batch->queries + batch->count; query++)
        for (size_t i = 0; i < query->length && seen++ < TELLING_LETTERS; i++)
            in_queries[alphabet_fold(RLCST_ALPHABET_LITERAL, (uint8_t)query->letters[i])]++;
    rlcst_alphabet alphabet = rlcst_alphabet_of(index);
    for (char letter = 'A'; alphabet == RLCST_ALPHABET_LITERAL && letter <= 'Z'; letter++)
        in_index[(uint8_t)letter] = rlcst_count(index, &letter, 1);
    molecule queries = molecule_of(in_queries);
    molecule indexed = alphabet == RLCST_ALPHABET_DNA ? MOLECULE_DNA : molecule_of(in_index);
    if (queries == MOLECULE_UNKNOWN || indexed == MOLECULE_UNKNOWN || queries == indexed)
        return false;
    report_warning(NULL, queries == MOLECULE_PROTEIN
                             ? "the reads look like protein, but the index is DNA; nothing is translated"
                             : "the reads look like DNA, but the index is protein; nothing is translated");
    return true;
}

/* Task 0 processes the current batch, and task 1 reads the next. */
static rlcst_status advance(void *context, size_t task, unsigned worker, rlcst_error *error) {
    (void)worker;
    batch_stream *stream = context;
    if (task == 0)
        return stream->process(stream->context, &stream->batches[stream->current].view, error);
    read_batch(stream, &stream->batches[stream->next]);
    return RLCST_OK;
}

rlcst_status for_each_query_batch(invocation *call, query_batch_fn process, void *context) {
    batch_stream stream = {.call = call, .process = process, .context = context, .next_operand = 1};
    unsigned readers = call->threads >= THREADS_TO_READ_AHEAD && !call->build.max_memory;
    job work;
    job_init(&work, 1 + readers);
    read_batch(&stream, &stream.batches[0]);
    rlcst_status status = RLCST_OK;
    for (uint64_t done = 0; status == RLCST_OK; stream.current = stream.next) {
        stream.next = stream.current ^ readers;
        stored_batch *batch = &stream.batches[stream.current];
        rlcst_status reading = batch->status;
        size_t count = batch->view.count;
        batch->view.threads = call->threads - readers;
        batch->view.first = done == 0;
        batch->view.other_kind = done == 0 && warn_of_other_kind(call->index, &batch->view);
        if (count > 0)
            status = job_run(&work, work.threads, reading == RLCST_OK ? 2 : 1, advance, &stream, call->error);
        if (status == RLCST_OK && reading != RLCST_OK)
            status = FAIL(call->error, reading, "%s", batch->error.message);
        if (count == 0)
            break;
        done += count;
        if (!call->out->terminal)
            report_progress(NULL, "matching", done, 0);
    }
    report_clear();
    rlcst_reader_close(stream.reader);
    for (size_t i = 0; i < COUNT_OF(stream.batches); i++) {
        buffer_free(&stream.batches[i].text);
        buffer_free(&stream.batches[i].queries);
        buffer_free(&stream.batches[i].names);
    }
    return status;
}
