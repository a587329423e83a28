/* rlcst amplicons: the products of PCR with pairs of primers, as BED. */
#include "apps/cli/input/load.h"
#include "apps/cli/input/primers.h"
#include "apps/cli/io/report.h"
#include "support/base/memory.h"
#include "support/sequence/alphabet.h"

#include <inttypes.h>

static rlcst_amplicon_options settings = RLCST_AMPLICON_OPTIONS_INIT;
static uint64_t mismatches;
static bool with_letters;

static const option options[] = {
    {'k', "mismatches", "K", "allow up to K mismatches in each primer, at most 10", .number = &mismatches,
     .most = RLCST_MAX_MISMATCHES},
    {0, "exact-end", "N", "with -k, allow no mismatch in the last N bases of a primer, its 3' end",
     .number = &settings.exact_end},
    {0, "max-length", "N", "report products of at most N letters, the primers included",
     .number = &settings.max_length, .least = 1},
    {0, "circular", NULL, "let a product run over a record's end into its start", .flag = &settings.circular},
    {'s', "sequence", NULL, "add the product's letters, from the forward primer on", .flag = &with_letters},
    {0}};

typedef struct writer {
    invocation *call;
    primer_table primers;
    rlcst_status status; /* why it stopped the work */
    rlcst_error error;
} writer;

static rlcst_status write_letters(writer *own, const rlcst_amplicon *product) {
    const rlcst_index *index = own->call->index;
    uint64_t length = product->end - product->start;
    uint64_t within = min_u64(length, rlcst_record_length(index, product->record) - product->start);
    output_char(own->call->out, '\t');
    char *letters = output_reserve(own->call->out, length);
    rlcst_status status = rlcst_extract(index, product->record, product->start, within, letters, &own->error);
    if (status == RLCST_OK)
        status = rlcst_extract(index, product->record, 0, length - within, letters + within, &own->error);
    if (status != RLCST_OK)
        return status;
    if (product->reverse)
        alphabet_reverse_complement(letters, length);
    own->call->out->size += length;
    return RLCST_OK;
}

static int write_product(void *context, const rlcst_amplicon *product) {
    writer *own = context;
    output *out = own->call->out;
    output_name(out, rlcst_record_name(own->call->index, product->record));
    output_char(out, '\t');
    output_field(out, product->start, '\t');
    output_field(out, product->end, '\t');
    output_name(out, own->primers.names[product->pair]);
    output_char(out, '\t');
    output_field(out, product->forward_mismatches + product->reverse_mismatches, '\t');
    output_text(out, product->reverse ? "-\t" : "+\t");
    output_name(out, rlcst_genome_name(own->call->index, product->genome));
    if (with_letters)
        own->status = write_letters(own, product);
    output_char(out, '\n');
    return own->status != RLCST_OK;
}

static rlcst_status amplify(writer *own) {
    invocation *call = own->call;
    const primer_table *primers = &own->primers;
    rlcst_pair_yield *yields = memory_array(primers->count, sizeof *yields);
    if (!yields)
        return fail_memory(call->error);
    settings.mismatches = (unsigned)mismatches;
    settings.threads = call->threads;
    settings.max_memory = call->build.max_memory;
    settings.progress = call->out->terminal ? NULL : report_progress;
    rlcst_status status = rlcst_amplicons(call->index, primers->pairs, primers->count, &settings,
                                          write_product, own, yields, call->error);
    report_clear();
    if (own->status != RLCST_OK)
        status = FAIL(call->error, own->status, "%s", own->error.message);
    if (status == RLCST_ERROR_UNSUPPORTED)
        error_prefix(call->error, call->operands[0]);
    output_flush(call->out);
    for (size_t i = 0; status == RLCST_OK && i < primers->count; i++)
        report_summary("%s: no product in %" PRIu64 " genome%s, one in %" PRIu64 ", several in %" PRIu64,
                       primers->names[i], yields[i].none, yields[i].none == 1 ? "" : "s", yields[i].one,
                       yields[i].several);
    free(yields);
    return status;
}

static rlcst_status run(invocation *call) {
    call->unused_parts = RLCST_PART_ISA | RLCST_PART_LCP;
    writer own = {.call = call};
    rlcst_status status = primer_table_read(&own.primers, call->operands[1], call->error);
    if (status == RLCST_OK)
        status = load_searched(call, RLCST_PART_SA | RLCST_PART_TEXT);
    if (status == RLCST_OK)
        status = amplify(&own);
    primer_table_free(&own.primers);
    return status;
}

const command amplicons_command = {
    .name = "amplicons",
    .summary = "find the products of PCR with pairs of primers",
    .operands = "INDEX PRIMERS",
    .strands = "both, however the index was built.",
    .description =
        "PRIMERS is a table with a name, a forward primer and a reverse primer in each row, both from 5' to "
        "3'. They may hold IUPAC codes. "
        "INDEX is of any kind, or a sequence file. A product is a site of one primer that is followed, "
        "without overlap, by the reverse complement of the other. Each is a line of BED6 and one more "
        "column:\n"
        "  record  start  end  name  mismatches  strand  genome\n"
        "The primers are part of the product, and the mismatches are those of both. The strand is + if the "
        "forward primer comes first. With --circular, the end may be greater than the record's length. "
        "At the end, standard error says for each pair how many genomes give no product, one, or several.",
    .examples = "rlcst amplicons strains.rlcst primers.tsv > products.bed\n"
                "rlcst amplicons -k 2 --exact-end 3 --max-length 1500 -s strains.rlcst primers.csv",
    .options = options,
    .shared = SHARED_OUTPUT | SHARED_THREADS | SHARED_SEQUENCES,
    .min_operands = 2,
    .max_operands = 2,
    .run = run,
};
