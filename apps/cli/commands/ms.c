/* rlcst ms: the matching statistics of reads. */
#include "apps/cli/input/no_matches.h"
#include "apps/cli/io/report.h"
#include "support/base/bits.h"

/* A match of this length is hardly chance, so without one the answer is as good as empty. */
enum { TELLING_LENGTH = 24 };

static rlcst_ms_options settings = RLCST_MS_OPTIONS_INIT;

static const option options[] = {
    {0, "lengths", NULL, "write a line for each read, with the lengths alone",
     .flag = &settings.lengths_only},
    {'f', "forward-only", NULL, "look at the forward strand only", .flag = &settings.forward_only},
    {0}};

typedef struct writer {
    invocation *call;
    const query_batch *batch;
    size_t started;   /* with --lengths, the reads whose lines have been begun */
    uint64_t longest; /* of all the statistics */
    bool unexplained; /* there are reads, and no warning about their kind */
    match_outcome outcome;
} writer;

static int write_statistic(void *context, const rlcst_ms *statistic) {
    writer *own = context;
    own->longest = max_u64(own->longest, statistic->length);
    output *out = own->call->out;
    output_name(out, own->batch->names[statistic->query]);
    output_char(out, '\t');
    output_field(out, statistic->offset, '\t');
    output_field(out, statistic->length, '\t');
    if (statistic->place.record == RLCST_NONE) {
        output_text(out, ".\t.\t.\n");
        return 0;
    }
    output_name(out, rlcst_record_name(own->call->index, statistic->place.record));
    output_char(out, '\t');
    output_field(out, statistic->place.offset, '\t');
    output_text(out, statistic->place.reverse ? "-\n" : "+\n");
    return 0;
}

/* An empty read has no statistic, but it has a line. */
static void start_lines(writer *own, size_t count) {
    for (; own->started < count; own->started++) {
        output_name(own->call->out, own->batch->names[own->started]);
        output_text(own->call->out, own->batch->queries[own->started].length ? "\t" : "\t\n");
    }
}

static int write_length(void *context, const rlcst_ms *statistic) {
    writer *own = context;
    own->longest = max_u64(own->longest, statistic->length);
    start_lines(own, statistic->query + 1);
    bool last = statistic->offset + 1 == own->batch->queries[statistic->query].length;
    output_field(own->call->out, statistic->length, last ? '\n' : ',');
    return 0;
}

static rlcst_status match_batch(void *context, const query_batch *batch, rlcst_error *error) {
    writer *own = context;
    own->batch = batch;
    own->started = 0;
    settings.threads = batch->threads;
    rlcst_status status =
        rlcst_matching_statistics(own->call->tree, batch->queries, batch->count, &settings,
                                  settings.lengths_only ? write_length : write_statistic, own, error);
    if (status == RLCST_OK && settings.lengths_only)
        start_lines(own, batch->count);
    own->outcome.found = own->longest >= TELLING_LENGTH;
    own->unexplained |= batch->first && !batch->other_kind;
    rlcst_smem_options telling = {sizeof telling, TELLING_LENGTH, 0,
                                  batch->threads, true,           settings.max_memory};
    if (status == RLCST_OK && settings.forward_only)
        outcome_of_smems(&own->outcome, own->call->tree, batch, &telling);
    return status;
}

static rlcst_status run(invocation *call) {
    settings.max_memory = call->build.max_memory;
    writer own = {.call = call};
    rlcst_status status = load_reference(call, RLCST_PART_LCP | (settings.lengths_only ? 0 : RLCST_PART_SA));
    if (status == RLCST_OK)
        status = for_each_query_batch(call, match_batch, &own);
    if (status == RLCST_OK && own.outcome.other_strand)
        outcome_report(&own.outcome);
    else if (status == RLCST_OK && own.unexplained && own.longest == 0)
        report_warning(
            NULL,
            "no letter of the reads occurs in the index; in DNA, N and the other IUPAC codes match nothing");
    return status;
}

const command ms_command = {
    .name = "ms",
    .summary = "give the matching statistics of reads",
    .operands = "INDEX READS...",
    .strands = "both, however the index was built, or the forward one with -f.",
    .description =
        "For each letter of each read, finds the longest match that starts there. INDEX may also be a "
        "sequence file, and READS is FASTA, FASTQ "
        "or BAM. Each letter is a line:\n"
        "  read  offset  length  record  start  strand\n"
        "Positions count from 0. The last three columns are one occurrence, whose start is that of its "
        "leftmost letter on the record's forward strand; they are dots where the length is 0. With "
        "--lengths each read is a line, with its name, a tab, and its lengths separated by commas.",
    .examples = "rlcst ms strains.rlcst reads.fq.gz\n"
                "rlcst ms --lengths --forward-only reference.fa contigs.fa",
    .options = options,
    .shared = SHARED_OUTPUT | SHARED_THREADS | SHARED_SEQUENCES,
    .min_operands = 2,
    .max_operands = ANY_NUMBER,
    .run = run,
};
