/* rlcst mums: multi-MUMs and multi-MEMs, in Mumemto's formats or as BED. */
#include "apps/cli/commands/lengths_file.h"
#include "apps/cli/commands/min_genomes.h"
#include "apps/cli/commands/no_mums.h"
#include "apps/cli/input/load.h"
#include "apps/cli/io/listing.h"
#include "apps/cli/io/report.h"

#include <inttypes.h>

static struct {
    rlcst_mum_options find;
    const char *genomes, *lengths;
    bool bed;
} settings = {RLCST_MUM_OPTIONS_INIT, NULL, NULL, false};

static const option options[] = {
    {'l', "min-length", "N", "report matches of at least N letters", .number = &settings.find.min_length,
     .least = 1},
    {'k', "min-genomes", "K",
     "report matches in at least K genomes, or with -K in all but K, and not only those in all",
     .text = &settings.genomes},
    {'f', "max-per-genome", "N", "allow N occurrences in a genome, or with 0 any number",
     .number = &settings.find.max_per_genome},
    {'F', "max-count", "N", "allow N occurrences in all", .number = &settings.find.max_count},
    {'r', "forward-only", NULL, "leave out the reverse strand", .flag = &settings.find.forward_only},
    {0, "bed", NULL, "write every occurrence as BED6, in the coordinates of its record",
     .flag = &settings.bed},
    {0, "lengths", "FILE", "also write the lengths of the genomes and their records, for viewers",
     .second_output = &settings.lengths},
    {0},
};

typedef enum column { COLUMN_OFFSETS, COLUMN_GENOMES, COLUMN_STRANDS } column;

/* The list of a MUM has a slot for each genome, which may be empty; that of a MEM one for each occurrence. */
static void write_column(const listing *list, const rlcst_mum *mum, column which, bool by_genome) {
    uint64_t slot = 0;
    output_char(list->out, '\t');
    for (uint64_t i = 0; i < mum->count; i++) {
        const rlcst_occurrence *each = &mum->occurrences[i];
        for (; slot < (by_genome ? each->genome : i); slot++)
            output_char(list->out, ',');
        if (which == COLUMN_OFFSETS)
            output_number(list->out,
                          rlcst_record_offset(list->index, each->place.record) + each->place.offset);
        else if (which == COLUMN_GENOMES)
            output_number(list->out, each->genome);
        else
            output_char(list->out, strand_of(each->place));
    }
    for (; by_genome && slot + 1 < rlcst_genome_count(list->index); slot++)
        output_char(list->out, ',');
}

static int write_line(void *context, const rlcst_mum *mum) {
    listing *list = context;
    bool unique = settings.find.max_per_genome == 1;
    list->written++;
    output_number(list->out, mum->length);
    write_column(list, mum, COLUMN_OFFSETS, unique);
    if (!unique)
        write_column(list, mum, COLUMN_GENOMES, unique);
    write_column(list, mum, COLUMN_STRANDS, unique);
    output_char(list->out, '\n');
    return 0;
}

static int write_bed(void *context, const rlcst_mum *mum) {
    listing *list = context;
    list->written++;
    for (uint64_t i = 0; i < mum->count; i++) {
        rlcst_place place = mum->occurrences[i].place;
        listing_bed_interval(list, place, mum->length);
        listing_bed_label(list, settings.find.max_per_genome == 1 ? "mum" : "mem", place);
        output_char(list->out, '\n');
    }
    return 0;
}

static rlcst_status load(invocation *call) {
    genome_quorum quorum;
    rlcst_status status = min_genomes_parse(settings.genomes, &quorum, call->error);
    call->build.kind = RLCST_KIND_RECORDS; /* rlcst_mums decides what needs sorting */
    if (status == RLCST_OK)
        status = load_collection(call, call->operands, call->operand_count, 0);
    if (status != RLCST_OK)
        return status;
    uint64_t genomes = rlcst_genome_count(call->index);
    if (genomes == 1)
        return FAIL(call->error, RLCST_ERROR_INPUT,
                    "%s: there is only one genome, and multi-MUMs need two or more; 'rlcst repeats' finds "
                    "the repeats within one",
                    call->operand_count ? call->operands[0] : call->list);
    return min_genomes_of(quorum, genomes, &settings.find.min_genomes, call->error);
}

static rlcst_status find(invocation *call) {
    settings.find.threads = call->threads;
    settings.find.max_memory = call->build.max_memory;
    settings.find.progress = report_progress;
    listing list = {call->out, call->index, 0};
    rlcst_status status =
        rlcst_mums(call->index, &settings.find, settings.bed ? write_bed : write_line, &list, call->error);
    if (status == RLCST_OK)
        report_summary("multi-%s of length %" PRIu64 " or more among %" PRIu64 " genomes: %" PRIu64,
                       settings.find.max_per_genome == 1 ? "MUMs" : "MEMs", settings.find.min_length,
                       rlcst_genome_count(call->index), list.written);
    if (status == RLCST_OK && list.written == 0)
        warn_of_no_mums(call->index, &settings.find);
    return status;
}

static rlcst_status run(invocation *call) {
    rlcst_status status = load(call);
    if (status == RLCST_OK && call->second_out)
        status = lengths_file_write(call, call->second_out);
    return status == RLCST_OK ? find(call) : status;
}

const command mums_command = {
    .name = "mums",
    .summary = "find the exact matches that many genomes share",
    .operands = "INPUT...",
    .strands = "both, however the index was built, or the forward one with -r.",
    .description =
        "INPUT is one index, or sequence files. A multi-MUM occurs exactly once in each genome, both "
        "strands counted, and cannot be extended in all of them at once. Each gets a line as in Mumemto's "
        ".mums files:\n"
        "  length  offsets  strands\n"
        "The lists have a slot for each genome, in input order, which is empty where -k lets a genome lack "
        "the match. An offset is that of the leftmost letter on the forward strand, counted from 0 through "
        "the genome's records laid end to end. The first genome that has the match is '+'.\n"
        "With -f other than 1 the matches are multi-MEMs, and the lists have a slot for each occurrence, "
        "as in a .mems file:\n"
        "  length  offsets  genomes  strands",
    .examples = "rlcst mums -o strains.mums --lengths strains.lengths strains/*.fa\n"
                "rlcst mums -k -1 --bed strains.rlcst\n"
                "rlcst mums -k 2 -f 3 -l 100 strains.rlcst",
    .options = options,
    .shared = SHARED_INPUT,
    .min_operands = 1,
    .max_operands = ANY_NUMBER,
    .run = run,
};
