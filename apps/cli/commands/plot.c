/* rlcst plot: a dot plot or a synteny plot, from a file of matches or from sequences; or a heat map. */
#include "apps/cli/commands/plot_sources.h"
#include "apps/cli/io/clash.h"
#include "apps/cli/io/report.h"
#include "support/base/bits.h"
#include "support/io/file_name.h"
#include "support/io/line_reader.h"
#include "support/sequence/name_list.h"

#include <limits.h>
#include <stdio.h>
#include <strings.h>
#include <sys/stat.h>

/* In the order of rlcst_plot_style. */
static const char *const styles[] = {"auto", "dot", "synteny", NULL};

static struct {
    int style, arrangement;
    text_list genomes;
    uint64_t width, min_length;
    const char *title, *lengths, *reference, *query, *genome_file, *region, *min_genomes;
    bool all_matches, record_names, min_length_given;
} settings = {.width = 900, .min_length = 20};

static const option options[] = {
    {0, "arrange", NULL, "order and flip the records of the other genomes to follow the first genome",
     .choice = &settings.arrangement, .constant = RLCST_PLOT_ALONG_REFERENCE},
    {0, "arrange-all", NULL, "the same, but put the first genome in order too, as a draft needs",
     .choice = &settings.arrangement, .constant = RLCST_PLOT_ARRANGE_ALL},
    {0, "genome", "NAME", "show this genome; repeat it for each, in the order wanted",
     .texts = &settings.genomes},
    {0, "genomes", "FILE", "show the genomes named in FILE, one a line, after those of --genome",
     .file = &settings.genome_file},
    {0, "region", "REGION", "zoom to RECORD:FIRST-LAST of the first genome, and to what matches it",
     .text = &settings.region},
    {0, "record-names", NULL, "name every record that has room", .flag = &settings.record_names},
    {0, "style", "NAME", "the kind of picture, which otherwise follows the number of genomes",
     .choice = &settings.style, .choices = styles},
    {0, "title", "TEXT", "put TEXT above the plot", .text = &settings.title},
    {0, "width", "N", "make the picture N pixels wide", .number = &settings.width, .least = 400,
     .most = 10000},
    {'l', "min-length", "N", "from sequences, find matches of at least N letters",
     .number = &settings.min_length, .least = 1, .given = &settings.min_length_given},
    {'k', "min-genomes", "K",
     "from sequences, also plot multi-MUMs that only K genomes have, or with -K all but K",
     .text = &settings.min_genomes},
    {0, "maxmatch", NULL, "from two sequence files, plot all maximal matches and not only the unique ones",
     .flag = &settings.all_matches},
    {0, "lengths", "FILE", "the genomes of a .mums or .bumbl file (default: the .lengths file beside it)",
     .file = &settings.lengths, .rare = true},
    {0, "reference", "FILE",
     "the sequences or index that give the order and lengths of the reference records",
     .file = &settings.reference, .rare = true},
    {0, "query", "FILE", "the same for the query records", .file = &settings.query, .rare = true},
    {0}};

static bool is_regular_file(const char *path) {
    struct stat file;
    return strcmp(path, "-") != 0 && stat(path, &file) == 0 && S_ISREG(file.st_mode);
}

/* MUMmer puts a space after its '>'. A pipe cannot be looked into, and is taken for matches. */
static bool holds_sequences(const char *path) {
    line_reader *reader = NULL;
    text_line line = {0};
    bool sequences = is_regular_file(path) && line_reader_open(path, 1 << 16, &reader, NULL) == RLCST_OK &&
                     line_reader_next(reader, &line, NULL) == RLCST_OK && line.text && line.text[0] == '>' &&
                     line.text[1] != ' ';
    line_reader_close(reader);
    return sequences || rlcst_is_index_file(path);
}

/* Whether a file reads as matches and not as sequences. A FASTA file may start with "> ", as MUMmer's do. */
static bool holds_matches(const char *path) {
    struct stat file;
    if (!is_regular_file(path) || holds_sequences(path) || stat(path, &file) != 0 || file.st_size == 0)
        return false;
    rlcst_plot *plot = NULL;
    bool matches =
        rlcst_plot_create(&plot, NULL) == RLCST_OK && rlcst_plot_read_matches(plot, path, NULL) == RLCST_OK;
    rlcst_plot_free(plot);
    return matches;
}

/* Writes the name of NAME.lengths beside NAME.mums, NAME.mums.gz or NAME.bumbl, and returns whether there is
 * such a file. */
static bool find_lengths(const char *path, char *found, size_t size) {
    size_t length = 0;
    const char *stem = file_stem(path, &length), *extension = stem + length;
    return (!strncmp(extension, ".mums", 5) || !strcmp(extension, ".bumbl")) &&
           (size_t)snprintf(found, size, "%.*s.lengths", (int)(extension - path), path) < size &&
           is_regular_file(found);
}

static rlcst_status read_match_file(invocation *call, rlcst_plot *plot) {
    const char *path = call->operands[0], *lengths = settings.lengths;
    bool pairwise = settings.reference || settings.query;
    if (settings.min_length_given || settings.min_genomes || settings.all_matches)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT,
                    "-l, -k and --maxmatch do not apply to a file of matches");
    if (pairwise && lengths)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT, "--lengths excludes --reference and --query");
    char beside[PATH_MAX];
    if (!pairwise && !lengths && find_lengths(path, beside, sizeof beside))
        lengths = beside;
    rlcst_status status = lengths ? clash_check(&lengths, 1, call->error) : RLCST_OK;
    if (status == RLCST_OK && lengths)
        status = rlcst_plot_read_lengths(plot, lengths, call->error);
    if (status == RLCST_OK && pairwise)
        status = plot_records_of_file(call, plot, 0, settings.reference);
    if (status == RLCST_OK && pairwise)
        status = plot_records_of_file(call, plot, 1, settings.query);
    return status == RLCST_OK ? rlcst_plot_read_matches(plot, path, call->error) : status;
}

static rlcst_status fill(invocation *call, rlcst_plot *plot, rlcst_strings genomes) {
    size_t files = call->list ? ANY_NUMBER : call->operand_count;
    if (files == 1 && call->build.genome_per == RLCST_GENOME_PER_AUTO && !holds_sequences(call->operands[0]))
        return read_match_file(call, plot);
    for (size_t i = 0; call->build.alphabet != RLCST_ALPHABET_BYTES && files > 1 && i < call->operand_count;
         i++)
        if (holds_matches(call->operands[i]))
            return FAIL(call->error, RLCST_ERROR_ARGUMENT,
                        "%s: holds matches, and only one file of matches is plotted at a time; --lengths, or "
                        "--reference and --query, name the files that go with it",
                        call->operands[i]);
    if (settings.lengths || settings.reference || settings.query)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT,
                    "--lengths, --reference and --query apply only to a file of matches");
    if (files == 2 && settings.min_genomes)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT,
                    "-k does not apply to two files, a reference and a query");
    if (files == 2)
        return plot_two_genomes(call, plot,
                                settings.all_matches ? RLCST_MATCH_ALL : RLCST_MATCH_UNIQUE_IN_BOTH,
                                settings.min_length);
    if (settings.all_matches)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT, "--maxmatch needs two files, a reference and a query");
    return plot_multi_mums(call, plot, genomes, settings.min_length, settings.min_genomes);
}

static int write_svg(void *context, const char *bytes, size_t size) {
    output_bytes(context, bytes, size);
    return 0;
}

static bool names_other_format(const char *path) {
    static const char *const others[] = {".png", ".pdf", ".jpg", ".jpeg"};
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < COUNT_OF(others); i++)
        if (!strcasecmp(extension, others[i]))
            return true;
    return false;
}

static rlcst_status choose_genomes(name_list *names, rlcst_error *error) {
    rlcst_status status = RLCST_OK;
    for (size_t i = 0; status == RLCST_OK && i < settings.genomes.count; i++)
        status = name_list_add(names, settings.genomes.items[i], strlen(settings.genomes.items[i]), error);
    if (status == RLCST_OK && settings.genome_file)
        status = name_list_read(names, settings.genome_file, error);
    if (status == RLCST_OK && names->names && names->count < 2)
        return FAIL(error, RLCST_ERROR_ARGUMENT,
                    "a plot shows two genomes or more, but --genome and --genomes name %zu", names->count);
    return status;
}

static void suggest_arranging(const rlcst_plot *plot) {
    enum { DRAFT_RECORDS = 30 }; /* few finished genomes have so many chromosomes */
    uint64_t most = 0;
    for (uint64_t genome = 0; genome < rlcst_plot_genome_count(plot); genome++)
        most = max_u64(most, rlcst_plot_record_count(plot, genome));
    if (most >= DRAFT_RECORDS)
        report_summary(
            "records are drawn in the order given; --arrange lines contigs up with the first genome, "
            "and --arrange-all does so if that is a draft too");
}

static rlcst_status run(invocation *call) {
    if (names_other_format(call->out->name))
        return FAIL(call->error, RLCST_ERROR_ARGUMENT,
                    "%s: a plot is always SVG; rsvg-convert makes PNG or PDF of that", call->out->name);
    rlcst_plot_options drawing = RLCST_PLOT_OPTIONS_INIT;
    drawing.title = settings.title;
    drawing.style = (rlcst_plot_style)settings.style;
    drawing.width = (unsigned)settings.width;
    drawing.region = settings.region;
    drawing.arrangement = (rlcst_plot_arrangement)settings.arrangement;
    drawing.record_names = settings.record_names;
    name_list names = {0};
    rlcst_status status = choose_genomes(&names, call->error);
    drawing.genomes = (rlcst_strings){(const char *const *)names.names, names.count};
    rlcst_plot *plot = NULL;
    if (status == RLCST_OK)
        status = rlcst_plot_create(&plot, call->error);
    if (status == RLCST_OK)
        status = fill(call, plot, drawing.genomes);
    if (status == RLCST_OK)
        status = rlcst_plot_draw(plot, &drawing, write_svg, call->out, call->error);
    if (status == RLCST_OK && drawing.arrangement == RLCST_PLOT_AS_GIVEN)
        suggest_arranging(plot);
    rlcst_plot_free(plot);
    name_list_free(&names);
    return status;
}

const command plot_command = {
    .name = "plot",
    .summary = "draw matches as an SVG dot plot or synteny plot, or a matrix as a heat map",
    .operands = "INPUT...",
    .strands = "both. A file of matches is drawn with the strands that it has.",
    .description =
        "INPUT is one of these:\n"
        "  a file of matches    from 'mummer -c', PAF, or a .mums or .bumbl file\n"
        "  a matrix             from 'count --per-genome' or 'screen --matrix'\n"
        "  two sequence files   their MUMs are plotted; the first may be an index\n"
        "  an index, or any other number of sequence files: their multi-MUMs\n"
        "A pipe, or a single file that starts with '> ', is taken for matches unless --genome-per is given.\n"
        "Two genomes give a dot plot and more a synteny plot. Axes are in bases, the borders of records are "
        "marked, and inversions are orange. The picture stays small however many matches there are. A matrix "
        "gives a heat map, with similar genomes side by side.\n"
        "The first genome shown is the reference. Contigs of drafts come in any order, so give --arrange, or "
        "--arrange-all if the reference is a draft too.",
    .examples = "rlcst plot -o dots.svg reference.fa query.fa\n"
                "rlcst plot -o synteny.svg --title 'Five strains' strains/*.fa\n"
                "rlcst plot -o drafts.svg --arrange finished.fa drafts/*.fa\n"
                "rlcst plot -o locus.svg --genome COL --genome N315 --region chr:30,000-90,000 strains.mums\n"
                "rlcst mummer -maxmatch -b --paf reference.fa query.fa | rlcst plot -o repeats.svg -\n"
                "rlcst screen --matrix strains.rlcst genes.fa | rlcst plot -o genes.svg -",
    .options = options,
    .shared = SHARED_INPUT,
    .min_operands = 1,
    .max_operands = ANY_NUMBER,
    .run = run,
};
