/* rlcst smems: the super-maximal exact matches of reads. */
#include "apps/cli/input/no_matches.h"

static rlcst_smem_options settings = RLCST_SMEM_OPTIONS_INIT;

static const option options[] = {
    {'l', "min-length", "N", "report SMEMs of at least N letters", .number = &settings.min_length,
     .least = 1},
    {'p', "positions", "N", "also give up to N occurrences of each", .number = &settings.max_places},
    {'f', "forward-only", NULL, "look at the forward strand only", .flag = &settings.forward_only},
    {0}};

typedef struct writer {
    invocation *call;
    const query_batch *batch;
    match_outcome outcome;
} writer;

static int write_smem(void *context, const rlcst_smem *smem) {
    writer *own = context;
    own->outcome.found = true;
    output *out = own->call->out;
    output_name(out, own->batch->names[smem->query]);
    output_char(out, '\t');
    output_field(out, smem->start, '\t');
    output_field(out, smem->end, '\t');
    output_number(out, smem->count);
    if (settings.max_places > 0) {
        output_char(out, '\t');
        output_number(out, smem->place_count);
    }
    for (size_t i = 0; i < smem->place_count; i++) {
        output_char(out, '\t');
        output_name(out, rlcst_record_name(own->call->index, smem->places[i].record));
        output_text(out, smem->places[i].reverse ? ":-:" : ":+:");
        output_number(out, smem->places[i].offset);
    }
    output_char(out, '\n');
    return 0;
}

static rlcst_status match_batch(void *context, const query_batch *batch, rlcst_error *error) {
    writer *own = context;
    own->batch = batch;
    settings.threads = batch->threads;
    rlcst_status status =
        rlcst_smems(own->call->tree, batch->queries, batch->count, &settings, write_smem, own, error);
    if (status == RLCST_OK)
        outcome_of_smems(&own->outcome, own->call->tree, batch, &settings);
    return status;
}

static rlcst_status run(invocation *call) {
    settings.max_memory = call->build.max_memory;
    writer own = {.call = call};
    rlcst_status status = load_reference(call, RLCST_PART_LCP | (settings.max_places ? RLCST_PART_SA : 0));
    if (status == RLCST_OK)
        status = for_each_query_batch(call, match_batch, &own);
    if (status == RLCST_OK)
        outcome_report(&own.outcome);
    return status;
}

const command smems_command = {
    .name = "smems",
    .summary = "find the super-maximal exact matches of reads",
    .operands = "INDEX READS...",
    .strands = "both, however the index was built, or the forward one with -f.",
    .description =
        "An SMEM is a substring of a read that occurs in the index and lies in no longer one that does. "
        "INDEX may also be a sequence file, and READS "
        "is FASTA, FASTQ or BAM. Each SMEM is a line:\n"
        "  read  start  end  count\n"
        "Positions count from 0, and the end is not included. --positions adds how many occurrences "
        "follow, and a column record:strand:start for each, as ropebwt3 does. The start is that of the "
        "leftmost letter on the record's forward strand.",
    .examples = "rlcst smems strains.rlcst reads.fq.gz\n"
                "rlcst smems -l 31 --positions 5 strains.rlcst reads.bam",
    .options = options,
    .shared = SHARED_OUTPUT | SHARED_THREADS | SHARED_SEQUENCES,
    .min_operands = 2,
    .max_operands = ANY_NUMBER,
    .run = run,
};
