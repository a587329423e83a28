/* rlcst mummer: maximal matches, with the flags of MUMmer 3 and 4 and the layout of MUMmer 3. */
#include "apps/cli/input/no_matches.h"
#include "apps/cli/io/report.h"
#include "apps/common/strand.h"
#include "support/io/letters.h"

#include <inttypes.h>
#include <stdio.h>

enum { FORWARD_STRAND, BOTH_STRANDS, REVERSE_STRAND };

static struct {
    int kind, strands;
    uint64_t min_length, max_occurrences;
    bool bases_only, forward_positions, show_letters, name_records, show_lengths, paf;
    /* For command lines that were written for MUMmer 4. */
    const char *stored_index;
    uint64_t tuning;
} settings = {.kind = RLCST_MATCH_UNIQUE_IN_REFERENCE, .strands = FORWARD_STRAND, .min_length = 20};

static const char TUNING[] = "ignored; it only tunes the speed of MUMmer 4";

static const option options[] = {
    {0, "mum", NULL, "report matches that are unique in both the reference and the query record",
     .choice = &settings.kind, .constant = RLCST_MATCH_UNIQUE_IN_BOTH, .one_dash = true},
    {0, "mumreference", NULL, "report matches that are unique in the reference (the default)",
     .choice = &settings.kind, .constant = RLCST_MATCH_UNIQUE_IN_REFERENCE, .one_dash = true},
    {0, "mumcand", NULL, "the same as -mumreference", .choice = &settings.kind,
     .constant = RLCST_MATCH_UNIQUE_IN_REFERENCE, .one_dash = true, .rare = true},
    {0, "maxmatch", NULL, "report all maximal matches", .choice = &settings.kind, .constant = RLCST_MATCH_ALL,
     .one_dash = true},
    {'l', "min-length", "N", "report matches of at least N letters", .number = &settings.min_length,
     .least = 1},
    {'b', NULL, NULL, "match both strands of each query", .choice = &settings.strands,
     .constant = BOTH_STRANDS},
    {'r', NULL, NULL, "match only the reverse complement of each query", .choice = &settings.strands,
     .constant = REVERSE_STRAND},
    {'c', NULL, NULL, "give the query position of a reverse match on the forward strand",
     .flag = &settings.forward_positions},
    {'n', NULL, NULL, "match only A, C, G and T", .flag = &settings.bases_only},
    {'s', NULL, NULL, "show the letters of each match", .flag = &settings.show_letters},
    {'F', NULL, NULL, "name the reference record even if there is only one", .flag = &settings.name_records},
    {'L', NULL, NULL, "show the length of each query in its header", .flag = &settings.show_lengths},
    {0, "max-occurrences", "N", "with -maxmatch, leave out what occurs more than N times in the reference",
     .number = &settings.max_occurrences, .least = 1, .rare = true},
    {0, "paf", NULL, "write PAF", .flag = &settings.paf},
    {0, "save", "PREFIX", "ignored with a warning; 'rlcst build' stores an index",
     .text = &settings.stored_index, .rare = true, .one_dash = true},
    {0, "load", "PREFIX", "ignored with a warning; give an index as REFERENCE",
     .text = &settings.stored_index, .rare = true, .one_dash = true},
    {'k', NULL, "N", TUNING, .number = &settings.tuning, .rare = true},
    {0, "kmer", "N", TUNING, .number = &settings.tuning, .rare = true, .one_dash = true},
    {0, "skip", "N", TUNING, .number = &settings.tuning, .rare = true, .one_dash = true},
    {0, "suflink", "N", TUNING, .number = &settings.tuning, .rare = true, .one_dash = true},
    {0, "child", "N", TUNING, .number = &settings.tuning, .rare = true, .one_dash = true},
    {0, "max-chunk", "N", TUNING, .number = &settings.tuning, .rare = true, .one_dash = true},
    {0}};

typedef struct writer {
    invocation *call;
    rlcst_match_options options;
    const query_batch *batch;
    size_t headers; /* written for this batch: one for each strand of each query, with matches or without */
    size_t name_width; /* of the column of reference names */
    strand_tables tables;
    uint64_t capped;
    match_outcome outcome;
} writer;

static size_t headers_per_query(void) {
    return settings.strands == BOTH_STRANDS ? 2 : 1;
}

static void write_headers(writer *own, size_t count) {
    output *out = own->call->out;
    for (; own->headers < count; own->headers++) {
        size_t query = own->headers / headers_per_query();
        output_text(out, "> ");
        output_name(out, own->batch->names[query]);
        if (settings.strands == REVERSE_STRAND || own->headers % headers_per_query() == 1)
            output_text(out, " Reverse");
        if (settings.show_lengths) {
            output_text(out, "  Len = ");
            output_number(out, own->batch->queries[query].length);
        }
        output_char(out, '\n');
    }
}

/* In lower case, and on the reference's strand. */
static void write_letters(const writer *own, const rlcst_match *match, uint64_t start) {
    char letters[4096];
    for (uint64_t done = 0; done < match->length; done += sizeof letters) {
        size_t size = min_u64(match->length - done, sizeof letters);
        strand_copy(&own->tables, &own->batch->queries[match->query], match->place.reverse, start + done,
                    size, letters);
        for (size_t i = 0; i < size && rlcst_alphabet_of(own->call->index) != RLCST_ALPHABET_BYTES; i++)
            letters[i] = (char)(is_upper(letters[i]) ? letters[i] | CASE_BIT : letters[i]);
        output_data(own->call->out, letters, size);
    }
    output_char(own->call->out, '\n');
}

static int write_match(void *context, const rlcst_match *match) {
    writer *own = context;
    output *out = own->call->out;
    bool reverse = match->place.reverse;
    own->outcome.found = true;
    write_headers(own, match->query * headers_per_query() + (reverse ? headers_per_query() : 1));
    if (settings.name_records || rlcst_record_count(own->call->index) > 1) {
        const char *name = rlcst_record_name(own->call->index, match->place.record);
        output_text(out, "  ");
        output_name(out, name);
        for (size_t width = strlen(name); width < own->name_width + 2; width++)
            output_char(out, ' ');
    }
    uint64_t end = match->query_offset + match->length;
    uint64_t start = reverse ? own->batch->queries[match->query].length - end : match->query_offset;
    output_padded(out, match->place.offset + 1, 8);
    output_text(out, "  ");
    output_padded(out, reverse && settings.forward_positions ? end : start + 1, 8);
    output_text(out, "  ");
    output_padded(out, match->length, 8);
    output_char(out, '\n');
    if (settings.show_letters)
        write_letters(own, match, start);
    return 0;
}

static void write_paf_side(output *out, const char *name, uint64_t total, uint64_t start, uint64_t length) {
    output_name(out, name);
    output_char(out, '\t');
    output_field(out, total, '\t');
    output_field(out, start, '\t');
    output_field(out, start + length, '\t');
}

static int write_paf(void *context, const rlcst_match *match) {
    writer *own = context;
    own->outcome.found = true;
    const rlcst_index *index = own->call->index;
    output *out = own->call->out;
    write_paf_side(out, own->batch->names[match->query], own->batch->queries[match->query].length,
                   match->query_offset, match->length);
    output_text(out, match->place.reverse ? "-\t" : "+\t");
    write_paf_side(out, rlcst_record_name(index, match->place.record),
                   rlcst_record_length(index, match->place.record), match->place.offset, match->length);
    output_field(out, match->length, '\t');
    output_field(out, match->length, '\t');
    output_text(out, "255\tcg:Z:");
    output_number(out, match->length);
    output_text(out, "=\n");
    return 0;
}

static rlcst_status match_batch(void *context, const query_batch *batch, rlcst_error *error) {
    writer *own = context;
    own->batch = batch;
    own->headers = 0;
    own->options.threads = batch->threads;
    uint64_t capped = 0;
    rlcst_status status = rlcst_matches(own->call->tree, batch->queries, batch->count, &own->options,
                                        settings.paf ? write_paf : write_match, own, &capped, error);
    own->capped += capped;
    if (status == RLCST_OK && !settings.paf)
        write_headers(own, batch->count * headers_per_query());
    if (status == RLCST_OK)
        outcome_of_matches(&own->outcome, own->call->tree, batch, &own->options);
    return status;
}

static const char *find_conflict(const invocation *call) {
    if (settings.forward_positions && settings.strands == FORWARD_STRAND)
        return "-c needs -b or -r";
    if (settings.max_occurrences && settings.kind != RLCST_MATCH_ALL)
        return "--max-occurrences needs -maxmatch";
    if (settings.paf && settings.show_letters)
        return "-s and --paf exclude each other";
    if (settings.bases_only && call->build.alphabet > RLCST_ALPHABET_DNA)
        return "-n excludes --literal and --text";
    return NULL;
}

static rlcst_status load(invocation *call) {
    bool stored = rlcst_is_index_file(call->operands[0]);
    if (call->build.alphabet == RLCST_ALPHABET_AUTO)
        call->build.alphabet = settings.bases_only ? RLCST_ALPHABET_DNA : RLCST_ALPHABET_LITERAL;
    if (call->build.genome_per == RLCST_GENOME_PER_AUTO)
        call->build.genome_per = RLCST_GENOME_PER_FILE;
    rlcst_status status = load_reference(call, RLCST_PART_SA | RLCST_PART_LCP);
    if (status != RLCST_OK)
        return status;
    rlcst_alphabet alphabet = rlcst_alphabet_of(call->index);
    if (alphabet != RLCST_ALPHABET_DNA && settings.bases_only)
        return FAIL(call->error, RLCST_ERROR_UNSUPPORTED,
                    "%s: -n needs a DNA index; build one with 'rlcst build --dna'", call->operands[0]);
    if (alphabet == RLCST_ALPHABET_BYTES && settings.strands != FORWARD_STRAND)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT, "raw bytes have no reverse strand for -b or -r");
    if (stored && alphabet == RLCST_ALPHABET_DNA && !settings.bases_only)
        report_summary("%s is a DNA index, so -n is implied: only A, C, G and T match", call->operands[0]);
    return RLCST_OK;
}

static void warn_of_cap(uint64_t positions) {
    char message[200];
    snprintf(message, sizeof message,
             "--max-occurrences %" PRIu64 " was hit: it left out matches at %" PRIu64 " query position%s",
             settings.max_occurrences, positions, positions == 1 ? "" : "s");
    report_warning(NULL, message);
}

static rlcst_status run(invocation *call) {
    const char *conflict = find_conflict(call);
    if (conflict)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT, "%s", conflict);
    if (settings.stored_index)
        report_warning(
            NULL, "-save and -load are ignored, since MUMmer's indexes are of no use here; store an index "
                  "with 'rlcst build --literal -o INDEX REFERENCE', and give that as the reference");
    rlcst_status status = load(call);
    if (status != RLCST_OK)
        return status;
    writer own = {.call = call, .options = RLCST_MATCH_OPTIONS_INIT};
    own.options.kind = (rlcst_match_kind)settings.kind;
    own.options.min_length = settings.min_length;
    own.options.max_occurrences = settings.max_occurrences;
    own.options.max_memory = call->build.max_memory;
    own.options.forward = settings.strands != REVERSE_STRAND;
    own.options.reverse = settings.strands != FORWARD_STRAND;
    strand_tables_init(&own.tables, call->index, true);
    for (uint64_t record = 0; record < rlcst_record_count(call->index); record++)
        own.name_width = max_u64(own.name_width, strlen(rlcst_record_name(call->index, record)));
    status = for_each_query_batch(call, match_batch, &own);
    if (own.capped > 0)
        warn_of_cap(own.capped);
    if (status == RLCST_OK)
        outcome_report(&own.outcome);
    return status;
}

const command mummer_command = {
    .name = "mummer",
    .summary = "find maximal matches between a reference and queries, as MUMmer does",
    .task = "Compare the genomes",
    .operands = "REFERENCE QUERY...",
    .strands = "the forward one of each query, or both with -b, or the reverse one with -r.",
    .description =
        "REFERENCE is a sequence file or an index. The flags, the defaults and the output are those of "
        "MUMmer's mummer, and long flags may have one dash. Without -n, N matches N and each IUPAC code "
        "matches itself. A DNA index holds no such letters, so with one -n is implied.\n"
        "Each strand of each query record gets a header line that starts with '>', and a line for each "
        "match:\n"
        "  [reference record]  reference position  query position  length\n"
        "Positions count from 1. The query position of a reverse match is on the reverse complement, or "
        "with -c that of the match's rightmost letter on the forward strand, which mummerplot and 'rlcst "
        "plot' expect.",
    .examples = "rlcst mummer -mum -b -c reference.fa query.fa > query.mums\n"
                "rlcst mummer -maxmatch -b --max-occurrences 100 --paf strains.rlcst contigs.fa.gz",
    .options = options,
    .shared = SHARED_OUTPUT | SHARED_THREADS | SHARED_SEQUENCES,
    .single_dash = true,
    .min_operands = 2,
    .max_operands = ANY_NUMBER,
    .run = run,
};
