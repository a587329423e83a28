/* rlcst repeat-match: MUMmer's program of that name, with its flags and its output. */
#include "apps/cli/input/load.h"
#include "apps/cli/io/listing.h"
#include "apps/cli/io/report.h"
#include "support/base/buffer.h"

static rlcst_repeat_match_options settings = RLCST_REPEAT_MATCH_OPTIONS_INIT;

static const option options[] = {
    {'n', "min-length", "N", "report matches of at least N letters", .number = &settings.min_length,
     .least = 1},
    {'f', "forward-only", NULL, "leave out the reverse complement", .flag = &settings.forward_only},
    {'t', "tandem-only", NULL, "report only forward copies that touch or overlap",
     .flag = &settings.tandem_only},
    {0},
};

/* Each of these two gets the letters of the first record, and says whether another follows. */
static rlcst_status read_from_index(invocation *call, buffer *letters, bool *more) {
    rlcst_status status = load_index(call, call->operands[0]);
    if (status != RLCST_OK)
        return status;
    if (rlcst_alphabet_of(call->index) == RLCST_ALPHABET_BYTES)
        return FAIL(call->error, RLCST_ERROR_UNSUPPORTED,
                    "%s: holds raw bytes, not sequences; 'rlcst repeats --pairs' takes those",
                    call->operands[0]);
    *more = rlcst_record_count(call->index) > 1;
    char *room = (char *)buffer_extend(letters, rlcst_record_length(call->index, 0));
    return room ? rlcst_extract(call->index, 0, 0, letters->size, room, call->error)
                : fail_memory(call->error);
}

static rlcst_status read_from_sequences(invocation *call, buffer *letters, bool *more) {
    rlcst_reader_options reading = RLCST_READER_OPTIONS_INIT;
    reading.warning = report_warning;
    rlcst_reader *reader;
    const rlcst_sequence *sequence = NULL;
    rlcst_status status = rlcst_reader_open(call->operands[0], &reading, &reader, call->error);
    if (status == RLCST_OK)
        status = rlcst_reader_next(reader, &sequence, call->error);
    if (sequence) {
        buffer_append(letters, sequence->letters, sequence->length);
        status =
            letters->failed ? fail_memory(call->error) : rlcst_reader_next(reader, &sequence, call->error);
    }
    *more = sequence != NULL;
    rlcst_reader_close(reader);
    return status;
}

/* Positions count from 1, and a reversed copy is given by its rightmost letter. */
static int write_pair(void *context, const rlcst_pair *pair) {
    listing *list = context;
    output *out = list->out;
    list->written++;
    output_padded(out, pair->first.offset + 1, 9);
    output_char(out, ' ');
    output_padded(out, pair->second.offset + (pair->second.reverse ? pair->length : 1), 10);
    output_text(out, pair->second.reverse ? "r " : "  ");
    output_padded(out, pair->length, 8);
    output_char(out, '\n');
    return 0;
}

static rlcst_status run(invocation *call) {
    buffer letters = {0};
    bool more = false;
    rlcst_status status = rlcst_is_index_file(call->operands[0]) ? read_from_index(call, &letters, &more)
                                                                 : read_from_sequences(call, &letters, &more);
    if (status == RLCST_OK && more)
        report_warning(
            NULL, "only the first record is searched, as in MUMmer; 'rlcst repeats --pairs -b' searches all");
    settings.threads = call->threads;
    settings.max_memory = call->build.max_memory;
    settings.progress = report_progress;
    listing list = {.out = call->out};
    if (status == RLCST_OK) {
        output_text(call->out, "Long Exact Matches:\n   Start1     Start2    Length\n");
        status = rlcst_repeat_match((const char *)letters.bytes, letters.size, &settings, write_pair, &list,
                                    call->error);
    }
    if (status == RLCST_OK && list.written == 0 && settings.forward_only && !settings.tandem_only)
        report_summary("no pairs on the forward strand; without -f, reversed copies count too");
    buffer_free(&letters);
    return status;
}

const command repeat_match_command = {
    .name = "repeat-match",
    .summary = "list the maximal pairs of one sequence, as MUMmer's repeat-match does",
    .operands = "FILE",
    .strands = "both, or the forward one with -f.",
    .description =
        "FILE is a sequence file or an index, of which only the first record is searched. Every letter "
        "matches itself, N included. After two lines of headings, each pair gets a line:\n"
        "  Start1  Start2  Length\n"
        "Positions count from 1. An 'r' after Start2 marks a reversed copy, and Start2 is then its "
        "rightmost letter. The lines are those of MUMmer, in another order.",
    .examples = "rlcst repeat-match -n 100 genome.fa\n"
                "rlcst repeat-match -f -t genome.fa",
    .options = options,
    .shared = SHARED_OUTPUT | SHARED_THREADS | SHARED_MEMORY,
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
