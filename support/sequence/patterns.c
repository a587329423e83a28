#include "support/sequence/patterns.h"

/* Sets `ended`, or takes a line into file->line. */
static rlcst_status next_line(sequence_file *file, rlcst_error *error) {
    file->place = text_place(&file->text);
    file->ended = text_peek(&file->text) == TEXT_END;
    return file->ended ? RLCST_OK : text_take_line(&file->text, TABLE_LONGEST_LINE, &file->line, error);
}

static rlcst_status begin_line(sequence_file *file, rlcst_error *error) {
    rlcst_status status;
    do
        status = next_line(file, error);
    while (status == RLCST_OK && !file->ended && !file->line.size);
    if (status == RLCST_OK && !file->ended)
        buffer_append(&file->name, file->line.bytes, file->line.size);
    return status;
}

static rlcst_status begin_pattern(sequence_file *file, rlcst_error *error) {
    static const table_form patterns = {
        1,
        {"pattern sequence seq "},
        "expected a pattern, or a name and a pattern; among other columns, give theirs the title 'pattern'"};
    if (!file->table.form)
        table_open(&file->table, &patterns, &file->text, file->indent, file->sink);
    table_row row;
    rlcst_status status = table_next(&file->table, &row, error);
    file->place = file->table.place;
    file->ended = status == RLCST_OK && !row.name;
    if (status != RLCST_OK || file->ended)
        return status;
    const char *name = *row.name ? row.name : row.sequences[0];
    buffer_append(&file->name, name, strlen(name));
    file->line.size = 0;
    buffer_append(&file->line, row.sequences[0], strlen(row.sequences[0]));
    return file->line.failed ? fail_memory(error) : RLCST_OK;
}

static rlcst_status line_letters(sequence_file *file, buffer *out, rlcst_error *error) {
    buffer_append(out, file->line.bytes, file->line.size);
    file->in_record = false;
    return out->failed ? fail_memory(error) : RLCST_OK;
}

const sequence_parser pattern_parser = {begin_pattern, line_letters};
const sequence_parser line_parser = {begin_line, line_letters};
