#include "apps/cli/input/primers.h"

#include "apps/cli/io/report.h"
#include "support/base/memory.h"
#include "support/sequence/alphabet.h"
#include "support/sequence/patterns.h"
#include "support/sequence/sequence_file.h"

static const table_form form = {2,
                                {"forward fwd fw for f left ", "reverse rev rv r right "},
                                "expected a name, a forward primer and a reverse primer; among other "
                                "columns, give theirs the titles 'forward' and 'reverse'"};

static void store_text(buffer *text, const char *string, char end) {
    buffer_append(text, string, strlen(string));
    buffer_append(text, &end, 1);
}

/* A pair without a name is called after its primers. */
static rlcst_status store_row(primer_table *table, const table_row *row, input_place place,
                              rlcst_error *error) {
    for (size_t i = 0; i < form.count; i++) {
        const char *primer = row->sequences[i],
                   *other = primer + alphabet_leading_codes(primer, strlen(primer));
        if (*other)
            return FAIL_INPUT(error, place, "the %s primer has '%c', which is no base or IUPAC code%s",
                              i ? "reverse" : "forward", *other,
                              *other == 'I' || *other == 'i' ? "; write inosine as N" : "");
    }
    if (!*row->name)
        store_text(&table->text, row->sequences[0], '/');
    store_text(&table->text, *row->name ? row->name : row->sequences[1], 0);
    store_text(&table->text, row->sequences[0], 0);
    store_text(&table->text, row->sequences[1], 0);
    table->count++;
    return RLCST_OK;
}

static rlcst_status read_rows(primer_table *table, sequence_file *file, rlcst_error *error) {
    input_place whole = {.file = file->place.file};
    if (file->parser != &pattern_parser)
        return FAIL_INPUT(error, whole,
                          "holds sequences, not a table; primers are rows of a name, a forward primer and a "
                          "reverse primer");
    table_open(&file->table, &form, &file->text, file->indent, file->sink);
    rlcst_status status = RLCST_OK;
    for (bool named = false; status == RLCST_OK;) {
        table_row row;
        status = table_next(&file->table, &row, error);
        if (status != RLCST_OK || !row.name)
            break;
        /* In a row that lacks a primer, a name such as "cat" would pass for one. */
        if (named && !*row.name && !file->table.title_count)
            status = FAIL_INPUT(error, file->table.place, "%s", form.expected);
        else
            status = store_row(table, &row, file->table.place, error);
        named |= *row.name != 0;
    }
    status = text_verdict(&file->text, status, error);
    if (status == RLCST_OK && table->count == 0)
        return FAIL_INPUT(error, whole, "the table has no primers");
    return status;
}

static rlcst_pattern take_text(const char **next) {
    rlcst_pattern text = {*next, strlen(*next)};
    *next += text.length + 1;
    return text;
}

/* Points into the text, now that it has stopped moving. */
static rlcst_status list_pairs(primer_table *table, rlcst_error *error) {
    table->pairs = memory_array(table->count, sizeof *table->pairs);
    table->names = memory_array(table->count, sizeof *table->names);
    if (!table->pairs || !table->names || table->text.failed)
        return fail_memory(error);
    const char *next = (const char *)table->text.bytes;
    for (size_t i = 0; i < table->count; i++) {
        table->names[i] = take_text(&next).letters;
        table->pairs[i].forward = take_text(&next);
        table->pairs[i].reverse = take_text(&next);
    }
    return RLCST_OK;
}

rlcst_status primer_table_read(primer_table *table, const char *path, rlcst_error *error) {
    warnings sink = {.callback = report_warning};
    sequence_file file;
    rlcst_status status = sequence_file_open(&file, path, RLCST_CONTENT_PATTERNS, &sink, error);
    if (status == RLCST_OK)
        status = read_rows(table, &file, error);
    sequence_file_close(&file);
    return status == RLCST_OK ? list_pairs(table, error) : status;
}

void primer_table_free(primer_table *table) {
    free(table->pairs);
    free(table->names);
    buffer_free(&table->text);
}
