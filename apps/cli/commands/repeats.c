/* rlcst repeats: maximal and supermaximal repeats, unique substrings, absent words and maximal pairs. */
#include "apps/cli/input/load.h"
#include "apps/cli/io/listing.h"
#include "apps/cli/io/report.h"

#include <inttypes.h>
#include <stdio.h>

static struct {
    rlcst_repeat_options find;
    int kind;
    text_list genomes;
    bool each_genome, bed, pairs, min_length_given;
} settings = {.find = RLCST_REPEAT_OPTIONS_INIT, .kind = RLCST_REPEAT_MAXIMAL};

/* In the order of rlcst_repeat_kind. */
static const char *const kinds[] = {"maximal", "supermaximal", "unique", "absent", NULL};
static const char *const kind_nouns[] = {"maximal repeats", "supermaximal repeats",
                                         "minimal unique substrings", "minimal absent words"};

static const option options[] = {
    {0, "kind", "KIND", "what to find", .choice = &settings.kind, .choices = kinds},
    {'l', "min-length", "N", "report strings of at least N letters", .number = &settings.find.min_length,
     .least = 1, .given = &settings.min_length_given},
    {'L', "max-length", "N", "report strings of at most N letters", .number = &settings.find.max_length,
     .least = 1},
    {0, "genome", "NAME", "look within this genome, as if there were no other; may be repeated",
     .texts = &settings.genomes},
    {0, "each-genome", NULL, "look within each genome on its own", .flag = &settings.each_genome},
    {0, "min-count", "N", "report repeats that occur at least N times", .number = &settings.find.min_count},
    {0, "max-count", "N", "report repeats that occur at most N times", .number = &settings.find.max_count,
     .least = 1},
    {0, "min-genomes", "N", "report repeats that occur in at least N genomes",
     .number = &settings.find.min_genomes},
    {0, "max-genomes", "N", "report repeats that occur in at most N genomes",
     .number = &settings.find.max_genomes, .least = 1},
    {0, "max-per-genome", "N", "report repeats that no genome has more than N times",
     .number = &settings.find.max_per_genome, .least = 1},
    {'b', "both-strands", NULL, "count both strands, and report a string and its reverse complement as one",
     .flag = &settings.find.both_strands},
    {'s', "string", NULL, "add a column with the string", .flag = &settings.find.with_letters},
    {0, "per-genome", NULL, "add a column for each genome, with its count",
     .flag = &settings.find.with_genome_counts},
    {0, "bed", NULL, "write every occurrence as BED6, or pairs as BEDPE", .flag = &settings.bed},
    {0, "pairs", NULL, "write the maximal pairs of the repeats", .flag = &settings.pairs},
    {0},
};

static bool within_genomes(void) {
    return settings.each_genome || settings.genomes.count > 0;
}

static void write_genome(const listing *list, uint64_t genome) {
    const char *name = rlcst_genome_name(list->index, genome);
    output_char(list->out, '\t');
    output_escaped(list->out, ESCAPE_TERMINAL, name, strlen(name));
}

static void write_header(const listing *list) {
    output *out = list->out;
    output_text(out, settings.pairs ? "#length\trecord1\tstart1\trecord2\tstart2\tstrand"
                                    : "#length\tcount\trecord\tstart");
    if (settings.find.with_letters || settings.kind == RLCST_REPEAT_ABSENT)
        output_text(out, "\tstring");
    for (uint64_t genome = 0; settings.find.with_genome_counts && genome < rlcst_genome_count(list->index);
         genome++)
        write_genome(list, genome);
    output_text(out, within_genomes() ? "\tgenome\n" : "\n");
}

static void end_line(const listing *list) {
    if (within_genomes())
        write_genome(list, settings.find.genome);
    output_char(list->out, '\n');
}

/* The header waits for the first result, so that a refused option leaves no output. */
static void begin_result(listing *list) {
    if (list->written == 0 && !settings.bed)
        write_header(list);
    list->written++;
}

static void write_start(const listing *list, rlcst_place place) {
    output_name(list->out, rlcst_record_name(list->index, place.record));
    output_char(list->out, '\t');
    output_number(list->out, place.offset);
}

/* Raw bytes may hold tabs and line ends. */
static void write_string(const listing *list, const char *letters, uint64_t length) {
    if (!letters)
        return;
    output_char(list->out, '\t');
    if (rlcst_alphabet_of(list->index) == RLCST_ALPHABET_BYTES)
        output_escaped(list->out, ESCAPE_TERMINAL, letters, length);
    else
        output_data(list->out, letters, length);
}

static void end_repeat_line(const listing *list, const rlcst_repeat *repeat) {
    write_string(list, repeat->letters, repeat->length);
    for (uint64_t genome = 0; repeat->genome_counts && genome < rlcst_genome_count(list->index); genome++) {
        output_char(list->out, '\t');
        output_number(list->out, repeat->genome_counts[genome]);
    }
    end_line(list);
}

static int write_repeat(void *context, const rlcst_repeat *repeat) {
    listing *list = context;
    begin_result(list);
    output_field(list->out, repeat->length, '\t');
    output_field(list->out, repeat->count, '\t');
    if (repeat->count)
        write_start(list, repeat->place);
    else
        output_text(list->out, ".\t.");
    end_repeat_line(list, repeat);
    return 0;
}

static int write_occurrences(void *context, const rlcst_repeat *repeat) {
    listing *list = context;
    begin_result(list);
    for (uint64_t i = 0; i < repeat->count; i++) {
        rlcst_place place = repeat->occurrences[i].place;
        listing_bed_interval(list, place, repeat->length);
        listing_bed_label(list, settings.kind == RLCST_REPEAT_UNIQUE ? "unique" : "repeat", place);
        end_repeat_line(list, repeat);
    }
    return 0;
}

static int write_pair(void *context, const rlcst_pair *pair) {
    listing *list = context;
    begin_result(list);
    if (settings.bed) {
        listing_bed_interval(list, pair->first, pair->length);
        listing_bed_interval(list, pair->second, pair->length);
        listing_bed_label(list, "pair", pair->first);
    } else {
        output_field(list->out, pair->length, '\t');
        write_start(list, pair->first);
        output_char(list->out, '\t');
        write_start(list, pair->second);
    }
    output_char(list->out, '\t');
    output_char(list->out, strand_of(pair->second));
    write_string(list, pair->letters, pair->length);
    end_line(list);
    return 0;
}

/* Done before the input is indexed, which may take long. */
static rlcst_status check_settings(rlcst_error *error) {
    if (settings.bed && settings.kind == RLCST_REPEAT_ABSENT)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "absent words have no occurrences for --bed");
    if (settings.pairs && settings.kind > RLCST_REPEAT_SUPERMAXIMAL)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "%s have no pairs", kind_nouns[settings.kind]);
    if (settings.pairs && settings.find.with_genome_counts)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "--per-genome does not go with --pairs");
    if (settings.each_genome && settings.genomes.count > 0)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "--each-genome does not go with --genome");
    if (within_genomes() && settings.find.min_genomes > 1)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "--min-genomes does not apply within one genome");
    return rlcst_repeats_check(&settings.find, error);
}

static void explain_none(const rlcst_index *index) {
    uint64_t genomes = rlcst_genome_count(index);
    if (settings.find.min_genomes > genomes) {
        char message[200];
        snprintf(message, sizeof message,
                 "--min-genomes is %" PRIu64 ", but the input has only %" PRIu64
                 "; --genome-per says what counts as a genome",
                 settings.find.min_genomes, genomes);
        report_warning(NULL, message);
    } else if (settings.kind <= RLCST_REPEAT_SUPERMAXIMAL && rlcst_alphabet_of(index) == RLCST_ALPHABET_DNA &&
               !settings.find.both_strands && !rlcst_has_both_strands(index)) {
        report_summary("only the forward strand was searched; -b also finds inverted repeats");
    }
}

static rlcst_status list_results(listing *list, rlcst_error *error) {
    if (settings.pairs)
        return rlcst_repeat_pairs(list->index, &settings.find, write_pair, list, error);
    return rlcst_repeats(list->index, &settings.find, settings.bed ? write_occurrences : write_repeat, list,
                         error);
}

static rlcst_status list_within_genomes(listing *list, rlcst_error *error) {
    const text_list *names = &settings.genomes;
    for (size_t i = 0; i < names->count; i++)
        if (rlcst_find_genome(list->index, names->items[i]) == RLCST_NONE)
            return FAIL(error, RLCST_ERROR_INPUT, "there is no genome '%.200s'; the first is called '%.200s'",
                        names->items[i], rlcst_genome_name(list->index, 0));
    uint64_t count = settings.each_genome ? rlcst_genome_count(list->index) : names->count;
    rlcst_status status = RLCST_OK;
    for (uint64_t i = 0; status == RLCST_OK && i < count; i++) {
        settings.find.genome = settings.each_genome ? i : rlcst_find_genome(list->index, names->items[i]);
        status = list_results(list, error);
    }
    return status;
}

static rlcst_status run(invocation *call) {
    rlcst_repeat_options *find = &settings.find;
    find->kind = (rlcst_repeat_kind)settings.kind;
    /* Nearly all unique substrings and absent words are shorter than a repeat of interest. */
    if (find->kind > RLCST_REPEAT_SUPERMAXIMAL && !settings.min_length_given)
        find->min_length = 1;
    find->with_occurrences = settings.bed;
    find->threads = call->threads;
    find->max_memory = call->build.max_memory;
    find->progress = report_progress;
    call->build.both_strands = find->both_strands;
    /* Each genome gets a tree of its own, so the collection needs none. */
    if (within_genomes())
        call->build.kind = RLCST_KIND_RECORDS;
    rlcst_status status = check_settings(call->error);
    if (status == RLCST_OK)
        status = load_collection(call, call->operands, call->operand_count,
                                 within_genomes() ? 0 : rlcst_repeats_parts(find));
    if (status != RLCST_OK)
        return status;
    listing list = {call->out, call->index, 0};
    status = (within_genomes() ? list_within_genomes : list_results)(&list, call->error);
    if (status != RLCST_OK)
        return status;
    if (list.written == 0 && !settings.bed)
        write_header(&list);
    report_summary("%s of length %" PRIu64 " or more: %" PRIu64,
                   settings.pairs ? "maximal pairs" : kind_nouns[settings.kind], find->min_length,
                   list.written);
    if (list.written == 0)
        explain_none(call->index);
    return RLCST_OK;
}

const command repeats_command = {
    .name = "repeats",
    .summary = "find maximal repeats, unique substrings and absent words",
    .task = "Find repeats",
    .operands = "INPUT...",
    .strands = "the forward one, or both with -b or in an index built with -b.",
    .description =
        "INPUT is one index, or sequence files. A maximal repeat occurs twice or more, and less often if a "
        "letter is added on either side. A supermaximal one lies inside no other repeat. A minimal unique "
        "substring occurs once and a minimal absent word never, though every shorter part of either occurs "
        "more often. For these two kinds -l is 1 by default.\n"
        "Among similar genomes, most repeats are what two of them share. --genome and --each-genome find "
        "the repeats within one genome, and add its name as the last column.\n"
        "Each string gets a line with the place of one occurrence, counted from 0:\n"
        "  length  count  record  start\n"
        "An absent word has dots for its place, and then its letters. With --pairs, two occurrences that "
        "differ in the letter before and the letter after get a line:\n"
        "  length  record1  start1  record2  start2  strand",
    .examples = "rlcst repeats -l 1000 strains.rlcst | sort -k1,1nr | head\n"
                "rlcst repeats -b -l 500 --genome COL --bed strains.rlcst\n"
                "rlcst repeats -b --min-genomes 5 --bed -o shared.bed strains/*.fa\n"
                "rlcst repeats --kind absent -L 8 genome.fa",
    .options = options,
    .shared = SHARED_INPUT,
    .min_operands = 1,
    .max_operands = ANY_NUMBER,
    .run = run,
};
