/* rlcst stats: describes an index, or lists its records or genomes. */
#include "apps/cli/input/load.h"
#include "apps/cli/io/facts.h"
#include "apps/cli/io/report.h"

enum { SHOW_SUMMARY, SHOW_MEASURES, SHOW_RECORDS, SHOW_GENOMES };

static struct {
    bool json;
    int show;
} settings;

static const option options[] = {{0, "json", NULL, "write JSON", .flag = &settings.json},
                                 {0, "measures", NULL,
                                  "add the measures of repetition; takes about as long as two builds",
                                  .choice = &settings.show, .constant = SHOW_MEASURES, .rare = true},
                                 {0, "records", NULL, "list the records instead: name, length and genome",
                                  .choice = &settings.show, .constant = SHOW_RECORDS},
                                 {0, "genomes", NULL, "list the genomes instead: name and length",
                                  .choice = &settings.show, .constant = SHOW_GENOMES},
                                 {0}};

static const char *alphabet_name(rlcst_alphabet alphabet) {
    return alphabet == RLCST_ALPHABET_DNA ? "dna" : alphabet == RLCST_ALPHABET_LITERAL ? "literal" : "text";
}

static void describe(facts *list, const rlcst_index *index) {
    uint64_t symbols = rlcst_length(index), runs = rlcst_run_count(index), bytes = rlcst_size(index);
    facts_text(list, "kind", rlcst_kind_name(rlcst_kind_of(index)));
    facts_text(list, "alphabet", alphabet_name(rlcst_alphabet_of(index)));
    facts_flag(list, "both_strands", rlcst_has_both_strands(index));
    facts_number(list, "genomes", rlcst_genome_count(index));
    facts_number(list, "records", rlcst_record_count(index));
    facts_number(list, "segments", rlcst_segment_count(index));
    facts_number(list, "symbols", symbols);
    facts_number(list, "runs", runs);
    facts_ratio(list, "symbols_per_run", (double)symbols, runs);
    facts_number(list, "bytes", bytes);
    facts_ratio(list, "bits_per_symbol", 8 * (double)bytes, symbols);
    facts_ratio(list, "bits_per_run", 8 * (double)bytes, runs);
    if (rlcst_kind_of(index) == RLCST_KIND_LZ) {
        facts_text(list, "lz_variant", rlcst_lz_variant_name(rlcst_lz_variant_of(index)));
        facts_number(list, "lz_skip", rlcst_lz_skip_of(index));
    }
    facts_open_group(list, "part_bytes");
    for (uint64_t section = 0; section < rlcst_section_count(index); section++)
        facts_number(list, rlcst_section_name(index, section), rlcst_section_size(index, section));
    facts_close_group(list);
    if (rlcst_kind_of(index) != RLCST_KIND_TREE)
        return;
    facts_open_group(list, "part_form");
    for (uint64_t section = 0; section < rlcst_section_count(index); section++)
        if (rlcst_section_form(index, section))
            facts_text(list, rlcst_section_name(index, section), rlcst_section_form(index, section));
    facts_close_group(list);
}

static rlcst_status show_summary(const invocation *call) {
    uint64_t measures[RLCST_MEASURE_COUNT];
    bool measuring = settings.show == SHOW_MEASURES;
    rlcst_measure_options how = RLCST_MEASURE_OPTIONS_INIT;
    how.threads = call->threads;
    how.progress = report_progress;
    rlcst_status status =
        measuring ? rlcst_measures(call->index, &how, RLCST_MEASURE_COUNT, measures, call->error) : RLCST_OK;
    report_clear();
    if (status != RLCST_OK)
        return status;
    facts list = {.out = call->out, .json = settings.json};
    describe(&list, call->index);
    /* The first, r, is in the summary already. */
    for (rlcst_measure measure = RLCST_MEASURE_RUNS + 1; measuring && measure < RLCST_MEASURE_COUNT;
         measure++)
        facts_number(&list, rlcst_measure_name(measure), measures[measure]);
    facts_finish(&list);
    return RLCST_OK;
}

/* `genome` is NULL in the list of genomes. */
static void put_json_row(output *out, const char *name, uint64_t length, const char *genome) {
    output_text(out, "\n  {\"name\": \"");
    output_escaped(out, ESCAPE_JSON, name, strlen(name));
    output_text(out, "\", \"length\": ");
    output_number(out, length);
    if (genome) {
        output_text(out, ", \"genome\": \"");
        output_escaped(out, ESCAPE_JSON, genome, strlen(genome));
        output_char(out, '"');
    }
    output_char(out, '}');
}

static void put_table_row(output *out, const char *name, uint64_t length, const char *genome) {
    output_name(out, name);
    output_char(out, '\t');
    output_field(out, length, genome ? '\t' : '\n');
    if (genome) {
        output_name(out, genome);
        output_char(out, '\n');
    }
}

static void show_list(output *out, const rlcst_index *index, bool records) {
    uint64_t count = records ? rlcst_record_count(index) : rlcst_genome_count(index);
    output_text(out, settings.json ? "[" : records ? "#record\tlength\tgenome\n" : "#genome\tlength\n");
    for (uint64_t i = 0; i < count; i++) {
        const char *name = records ? rlcst_record_name(index, i) : rlcst_genome_name(index, i);
        uint64_t length = records ? rlcst_record_length(index, i) : rlcst_genome_length(index, i);
        const char *genome = records ? rlcst_genome_name(index, rlcst_record_genome(index, i)) : NULL;
        if (settings.json && i)
            output_char(out, ',');
        (settings.json ? put_json_row : put_table_row)(out, name, length, genome);
    }
    if (settings.json)
        output_text(out, "\n]\n");
}

static rlcst_status run(invocation *call) {
    call->unused_parts = settings.show == SHOW_MEASURES ? RLCST_PART_ALL & ~RLCST_PART_TEXT : RLCST_PART_ALL;
    rlcst_status status = load_index(call, call->operands[0]);
    if (status != RLCST_OK)
        return status;
    if (settings.show == SHOW_SUMMARY || settings.show == SHOW_MEASURES)
        return show_summary(call);
    show_list(call->out, call->index, settings.show == SHOW_RECORDS);
    return RLCST_OK;
}

const command stats_command = {
    .name = "stats",
    .summary = "describe an index and the size of each part",
    .operands = "INDEX",
    .description = "Writes key<TAB>value lines. 'symbols' is n, the letters plus one terminator for each "
                   "segment; 'runs' is r, the runs of the BWT; 'bytes' is the size of the file; and each "
                   "'part_bytes.NAME' is that of one section. In a tree, 'part_form.NAME' says how that part "
                   "is stored. The kind lz has 'lz_variant' and 'lz_skip'. Later releases may add keys.\n"
                   "--measures adds 'reversed_runs', r of the reversed text; 'lz_phrases', z; "
                   "'grammar_size'; 'maximal_repeats'; and 'cdawg_arcs', e.",
    .examples = "rlcst stats strains.rlcst\n"
                "rlcst stats --records strains.rlcst",
    .options = options,
    .shared = SHARED_OUTPUT | SHARED_THREADS,
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
