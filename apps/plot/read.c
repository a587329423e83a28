/* Parses the files that a plot is drawn from: MUMmer's matches, PAF, and Mumemto's `.mums` and `.lengths`. A
 * matrix is handed on to matrix.c. */
#include "apps/plot/bumbl.h"
#include "apps/plot/matrix.h"
#include "apps/plot/multi_mums.h"
#include "support/io/file_name.h"
#include "support/io/line_reader.h"

#include <inttypes.h>

enum { LONGEST_LINE = 1 << 30, PAF_COLUMNS = 12, REFERENCE = 0, QUERY = 1 };

typedef struct parser parser;
typedef rlcst_status (*line_parser)(parser *own, char *line);

struct parser {
    rlcst_plot *plot;
    line_parser parse_line;
    rlcst_error *error;
    uint64_t query;   /* MUMmer: the record under whose header we are */
    bool reverse;     /* MUMmer: that header says so */
    bool after_match; /* MUMmer: -s may put the match's letters next */
    bool has_contigs; /* .lengths: a genome's line has a star, and its contigs follow */
    uint64_t genomes; /* .mums: how many each line has, or 0 before the first */
};

#define MALFORMED(own, ...) FAIL((own)->error, RLCST_ERROR_INPUT, __VA_ARGS__)

static rlcst_status parse_number(const parser *own, const char *word, uint64_t *value) {
    const char *digit = word;
    for (*value = 0; *digit >= '0' && *digit <= '9' && *value <= RLCST_PLOT_MAX_LENGTH; digit++)
        *value = *value * 10 + (uint64_t)(*digit - '0');
    if (digit == word || *digit || *value > RLCST_PLOT_MAX_LENGTH)
        return MALFORMED(own, "'%.40s' is no number from 0 to 2^48", word);
    return RLCST_OK;
}

static rlcst_status parse_numbers(const parser *own, char *const *words, size_t count, uint64_t *values) {
    rlcst_status status = RLCST_OK;
    for (size_t i = 0; status == RLCST_OK && i < count; i++)
        status = parse_number(own, words[i], &values[i]);
    return status;
}

static rlcst_status parse_strand(const parser *own, const char *word, bool *reverse) {
    *reverse = !strcmp(word, "-");
    return *reverse || !strcmp(word, "+") ? RLCST_OK : MALFORMED(own, "'%.40s' is no strand", word);
}

/* Splits off up to `capacity` words. */
static size_t split(char *line, const char *separators, char **words, size_t capacity) {
    size_t count = 0;
    char *rest = NULL;
    while (count < capacity && (words[count] = strtok_r(count ? NULL : line, separators, &rest)))
        count++;
    return count;
}

static void trim_end(char *text) {
    for (size_t length = strlen(text); length > 0 && strchr(" \t", text[length - 1]);)
        text[--length] = 0;
}

static size_t count_fields(const char *text, char separator) {
    size_t count = 1;
    for (; *text; text++)
        count += *text == separator;
    return count;
}

/* The record of that name, or the genome's only one for NULL. An undeclared genome gains it. */
static rlcst_status find_record(const parser *own, uint64_t genome, const char *name, uint64_t *record) {
    rlcst_plot *plot = own->plot;
    rlcst_status status = plot_require_genomes(plot, 2, own->error);
    if (status != RLCST_OK)
        return status;
    const plot_genome *owner = &plot->genomes[genome];
    if (!name && owner->record_count > 1)
        return MALFORMED(own, "the match names no record, but the reference has several");
    *record = name ? plot_find_record(plot, genome, name) : owner->first_record;
    if (*record != RLCST_NONE)
        return RLCST_OK;
    if (owner->declared)
        return MALFORMED(own, "the %s has no record '%.200s'", genome == QUERY ? "query" : "reference", name);
    *record = plot->record_count;
    return plot_append_record(plot, genome, name ? name : "", 0, own->error);
}

/* Checks that a declared record has `length` letters, and lets any other grow to them. */
static rlcst_status reach(const parser *own, uint64_t number, uint64_t length) {
    plot_record *record = &own->plot->records[number];
    if (length > record->length && own->plot->genomes[record->genome].declared)
        return MALFORMED(own,
                         "position %" PRIu64 " is past the end of '%.200s', which has %" PRIu64 " letters",
                         length, plot_name(own->plot, record->name), record->length);
    record->length = max_u64(record->length, length);
    return RLCST_OK;
}

static rlcst_status add_pair(const parser *own, const uint64_t *records, plot_range reference,
                             plot_range query, bool inverted) {
    rlcst_status status = reach(own, records[REFERENCE], reference.offset + reference.length);
    if (status == RLCST_OK)
        status = reach(own, records[QUERY], query.offset + query.length);
    plot_link link = {.ranges = {reference, query},
                      .records = {(uint32_t)records[REFERENCE], (uint32_t)records[QUERY]},
                      .inverted = inverted};
    return status == RLCST_OK ? plot_append_link(own->plot, link, own->error) : status;
}

/* ---- MUMmer ---- */

/* After the '>': NAME [Reverse] [Len = LENGTH] */
static rlcst_status parse_mummer_header(parser *own, char *line) {
    char *words[6];
    size_t count = split(line, " \t", words, COUNT_OF(words));
    uint64_t length = 0;
    rlcst_status status = RLCST_OK;
    if (count >= 3 && !strcmp(words[count - 3], "Len") && !strcmp(words[count - 2], "=")) {
        status = parse_number(own, words[count - 1], &length);
        count -= 3;
    }
    own->reverse = count >= 2 && !strcmp(words[count - 1], "Reverse");
    own->after_match = false;
    if (status == RLCST_OK)
        status = find_record(own, QUERY, count > 0 ? words[0] : "", &own->query);
    return status == RLCST_OK ? reach(own, own->query, length) : status;
}

/* [RECORD] REFERENCE_POSITION QUERY_POSITION LENGTH, from 1. On the reverse strand the query's position is
 * that of the match's rightmost letter. */
static rlcst_status parse_mummer_line(parser *own, char *line) {
    if (line[0] == '>')
        return parse_mummer_header(own, line + 1);
    /* For a match's letters, MUMmer 4 writes the first few and three dots, or for a short match a number. */
    bool indented = line[0] == ' ' || line[0] == '\t';
    char *words[5];
    size_t count = split(line, " \t", words, COUNT_OF(words));
    bool letters = own->after_match && (count == 1 ? !indented || words[0][0] < '0' || words[0][0] > '9'
                                                   : count == 4 && !strcmp(words[3], "."));
    own->after_match = !letters;
    if (letters)
        return RLCST_OK;
    if (count < 3 || count > 4)
        return MALFORMED(own, "a match of MUMmer has three or four columns");
    uint64_t numbers[3] = {0}, records[2] = {0, own->query};
    rlcst_status status = parse_numbers(own, words + count - 3, 3, numbers);
    if (status == RLCST_OK)
        status = find_record(own, REFERENCE, count == 4 ? words[0] : NULL, &records[REFERENCE]);
    if (status != RLCST_OK)
        return status;
    uint64_t length = numbers[2], before = own->reverse ? length : 1;
    if (numbers[0] == 0 || numbers[1] == 0)
        return MALFORMED(own, "MUMmer counts positions from 1");
    if (numbers[1] < before)
        return MALFORMED(own, "a reverse match runs off the start of its query; run mummer with -c");
    return add_pair(own, records, (plot_range){numbers[0] - 1, length},
                    (plot_range){numbers[1] - before, length}, own->reverse);
}

/* ---- PAF ---- */

/* NAME LENGTH START END */
static rlcst_status parse_paf_side(const parser *own, char *const *words, uint64_t genome, uint64_t *record,
                                   plot_range *range) {
    uint64_t numbers[3] = {0};
    rlcst_status status = parse_numbers(own, words + 1, 3, numbers);
    if (status == RLCST_OK && (numbers[1] > numbers[2] || numbers[2] > numbers[0]))
        status = MALFORMED(own, "the start and end do not lie in order within '%.200s'", words[0]);
    if (status == RLCST_OK)
        status = find_record(own, genome, words[0], record);
    *range = (plot_range){numbers[1], numbers[2] - numbers[1]};
    return status == RLCST_OK ? reach(own, *record, numbers[0]) : status;
}

static rlcst_status parse_paf_line(parser *own, char *line) {
    char *words[PAF_COLUMNS];
    if (split(line, "\t", words, PAF_COLUMNS) < PAF_COLUMNS)
        return MALFORMED(own, "a line of PAF has at least %d columns", PAF_COLUMNS);
    uint64_t records[2] = {0};
    plot_range reference, query;
    bool inverted = false;
    rlcst_status status = parse_paf_side(own, words, QUERY, &records[QUERY], &query);
    if (status != RLCST_OK || !strcmp(words[4], "*")) /* a query without a match */
        return status;
    status = parse_strand(own, words[4], &inverted);
    if (status == RLCST_OK)
        status = parse_paf_side(own, words + 5, REFERENCE, &records[REFERENCE], &reference);
    return status == RLCST_OK ? add_pair(own, records, reference, query, inverted) : status;
}

/* ---- Mumemto ---- */

static rlcst_status parse_occurrence(const parser *own, multi_mum *mum, uint64_t genome, const char *offset,
                                     const char *strand) {
    if ((!*offset && !*strand) || !strcmp(offset, "-1"))
        return RLCST_OK;
    rlcst_place place = {0};
    rlcst_status status = parse_number(own, offset, &place.offset);
    if (status == RLCST_OK)
        status = parse_strand(own, strand, &place.reverse);
    return status == RLCST_OK ? multi_mum_add(own->plot, mum, genome, place.offset, place.reverse, own->error)
                              : status;
}

/* LENGTH OFFSETS STRANDS, with an empty slot or an offset of -1 for a genome that lacks the match. Mumemto's
 * tools may add the number of a collinear block and further columns, which a plot has no use for. */
static rlcst_status parse_mums_line(parser *own, char *line) {
    char *words[4];
    size_t columns = split(line, "\t ", words, COUNT_OF(words));
    if (columns < 3)
        return MALFORMED(own, "a multi-MUM has three columns: length, offsets and strands");
    if (columns == 4 && words[2][0] >= '0' && words[2][0] <= '9')
        return MALFORMED(
            own, "these are multi-MEMs, which cannot be plotted; a multi-MUM has strands in column 3");
    uint64_t count = count_fields(words[1], ',');
    if (count < 2 || count != count_fields(words[2], ','))
        return MALFORMED(own, "a multi-MUM has an offset and a strand for each of two or more genomes");
    multi_mum mum = {0};
    rlcst_status status = parse_number(own, words[0], &mum.length);
    if (status == RLCST_OK && count != own->genomes)
        status = multi_mums_prepare(own->plot, own->genomes = count, own->error);
    for (uint64_t genome = 0; status == RLCST_OK && genome < count; genome++) {
        const char *offset = strsep(&words[1], ","), *strand = strsep(&words[2], ",");
        status = parse_occurrence(own, &mum, genome, offset, strand);
    }
    return status;
}

/* Splits off the last word, since the path before it may hold spaces. NULL if there is only one. */
static char *split_last(char *line) {
    size_t word = strlen(line);
    while (word > 0 && !strchr(" \t", line[word - 1]))
        word--;
    if (word == 0)
        return NULL;
    line[word - 1] = 0;
    trim_end(line);
    return line + word;
}

/* Mumemto gives a genome's whole path. A name without a folder is taken as it is. */
static rlcst_status add_genome_of_path(const parser *own, char *path) {
    size_t length = strlen(path);
    char *name = strchr(path, '/') ? path + (file_stem(path, &length) - path) : path;
    name[length] = 0;
    return rlcst_plot_add_genome(own->plot, name, own->error);
}

/* "PATH * TOTAL" and then "PATH CONTIG LENGTH" for each contig, or in the older form just "PATH TOTAL". */
static rlcst_status parse_lengths_line(parser *own, char *line) {
    const char *number = split_last(line);
    if (!number)
        return MALFORMED(own, "a line of lengths has a genome and a length");
    uint64_t length = 0;
    rlcst_status status = parse_number(own, number, &length);
    size_t size = strlen(line);
    bool starred = size >= 2 && line[size - 1] == '*' && strchr(" \t", line[size - 2]);
    own->has_contigs |= starred;
    const char *contig = own->has_contigs ? split_last(line) : "";
    if (status == RLCST_OK && !contig)
        status = MALFORMED(own, "a line of lengths has a genome, a contig and a length");
    if (status == RLCST_OK && (starred || !own->has_contigs))
        status = add_genome_of_path(own, line);
    if (status == RLCST_OK && !starred)
        status = rlcst_plot_add_record(own->plot, own->plot->genome_count - 1, contig, length, own->error);
    return status;
}

/* ---- Files ---- */

static rlcst_status parse_matrix_line(parser *own, char *line) {
    return matrix_parse_row(own->plot, line, own->error);
}

static rlcst_status parse_first_line(parser *own, char *line) {
    if (matrix_is_header(line)) {
        own->parse_line = parse_matrix_line;
        return matrix_parse_header(own->plot, line, own->error);
    }
    if (line[0] == '>')
        own->parse_line = parse_mummer_line;
    else if (count_fields(line, '\t') >= PAF_COLUMNS)
        own->parse_line = parse_paf_line;
    else if (line[0] >= '0' && line[0] <= '9' && strchr(line, ','))
        own->parse_line = parse_mums_line;
    else
        return MALFORMED(
            own,
            "this is neither the output of mummer, nor PAF, nor a .mums file, nor a matrix under '#name'");
    return own->parse_line(own, line);
}

/* In a matrix, both the header and the name of a row may start as a comment does. */
static bool is_comment(const parser *own, const char *line) {
    return line[0] == '#' && own->parse_line != parse_matrix_line &&
           !(own->parse_line == parse_first_line && matrix_is_header(line));
}

static rlcst_status parse_file(rlcst_plot *plot, const char *path, line_parser first, rlcst_error *error) {
    parser own = {.plot = plot, .parse_line = first, .error = error};
    line_reader *reader = NULL;
    text_line line = {0};
    rlcst_status status = line_reader_open(path, LONGEST_LINE, &reader, error);
    while (status == RLCST_OK && (status = line_reader_next(reader, &line, error)) == RLCST_OK && line.text) {
        trim_end(line.text);
        if (line.text[0] && !is_comment(&own, line.text))
            status = own.parse_line(&own, line.text);
        if (status != RLCST_OK && error)
            error_format(error, status, "%s: line %" PRIu64 ": %s", line.file, line.number, error->message);
    }
    line_reader_close(reader);
    return status;
}

rlcst_status rlcst_plot_read_matches(rlcst_plot *plot, const char *path, rlcst_error *error) {
    return bumbl_is_file(path) ? bumbl_read(plot, path, error)
                               : parse_file(plot, path, parse_first_line, error);
}

rlcst_status rlcst_plot_read_lengths(rlcst_plot *plot, const char *path, rlcst_error *error) {
    return parse_file(plot, path, parse_lengths_line, error);
}
