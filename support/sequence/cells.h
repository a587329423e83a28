/* The cells of the rows of a list, which a spreadsheet may have saved: between tabs, commas or semicolons,
 * and perhaps in quotes. */
#ifndef SUPPORT_SEQUENCE_CELLS_H
#define SUPPORT_SEQUENCE_CELLS_H

#include <stdbool.h>
#include <stddef.h>

enum { SHEET_MOST_COLUMNS = 1024 };

/* Starts zeroed, and holds the last row. */
typedef struct sheet {
    char *cells[SHEET_MOST_COLUMNS]; /* trimmed of blanks and quotes; further ones are ignored */
    size_t count;                    /* up to the last that is not empty */
    bool semicolons;                 /* they part the cells, so a row that starts with one is no comment */
    char separator;                  /* the last that was met, or 0 */
    bool separator_fixed; /* set by the caller: from then on the other two are ordinary characters */
} sheet;

/* Splits a row in place. A comment has no cells, nor has the "sep=" row with which Excel may start a file. */
void sheet_split(sheet *table, char *row);

/* Whether a row ends inside a quoted cell, which then goes on in the next line. */
bool sheet_row_is_open(char *row);

/* A cell of the last row, which is empty if the row ends before it. */
static inline char *sheet_cell(const sheet *table, size_t column) {
    return column < table->count ? table->cells[column] : "";
}

/* The first word of a text, between blanks of any kind. At the text's end, *size is 0. */
char *cell_next_word(char *text, size_t *size);

#endif
