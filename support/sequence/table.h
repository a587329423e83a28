/* Reading a table whose rows hold a name and a fixed number of sequences, as labs keep them (docs/input.md).
 * The first rows are read ahead to find the titles; the rest is streamed. */
#ifndef SUPPORT_SEQUENCE_TABLE_H
#define SUPPORT_SEQUENCE_TABLE_H

#include "support/io/text_source.h"
#include "support/sequence/table_head.h"

enum { TABLE_LONGEST_LINE = 1 << 30, TABLE_HEAD_ROWS = 32 };

/* A line that was read ahead, and its number. */
typedef struct held_line {
    buffer text;
    uint64_t number;
} held_line;

typedef struct sequence_table {
    const table_form *form;
    text_source *text;
    const warnings *sink;
    input_place place; /* of the last row */

    size_t indent;
    bool started, warned;
    held_line ahead[TABLE_HEAD_ROWS + 1];
    size_t ahead_count, ahead_taken;
    buffer line;
    sheet cells;

    size_t title_count; /* 0 if there are no titles */
    buffer title;       /* that of the first sequence, by which the titles are known if they come again */
    size_t name_column; /* SIZE_MAX if there is none */
    size_t columns[TABLE_MOST_SEQUENCES];
    row_guesser guesser;
} sequence_table;

/* The arguments outlive the table. `indent` is the number of tabs that were already taken from the first
 * line. */
void table_open(sequence_table *table, const table_form *form, text_source *text, size_t indent,
                const warnings *sink);

/* The next row, which lasts until the next call; its name is NULL at the end. Its sequences are letters as
 * they came, and never empty. The result is to be passed through text_verdict. */
RLCST_MUST_CHECK rlcst_status table_next(sequence_table *table, table_row *row, rlcst_error *error);

/* A zeroed table is allowed. */
void table_close(sequence_table *table);

#endif
