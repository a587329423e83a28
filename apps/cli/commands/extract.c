/* rlcst extract: writes records or regions as samtools faidx does. */
#include "apps/cli/commands/genome_files.h"
#include "apps/cli/input/load.h"
#include "apps/cli/io/report.h"
#include "support/base/memory.h"
#include "support/io/line_reader.h"
#include "support/sequence/alphabet.h"
#include "support/sequence/bed.h"

#include <inttypes.h>

enum { CHUNK_LETTERS = 1 << 18, LONGEST_REGION = 1 << 20 };

static struct {
    const char *region_file, *split;
    text_list genomes;
    uint64_t width;
    bool reverse, stranded, raw;
} settings = {.width = 60};

static const option options[] = {
    {'r', "region-file", "FILE", "also extract the regions in FILE, one a line or as BED",
     .file = &settings.region_file},
    {0, "genome", "NAME", "write the records of this genome; may be repeated", .texts = &settings.genomes},
    {0, "split", "DIR", "write each genome to DIR/GENOME.fa, with the names that its records came with",
     .text = &settings.split},
    {'n', "length", "N", "letters in a line, or 0 for one line", .number = &settings.width, .rare = true},
    {'i', "reverse-complement", NULL, "write the other strand, and add /rc to each name",
     .flag = &settings.reverse},
    {'s', "strand", NULL, "write the other strand for the BED lines that have '-' in their sixth column",
     .flag = &settings.stranded, .rare = true},
    {0, "raw", NULL, "write only the letters, without names or line ends: the files of a --text index",
     .flag = &settings.raw, .rare = true},
    {0}};

typedef struct extraction {
    invocation *call;
    output *out;
    char *chunk; /* of CHUNK_LETTERS */
} extraction;

/* `done` of the region's `total` letters came before these. */
static void put_lines(output *out, const char *letters, size_t size, uint64_t done, uint64_t total) {
    uint64_t width = settings.width ? settings.width : total;
    for (size_t at = 0, part = 0; at < size; at += part) {
        uint64_t room = width - (done + at) % width;
        part = min_u64(room, size - at);
        output_data(out, letters + at, part);
        if (part == room || done + at + part == total)
            output_char(out, '\n');
    }
}

static rlcst_status put_region(const extraction *work, const char *name, rlcst_region region, bool reverse) {
    output *out = work->out;
    if (!settings.raw) {
        output_char(out, '>');
        output_name(out, name);
        output_text(out, reverse ? "/rc\n" : "\n");
    }
    uint64_t total = region.end - region.start;
    for (uint64_t done = 0, size = 0; done < total; done += size) {
        size = min_u64(CHUNK_LETTERS, total - done);
        uint64_t offset = reverse ? region.end - done - size : region.start + done;
        rlcst_status status =
            rlcst_extract(work->call->index, region.record, offset, size, work->chunk, work->call->error);
        if (status != RLCST_OK)
            return status;
        if (reverse)
            alphabet_reverse_complement(work->chunk, size);
        if (settings.raw)
            output_bytes(out, work->chunk, size);
        else
            put_lines(out, work->chunk, size, done, total);
    }
    return RLCST_OK;
}

static rlcst_status put_within_record(const extraction *work, const char *text, rlcst_region region,
                                      bool reverse) {
    const invocation *call = work->call;
    uint64_t length = rlcst_record_length(call->index, region.record);
    if (region.end > length || (region.start == length && length)) {
        rlcst_error note;
        error_format(&note, RLCST_OK, "%s: reaches past the record's %" PRIu64 " letters", text, length);
        report_warning(NULL, note.message);
    }
    return put_region(
        work, text, (rlcst_region){region.record, min_u64(region.start, length), min_u64(region.end, length)},
        reverse);
}

static rlcst_status put_named_region(const extraction *work, const char *text) {
    rlcst_region region;
    rlcst_status status = rlcst_parse_region(work->call->index, text, &region, work->call->error);
    if (status != RLCST_OK)
        return status == RLCST_ERROR_ARGUMENT ? RLCST_ERROR_INPUT : status;
    return put_within_record(work, text, region, settings.reverse);
}

/* The interval is named as a region is, counted from 1, so that its name can be given to extract again. */
static rlcst_status put_bed_interval(const extraction *work, const bed_interval *interval) {
    const invocation *call = work->call;
    rlcst_region region = {rlcst_find_record(call->index, interval->record), interval->start, interval->end};
    if (region.end < region.start)
        return FAIL(call->error, RLCST_ERROR_INPUT, "the BED interval ends before it starts");
    output name = {0};
    output_format(&name, "%s:%" PRIu64 "-%" PRIu64 "%c", interval->record, region.start + 1, region.end,
                  '\0');
    /* For an unknown record, the parser of regions has the message. */
    rlcst_status status =
        region.record == RLCST_NONE
            ? put_named_region(work, name.bytes)
            : put_within_record(work, name.bytes, region,
                                settings.reverse != (settings.stranded && interval->reverse));
    output_free(&name);
    return status;
}

/* `line` is a region if it can be read as one, and else BED. */
static rlcst_status put_line(const extraction *work, char *line, bool *started) {
    /* A spreadsheet puts quotes around a region with thousands separators, and may add empty cells. */
    char *text = line + strspn(line, " \t\"");
    for (size_t end = strlen(text); end && strchr(" \t\",;", text[end - 1]);)
        text[--end] = '\0';
    if (!*text || *text == '#')
        return RLCST_OK;
    rlcst_error *error = work->call->error;
    rlcst_region region;
    bool is_region = rlcst_parse_region(work->call->index, text, &region, error) == RLCST_OK;
    bed_interval interval;
    bed_line kind = is_region ? BED_OTHER : bed_read_line(line, &interval);
    if (kind == BED_HEADER || (kind == BED_TITLES && !*started))
        return RLCST_OK;
    *started = true;
    if (is_region)
        return put_within_record(work, text, region, settings.reverse);
    if (kind == BED_INTERVAL)
        return put_bed_interval(work, &interval);
    if (rlcst_find_record(work->call->index, interval.record) != RLCST_NONE)
        return FAIL(error, RLCST_ERROR_INPUT,
                    "a BED line needs a start and an end after the record, in plain digits");
    return RLCST_ERROR_INPUT; /* with the message about the region */
}

static rlcst_status put_listed_regions(const extraction *work) {
    rlcst_error *error = work->call->error;
    line_reader *reader = NULL;
    text_line line;
    rlcst_status status = line_reader_open(settings.region_file, LONGEST_REGION, &reader, error);
    bool started = false;
    while (status == RLCST_OK && (status = line_reader_next(reader, &line, error)) == RLCST_OK && line.text)
        if ((status = put_line(work, line.text, &started)) != RLCST_OK)
            error_format(error, status, "%s: line %" PRIu64 ": %s", line.file, line.number, error->message);
    line_reader_close(reader);
    return status;
}

static rlcst_status put_record(const extraction *work, uint64_t record) {
    const rlcst_index *index = work->call->index;
    report_progress(NULL, "extracting records", record, rlcst_record_count(index));
    return put_region(work, (settings.split ? rlcst_record_word : rlcst_record_name)(index, record),
                      (rlcst_region){record, 0, rlcst_record_length(index, record)}, settings.reverse);
}

/* The records of a genome need not be consecutive, so they are chained. */
typedef struct record_chains {
    uint64_t *first, *next; /* for each genome, and for each record; RLCST_NONE ends a chain */
} record_chains;

static bool chain_records(const rlcst_index *index, record_chains *chains) {
    *chains = (record_chains){memory_array(rlcst_genome_count(index), sizeof(uint64_t)),
                              memory_array(rlcst_record_count(index), sizeof(uint64_t))};
    if (!chains->first || !chains->next)
        return false;
    memset(chains->first, 0xff, rlcst_genome_count(index) * sizeof(uint64_t));
    for (uint64_t record = rlcst_record_count(index); record-- > 0;) {
        uint64_t *first = &chains->first[rlcst_record_genome(index, record)];
        chains->next[record] = *first;
        *first = record;
    }
    return true;
}

/* The nth genome that is wanted. Without `chains` it only checks that this could be written. */
static rlcst_status put_genome(extraction work, uint64_t nth, const record_chains *chains) {
    const invocation *call = work.call;
    uint64_t genome =
        settings.genomes.count ? rlcst_find_genome(call->index, settings.genomes.items[nth]) : nth;
    if (genome == RLCST_NONE)
        return FAIL(call->error, RLCST_ERROR_INPUT,
                    "%s: there is no genome '%s'; 'rlcst stats --genomes' lists them", call->operands[0],
                    settings.genomes.items[nth]);
    genome_path path;
    rlcst_status status = settings.split
                              ? genome_files_name(settings.split, rlcst_genome_name(call->index, genome),
                                                  settings.raw ? "" : ".fa", &path, call->error)
                              : RLCST_OK;
    if (status != RLCST_OK || !chains)
        return status;
    output file = {0};
    if (settings.split)
        status = output_open(work.out = &file, path.text, call->error);
    for (uint64_t record = chains->first[genome]; status == RLCST_OK && record != RLCST_NONE;
         record = chains->next[record])
        status = put_record(&work, record);
    if (status == RLCST_OK && settings.split)
        status = output_commit(&file, call->error);
    output_free(&file);
    return status;
}

static rlcst_status put_genomes(const extraction *work) {
    const invocation *call = work->call;
    uint64_t count = settings.genomes.count ? settings.genomes.count : rlcst_genome_count(call->index);
    record_chains chains;
    rlcst_status status = chain_records(call->index, &chains) ? RLCST_OK : fail_memory(call->error);
    for (uint64_t nth = 0; status == RLCST_OK && nth < count; nth++)
        status = put_genome(*work, nth, NULL);
    if (status == RLCST_OK && settings.split)
        status = genome_files_begin(settings.split, call->error);
    for (uint64_t nth = 0; status == RLCST_OK && nth < count; nth++)
        status = put_genome(*work, nth, &chains);
    free(chains.first);
    free(chains.next);
    return status;
}

static rlcst_status put_all(const extraction *work) {
    const invocation *call = work->call;
    rlcst_status status = RLCST_OK;
    for (size_t i = 1; status == RLCST_OK && i < call->operand_count; i++)
        if ((status = put_named_region(work, call->operands[i])) != RLCST_OK)
            error_prefix(call->error, call->operands[0]);
    if (settings.region_file)
        return status == RLCST_OK ? put_listed_regions(work) : status;
    uint64_t count = call->operand_count == 1 ? rlcst_record_count(call->index) : 0;
    for (uint64_t record = 0; status == RLCST_OK && record < count; record++)
        status = put_record(work, record);
    return status;
}

static rlcst_status run(invocation *call) {

    bool by_genome = settings.genomes.count || settings.split;
    if (by_genome && (call->operand_count > 1 || settings.region_file))
        return FAIL(call->error, RLCST_ERROR_ARGUMENT,
                    "--genome and --split write whole genomes, and take no regions");
    if (settings.split && call->out->file)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT, "--split names its own files, and takes no -o");

    call->unused_parts = RLCST_PART_ALL & ~RLCST_PART_TEXT;
    rlcst_status status = load_index(call, call->operands[0]);

    if (status != RLCST_OK)
        return status;
    extraction work = {.call = call, .out = call->out, .chunk = memory_array(CHUNK_LETTERS, 1)};
    status = work.chunk ? (by_genome ? put_genomes : put_all)(&work) : fail_memory(call->error);
    free(work.chunk);
    return status;
}

const command extract_command = {
    .name = "extract",
    .summary = "write genomes, records or regions as FASTA",
    .operands = "INDEX [REGION]...",
    .strands = "the forward one, or the other with -i or -s.",
    .description =
        "The output is that of samtools faidx: the letters as they came, with their case, N and IUPAC "
        "codes. Without a region, every record is written.\n"
        "A REGION is NAME, NAME:FIRST or NAME:FIRST-LAST, counted from 1 with both ends included. Numbers "
        "may have thousands separators, and {NAME} sets off a name that holds a colon. A region that "
        "reaches past its record is cut there, with a warning.\n"
        "The file of -r may also be BED, counted from 0, as 'rlcst locate' writes it.",
    .examples = "rlcst extract strains.rlcst chr1:10,001-10,500\n"
                "rlcst extract strains.rlcst > all.fa\n"
                "rlcst extract strains.rlcst --split genomes",
    .options = options,
    .shared = SHARED_OUTPUT | SHARED_THREADS,
    .min_operands = 1,
    .max_operands = ANY_NUMBER,
    .run = run,
};
