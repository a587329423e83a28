#include "support/sequence/cells.h"

#include "support/io/letters.h"
#include "support/io/text_source.h"

static char *past_blanks(char *text) {
    for (size_t size; *text != '\t' && (size = blank_size(text));)
        text += size;
    return text;
}

static bool is_separator(const sheet *table, char character) {
    return table->separator_fixed ? character == table->separator : strchr("\t,;", character) != NULL;
}

/* Rewrites the cell at *row where it stands, and moves *row past its separator. */
static char *take_cell(sheet *table, char **row) {
    char *in = past_blanks(*row);
    bool quoted = *in == '"';
    char *cell = in = quoted ? past_blanks(in + 1) : in;
    char *out = cell, *end = cell;
    while (*in && (quoted || !is_separator(table, *in))) {
        if (quoted && *in == '"' && *++in != '"') {
            quoted = false;
            continue;
        }
        size_t blank = blank_size(in);
        for (size_t size = max_u64(blank, 1); size > 0; size--)
            *out++ = *in++;
        end = blank ? end : out;
    }
    table->semicolons |= *in == ';' && *cell != '#';
    if (*in)
        table->separator = *in;
    *row = *in ? in + 1 : in;
    *end = '\0';
    return cell;
}

void sheet_split(sheet *table, char *row) {
    table->count = 0;
    if (!strncmp(row, "sep=", 4) && strlen(row) <= 5)
        return;
    if (*past_blanks(row) == ';' && !table->semicolons)
        return;
    for (size_t column = 0; *row && column < SHEET_MOST_COLUMNS; column++) {
        char *cell = table->cells[column] = take_cell(table, &row);
        if (table->count == 0 && *cell == '#')
            return;
        table->count = *cell ? column + 1 : table->count;
    }
}

bool sheet_row_is_open(char *row) {
    if (!strchr(row, '"') || strchr("#;", *past_blanks(row)))
        return false;
    for (;; row++) {
        /* A doubled quote closes the cell and opens it again. */
        for (row = past_blanks(row); *row == '"'; row++)
            if (!(row = strchr(row + 1, '"')))
                return true;
        row += strcspn(row, "\t,;");
        if (!*row)
            return false;
    }
}

char *cell_next_word(char *text, size_t *size) {
    for (size_t blank; (blank = blank_size(text));)
        text += blank;
    for (*size = 0; text[*size] && (is_letter(text[*size]) || !blank_size(text + *size));)
        ++*size;
    return text;
}
