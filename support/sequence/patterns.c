/* Files with a pattern on each line: of letters, as a spreadsheet may have saved them, or of any bytes. */
#include "support/io/letters.h"
#include "support/sequence/sequence_file.h"

enum { LONGEST_LINE = 1 << 30, SHORTEST_TELLING = 4 };

/* Sets `ended`, or takes a line into file->line. */
static rlcst_status next_line(sequence_file *file, rlcst_error *error) {
    file->place = text_place(&file->text);
    file->ended = text_peek(&file->text) == TEXT_END;
    return file->ended ? RLCST_OK : text_take_line(&file->text, LONGEST_LINE, &file->line, error);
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

/* Makes a cell of file->line its whole content, less the blanks that set off groups of letters. */
static rlcst_status keep_pattern(sequence_file *file, const char *cell, rlcst_error *error) {
    size_t length = 0;
    while (*cell) {
        size_t blank = is_residue(*cell) ? 0 : blank_size(cell);
        if (!blank && !is_residue(*cell))
            return sequence_fail_byte(file->place, (uint8_t)*cell, "a pattern", error);
        if (!blank)
            file->line.bytes[length++] = (uint8_t)*cell;
        cell += max_u64(blank, 1);
    }
    file->line.size = length;
    return RLCST_OK;
}

static bool looks_like_dna(const char *cell) {
    size_t bases = strspn(cell, "ACGTUNacgtun");
    return bases >= SHORTEST_TELLING && !cell[bases];
}

/* A lone word in capitals is taken for a peptide, whatever it spells. */
static bool take_titles(sequence_file *file) {
    static const char *const pattern_titles[] = {"pattern", "patterns", "sequence", "sequences", "seq", NULL};
    static const char *const name_titles[] = {"name", "id", NULL};
    const sheet *table = &file->table;
    size_t pattern = sheet_find_title(table, pattern_titles), name = sheet_find_title(table, name_titles);
    if (table->rows != 1 || pattern == table->count || (table->count == 1 && is_upper(table->cells[0][1])))
        return false;
    /* Without a title for names, they are in the first column unless the patterns are. */
    if (name == table->count)
        name = pattern > 0 ? 0 : SIZE_MAX;
    file->pattern_column = file->indent + pattern;
    file->name_column = name == SIZE_MAX ? name : file->indent + name;
    /* Otherwise a comma in a name between tabs would shift the columns, and a word would be searched for. */
    file->table.separator_fixed = table->count > 1;
    return file->titled = true;
}

/* Sets `ended`, or splits the next row that has cells and is not that of the titles. */
static rlcst_status next_row(sequence_file *file, rlcst_error *error) {
    do {
        rlcst_status status = next_line(file, error);
        if (status != RLCST_OK || file->ended)
            return status;
        if (memchr(file->line.bytes, 0, file->line.size))
            return sequence_fail_byte(file->place, 0, "a pattern", error);
        sheet_split(&file->table, (char *)file->line.bytes);
    } while (file->table.count == 0 || take_titles(file));
    return RLCST_OK;
}

/* Without titles, a row's pattern is its last cell, which only a name may precede. */
static bool guess_columns(sequence_file *file) {
    const sheet *table = &file->table;
    file->pattern_column = table->count - 1;
    file->name_column = SIZE_MAX;
    for (size_t column = 0; column < file->pattern_column; column++) {
        if (!*table->cells[column])
            continue;
        if (file->name_column != SIZE_MAX || looks_like_dna(table->cells[column]))
            return false;
        file->name_column = column;
    }
    return true;
}

static const char *cell_at(const sheet *table, size_t column) {
    return column < table->count ? table->cells[column] : "";
}

static rlcst_status begin_pattern(sequence_file *file, rlcst_error *error) {
    rlcst_status status = next_row(file, error);
    if (status != RLCST_OK || file->ended)
        return status;
    if (!file->titled && !guess_columns(file))
        return FAIL_INPUT(error, file->place,
                          "expected a pattern, or a name and then a pattern; other columns need a first row "
                          "of titles, among them 'pattern' or 'sequence'");
    const char *name = cell_at(&file->table, file->name_column);
    const char *pattern = cell_at(&file->table, file->pattern_column);
    if (!*pattern)
        return FAIL_INPUT(error, file->place, "the row has no pattern in column %zu",
                          file->pattern_column + 1);
    buffer_append(&file->name, name, strlen(name));
    status = keep_pattern(file, pattern, error);
    if (status == RLCST_OK && !file->name.size)
        buffer_append(&file->name, file->line.bytes, file->line.size);
    return status;
}

static rlcst_status line_letters(sequence_file *file, buffer *out, rlcst_error *error) {
    buffer_append(out, file->line.bytes, file->line.size);
    file->in_record = false;
    return out->failed ? fail_memory(error) : RLCST_OK;
}

const sequence_parser pattern_parser = {begin_pattern, line_letters};
const sequence_parser line_parser = {begin_line, line_letters};
