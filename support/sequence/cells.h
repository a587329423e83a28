/* The cells of the rows of a list, which a spreadsheet may have saved: between tabs, commas or semicolons,
 * and perhaps in quotes. */
#ifndef SUPPORT_SEQUENCE_CELLS_H
#define SUPPORT_SEQUENCE_CELLS_H

#include <stdbool.h>
#include <stddef.h>

enum { SHEET_MOST_COLUMNS = 64 };

/* Starts zeroed, and holds the last row. */
typedef struct sheet {
    char *cells[SHEET_MOST_COLUMNS]; /* trimmed of blanks and quotes; further ones are ignored */
    size_t count;                    /* up to the last that is not empty */
    size_t rows;                     /* so far, of those that have a cell */
    bool semicolons;                 /* they part the cells, so a row that starts with one is no comment */
    char separator;                  /* the last that was met, or 0 */
    bool separator_fixed; /* set by the caller: from then on the other two are ordinary characters */
} sheet;

/* Splits a row in place. A comment has no cells, nor has the "sep=" row with which Excel may start a file. */
void sheet_split(sheet *table, char *row);

/* The column of the first of the titles, which end with NULL, that the row has in any case; else `count`. */
size_t sheet_find_title(const sheet *table, const char *const *titles);

#endif
